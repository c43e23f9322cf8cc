"""Moving offices among hubs that are all open: which anneals run, from where, on all threads."""

from dataclasses import replace
from functools import partial

import numpy as np

from postscen.solvers.milp.capacity_prices import capacity_prices
from postscen.solvers.params.search import Annealing
from postscen.solvers.problem.problem import Problem
from postscen.solvers.problem.sides import SIDES, LaneMasks, PlanArrays
from postscen.solvers.runtime.context import Context
from postscen.solvers.search.anneals import Anneals
from postscen.solvers.search.emptying import emptied
from postscen.solvers.search.paired_annealing import PairedSearch
from postscen.solvers.search.recombining import Packings
from postscen.solvers.search.repacking import repack
from postscen.solvers.search.search import BestPlan, Hint, Search, cost_per_office


class Searcher(Search):
    def __init__(
        self, context: Context, problem: Problem, best: BestPlan, start: PlanArrays | None
    ) -> None:
        super().__init__(context, problem, best, start)
        self.scale = cost_per_office(problem, self.lane_costs(barred=0.0))
        self._packings = [Packings(problem, side, self.scale) for side in SIDES]

    def among_open_hubs(self) -> "Searcher":
        return self

    def room_costs(self) -> list[np.ndarray]:
        problem, best = self.problem, self.best.plan

        def worth(side: int) -> np.ndarray:
            offices = problem.sides[side]
            if best and not problem.is_large:
                costs = problem.lane_costs(side, best[1 - side])
                if (prices := capacity_prices(offices, costs, self.context.clock)) is not None:
                    return np.outer(offices.volume, prices)
            return np.zeros(offices.cost.shape)

        return self.context.threads.run([partial(worth, side) for side in SIDES])

    def follow(self, hint: Hint) -> None:
        self.explore(self.problem.scaled(self.params.offices.repair), hint.listed, hint.plan)

    def explore(
        self, settings: Annealing, lanes: LaneMasks | None = None, start: PlanArrays | None = None
    ) -> None:
        """Each thread anneals the whole plan, by default the best one, and then its regions."""
        params = self.params.offices
        lanes = lanes or self.nearby(params.nearby_hubs * (1 if self.best.plan else 4))
        start = start or self.best.plan or self.latest

        def run(anneals: Anneals) -> PlanArrays:
            generator = anneals.generator
            factor = 2 ** generator.uniform(-1, 1)
            varied = replace(settings, temperature=settings.temperature * factor)
            # A finite price for barred trunks lets a group of offices leave a hub one at a time.
            # The regional anneals then use the true price.
            softened = self.problem.softened(self.scale * 10 ** generator.uniform(-2.5, 0))
            begin = start, lanes
            if self.best.plan and generator.random() < 0.5:
                begin = _vacated(self.problem, start, lanes, generator)
            plan = anneals.whole(softened, *begin, varied)
            regions = settings.rounds // params.rounds_per_region
            return anneals.regions(self.problem, plan, lanes, regions)

        self.offer(self.context.threads.run([partial(run, each) for each in self._anneals()]))

    def anneal_long(self, effort: int) -> None:
        """For pooled trunks, where plans that are far apart cost about the same."""
        context, problem, params = self.context, self.problem, self.params.offices.long
        start, clock = self.best.plan or self.latest, context.clock
        count = int(context.random.integers(*params.lanes)) if self.best.plan else problem.hub_count
        lanes, began = self.nearby(count), clock.seconds
        Anneals(self.scale, np.random.default_rng(0), clock).whole(
            problem, start, lanes, params.trial
        )
        pace = (clock.seconds - began) / (2 * params.trial.rounds)
        in_time = int(min(params.time_fraction * clock.time_left / max(pace, 1e-9), 1e9))
        offices = max(len(side.volume) for side in problem.sides)
        rounds = min(
            params.rounds_times_offices // offices, params.most_rounds_per_office * offices
        )
        rounds = problem.scaled_steps(max(rounds, params.fewest_rounds) * effort)
        rounds = max(min(rounds, in_time), 1)

        def run(generator: np.random.Generator) -> PlanArrays:
            temperature = generator.uniform(*params.temperature)
            begin, own_lanes = start, lanes
            if self.best.plan and generator.random() < params.emptying:
                begin, own_lanes = emptied(problem, start, lanes, self.scale, generator) or (
                    start,
                    lanes,
                )
            search = PairedSearch(problem, begin, own_lanes, generator, is_rough=True)
            search.anneal(
                self.scale, Annealing(rounds, temperature, params.last_temperature), clock
            )
            if problem.pooling and problem.pooling.by_days:
                search = PairedSearch(problem, search.plan, own_lanes, generator)
            search.anneal_regions(
                self.scale, params.regions, clock.portion(params.regions_fraction)
            )
            return search.plan

        generators = context.random.spawn(context.threads.count)
        self.offer(context.threads.run([partial(run, generator) for generator in generators]))

    def polish(self, regions: int, lanes: LaneMasks | None = None) -> None:
        """Anneals regions on both sides of the best plan at once. `regions` is per dozen hubs."""
        problem, threads, lanes = self.problem, self.context.threads, lanes or self.nearby()
        best, anneals = self.best.plan or self.latest, self._anneals(fewest=2)
        regions *= max(1, problem.hub_count // 12)
        if problem.moves_sides_together:
            tasks = [partial(each.regions, problem, best, lanes, regions) for each in anneals]
            self.offer(threads.run(tasks))
        else:
            by_side = [
                partial(each.regions_of_side, problem, number % 2, best, lanes, regions)
                for number, each in enumerate(anneals)
            ]
            self._offer_combined(best, threads.run(by_side))

    def repack(self) -> None:
        """Repacks both sides at once with prices on capacity: of the best plan, or else of the
        latest, which does not fit."""
        context, problem, best = self.context, self.problem, self.best.plan or self.latest
        if problem.moves_sides_together or problem.is_large:
            return

        def run(side: int, generator: np.random.Generator) -> np.ndarray:
            costs = problem.lane_costs(side, best[1 - side])
            prices = capacity_prices(problem.sides[side], costs, context.clock)
            if prices is None or not prices.any():
                return best[side]
            return repack(problem, side, best, costs, prices, self.scale, generator, context.clock)

        generators = context.random.spawn(max(2, context.threads.count))
        self._offer_combined(
            best, context.threads.run([partial(run, n % 2, g) for n, g in enumerate(generators)])
        )

    def recombine(self) -> None:
        """Builds both sides of the best plan anew, from the hubs' packings in many anneals."""
        context, problem, best = self.context, self.problem, self.best.plan
        if best is None or problem.moves_sides_together:
            return

        def run(side: int, generator: np.random.Generator) -> np.ndarray:
            costs = problem.lane_costs(side, best[1 - side])
            prices = capacity_prices(problem.sides[side], costs, context.clock)
            if prices is None:
                return best[side]
            return self._packings[side].improve(best, costs, prices, generator, context.clock)

        tasks = [partial(run, *pair) for pair in zip(SIDES, context.random.spawn(2))]
        self._offer_combined(best, context.threads.run(tasks))

    def offer(self, plans: list[PlanArrays]) -> None:
        fitting = [plan for plan in plans if self.problem.fits(plan)]
        self.latest = (fitting or plans)[-1]
        if fitting:
            cost, position = min((self.problem.cost(plan), n) for n, plan in enumerate(fitting))
            self.latest = fitting[position]
            if cost < min(self.best.cost * (1 - 1e-11), self.problem.ceiling):
                self.best.offer(self.latest)
        self.context.clock.check()

    def _offer_combined(self, best: PlanArrays, found: list[np.ndarray]) -> None:
        """`found` has new hubs for the two sides in turn."""
        origins, destinations = [best[0], *found[::2]], [best[1], *found[1::2]]
        self.offer([(first, second) for first in origins for second in destinations][1:])

    def _anneals(self, fewest: int = 1) -> list[Anneals]:
        """One for each thread."""
        context = self.context
        generators = context.random.spawn(max(fewest, context.threads.count))
        return [Anneals(self.scale, generator, context.clock) for generator in generators]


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
