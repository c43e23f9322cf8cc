"""The plans whose days and linehaul a report describes."""

from typing import NamedTuple

from postscen.analysis.case import Case
from postscen.analysis.comparison import Difference
from postscen.reports.report import Report


class Subject(NamedTuple):
    case: Case
    difference: Difference | None  # that leads to it
    whose: str  # the sentence that names it


def subjects_of(report: Report) -> list[Subject]:
    """The plan advised comes first, as a board takes the slides after the advice to be about it.
    But a report on other volumes or prices is about those, and its advice is only an aside."""
    case, advised = report.leading_case, report.advised_case
    difference = _difference_to(case, report)
    is_choice = difference is None or difference.is_choice
    if advised is case or (is_choice and advised.priced.plan == case.priced.plan):
        return [Subject(case, difference, f"For “{case.name}”." if len(report.cases) > 1 else "")]
    whose = f"For “{advised.name}”, the plan advised."
    chosen = Subject(advised, _difference_to(advised, report), whose)
    if is_choice:
        whose = f"For “{case.name}”, which is not the plan advised."
        return [chosen, Subject(case, difference, whose)]
    return [Subject(case, difference, f"For “{case.name}”."), chosen]


def _difference_to(case: Case, report: Report) -> Difference | None:
    if own := next((each for each in report.differences if each.case is case), None):
        return own
    if report.today is None or case.result is None:
        return None
    return Difference(report.today.plan, case, report.today)
