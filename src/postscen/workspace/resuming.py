"""A run that paused for a more urgent one, and what it carries into its next stretch."""

from dataclasses import dataclass, replace

from postscen.model.result import Plan, Progress, Result, best_bound, status_of
from postscen.solvers.methods import Options

SHORTEST_STRETCH = 0.5  # seconds


@dataclass(frozen=True)
class Earlier:
    """What the run had found before it paused. A run that never did has no result."""

    result: Result | None

    @property
    def seconds(self) -> float:
        return self.result.seconds if self.result else 0.0

    @property
    def plan(self) -> Plan | None:
        return self.result.plan if self.result else None

    def remaining(self, options: Options, offices: int) -> Options:
        if self.result is None:
            return options
        left = options.seconds(offices) - self.seconds
        return replace(options, time_limit=max(left, SHORTEST_STRETCH))

    def with_progress(self, point: Progress) -> Progress:
        if self.result is None:
            return point
        costs = [cost for cost in (point.cost, self.result.cost) if cost is not None]
        cost = min(costs, default=None)
        plan = point.plan if cost == point.cost else None
        bound = self._bound(point.lower_bound, cost)
        return Progress(self.seconds + point.seconds, cost, bound, plan)

    def with_result(self, later: Result) -> Result:
        """The better plan and the better bound of the two stretches."""
        if self.result is None:
            return later
        seconds = self.seconds + later.seconds
        if later.status == "infeasible":
            return replace(later, seconds=seconds)
        best = later
        if self.result.cost is not None and (later.cost is None or self.result.cost < later.cost):
            best = replace(self.result, stop_reason=later.stop_reason, details=later.details)
        bound = self._bound(later.lower_bound, best.cost)
        return replace(best, lower_bound=bound, status=status_of(best.cost, bound), seconds=seconds)

    def _bound(self, later: float | None, cost: float | None) -> float | None:
        earlier = self.result.lower_bound if self.result else None
        return best_bound((earlier, later), cost)
