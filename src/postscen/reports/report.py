"""The cases and studies that a report is about."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from postscen.analysis.case import Case, distinct
from postscen.analysis.claims.claim import Statement
from postscen.analysis.claims.comparisons import comparison_statement
from postscen.analysis.comparison import Difference, cheapest
from postscen.model.scenario import Settings
from postscen.studies.study import Study


@dataclass(frozen=True)
class Report:
    """The first case is the baseline."""

    cases: Sequence[Case]
    studies: Sequence[Study] = ()

    def __post_init__(self) -> None:
        names = distinct([case.name for case in self.cases])
        renamed = [c if c.name == n else replace(c, name=n) for c, n in zip(self.cases, names)]
        object.__setattr__(self, "cases", renamed)

    @cached_property
    def differences(self) -> list[Difference]:
        return [Difference(self.cases[0], case) for case in self.cases[1:]]

    @property
    def comparable(self) -> list[Case]:
        """The cases whose costs may stand on one axis with the baseline's."""
        return [self.cases[0], *(d.case for d in self.differences if not d.mismatch)]

    @property
    def settings(self) -> Settings | None:
        """The units that all cases share, if they do."""
        return self.cases[0].settings if len(self.comparable) == len(self.cases) else None

    @property
    def leading(self) -> Difference | None:
        """The cheapest alternative, which the headline is about."""
        return cheapest(self.differences)

    @property
    def title(self) -> str:
        baseline, *others = self.cases
        if len(others) > 1:
            return f"{len(others)} alternatives to “{baseline.name}”"
        if not others:
            return baseline.name
        against = "today" if baseline.is_today else f"“{baseline.name}”"
        return f"“{others[0].name}” against {against}"

    @property
    def leading_case(self) -> Case:
        leading = self.leading
        return leading.case if leading and not leading.mismatch else self.cases[0]

    @property
    def statement(self) -> Statement:
        return comparison_statement(self.cases[0], self.differences)
