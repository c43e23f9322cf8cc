"""A report's sections on what changes, why, and where."""

from collections.abc import Iterator, Sequence

import pandas as pd

from postscen.analysis.case import Case
from postscen.analysis.claims import comparisons, differences, labels, why
from postscen.analysis.claims.claim import joined
from postscen.analysis.claims.plans import network_title
from postscen.analysis.comparison import Difference
from postscen.analysis.tables import hub_load_table
from postscen.charts.change_maps import changed_places, difference_map
from postscen.charts.maps import plan_map, with_one_legend
from postscen.model import words
from postscen.reports.report import Report
from postscen.reports.section import WIDE, Section

FEWEST_ROWS_SHOWN = 6  # of a table, on the smallest slide
MOST_LINKS, MOST_LINKS_IN_NOTES = 3, 30
MOST_HUBS = 8
MOST_BESIDE_COSTS = 3
LONGEST_IN_CELL = 30  # characters; a slide may cut a longer text


def change_sections(report: Report) -> list[Section]:
    return [*_advised_work(report), *_changes(report), *_reasons(report)]


def _advised_work(report: Report) -> Iterator[Section]:
    """The moves of the plan advised, unless the slide of what changed has them."""
    winner, today = report.decision.winner, report.today
    if winner is None or today is None:
        return
    work = Difference(today.plan, winner.case, today)
    is_told = [d.case.priced.plan for d in report.differences] == [winner.case.priced.plan]
    if work.moved and not is_told:
        title = f"The advice moves {words.count(len(work.moved), 'office')} from today's plan"
        yield _moves_section("Moves advised", title, work, f"This is “{winner.case.name}”.")


def _moves_section(
    topic: str, title: str, work: Difference, lead: str = "", bullets: Sequence[str] = ()
) -> Section:
    moved = work.moved_table().drop(columns="Volume")
    if (moved.iloc[:, 1:3].to_numpy() == moved.iloc[:, 3:5].to_numpy()).all():
        moved = moved.iloc[:, :3].rename(columns=lambda name: name.replace("Outbound", "Hub"))
    lead = joined(lead, labels.LARGEST_MOVES if len(moved) > FEWEST_ROWS_SHOWN else "")
    return Section(topic, title, lead, bullets=bullets, table=moved)


def inputs_beside_costs(report: Report) -> list[str]:
    """Those of a few alternatives, which would leave a slide of their own nearly empty."""
    if not 1 < len(report.differences) <= MOST_BESIDE_COSTS:
        return []
    return [
        f"{d.case.name}: {'; '.join(d.inputs) or 'the same inputs'}" for d in report.differences
    ]


def _changes(report: Report) -> Iterator[Section]:
    if not report.differences:
        return
    title = comparisons.inputs_title(report.differences)
    if inputs_beside_costs(report):
        return
    if len(report.differences) > 1:
        rows = [
            (d.case.name, "; ".join(d.inputs) or "The same inputs", len(d.work.moved))
            for d in report.differences
        ]
        moved = "Offices moved" if report.cases[0].is_today else "Offices that differ"
        table = pd.DataFrame(rows, columns=["Scenario", "What differs", moved])
        in_full = [f"{name}: {text}" for name, text, _ in rows if len(text) > LONGEST_IN_CELL]
        yield Section("What changed", title, table=table, notes=in_full)
        return
    (difference,) = report.differences
    if difference.work.moved and len(difference.inputs) <= 3:
        yield _moves_section("What changed", title, difference.work, bullets=difference.inputs)
    else:
        yield Section("What changed", title, bullets=difference.inputs)


def _reasons(report: Report) -> Iterator[Section]:
    for difference in (each.work for each in report.differences):
        if not difference.moved:
            continue
        title, lead = why.why_statement(difference)
        whose = f"In “{difference.case.name}”"
        if len(report.differences) > 1:
            title, whose = f"{whose}, {title[0].lower()}{title[1:]}", ""
        is_mappable = difference.case.scenario.planar == difference.baseline.scenario.planar
        yield Section(
            "Why",
            title,
            f"{whose}." if whose and len(report.plans) > 2 else "",
            bullets=why.chain_sentences(difference, MOST_LINKS, brief=True),
            maps=[difference_map(difference)] if is_mappable else [],
            notes=[lead, *why.chain_sentences(difference, MOST_LINKS_IN_NOTES)],
        )


def map_sections(report: Report) -> Iterator[Section]:
    if not report.differences:
        yield _whole_map(report.cases[0], report)
    for difference in (each.work for each in report.differences):
        if difference.keeps_offices_and_hubs:
            yield _whole_map(difference.case, report, labels.NO_MOVES)
            continue
        places, action = changed_places(difference), differences.hubs_phrase(difference)
        lead = joined(
            f"The plan would {action}." if action else "",
            "The maps show the area that differs." if places else "",
        )
        cases = difference.baseline, difference.case
        if cases[0].scenario.planar != cases[1].scenario.planar:
            places = []
        pair = [plan_map(case, report.scales_for(case).closer(places)) for case in cases]
        yield Section("Maps", network_title(difference.case), lead, maps=with_one_legend(pair))


def _whole_map(case: Case, report: Report, lead: str = "") -> Section:
    picture = plan_map(case, report.scales_for(case))
    table = _busiest_hubs(case) if picture.frame.shape < WIDE else None
    return Section("Maps", network_title(case), lead, maps=[picture], table=table)


def _busiest_hubs(case: Case) -> pd.DataFrame:
    loads = hub_load_table(case)[["Hub", "Outbound load"]][case.priced.open]
    return loads.nlargest(MOST_HUBS, "Outbound load")
