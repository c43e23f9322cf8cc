"""Looking into plans: map filters, clicked places, traced routes and cost drill-downs."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from postscen.analysis import tables
from postscen.analysis.case import Case, names_by_id
from postscen.analysis.claims.claim import joined
from postscen.analysis.claims.labels import COST_TO_SERVE
from postscen.analysis.claims.one_off import after_share_sentence
from postscen.analysis.comparison import side_by_side
from postscen.charts.maps import STRONGEST_TRUNKS, Focus
from postscen.model import words
from postscen.model.scenario import LEGS
from postscen.ui.state.session import session
from postscen.ui.widgets import show
from postscen.ui.widgets.bindings import bound
from postscen.ui.widgets.fields import pick_one, pick_some

_DRILL_DOWNS = {
    "Hub": (tables.hub_table, ["Hub"]),
    "Lane": (tables.lane_table, ["Leg", "From", "To"]),
    "Tariff band": (tables.band_table, ["Leg", "Tariff", "Band"]),
    "Office": (tables.office_table, ["Office"]),
}


def map_options(cases: Sequence[Case]) -> tuple[Focus, bool]:
    """What the maps show, and whether they have street tiles."""
    hubs = list({hub.id: hub for case in cases for hub in case.scenario.hubs}.values())
    with st.popover("Map options", icon=":material/layers:"), st.container(width=360):
        legs = st.pills(
            "Legs", LEGS, selection_mode="multi", default=LEGS, format_func=str.capitalize
        )
        chosen = pick_some("Only these hubs", names_by_id(hubs), "map hubs")()
        trunks = st.slider("Trunk lanes shown, strongest first", 5, 300, STRONGEST_TRUNKS, 5)
        streets = st.toggle("Street tiles", help="Fetched from Carto, so this needs the internet.")
        st.toggle(
            "Still maps",
            session().still_maps,
            help="On every page. Quicker without a graphics card, but they cannot be clicked.",
            **bound("still maps", session().still_maps, partial(setattr, session(), "still_maps")),
        )
    with st.popover("Trace a route", icon=":material/route:"), st.container(width=300):
        origin = pick_one("Origin", cases[0].scenario.offices, "trace origin")()
        destination = pick_one("Destination", cases[0].scenario.offices, "trace destination")()
    return Focus(
        legs, chosen, trunks, (origin, destination) if origin and destination else None
    ), streets


def map_details(cases: Sequence[Case], focus: Focus, clicked: dict[str, Any] | None) -> None:
    if clicked:
        _place_figures(cases, clicked["kind"] == "hub", clicked["id"])
    if not focus.route:
        return
    for case in cases:
        origin, destination = (case.scenario.office_index.get(office, -1) for office in focus.route)
        if min(origin, destination) < 0 or not (
            volume := case.scenario.planned_flows[origin, destination]
        ):
            show.notice("info", f"No mail takes this route in “{case.name}”.")
            continue
        route = tables.route_table(case, origin, destination)
        total = f"{case.settings.volume(volume)} for {case.settings.money(route['Cost'].sum())}"
        if case.settings.promise_hours is not None or "Hours" in route:
            total += f", in {words.number(case.priced.hours[origin, destination])} hours"
        show.text(f"{case.name}: {total}", "On a lane that it shares, this flow pays by volume.")
        show.small_table(route, case.settings)


def drill_down(cases: Sequence[Case]) -> None:
    by = st.segmented_control("Cost by", list(_DRILL_DOWNS), default="Hub", required=True)
    table_of, keys = _DRILL_DOWNS[by]
    if len(cases) == 1:
        table = table_of(cases[0]).sort_values("Cost", ascending=False)
        table = table[[*keys, "Cost", *table.columns.drop([*keys, "Cost"])]]
    else:
        table = side_by_side(cases, table_of, keys)
        if len(cases) == 2:
            table["Difference"] = table[1] - table[0]
        names = [case.name for case in cases]
        table.columns = [*keys, *names, *table.columns[len(keys) + len(cases) :]]
        table.attrs["money"] = names
    if by == "Office":
        st.caption(COST_TO_SERVE)
    totals = (f"{case.name}: {case.settings.money_per_period(case.cost)}" for case in cases)
    show.text("In all", joined(". ".join(totals) + ".", after_share_sentence(cases)))
    show.table(table, cases[0].settings, f"cost by {by.lower()}", subject=cases[-1].name)


def _place_figures(cases: Sequence[Case], is_hub: bool, key: str) -> None:
    rows = {}
    for case in cases:
        index = (case.scenario.hub_index if is_hub else case.scenario.office_index).get(key)
        if index is not None and is_hub:
            cost = tables.hub_table(case).loc[[index], ["Cost"]]
            rows[case.name] = tables.hub_load_table(case).loc[[index]].join(cost)
        elif index is not None:
            cost = tables.office_table(case).loc[[index], ["Cost", "Cost per unit"]]
            rows[case.name] = tables.plan_table(case).loc[[index]].join(cost)
    if rows:
        table = pd.concat(rows, names=["Scenario", None]).reset_index(level=0)
        show.small_table(
            table if len(cases) > 1 else table.drop(columns="Scenario"), cases[0].settings
        )
