"""What the Python API's comparisons and studies return. Importing this loads no pandas."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING

from postscen.model.errors import refusal
from postscen.model.result import Result
from postscen.model.variants.variant import Variant
from postscen.studies.headings import with_plain_headings

if TYPE_CHECKING:
    import pandas as pd

    from postscen.reports.report import Report
    from postscen.studies import study as studies


class Comparison:
    """Made by `compare`."""

    def __init__(self, report: "Report", variants: Sequence[Variant]) -> None:
        self._report, self._variants = report, variants

    def __repr__(self) -> str:
        return f"<Comparison: {self._report.statement.title}>"

    @property
    def finding(self) -> str:
        """The answer, as a report words it."""
        return str(self._report.statement)

    @property
    def notes(self) -> list[str]:
        """The advice, and what the finding leaves out, such as a scenario without a plan."""
        return [*self._report.advice, *self._report.remarks]

    @property
    def results(self) -> list[Result]:
        """One for each scenario, in the order given, even if it has no plan."""
        report = self._report
        cases = [*report.cases, report.today.replanned if report.today else None]
        solved = {id(case.variant): case.result for case in cases if case and case.result}
        missing = (result for _, result in report.without_plan if result)
        return [solved.get(id(variant)) or next(missing) for variant in self._variants]

    @cached_property
    def table(self) -> "pd.DataFrame":
        """A row for each plan, today's first."""
        return with_plain_headings(self._report.summary)

    @cached_property
    def tables(self) -> "dict[str, pd.DataFrame]":
        """The tables of the report's workbook, by the names of their sheets."""
        from postscen.reports.workbook import report_sheets

        return {name: _plain(table) for name, table, _ in report_sheets(self._report)}


class Study:
    """Made by `study`."""

    def __init__(self, study: "studies.Study") -> None:
        self._study = study

    def __repr__(self) -> str:
        return f"<Study: {self._study.statement.title}>"

    @property
    def finding(self) -> str:
        return str(self._study.statement)

    @property
    def notes(self) -> list[str]:
        """Further findings, which the table does not hold."""
        from postscen.analysis.claims.baseline import variance_warning

        warning = variance_warning(Variant(self._study.scenario))
        return [*self._study.remarks(), *filter(None, [warning])]

    @cached_property
    def table(self) -> "pd.DataFrame":
        """With the rows and columns of the command's CSV file."""
        table = _plain(self._study.table)
        keys = self._study.keys(list(self._study.table.index))
        for position, (column, values) in enumerate(keys.items()):
            table.insert(position, column, values)
        return table

    @cached_property
    def tables(self) -> "dict[str, pd.DataFrame]":
        """Any further ones, by title."""
        return {title: _plain(table) for title, table in self._study.lists().items()}


def with_studies(comparison: Comparison, asked: Sequence[Study]) -> "Report":
    """A study of other inputs would pass for a finding about these."""
    report = comparison._report
    if not isinstance(asked, Sequence) or not all(isinstance(one, Study) for one in asked):
        raise refusal("studies", "it cannot be used. Give a list of what `study` returns.")
    made = [one._study for one in asked]
    for study in made:
        if all(study.inputs(study.scenario) != study.inputs(c.scenario) for c in report.plans):
            message = f'"{study.title}" of "{study.name}" is for none of the scenarios compared.'
            raise refusal("studies", f"{message} Run it on one of them.")
    return replace(report, studies=made)


def _plain(table: "pd.DataFrame") -> "pd.DataFrame":
    return with_plain_headings(table).reset_index(drop=True)
