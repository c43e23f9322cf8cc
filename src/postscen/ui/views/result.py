"""One plan's maps and hub loads, on Result."""

import streamlit as st

from postscen.analysis.case import Case
from postscen.analysis.tables import hub_load_table
from postscen.charts import plans
from postscen.charts.maps import Focus, Scales, plan_map
from postscen.reports.markup import cost_shares
from postscen.ui.views.comparison import maps_view
from postscen.ui.views.explorer import map_details
from postscen.ui.views.maps import map_columns, show_map
from postscen.ui.views.why import nearest_alternatives
from postscen.ui.widgets import show

MAP_SHARE, MAP_HEIGHT = 0.69, 400


def map_view(case: Case, focus: Focus, streets: bool) -> None:
    picture = plan_map(case, focus=focus)
    left, right = map_columns(picture, MAP_SHARE, MAP_HEIGHT)
    with left:
        clicked = show_map(picture, MAP_SHARE, MAP_HEIGHT, streets, click_key="map")
    with right:
        show.text("Where the money goes")
        st.html(cost_shares(case))
    map_details([case], focus, clicked)
    if clicked and clicked["kind"] == "office" and clicked["id"] in case.scenario.office_index:
        nearest_alternatives(case, case.scenario.office_index[clicked["id"]])


def beside_today_view(case: Case, today: Case | None, focus: Focus, streets: bool) -> None:
    cases = [today, case] if today and today.scenario.planar == case.scenario.planar else [case]
    maps_view(cases, Scales.of(cases), focus, streets)


def hub_loads_view(case: Case) -> None:
    show.chart(plans.hub_loads(case, 40), "loads", 360)
    show.table(hub_load_table(case), case.settings, "hub loads", subject=case.name)
