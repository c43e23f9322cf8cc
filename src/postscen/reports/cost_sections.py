"""A report's sections on money."""

from collections.abc import Iterator
from dataclasses import replace

import pandas as pd

from postscen.analysis.claims import differences, labels
from postscen.analysis.claims import plans as plan_claims
from postscen.analysis.claims.advice import figures_title
from postscen.analysis.claims.claim import joined
from postscen.analysis.claims.split import split_statement
from postscen.analysis.comparison import CHANGE, CHANGE_AND_HUBS, REPLANNING, Difference
from postscen.analysis.parts import ONE_OFF_COST, RUNNING_COST
from postscen.analysis.tables import office_table
from postscen.charts import plans
from postscen.charts.cost_map import cost_to_serve_map
from postscen.reports.change_sections import inputs_beside_costs
from postscen.reports.report import Report
from postscen.reports.section import WIDE, Section

MOST_DEAREST = 7
_SUMMARY_COLUMNS = [
    *("Scenario", ONE_OFF_COST, RUNNING_COST, "Cost", "Difference", "Change"),
    *("At least", "At most", REPLANNING, CHANGE, CHANGE_AND_HUBS),
    *("Offices moved", "Offices that differ", "Hubs open", "Days it fits", "Trunk lanes"),
]
_SUMMARY_COLUMNS_WITH_ONE_OFFS = _SUMMARY_COLUMNS[: _SUMMARY_COLUMNS.index(REPLANNING)]


def cost_sections(report: Report) -> list[Section]:
    """The first is the one for the decision."""
    waterfalls = [
        _waterfall(difference, report)
        for difference in report.differences
        if not difference.mismatch and any(amount for _, amount in difference.steps())
    ]
    totals = list(_totals(report))
    return [*waterfalls, *totals] if len(report.differences) == 1 else [*totals, *waterfalls]


def _totals(report: Report) -> Iterator[Section]:
    cases = report.comparable
    chart = plans.costs_by_leg(cases) if len(cases) > 1 else plans.cost_parts(cases[0])
    by_leg = Section("Costs", plan_claims.largest_cost_title(cases[0]), chart=chart)
    if not report.differences:
        yield by_leg
        return
    title = figures_title(report.decision, len(report.plans))
    figures = Section("Costs", title, report.summary_caption, table=_table(report))
    if len(report.differences) > 1:
        yield from (replace(figures, bullets=inputs_beside_costs(report)), by_leg)
    else:
        yield replace(figures, title=by_leg.title, chart=chart)


def _table(report: Report) -> pd.DataFrame:
    table = report.summary.filter(_SUMMARY_COLUMNS)
    if REPLANNING in table:  # the two steps say more than the percentage, which has no room
        table = table.drop(columns="Change")
        if len(report.differences) > 1:  # it is the same in every row
            table = table.drop(columns=REPLANNING)
    if ONE_OFF_COST in table:  # with more columns it would be too small to read
        table = table.filter(_SUMMARY_COLUMNS_WITH_ONE_OFFS)
    return table


def _waterfall(difference: Difference, report: Report) -> Section:
    """Where the summary's title has stated the difference, this one gives the totals."""
    title, totals = (
        differences.difference_title(difference),
        differences.totals_sentence(difference),
    )
    if difference.is_split:
        title = split_statement(difference).title
    if title in report.statement.title:
        whose = f"For “{difference.case.name}”." if len(report.differences) > 1 else ""
        title, totals = totals, whose
    lead = joined(
        totals,
        differences.difference_proof(difference.like_for_like),
        differences.old_plan_sentence(difference),
    )
    return Section("Costs", title, lead, chart=plans.waterfall(difference))


def cost_to_serve_section(report: Report) -> Iterator[Section]:
    if not (case := report.leading_case).cost:
        return
    whose = f"In “{case.name}”." if report.differences else ""
    title, lead = plan_claims.cost_to_serve_title(case), joined(whose, labels.COST_TO_SERVE)
    picture, offices = cost_to_serve_map(case), office_table(case).dropna(subset="Cost per unit")
    dearest = offices.nlargest(MOST_DEAREST, "Cost per unit")[["Office", "Cost per unit"]]
    table = dearest if picture.frame.shape < WIDE and len(dearest) else None
    yield Section("Cost to serve", title, lead, maps=[picture], table=table)
