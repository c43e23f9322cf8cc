"""The transfers and modes that are run today: from a file, or one lane at a time."""

import pandas as pd
import streamlit as st

from postscen.analysis.case import names_by_id
from postscen.files.containers.sources import Upload
from postscen.files.todays_routes import read_todays_routes
from postscen.model import words
from postscen.model.changes import SetTodaysRoutes
from postscen.model.changes.routes import way_of
from postscen.model.errors import MOST_FAULTS_SHOWN
from postscen.model.routes import Route
from postscen.model.scenario import Scenario
from postscen.model.variants.variant import Variant
from postscen.ui.editors.import_questions import ask
from postscen.ui.editors.route_fields import both_ways_choice, ways_on_offer
from postscen.ui.editors.saving import chosen
from postscen.ui.state.baseline import BaselineDesk
from postscen.ui.state.imports import Import
from postscen.ui.state.session import session
from postscen.ui.typed_numbers import Refusal
from postscen.ui.views.import_messages import for_the_page, other_warnings
from postscen.ui.widgets import actions, fields, show
from postscen.ui.widgets.file_field import file_field


def routes_panel(desk: BaselineDesk, today: Scenario) -> None:
    def take(uploads: list[Upload]) -> None:
        """A file that leaves no doubt is used at once."""
        desk.routes = work = Import(uploads)
        session().imports += 1
        routes, log = read_todays_routes(uploads, work.choices, today)
        if routes and not log.warnings and not _misfit(today, routes):
            _use(desk, work)

    routes, state = today.current_routes, "None are given, so all mail is taken to go direct."
    if routes:
        kinds = SetTodaysRoutes(routes=routes).describe(today).partition(": ")[2]
        state = f"{kinds.capitalize()}. Other mail goes direct."
    with fields.panel("Today's routes", state):
        label = "Drop a list with From, To and Via, or enter them"
        file_field(label, f"routes {desk.scenario}", take, accept_multiple_files=True)
        with st.container():
            if desk.routes:
                _file_in_doubt(desk, desk.routes, today)
        _one_route(desk, today)
        if routes:
            with st.expander(words.count(len(routes), "route")):
                show.table(_table(today), None, height=250)
                none = SetTodaysRoutes(routes=())
                actions.button("Remove all", ("no routes", desk.scenario), lambda: desk.state(none))


def _use(desk: BaselineDesk, work: Import) -> None:
    routes, _ = read_todays_routes(work.uploads, work.choices, desk.era.today.scenario)
    if not routes:
        raise Refusal("Nothing was saved. Settle what the page asks first.")
    desk.state(SetTodaysRoutes(routes=routes))
    desk.routes = None
    session().notices.add("info", f"{words.count(len(routes), 'route')} read, as today's.")


def _file_in_doubt(desk: BaselineDesk, work: Import, today: Scenario) -> None:
    def discard() -> None:
        desk.routes = None

    routes, log = read_todays_routes(work.uploads, work.choices, today)
    faults = for_the_page(log.faults[:MOST_FAULTS_SHOWN], log)
    if misfit := _misfit(today, routes):
        faults.append(f"{misfit}. Correct that row, or the hubs' transfer costs.")
    if faults:
        show.notice("error", f"{work.uploads[0].name} was not used:", faults)
    if warnings := other_warnings(log):
        show.notice("warning", "", warnings)
    for question in log.questions.values():
        ask(work, question, log)
    with fields.line():
        if not faults:
            label = f"Use {words.count(len(routes), 'route')}"
            actions.button(label, ("use", work.id), lambda: _use(desk, work), type="primary")
        actions.button("Discard", ("discard", work.id), discard)


def _misfit(today: Scenario, routes: tuple[Route, ...]) -> str:
    return Variant(today, (SetTodaysRoutes(routes=routes),)).steps[0].misfit


def _one_route(desk: BaselineDesk, today: Scenario) -> None:
    hubs = [hub for hub in today.hubs if today.is_open_today(hub)]
    ways = {way: text for way, text in ways_on_offer(today).items() if way != ("", "trunk")}
    with fields.line():
        start = fields.pick_one("From", hubs, "today from")
        end = fields.pick_one("To", hubs, "today to")
    with fields.line():
        way = fields.choice("Its mail goes", ways, "today way")
        both_ways = both_ways_choice("today both ways")

    def enter() -> None:
        ends = chosen(start(), "a hub to start from"), chosen(end(), "a hub to go to")
        if ends[0] == ends[1]:
            raise Refusal("Choose two different hubs.")
        routes = {(r.start, r.end): r for r in desk.era.today.scenario.current_routes}
        before = dict(routes)
        routes |= {pair: Route(*pair, *way()) for pair in (ends, ends[::-1])[: 1 + both_ways()]}
        kept = {pair: route for pair, route in routes.items() if route.via or route.tariff}
        if kept == before:
            raise Refusal("That changes nothing: today's mail goes so already.")
        desk.state(SetTodaysRoutes(routes=tuple(kept.values())))

    actions.button("Enter the route", ("route", desk.scenario), enter)


def _table(today: Scenario) -> pd.DataFrame:
    names = names_by_id(today.hubs)
    rows = [(names[r.start], names[r.end], way_of(today, r)) for r in today.current_routes]
    return pd.DataFrame(rows, columns=["From", "To", "Goes"])
