"""Whether the model reproduces what is spent, and the corrections that bring it closer."""

from dataclasses import replace

import streamlit as st
from app import page

from postscen.analysis.baseline.variance import Variance, priced_today, variance_of
from postscen.analysis.claims import baseline as claims
from postscen.analysis.claims.claim import joined
from postscen.analysis.parts import part_title
from postscen.charts.baseline import model_and_actual
from postscen.model.changes import SetActuals
from postscen.model.costs.pricing import current_plan, price
from postscen.model.result import Breakdown
from postscen.model.scenario import Scenario
from postscen.model.variants.corrections import Era
from postscen.reports.key_figures import Figure
from postscen.ui.editors.actuals import actuals_panel, ledger_being_read
from postscen.ui.editors.calibrating import calibration_panel
from postscen.ui.editors.road_factor import road_factor_form
from postscen.ui.editors.todays_routes import routes_panel
from postscen.ui.state.baseline import BaselineDesk
from postscen.ui.state.services import jobs, services, solving
from postscen.ui.state.session import go_to, session
from postscen.ui.views.picker import pick_scenario
from postscen.ui.widgets import show
from postscen.ui.widgets.actions import button, pressed


def draw() -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        entry = pick_scenario()
        desk = session().baselines.setdefault(
            entry.id, BaselineDesk(services().workspace, entry.id)
        )
        st.space("stretch")
        name, is_off = ("undo baseline", entry.id), not desk.can_undo
        button("Undo", name, desk.undo, repeats=True, icon=":material/undo:", disabled=is_off)
        if pressed("Re-plan", type="primary", icon=":material/arrow_forward:"):
            if jobs().best(entry) is None:
                solving().solve_now(entry)
            go_to("result")
    era = desk.era
    today, breakdown = priced_today(era.today)
    if breakdown is None:
        with st.container():
            without_plan(today)
    elif desk.ledger:
        with st.container(key="ledger"):
            periods = (
                today.settings.periods_per_year or era.variant.scenario.settings.periods_per_year
            )
            ledger_being_read(desk, desk.ledger, replace(today.settings, periods_per_year=periods))
    else:
        with st.container(key="variance"):
            if variance := variance_of(era.variant):
                answer(desk, era, variance)
            else:
                without_actuals(today, breakdown)
        corrections(desk, era, today, breakdown)


def answer(desk: BaselineDesk, era: Era, variance: Variance) -> None:
    title, lead = claims.variance_statement(variance)
    show.headline(title, joined(lead, claims.coverage_sentence(variance)))
    with st.container():
        if calibrated := claims.calibrated_sentence(era.variant):
            show.notice("info", calibrated)
        if variance.is_of_earlier_plan:
            offer_adopted_plan(desk, era)
    left, right = st.columns(2, gap="large")
    with left:
        show.chart(model_and_actual(variance), "model and actual", 270)
    with right:
        show.small_table(variance.table, variance.settings)


def offer_adopted_plan(desk: BaselineDesk, era: Era) -> None:
    again = SetActuals(actuals=era.today.scenario.actuals)
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        show.notice("info", "A plan was adopted after these actuals were given.")
        name = "adopted", desk.scenario
        button("Check the adopted plan instead", name, lambda: desk.state(again, True))


def without_actuals(today: Scenario, breakdown: Breakdown) -> None:
    cost = today.settings.money_per_period(breakdown.total)
    lead = f"It prices today's plan at {cost}. Give it your actuals to see the variance by line."
    show.headline("The model has not been checked against what you spend.", lead)
    parts = {part: cost for part, cost in vars(breakdown).items() if cost}
    show.figures([Figure(part_title(p), today.settings.money(cost)) for p, cost in parts.items()])


def without_plan(today: Scenario) -> None:
    if today.current:
        show.headline("Today's plan cannot be priced, so it cannot be checked.")
        show.notice("warning", "", price(today, current_plan(today)).breaches[:5])
    else:
        show.headline(
            "There is no plan for today to check.",
            "Import the network with each office's hub, or solve it and adopt that plan.",
        )
    if pressed("Import files"):
        go_to("upload")


def corrections(desk: BaselineDesk, era: Era, today: Scenario, breakdown: Breakdown) -> None:
    has_routes = today.chooses_routes or bool(today.current_routes)
    columns = st.columns(3 if has_routes else 2)
    with columns[0]:
        actuals_panel(desk, today, breakdown)
    if has_routes:
        with columns[1]:
            routes_panel(desk, today)
    with columns[-1]:
        calibration_panel(desk, era)
        road_factor_form(desk, today)


page(draw)
