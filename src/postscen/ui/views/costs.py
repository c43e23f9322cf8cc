"""One plan's costs as pictures: by office, by hub and between hubs."""

import streamlit as st

from postscen.analysis.case import Case
from postscen.analysis.claims import plans as claims
from postscen.analysis.claims.labels import BETWEEN_HUBS, COST_TO_SERVE
from postscen.charts import plans
from postscen.charts.cost_map import cost_to_serve_map
from postscen.ui.views.explorer import drill_down
from postscen.ui.views.maps import map_columns, show_map
from postscen.ui.widgets import show


def costs_view(case: Case) -> None:
    picture = cost_to_serve_map(case)
    left, right = map_columns(picture, 0.54, 350)
    with left:
        show.text(claims.cost_to_serve_title(case))
        show_map(picture, 0.54, 350)
        st.caption(COST_TO_SERVE)
    with right:
        show.text(claims.hub_cost_title(case))
        show.chart(plans.costs_by_hub(case), "cost by hub", 385, font_size=13)
    show.text(claims.busiest_lane_title(case), BETWEEN_HUBS)
    if case.trunk_volume.any():
        show.chart(plans.hub_to_hub(case, 16), "hub to hub", 460, font_size=12)
    drill_down([case])
