"""A report's sections on vehicles, delivery time and CO2, where its scenarios have them."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from postscen.analysis.case import Case
from postscen.analysis.claims import service as claims
from postscen.analysis.claims.claim import joined
from postscen.analysis.running_lanes import has_linehaul
from postscen.analysis.service import pooled_lane_table
from postscen.charts import service as charts
from postscen.model import words
from postscen.reports.report import Report
from postscen.reports.section import Section


def service_sections(report: Report) -> Iterator[Section]:
    """About the leading case."""
    case = report.leading.case if report.leading else report.cases[0]
    whose = f"For “{case.name}”." if len(report.cases) > 1 else ""
    only_pools = case.priced.network.pools and not has_linehaul(case.scenario)
    if only_pools and not (lanes := pooled_lane_table(case)).empty:
        title, lead = claims.vehicles_statement(case)
        first = "The emptiest come first." if "Vehicles" in lanes else "The thinnest come first."
        yield Section("Trunk lanes", title, joined(whose, lead, first), table=lanes)
    if case.settings.promise_hours is not None:
        title, lead = claims.on_time_statement(case)
        section = Section(
            "Delivery time", title, joined(whose, lead), chart=charts.hours_spread(case)
        )
        if case.priced.late.any():
            caption = claims.late_places_title(case)
            section = replace(section, maps=[charts.late_map(case)], map_caption=caption)
        yield section
    if emitting := [compared for compared in report.comparable if compared.scenario.has_co2]:
        subject = case if case in emitting else emitting[-1]
        baseline = report.leading.like_for_like.baseline if report.leading else subject
        about = (
            [baseline, subject] if baseline in emitting and baseline is not subject else [subject]
        )
        whole = claims.comparable_on_co2([*emitting, subject])
        chart = charts.co2_by_leg([compared for compared in emitting if compared in whole])
        yield Section("CO2", *claims.co2_statement(about), chart=chart)


def pricing_assumptions(cases: Sequence[Case]) -> Iterator[str]:
    alone = "each origin-destination consignment by itself, not on a lane's pooled volume."
    if any(case.priced.network.pools for case in cases):
        yield f"A trunk lane whose tariff is not pooled is priced for {alone}"
    else:
        yield f"The trunk is priced for {alone}"
    if (detours := sorted({case.settings.detour for case in cases})) != [1]:
        times = words.listing([words.exact(detour) for detour in detours], last="or")
        yield f"A lane without its own km is {times} times as long as the straight line."
    if any(case.settings.promise_hours is not None for case in cases):
        yield "Times are driving and dwell hours, with no timetables or waiting for departures."
    else:
        yield "Transit times are not modelled."
