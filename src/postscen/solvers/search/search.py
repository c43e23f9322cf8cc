"""What the schedule and the bound can ask of a search, whether or not hubs are optional."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple, Protocol

import numpy as np

from postscen.solvers.params.search import Annealing
from postscen.solvers.problem.arrays import cheapest_lanes
from postscen.solvers.problem.problem import Problem
from postscen.solvers.problem.sides import SIDES, LaneMasks, PlanArrays
from postscen.solvers.runtime.context import Context


class OfficeMoves(Protocol):
    """The searches among hubs that are open."""

    def explore(self, settings: Annealing, lanes: LaneMasks | None = None) -> None: ...
    def anneal_long(self, effort: int) -> None: ...
    def polish(self, regions: int, lanes: LaneMasks | None = None) -> None: ...
    def repack(self) -> None: ...
    def recombine(self) -> None: ...


class BestPlan(Protocol):
    plan: PlanArrays | None
    cost: float

    def offer(self, plan: PlanArrays) -> float: ...


class Hint(NamedTuple):
    """What the bound's multipliers suggest."""

    plan: PlanArrays  # it may not fit
    listed: LaneMasks
    live: LaneMasks  # the lanes that a better plan could use
    shares: list[np.ndarray]  # by side, office and hub, as logarithms
    chance: np.ndarray  # of each hub being open


class Search:
    scale: float  # the cost per office, of which temperatures are fractions

    def __init__(
        self, context: Context, problem: Problem, best: BestPlan, start: PlanArrays | None
    ) -> None:
        self.context, self.problem, self.params, self.best = context, problem, problem.params, best
        self.latest = start or problem.nearest

    def among_open_hubs(self) -> OfficeMoves | None:
        """Those of the best plan, or without one as many as may be. None if they hold no plan."""
        raise NotImplementedError

    def follow(self, hint: Hint) -> None:
        raise NotImplementedError

    def begin(self) -> None:
        """Finds a first set of hubs, where they are optional."""

    def descend(self) -> None:
        """Changes one hub at a time, for as long as that gains."""

    def choose_hubs(self, fruitless_descents: int) -> None:
        """Looks for a better set until so many descents in a row gain nothing."""

    def choose_hubs_again(self) -> None:
        """A fixed amount more of that."""

    @property
    def hubs_are_full(self) -> bool:
        return self.best.plan is None or not self.is_loose(self.best.plan)

    def is_loose(self, plan: PlanArrays) -> bool:
        sides, full = zip(self.problem.sides, plan), self.params.hubs.full
        return all((side.loads(hubs) <= full * side.threshold).all() for side, hubs in sides)

    def room_costs(self) -> list[np.ndarray]:
        """By side, office and hub: what the room that it would take is worth; 0 if not known."""
        return [np.zeros(side.cost.shape) for side in self.problem.sides]

    def first_values(self) -> list[np.ndarray] | None:
        """Likewise, the bound's first v, if the search knows better than the cost of room."""
        return None

    def nearby(
        self, count: int | None = None, room_costs: Sequence[np.ndarray | float] = (0, 0)
    ) -> LaneMasks:
        """Each office's cheapest lanes, given the other side of the best plan."""
        count = count or self.params.offices.nearby_hubs
        priced = map(np.add, self.lane_costs(barred=self.scale / 300), room_costs)
        first, second = (cheapest_lanes(costs, count) for costs in priced)
        return first, second

    def lane_costs(self, barred: float) -> list[np.ndarray]:
        """Infinite for a lane that is far off or not allowed. Barred trunks cost `barred`."""
        plan, problem = self.best.plan or self.latest, self.problem.softened(barred)
        lanes = self._worth_ranking(plan)
        tasks = [partial(problem.table, s, plan[1 - s], lanes[s]) for s in SIDES]
        return [
            np.where(mask, table[:, : len(mask)].T, np.inf)
            for mask, table in zip(lanes, self.context.threads.run(tasks))
        ]

    def _worth_ranking(self, plan: PlanArrays) -> list[np.ndarray]:
        """Of very many hubs, each office's own and its nearest."""
        problem, count = self.problem, self.params.offices.ranked_hubs
        if not (self.best.plan and problem.is_large and problem.hub_count > 2 * count):
            return [side.allowed for side in problem.sides]
        return [
            cheapest_lanes(np.where(side.allowed, side.cost, np.inf), count)
            | (side.allowed & (hubs[:, None] == np.arange(problem.hub_count)))
            for side, hubs in zip(problem.sides, plan)
        ]


def cost_per_office(problem: Problem, lane_costs: list[np.ndarray]) -> float:
    """The scale of temperatures: an office's cost, or less if its choice of hub matters little."""
    params = problem.params.offices
    cost = regret = 0.0
    for costs in lane_costs:
        usable = np.where(np.isfinite(costs), costs, np.nan)
        ordered = np.sort(usable, axis=1)[:, : params.nearby_hubs]
        # One lane that costs more than the whole network would set the scale by itself.
        if whole := ordered[:, 0].sum():
            ordered[ordered > params.far_too_dear * whole] = np.nan
        cost += 0.7 * ordered[:, 0].mean()  # both sides count the trunk
        regret += (np.fmax.reduce(ordered, axis=1) - ordered[:, 0]).mean()
    return float(max(min(cost, 3 * regret), regret / 10, problem.ceiling * 1e-12))
