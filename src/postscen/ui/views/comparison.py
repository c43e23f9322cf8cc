"""Plans side by side: their maps, costs and hubs, and the answer that they come to."""

from collections.abc import Sequence
from typing import Any

import streamlit as st

from postscen.analysis.case import Case
from postscen.analysis.claims import differences, labels
from postscen.analysis.comparison import Difference
from postscen.analysis.parts import ONE_OFF_COST
from postscen.analysis.summary import LINEHAUL_COLUMNS
from postscen.charts import plans
from postscen.charts.change_maps import changed_places, difference_map
from postscen.charts.maps import Focus, Scales, plan_map
from postscen.reports.report import Report
from postscen.ui.views.explorer import drill_down, map_details
from postscen.ui.views.maps import map_columns, show_map
from postscen.ui.views.why import chain
from postscen.ui.views.work_order import work_order_view
from postscen.ui.widgets import show

MOST_LINKS = 4


def answer_view(report: Report, difference: Difference, focus: Focus, streets: bool) -> None:
    work = difference.work
    is_mappable = difference.case.scenario.planar == work.baseline.scenario.planar
    if is_mappable and (changed_places(work) or work.linehaul):
        picture = difference_map(work, focus)
    else:
        picture = plan_map(difference.case, focus=focus)
    left, right = map_columns(picture, 0.58, 390)
    with left:
        clicked = show_map(picture, 0.58, 390, streets, click_key="changes")
    with right:
        _waterfall(difference)
    map_details(report.cases, focus, clicked)
    if report.advice:
        show.text("What to do")
        show.bullets(report.advice)
    work_order_view(work)
    if work.moved:
        chain(work, MOST_LINKS)
    _summary(report)


def maps_view(cases: Sequence[Case], scales: Scales, focus: Focus, streets: bool) -> None:
    clicked: dict[str, Any] | None = None
    across = min(len(cases), 2)
    for first in range(0, len(cases), across):
        for number, column in zip(range(first, len(cases)), st.columns(across)):
            with column:
                show.text(cases[number].name)
                picture = plan_map(cases[number], scales, focus)
                clicked = show_map(picture, 0.98 / across, 520, streets, f"map{number}") or clicked
    map_details(cases, focus, clicked)


def compared_costs_view(report: Report) -> None:
    show.chart(plans.costs_by_leg(report.comparable), "legs", 130 + 55 * len(report.comparable))
    drill_down(report.comparable)


def moved_view(work: Difference) -> None:
    if work.moved:
        show.table(work.moved_table(), work.case.settings, "moved offices", subject=work.case.name)
    else:
        show.notice("info", labels.NO_MOVES)


def _waterfall(difference: Difference) -> None:
    if difference.mismatch:
        return
    show.text(differences.totals_sentence(difference))
    if not any(amount for _, amount in difference.steps()):
        return
    bars = plans.waterfall(difference)
    show.chart(bars, "waterfall", min(350, 90 + 60 * len(bars.categories)), font_size=13)
    is_adapted = difference.inputs and not difference.baseline.is_today
    if is_adapted and difference.old_plan_cost is None:
        st.caption(labels.SPLIT_BY_LEG)


def _summary(report: Report) -> None:
    summary = report.summary
    apart = [column for column in summary if column in LINEHAUL_COLUMNS]
    if ONE_OFF_COST in summary:  # with its two further columns, the money needs a table to itself
        apart = list(summary.loc[:, "Volume-km":].columns)
    show.small_table(summary.drop(columns=apart), report.settings)
    st.caption(report.summary_caption)
    if apart:
        show.small_table(summary[["Scenario", *apart]], report.settings)
    for difference in report.differences:
        same = "" if difference.inputs else f"{labels.SAME_INPUTS}."
        show.text(f"What differs in “{difference.case.name}”", same)
        show.bullets(difference.inputs)


def hubs_view(report: Report, difference: Difference) -> None:
    show.chart(plans.hub_loads_compared(report.comparable), "loads", 360)
    pair = difference.baseline, difference.case
    heats = plans.hub_to_hub_compared(pair, 20)
    show.text(small=labels.BETWEEN_HUBS)
    for number, column in enumerate(st.columns(2)):
        with column:
            show.text(pair[number].name)
            show.chart(heats[number], f"flows{number}", 520, font_size=12)
