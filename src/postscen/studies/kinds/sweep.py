"""One or two inputs varied over a range."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import product

import pandas as pd

from postscen.analysis.claims.claim import Statement
from postscen.analysis.claims.studies import sweep_statement
from postscen.analysis.comparison import moved_offices
from postscen.model.scenario import Scenario
from postscen.studies.design import Design, Point
from postscen.studies.study import Study


class SweepStudy(Study):
    title = "Sweep"
    question = "How does cost respond to one or two inputs over a range?"
    needs_baseline = False

    @classmethod
    def what_ifs(cls, design: Design, scenario: Scenario) -> Iterator[Point]:
        for values in product(*(axis.values for axis in design.axes)):
            pairs = list(zip(design.axes, values))
            changes = tuple(axis.change(scenario, value) for axis, value in pairs)
            labels = (
                f"{axis.title(scenario)} {axis.label(scenario, value)}" for axis, value in pairs
            )
            yield Point(", ".join(labels), changes, at=values)

    @cached_property
    def statement(self) -> Statement:
        """A sweep gives costs, so it needs no baseline."""
        return sweep_statement([self.cost(n) for n in self.numbers], self.scenario.settings)

    def keys(self, numbers: Sequence[int]) -> dict[str, list[str] | list[float]]:
        axes = range(len(self.design.axes))
        return {f"value_{axis + 1}": [self.points[n].at[axis] for n in numbers] for axis in axes}

    def arranged(self, table: pd.DataFrame) -> pd.DataFrame:
        table["Plan changes"] = ["yes" if self._is_replanned(n) else "" for n in table.index]
        return table

    def values(self, axis: int) -> list[float]:
        return sorted({self.points[number].at[axis] for number in self.numbers})

    def _is_replanned(self, number: int) -> bool:
        """Whether the plan differs from the one a step earlier along the first axis."""
        first, *rest = self.points[number].at
        earlier = [
            other
            for other in self.numbers
            if self.points[other].at[0] < first and list(self.points[other].at[1:]) == rest
        ]
        if not earlier:
            return False
        before = self.result(max(earlier, key=lambda other: self.points[other].at[0]))
        after = self.result(number)
        if not (before and before.plan and after and after.plan):
            return False
        return bool(moved_offices(before.plan, after.plan))
