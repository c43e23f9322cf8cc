"""Finding good plans: which searches run, from where, on all threads."""

from dataclasses import replace
from functools import partial

import numpy as np

from postscen.solvers.annealing import anneal_plan, rework_side
from postscen.solvers.monitor import Monitor
from postscen.solvers.problem import SIDES, Hubs, Masks, Problem, cheapest_lanes

NEARBY_HUBS = 10


class Searcher:
    def __init__(self, monitor: Monitor) -> None:
        self.monitor, self.problem = monitor, monitor.problem
        self.latest = monitor.start or self.problem.nearest
        self.scale = _cost_per_office(self.problem, self._lane_costs(0.0))

    def nearby(self, count: int = NEARBY_HUBS) -> Masks:
        """Each office's cheapest lanes, given the other side of the best plan."""
        first, second = (
            cheapest_lanes(costs, count) for costs in self._lane_costs(self.scale / 300)
        )
        return first, second

    def explore(
        self, rounds: int, heat: float, lanes: Masks | None = None, start: Hubs | None = None
    ) -> None:
        """Each thread anneals the whole plan, by default the best one, and reworks the outcome."""
        monitor = self.monitor
        lanes = lanes or self.nearby(NEARBY_HUBS if monitor.best else 4 * NEARBY_HUBS)
        start = start or monitor.best or self.latest

        def run(generator: np.random.Generator) -> Hubs:
            varied = heat * 2 ** generator.uniform(-1, 1)
            # Barred trunks as a slope let whole groups of offices give way; reworking ends it.
            problem = self.problem.softened(self.scale * 10 ** generator.uniform(-2.5, 0))
            common = generator, monitor.should_stop
            begin = start, lanes
            if monitor.best and generator.random() < 0.5:
                begin = _vacated(self.problem, start, lanes, generator)
            hubs = anneal_plan(problem, *begin, self.scale, varied, rounds, *common)
            hubs = self._rework(0, hubs, lanes, rounds // 6, generator), hubs[1]
            return hubs[0], self._rework(1, hubs, lanes, rounds // 6, generator)

        generators = monitor.random.spawn(monitor.threads)
        self._offer(monitor.together([partial(run, generator) for generator in generators]))

    def polish(self, regions: int, lanes: Masks | None = None) -> None:
        """Reworks both sides of the best plan at once. `regions` is per dozen hubs."""
        monitor, lanes = self.monitor, lanes or self.nearby()
        best = monitor.best or self.latest
        regions *= max(1, self.problem.hubs // 12)
        generators = monitor.random.spawn(max(2, monitor.threads))
        found = monitor.together(
            [
                partial(self._rework, n % 2, best, lanes, regions, g)
                for n, g in enumerate(generators)
            ]
        )
        origins, destinations = [best[0], *found[::2]], [best[1], *found[1::2]]
        self._offer([(first, second) for first in origins for second in destinations][1:])

    def _rework(
        self, side: int, hubs: Hubs, lanes: Masks, regions: int, generator: np.random.Generator
    ) -> np.ndarray:
        stop = self.monitor.should_stop
        if stop():
            return hubs[side]
        return rework_side(
            self.problem, side, hubs, lanes[side], self.scale, regions, generator, stop
        )

    def _offer(self, plans: list[Hubs]) -> None:
        fitting = [hubs for hubs in plans if self.problem.fits(hubs)]
        self.latest = (fitting or plans)[-1]
        if fitting:
            cost, position = min((self.problem.cost(hubs), n) for n, hubs in enumerate(fitting))
            self.latest = fitting[position]
            if cost < min(self.monitor.cost * (1 - 1e-11), self.problem.ceiling):
                self.monitor.offer(self.latest)
        self.monitor.check()

    def _lane_costs(self, barred: float) -> list[np.ndarray]:
        """Infinite for a lane that is not allowed. Barred trunks cost only `barred`."""
        hubs, problem = self.monitor.best or self.latest, self.problem.softened(barred)
        tables = self.monitor.together([partial(problem.table, s, hubs[1 - s]) for s in SIDES])
        return [
            np.where(own.allowed, table[:, : len(own.volume)].T, np.inf)
            for own, table in zip(self.problem.sides, tables)
        ]


def _vacated(
    problem: Problem, hubs: Hubs, lanes: Masks, generator: np.random.Generator
) -> tuple[Hubs, Masks]:
    """Empties one end of a barred trunk, so that the other end can come into full use."""
    trunk = problem.trunks[0]
    used = [side.loads(chosen) > 0 for side, chosen in zip(problem.sides, hubs)]
    barred = np.argwhere(
        (np.diff(trunk.first_band)[trunk.tariff] == 0) & np.logical_or.outer(*used)
    )
    if not len(barred):
        return hubs, lanes
    ends = barred[generator.integers(len(barred))]
    side = int(generator.choice([side for side in SIDES if used[side][ends[side]]]))
    fewer = lanes[side] & (np.arange(problem.hubs) != ends[side])
    nearest = np.where(fewer, problem.sides[side].cost, np.inf).argmin(1)
    moved = np.where((hubs[side] == ends[side]) & fewer.any(1), nearest, hubs[side])
    return ((hubs[0], moved), (lanes[0], fewer)) if side else ((moved, hubs[1]), (fewer, lanes[1]))


def quick_packing(monitor: Monitor) -> Hubs | None:
    """Hubs that fit, chosen as if the trunk were free, which gives HiGHS somewhere to start."""
    real = monitor.problem
    first, second = (t._replace(first_band=t.first_band * 0, barred=0.0) for t in real.trunks)
    problem = replace(real, trunks=(first, second))
    costs = [np.where(side.allowed, side.cost, np.inf) for side in problem.sides]
    lanes = cheapest_lanes(costs[0], NEARBY_HUBS * 2), cheapest_lanes(costs[1], NEARBY_HUBS * 2)
    scale, common = _cost_per_office(real, costs), (monitor.random, monitor.should_stop)
    hubs = anneal_plan(problem, real.nearest, lanes, scale, 0.02, 100, *common)
    origins, destinations = (
        rework_side(problem, s, hubs, lanes[s], scale, 20, *common) for s in SIDES
    )
    if not problem.fits((origins, destinations)):
        return None
    monitor.offer((origins, destinations))
    return origins, destinations


def _cost_per_office(problem: Problem, lane_costs: list[np.ndarray]) -> float:
    """The scale of temperatures: an office's cost, or less if its choice of hub matters little."""
    cost = regret = 0.0
    for costs in lane_costs:
        usable = np.where(np.isfinite(costs), costs, np.nan)
        ordered = np.sort(usable, axis=1)[:, :NEARBY_HUBS]
        cost += 0.7 * ordered[:, 0].mean()  # both sides count the trunk
        regret += (np.fmax.reduce(ordered, axis=1) - ordered[:, 0]).mean()
    return float(max(min(cost, 3 * regret), regret / 10, problem.ceiling * 1e-12))
