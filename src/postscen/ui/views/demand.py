"""Views of the real days and of products, for the scenarios that have them."""

import streamlit as st

from postscen.analysis.case import Case
from postscen.analysis.claims.products import products_statement
from postscen.analysis.claims.real_days import days_statement
from postscen.analysis.days import day_record, hub_fill_table
from postscen.analysis.products import product_load_table, product_table
from postscen.charts.days import average_and_peak
from postscen.model.changes import SetPlanFor
from postscen.ui.editors.saving import desk_for, followed
from postscen.ui.views.peak_season import peak_season_view
from postscen.ui.widgets import show
from postscen.ui.widgets.actions import pressed, refusing
from postscen.workspace.scenarios import Entry


def days_view(
    case: Case, name: str, key: str, today: Case | None = None, entry: Entry | None = None
) -> None:
    record = day_record(case)
    assert record
    title, lead = days_statement(case, record)
    show.text(name + title, lead)
    peak_season_view(case, key, today, entry)
    if not (fills := hub_fill_table(case, record)).empty:
        chart, table = st.columns(2)
        with chart:
            show.chart(average_and_peak(fills, 20), key, 340)
        with table:
            show.table(fills, case.settings, f"fill {key}", 340, case.name)


def products_view(case: Case, name: str, key: str) -> None:
    products, loads = product_table(case), product_load_table(case)
    title, lead = products_statement(products, loads)
    show.text(name + title, lead)
    show.table(products, case.settings, f"cost of {key}", subject=case.name)
    when = ", on each one's busiest day" if case.scenario.planned_days else ""
    show.text(f"Hubs' loads{when}")
    show.table(loads, case.settings, f"loads of {key}", 300, case.name)


def offer_to_plan_for_days(entry: Entry, case: Case) -> bool:
    """True if a run has just been started."""
    record = day_record(case)
    if not record or record.fits.all() or case.scenario.planned_days:
        return False
    if not pressed("Plan for the days", ("plan for days", entry.id), type="primary"):
        return False
    desk = desk_for(entry)
    with refusing():
        followed(desk, lambda: desk.add_and_solve(SetPlanFor(plan_for="days"), None))
    return True
