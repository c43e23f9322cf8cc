"""What the mail between two hubs would cost on another way."""

import streamlit as st

from postscen.analysis.case import Case
from postscen.analysis.claims.why_routes import ALL_ELSE_HELD, ways_statement, ways_table
from postscen.analysis.linehaul_changes import routes_between_hubs
from postscen.analysis.other_ways import ways_between
from postscen.ui.widgets import show
from postscen.ui.widgets.fields import pick_one


def why_this_route(case: Case) -> None:
    if not (case.priced.priceable and (routes := routes_between_hubs(case))):
        return
    scenario = case.scenario
    hubs = [hub for hub in scenario.hubs if hub.id in case.open_hubs]
    show.text("Why not another route?", ALL_ELSE_HELD)
    with st.container(horizontal=True, width=520):
        start = pick_one("From hub", hubs, "route start")()
        end = pick_one("To hub", hubs, "route end")()
    # Until both are chosen, the largest pair that fits stands in, with a transfer if any has one.
    fitting = [pair for pair in routes if start in ("", pair[0]) and end in ("", pair[1])]
    if not fitting:
        show.notice("info", "No mail takes a trunk lane between these hubs.")
        return
    first, last = next((pair for pair in fitting if routes[pair].way), fitting[0])
    ways = ways_between(case, scenario.hub_index[first], scenario.hub_index[last])
    show.text(*ways_statement(case, ways))
    show.table(ways_table(case, ways), case.settings, "other ways", subject=case.name)
