"""A plan's linehaul: the map of its lanes, and the sheets that a transport manager works from."""

import pandas as pd
import streamlit as st

from postscen.analysis import transport_sheet as sheets
from postscen.analysis.case import Case
from postscen.analysis.claims import linehaul as claims
from postscen.analysis.claims.service import more_volume_sentence
from postscen.analysis.comparison import Difference
from postscen.charts.lane_maps import STRONGEST_LANES, lane_changes_map, lane_map
from postscen.charts.maps import Focus
from postscen.ui.views.maps import map_columns, show_map
from postscen.ui.widgets import show
from postscen.ui.widgets.fields import pick_one

_SHEETS = {
    "Lanes": sheets.trunk_sheet,
    "Feeders": sheets.feeder_sheet,
    "Where to send": sheets.sending_sheet,
}
_CHANGES = "Changes"


def linehaul_view(case: Case, work: Difference | None, name: str = "") -> None:
    """`work` leads to the case, from today's plan if there is one."""
    changes = work.linehaul if work else None
    left, right = map_columns(lane_map(case), 0.54, 360)
    with right:
        title, lead = claims.linehaul_statement(case, work)
        show.text(name + title, lead)
        show.bullets([*claims.linehaul_points(case), more_volume_sentence(case)])
        with st.container(horizontal=True, vertical_alignment="bottom"):
            hub = _pick_hub(case)
            is_mappable = changes and changes.before.scenario.planar == case.scenario.planar
            shows_changes = is_mappable and st.toggle("Map the changes")
    with left:
        focus = Focus(hubs=[hub] if hub else [], trunks=STRONGEST_LANES)
        if changes and shows_changes:
            show_map(lane_changes_map(changes, focus), 0.54, 360)
        else:
            show_map(lane_map(case, focus), 0.54, 360)
    names = [*_SHEETS, _CHANGES] if changes else list(_SHEETS)
    sheet = st.segmented_control("Sheet", names, default=names[0], required=True)
    table = changes.table() if changes and sheet == _CHANGES else _SHEETS[sheet](case)
    if hub:
        table = _at_hub(table, case.open_hubs[hub])
    if sheet == _CHANGES:
        st.caption(claims.LANES_RUN_ONE_WAY)
    elif "Usual load" in table:
        st.caption(claims.OVER_THE_DAYS)
    elif "Hub" in table:
        st.caption(claims.sending_caption(case))
    subject = f"{case.open_hubs.get(hub, '')} {case.name}"
    with st.container(key=f"sheet {sheet}"):  # or one sheet's widths would clip the next one
        show.table(table, case.settings, sheet.lower(), subject=subject)


def _pick_hub(case: Case) -> str:
    hubs = [hub for hub in case.scenario.hubs if hub.id in case.open_hubs]
    with st.container(width=240):
        chosen = pick_one("Only this hub", hubs, "linehaul hub", "All hubs")()
    return chosen if chosen in case.open_hubs else ""


def _at_hub(table: pd.DataFrame, name: str) -> pd.DataFrame:
    if "Hub" in table:
        return table[table["Hub"] == name]
    if "Leg" in table:  # an office may have a hub's name
        return table[table["To"].where(table["Leg"] == "collection", table["From"]) == name]
    return table[(table["From"] == name) | (table["To"] == name)]
