"""The views that only some scenarios have, and those of vehicles, delivery time and CO2."""

from collections.abc import Sequence

import streamlit as st

from postscen.analysis.case import Case
from postscen.analysis.claims import service as claims
from postscen.analysis.days import has_daily_figures
from postscen.analysis.products import has_products
from postscen.analysis.running_lanes import has_linehaul
from postscen.analysis.service import pooled_lane_table
from postscen.analysis.tables import CO2, lane_table
from postscen.charts import service as charts
from postscen.ui.views.demand import days_view, products_view
from postscen.ui.views.maps import show_map
from postscen.ui.widgets import show


def service_views(cases: Sequence[Case]) -> dict[str, str]:
    offered = (
        ("days", "Days", any(has_daily_figures(case.scenario) for case in cases)),
        ("products", "Products", any(has_products(case.scenario) for case in cases)),
        ("lanes", "Trunk lanes", any(map(_has_trunk_lanes, cases))),
        ("time", "Delivery time", any(case.settings.promise_hours is not None for case in cases)),
        ("co2", "CO2", any(case.scenario.has_co2 for case in cases)),
    )
    return {view: name for view, name, is_defined in offered if is_defined}


def _has_trunk_lanes(case: Case) -> bool:
    return case.priced.network.pools or has_linehaul(case.scenario)


def service_view(view: str, cases: Sequence[Case]) -> None:
    """For one case, or a baseline and one other in the same units."""
    if view == "co2":
        _co2([case for case in cases if case.scenario.has_co2])
        return
    draw = {"lanes": _lanes, "time": _time, "days": days_view, "products": products_view}[view]
    for number, case in enumerate(reversed(cases)):
        if view in service_views([case]):
            draw(case, f"{case.name}: " if len(cases) > 1 else "", f"{view} {number}")


def _lanes(case: Case, name: str, key: str) -> None:
    title, lead = claims.vehicles_statement(case)
    show.text(name + title, lead)
    picture, table = st.columns([45, 55])
    with picture:
        heat = charts.vehicles_between_hubs(case, 20)
        show.chart(heat, key, 380, font_size=12)
        show.text(small=f"{heat.what}.")
    with table:
        show.table(pooled_lane_table(case), case.settings, f"pooled {key}", 380, case.name)


def _time(case: Case, name: str, key: str) -> None:
    spread, places = st.columns(2)
    with spread:
        title, lead = claims.on_time_statement(case)
        show.text(name + title, lead)
        show.chart(charts.hours_spread(case), key, 340)
    with places:
        show.text(claims.late_places_title(case))
        show_map(charts.late_map(case), 0.48, 340)


def _co2(cases: Sequence[Case]) -> None:
    if not cases:
        return
    show.text(*claims.co2_statement(cases))
    cases = claims.comparable_on_co2(cases)
    show.chart(charts.co2_by_leg(cases), "co2", 130 + 55 * len(cases))
    lanes = lane_table(cases[-1]).dropna(subset=CO2).sort_values(CO2, ascending=False)
    show.table(lanes, cases[-1].settings, "co2 by lane", subject=cases[-1].name)
