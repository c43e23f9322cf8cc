"""Finding good plans: which searches run, from where, on all threads."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from postscen.solvers.arrays import cheapest_lanes
from postscen.solvers.milp.capacity_prices import capacity_prices
from postscen.solvers.problem import SIDES, LaneMasks, PlanArrays, Problem
from postscen.solvers.runtime.context import Context
from postscen.solvers.search.annealing import Annealing, anneal_plan, anneal_regions
from postscen.solvers.search.paired_annealing import PairedSearch
from postscen.solvers.search.repacking import Repacking, repack

NEARBY_HUBS = 10
FAR_TOO_DEAR = 3  # times the cost of every office's cheapest lane
ROUNDS_PER_REGION = 6  # of a whole anneal, for each regional one that follows it
QUICK_PACKING = Annealing(rounds=100, temperature=0.02)
QUICK_PACKING_REGIONS = 20


class Searcher:
    def __init__(self, context: Context) -> None:
        self.context, self.problem = context, context.problem
        self.latest = context.start or self.problem.nearest
        self.scale = _cost_per_office(self.problem, self._lane_costs(barred=0.0))

    def nearby(
        self, count: int = NEARBY_HUBS, tolls: Sequence[np.ndarray | float] = (0, 0)
    ) -> LaneMasks:
        """Each office's cheapest lanes, given the other side of the best plan."""
        tolled = map(np.add, self._lane_costs(barred=self.scale / 300), tolls)
        first, second = (cheapest_lanes(costs, count) for costs in tolled)
        return first, second

    def capacity_costs(self) -> list[np.ndarray]:
        """By side, office and hub: what the room that it would take is worth; 0 if not known."""
        problem, best = self.problem, self.context.best.plan

        def worth(side: int) -> np.ndarray:
            offices = problem.sides[side]
            if best and not problem.is_large:
                costs = problem.lane_costs(side, best[1 - side])
                if (prices := capacity_prices(offices, costs, self.context.clock)) is not None:
                    return np.outer(offices.volume, prices)
            return np.zeros(offices.cost.shape)

        return self.context.threads.run([partial(worth, side) for side in SIDES])

    def explore(
        self, settings: Annealing, lanes: LaneMasks | None = None, start: PlanArrays | None = None
    ) -> None:
        """Each thread anneals the whole plan, by default the best one, and then its regions."""
        context = self.context
        lanes = lanes or self.nearby(NEARBY_HUBS if context.best.plan else 4 * NEARBY_HUBS)
        start = start or context.best.plan or self.latest

        def run(generator: np.random.Generator) -> PlanArrays:
            factor = 2 ** generator.uniform(-1, 1)
            varied = replace(settings, temperature=settings.temperature * factor)
            # A finite price for barred trunks lets a group of offices leave a hub one at a time.
            # The regional anneals then use the true price.
            problem = self.problem.softened(self.scale * 10 ** generator.uniform(-2.5, 0))
            begin = start, lanes
            if context.best.plan and generator.random() < 0.5:
                begin = _vacated(self.problem, start, lanes, generator)
            regions = settings.rounds // ROUNDS_PER_REGION
            if problem.moves_sides_together:
                search = PairedSearch(problem, *begin, generator)
                search.anneal(self.scale, varied, context.clock)
                return self._anneal_paired_regions(search.plan, lanes, regions // 2, generator)
            plan = anneal_plan(problem, *begin, self.scale, varied, generator, context.clock)
            plan = self._anneal_regions(0, plan, lanes, regions, generator), plan[1]
            return plan[0], self._anneal_regions(1, plan, lanes, regions, generator)

        generators = context.random.spawn(context.threads.count)
        self.offer(context.threads.run([partial(run, generator) for generator in generators]))

    def polish(self, *, regions: int, lanes: LaneMasks | None = None) -> None:
        """Anneals regions on both sides of the best plan at once. `regions` is per dozen hubs."""
        context, lanes = self.context, lanes or self.nearby()
        best = context.best.plan or self.latest
        regions *= max(1, self.problem.hub_count // 12)
        generators = context.random.spawn(max(2, context.threads.count))
        if self.problem.moves_sides_together:
            search = partial(self._anneal_paired_regions, best, lanes, regions // 2)
            self.offer(context.threads.run([partial(search, g) for g in generators]))
            return
        found = context.threads.run(
            [
                partial(self._anneal_regions, n % 2, best, lanes, regions, g)
                for n, g in enumerate(generators)
            ]
        )
        self._offer_combined(best, found)

    def repack(self, tries: list[Repacking]) -> None:
        """Repacks both sides of the best plan at once, with prices on capacity."""
        context, problem, best = self.context, self.problem, self.context.best.plan
        if best is None or problem.moves_sides_together or problem.is_large:
            return

        def run(side: int, generator: np.random.Generator) -> np.ndarray:
            costs = problem.lane_costs(side, best[1 - side])
            prices = capacity_prices(problem.sides[side], costs, context.clock)
            if prices is None or not prices.any():
                return best[side]
            settings = prices, self.scale, tries, generator, context.clock
            return repack(problem, side, best, costs, *settings)

        generators = context.random.spawn(max(2, context.threads.count))
        self._offer_combined(
            best, context.threads.run([partial(run, n % 2, g) for n, g in enumerate(generators)])
        )

    def _offer_combined(self, best: PlanArrays, found: list[np.ndarray]) -> None:
        """`found` has new hubs for the two sides in turn."""
        origins, destinations = [best[0], *found[::2]], [best[1], *found[1::2]]
        self.offer([(first, second) for first in origins for second in destinations][1:])

    def _anneal_regions(
        self,
        side: int,
        plan: PlanArrays,
        lanes: LaneMasks,
        regions: int,
        generator: np.random.Generator,
    ) -> np.ndarray:
        clock = self.context.clock
        if clock.should_stop():
            return plan[side]
        return anneal_regions(
            self.problem, side, plan, lanes[side], self.scale, regions, generator, clock
        )

    def _anneal_paired_regions(
        self, plan: PlanArrays, lanes: LaneMasks, regions: int, generator: np.random.Generator
    ) -> PlanArrays:
        if self.context.clock.should_stop():
            return plan
        search = PairedSearch(self.problem, plan, lanes, generator)
        search.anneal_regions(self.scale, regions, self.context.clock)
        return search.plan

    def offer(self, plans: list[PlanArrays]) -> None:
        fitting = [plan for plan in plans if self.problem.fits(plan)]
        self.latest = (fitting or plans)[-1]
        if fitting:
            cost, position = min((self.problem.cost(plan), n) for n, plan in enumerate(fitting))
            self.latest = fitting[position]
            if cost < min(self.context.best.cost * (1 - 1e-11), self.problem.ceiling):
                self.context.best.offer(self.latest)
        self.context.clock.check()

    def _lane_costs(self, barred: float) -> list[np.ndarray]:
        """Infinite for a lane that is not allowed. Barred trunks cost only `barred`."""
        plan, problem = self.context.best.plan or self.latest, self.problem.softened(barred)
        tables = self.context.threads.run([partial(problem.table, s, plan[1 - s]) for s in SIDES])
        return [
            np.where(offices.allowed, table[:, : len(offices.volume)].T, np.inf)
            for offices, table in zip(self.problem.sides, tables)
        ]


def _vacated(
    problem: Problem, plan: PlanArrays, lanes: LaneMasks, generator: np.random.Generator
) -> tuple[PlanArrays, LaneMasks]:
    """Empties one end of a barred trunk, so that the other end can come into full use."""
    used = [side.loads(chosen) > 0 for side, chosen in zip(problem.sides, plan)]
    barred = np.argwhere(problem.barred_or_vast_trunks & np.logical_or.outer(*used))
    if not len(barred):
        return plan, lanes
    ends = barred[generator.integers(len(barred))]
    side = int(generator.choice([side for side in SIDES if used[side][ends[side]]]))
    fewer = lanes[side] & (np.arange(problem.hub_count) != ends[side])
    nearest = np.where(fewer, problem.sides[side].cost, np.inf).argmin(1)
    moved = np.where((plan[side] == ends[side]) & fewer.any(1), nearest, plan[side])
    return ((plan[0], moved), (lanes[0], fewer)) if side else ((moved, plan[1]), (fewer, lanes[1]))


def quick_packing(context: Context) -> PlanArrays | None:
    """A plan that fits, chosen as if the trunk were free, which gives HiGHS somewhere to start."""
    real = context.problem
    first, second = (t._replace(first_band=t.first_band * 0, barred=0.0) for t in real.trunks)
    problem = replace(real, trunks=(first, second))
    costs = [np.where(side.allowed, side.cost, np.inf) for side in problem.sides]
    lanes = cheapest_lanes(costs[0], NEARBY_HUBS * 2), cheapest_lanes(costs[1], NEARBY_HUBS * 2)
    scale, common = _cost_per_office(real, costs), (context.random, context.clock)
    plan = anneal_plan(problem, real.nearest, lanes, scale, QUICK_PACKING, *common)
    origins, destinations = (
        anneal_regions(problem, s, plan, lanes[s], scale, QUICK_PACKING_REGIONS, *common)
        for s in SIDES
    )
    if not problem.fits((origins, destinations)):
        return None
    context.best.offer((origins, destinations))
    return origins, destinations


def _cost_per_office(problem: Problem, lane_costs: list[np.ndarray]) -> float:
    """The scale of temperatures: an office's cost, or less if its choice of hub matters little."""
    cost = regret = 0.0
    for costs in lane_costs:
        usable = np.where(np.isfinite(costs), costs, np.nan)
        ordered = np.sort(usable, axis=1)[:, :NEARBY_HUBS]
        # One lane that costs more than the whole network would set the scale by itself.
        if whole := ordered[:, 0].sum():
            ordered[ordered > FAR_TOO_DEAR * whole] = np.nan
        cost += 0.7 * ordered[:, 0].mean()  # both sides count the trunk
        regret += (np.fmax.reduce(ordered, axis=1) - ordered[:, 0]).mean()
    return float(max(min(cost, 3 * regret), regret / 10, problem.ceiling * 1e-12))
