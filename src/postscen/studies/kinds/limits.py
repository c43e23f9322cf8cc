"""What the studies of a rising limit share."""

from collections.abc import Sequence
from dataclasses import replace
from typing import ClassVar

from postscen.model.result import Result, best_bound, status_of
from postscen.studies.study import BASELINE, Study


class LimitStudy(Study):
    setting: ClassVar[str]
    needs_baseline = False

    def size(self, result: Result) -> int:
        """What the limit counts in this result's plan."""
        raise NotImplementedError

    def limit(self, number: int) -> int:
        return int(self.points[number].at[0])

    def result(self, number: int) -> Result | None:
        """A plan serves every limit that it keeps, and a bound holds for every lower limit."""
        solved = super().result(number)
        if number == BASELINE or solved is None or solved.status == "infeasible":
            return solved
        runs = {n: run for n in self.numbers if (run := Study.result(self, n))}
        limit = self.limit(number)
        bounds = [run.lower_bound or 0.0 for n, run in runs.items() if self.limit(n) >= limit]
        fitting = [run for run in runs.values() if run.plan and self.size(run) <= limit]
        best = min(fitting, key=lambda run: (run.cost or 0.0, self.size(run)), default=solved)
        bound = best_bound(bounds, best.cost)
        return replace(best, lower_bound=bound, status=status_of(best.cost, bound))

    def keys(self, numbers: Sequence[int]) -> dict[str, list[str] | list[float]]:
        return {self.setting: [str(self.limit(number)) for number in numbers]}
