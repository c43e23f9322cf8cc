"""A report's section and sheets on the linehaul, where its scenarios have one."""

from collections.abc import Iterator

import pandas as pd

from postscen.analysis import transport_sheet as sheets
from postscen.analysis.claims import linehaul as claims
from postscen.analysis.claims.service import more_volume_sentence
from postscen.analysis.comparison import Difference
from postscen.analysis.running_lanes import has_linehaul
from postscen.charts.lane_maps import lane_map
from postscen.reports.report import Report
from postscen.reports.section import Section
from postscen.reports.subjects import subjects_of


def linehaul_section(report: Report) -> Iterator[Section]:
    for case, difference, whose in subjects_of(report):
        if not has_linehaul(case.scenario):
            continue
        title, lead = claims.linehaul_statement(case, difference)
        yield Section(
            "Linehaul",
            title,
            whose,
            bullets=[
                *filter(None, [lead]),
                *claims.linehaul_points(case),
                more_volume_sentence(case),
            ],
            maps=[lane_map(case)],
            notes=[claims.LANES_RUN_ONE_WAY],
        )


def linehaul_sheets(report: Report) -> Iterator[tuple[str, dict[str, pd.DataFrame]]]:
    """Each sheet's name, and its table for each plan."""
    if not (cases := [case for case in report.plans if has_linehaul(case.scenario)]):
        return
    yield "Trunk lanes", {case.name: sheets.trunk_sheet(case) for case in cases}
    yield "Feeders", {case.name: sheets.feeder_sheet(case) for case in cases}
    yield "Where to send", {case.name: sheets.sending_sheet(case) for case in cases}
    first, *others = report.plans
    if changes := {case.name: Difference(first, case).linehaul.table() for case in others}:
        yield "Linehaul changes", changes
