"""Searching where there are routes: which anneals run, from where, on all threads."""

import math
from collections.abc import Callable
from copy import copy
from dataclasses import replace
from functools import partial
from itertools import cycle

import numpy as np

from postscen.solvers.linehaul.annealing import Routed, RoutedAnneal
from postscen.solvers.linehaul.hub_sets import HubSets
from postscen.solvers.linehaul.tables import RoutedProblem
from postscen.solvers.params.search import Annealing
from postscen.solvers.problem.arrays import cheapest_lanes
from postscen.solvers.problem.sides import LaneMasks, PlanArrays
from postscen.solvers.runtime.context import Context
from postscen.solvers.search.linear_start import BestAtLinearPrices
from postscen.solvers.search.search import Hint, Search
from postscen.solvers.search.site_searcher import SiteSearcher


class RoutedSearcher(Search):
    """The `linear` search sees only each pair's least rate. It is better at packing full hubs and
    at ranking sets of hubs, so it supplies starts."""

    def __init__(self, context: Context, search_of: Callable[[Context], Search]) -> None:
        super().__init__(context, context.problem, context.best, context.start)
        self.settings = self.params.linehaul
        self.routed = RoutedProblem.of(context.scenario, context.problem)
        inner, terms = copy(context), self.problem.terms
        inner.problem = replace(
            self.problem, terms=tuple(t for t in terms if t is not self.problem.routes)
        )
        inner.best = BestAtLinearPrices(context, inner.problem)  # type: ignore[assignment]
        self.linear = search_of(inner)
        self.scale = self.linear.scale
        self._sets = HubSets(self.linear) if isinstance(self.linear, SiteSearcher) else None
        self._kept: list[Routed] = []
        self._turn = 0

    def among_open_hubs(self) -> "RoutedSearcher":
        return self

    def begin(self) -> None:
        self.linear.begin()
        self.scale = self.linear.scale

    def first_values(self) -> list[np.ndarray] | None:
        return self.linear.first_values()

    def explore(self, settings: Annealing, lanes: LaneMasks | None = None) -> None:
        """A quick anneal. If it finds no plan, the linear search packs one to start from."""
        params, start = self.settings, self._best()
        self._anneal([start], params.hot, params.quick_rounds, params.quick_time_fraction)
        if self.best.plan is None or not self.is_loose(self.best.plan):
            if offices := self.linear.among_open_hubs():
                offices.explore(self.problem.scaled(settings))
            self._adopt(self.linear.best.plan or self.linear.latest)

    def anneal_long(self, effort: int) -> None:
        """Starts from hot and from the best few plans in turn."""
        params, self._turn = self.settings, self._turn + 1
        is_fresh = self._turn % 2 == 1 or not self._kept
        starts = [self._best()]
        if not is_fresh:
            starts += self._kept[1:][self._turn // 2 % max(len(self._kept) - 1, 1) :]
        hot = params.hot if is_fresh else params.reheated
        size = sum(len(side.mail) for side in self.problem.sides) + self.problem.hub_count**2
        rounds = min(params.rounds * effort, size**2 // params.size_squared_per_round)
        self._anneal(starts, hot, max(rounds, params.quick_rounds), params.time_fraction)

    def polish(self, regions: int, lanes: LaneMasks | None = None) -> None:
        self._adopt(self.best.plan or self.latest)

    def repack(self) -> None:
        """The anneals pass through overloaded plans themselves."""

    def follow(self, hint: Hint) -> None:
        self._adopt(hint.plan, (0.02, 0.05))

    def choose_hubs(self, fruitless_descents: int) -> None:
        if self._sets:
            self.linear.choose_hubs(min(fruitless_descents, 2))
            self._adopt(self.linear.best.plan or self.linear.latest)
            self.choose_hubs_again(self.params.first.descents_until)

    def choose_hubs_again(self, until: float = 1.0) -> None:
        """Opens, closes or swaps one hub of the best plan at a time."""
        params, clock, fruitless = self.settings, self.context.clock, 0
        while self._sets and self.best.plan and fruitless < params.sets_tried:
            best, cost = self._best(), self.best.cost
            plans = self._sets.next_plans(best.plan, self.context.threads.count)
            if not plans or clock.seconds > until * clock.limit:
                return
            starts = [Routed(math.inf, plan, best.routing) for plan in plans]
            found = self._anneal(
                starts, params.reheated, params.quick_rounds, params.quick_time_fraction
            )
            if close := [one for one in found if one.cost < cost * (1 + params.close_call)]:
                self._anneal(close, params.reheated, params.rounds // 2, params.quick_time_fraction)
            fruitless = 0 if self.best.cost < cost else fruitless + len(plans)

    def _adopt(self, plan: PlanArrays, hot: tuple[float, float] | None = None) -> None:
        params, start = self.settings, Routed(math.inf, plan, self._best().routing)
        self._anneal(
            [start], hot or params.reheated, params.quick_rounds, params.quick_time_fraction
        )

    def _best(self) -> Routed:
        best = self.context.best
        routing = best.routing or self.context.start_routing or self.routed.ways.fitted()
        return Routed(best.cost, best.plan or self.latest, routing)

    def _anneal(
        self, starts: list[Routed], hot: tuple[float, float], rounds: int, time_fraction: float
    ) -> list[Routed]:
        """One anneal for each thread, which take the starts in turn."""
        context, clock, cold = self.context, self.context.clock, self.settings.cold
        seconds = time_fraction * clock.time_left

        def run(start: Routed, generator: np.random.Generator) -> Routed:
            anneal = RoutedAnneal(self.routed, start, self._lanes(start.plan), generator)
            first = generator.uniform(*hot)
            soft = (
                hot == self.settings.hot and self.routed.has_barriers and generator.random() < 0.6
            )
            anneal.cool(first, min(cold, first / 4), rounds, clock, seconds, soft)
            return anneal.outcome()

        generators = context.random.spawn(context.threads.count)
        tasks = [partial(run, start, each) for start, each in zip(cycle(starts), generators)]
        found = context.threads.run(tasks)
        self._keep(found)
        return found

    def _lanes(self, plan: PlanArrays) -> LaneMasks:
        """With a plan in hand, each office's nearest few among its hubs that may be open."""
        problem, lanes = self.problem, self.problem.allowed()
        opened = np.zeros(problem.hub_count, bool)
        if not all(term.narrow(lanes, opened) for term in problem.terms):
            return problem.allowed()
        if self.best.plan is None or problem.hub_count <= self.settings.few_hubs:
            return lanes
        if sites := problem.sites:
            sites.close(lanes, sites.optional & ~sites.used(plan))
        first, second = (
            cheapest_lanes(np.where(mask, side.cost, np.inf), self.settings.lanes)
            for mask, side in zip(lanes, problem.sides)
        )
        if problem.pairing:
            for side, mask in enumerate((first, second)):
                mask |= problem.pairing.todays_lanes(side, problem.hub_count) & lanes[side]
        return first, second

    def _keep(self, found: list[Routed]) -> None:
        best = self.context.best
        for one in sorted(found, key=lambda one: one.cost):
            if one.cost < best.cost * (1 - 1e-11) or (
                one.cost < math.inf and self.routed.is_sampled
            ):
                best.offer(one.plan, one.routing)
        distinct = {round(one.cost / self.routed.scale, 6): one for one in (*self._kept, *found)}
        feasible = [distinct[cost] for cost in sorted(distinct) if cost < math.inf]
        self._kept, self.latest = feasible[: self.settings.kept_plans], found[-1].plan
        self.context.clock.check()
