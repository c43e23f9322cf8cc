"""Searching where there are routes: which anneals run, from where, on all threads."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import cycle

import numpy as np

from postscen.solvers.linehaul.annealing import Routed, RoutedAnneal
from postscen.solvers.linehaul.hub_choice import HubChoice
from postscen.solvers.linehaul.starts import Start, Starts
from postscen.solvers.linehaul.tables import RoutedProblem
from postscen.solvers.params.search import Annealing
from postscen.solvers.problem.sides import LaneMasks, PlanArrays
from postscen.solvers.runtime.context import Context
from postscen.solvers.search.linear_start import standing_in
from postscen.solvers.search.search import Hint, Search
from postscen.solvers.search.site_searcher import SiteSearcher


class RoutedSearcher(Search):
    """The `linear` search sees only each pair's least rate. It is better at packing full hubs and
    at ranking sets of hubs, so it supplies starts."""

    def __init__(self, context: Context, search_of: Callable[[Context], Search]) -> None:
        super().__init__(context, context.problem, context.best, context.start)
        self.settings = self.params.linehaul
        self.routed = RoutedProblem.of(context.scenario, context.problem)
        terms = tuple(term for term in self.problem.terms if term is not self.problem.routes)
        self.linear = search_of(standing_in(context, replace(self.problem, terms=terms)))
        self.scale = self.linear.scale
        self._hubs: HubChoice | None = None
        if isinstance(self.linear, SiteSearcher):
            self._hubs = HubChoice(context, self.linear, self)
        self._kept: list[Routed] = []
        self._starts, self._failures = Starts(self.routed, context.random), 0
        self._turns, self._centres = (
            cycle(("fresh", "emptied", "long")),
            cycle(self.settings.centres),
        )

    def among_open_hubs(self) -> "RoutedSearcher":
        return self

    def begin(self) -> None:
        self.linear.begin()
        self.scale = self.linear.scale

    def first_values(self) -> list[np.ndarray] | None:
        return self.linear.first_values()

    def explore(self, settings: Annealing, lanes: LaneMasks | None = None) -> None:
        """A quick anneal. If it finds no plan, the linear search packs one to start from."""
        best = self.best_routed()
        given = [Start(best, self.settings.reheated)] if self.context.start_routing else []
        self._anneal_quickly([*given, *self._fresh_starts(best)])
        if self.best.plan is None or not self.is_loose(self.best.plan):
            if offices := self.linear.among_open_hubs():
                offices.explore(self.problem.scaled(settings))
            self.adopt(self.linear.best.plan or self.linear.latest)

    def anneal_long(self, effort: int) -> None:
        """In turn: short anneals from new routes, short ones with a hub emptied, and a long one
        from the best few plans."""
        params, turn, threads = self.settings, next(self._turns), range(self.context.threads.count)
        size = sum(len(side.mail) for side in self.problem.sides) + self.problem.hub_count**2
        rounds = min(params.rounds * effort, size**2 // params.size_squared_per_round)
        if turn == "long" and self._kept:
            starts = [Start(routed, params.reheated) for routed in self._kept]
            others = self.context.random.permutation(len(starts) - 1) + 1
            self.anneal([starts[0], *(starts[n] for n in others)], rounds, params.time_fraction)
            return
        for _ in range(params.tries):
            if turn == "emptied" and self.best.plan:
                starts = [self._starts.emptied(self.best_routed()) for _ in threads]
            else:
                starts = self._fresh_starts(self.best_routed())
            self.anneal(starts, rounds // params.tries, params.time_fraction / params.tries)

    def polish(self, regions: int, lanes: LaneMasks | None = None) -> None:
        self.adopt(self.best.plan or self.latest)

    def repack(self) -> None:
        """The anneals pass through overloaded plans themselves."""

    def recombine(self) -> None:
        """A hub's cost here depends on more than its own offices."""

    def follow(self, hint: Hint) -> None:
        self._anneal_quickly([Start(self._with_routes(hint.plan), self.settings.repaired)])

    def choose_hubs(self, fruitless_descents: int) -> None:
        if self._hubs:
            self._hubs.choose(fruitless_descents)

    def choose_hubs_again(self) -> None:
        if self._hubs:
            self._hubs.choose_again()

    def adopt(self, plan: PlanArrays) -> None:
        start = self._with_routes(plan)
        self._anneal_quickly([Start(start, self.settings.reheated), *self._fresh_starts(start)])

    def _fresh_starts(self, start: Routed) -> list[Start]:
        threads = range(self.context.threads.count)
        return [self._starts.gathered(start, next(self._centres)) for _ in threads]

    def _with_routes(self, plan: PlanArrays) -> Routed:
        return Routed(math.inf, plan, self.best_routed().routing)

    def best_routed(self) -> Routed:
        best = self.context.best
        routing = best.routing or self.context.start_routing or self.routed.ways.fitted()
        return Routed(best.cost, best.plan or self.latest, routing)

    def _anneal_quickly(self, starts: list[Start]) -> list[Routed]:
        return self.anneal(starts, 0, self.settings.quick_time_fraction)

    def anneal(self, starts: list[Start], rounds: int, time_fraction: float) -> list[Routed]:
        """One anneal for each thread, which take the starts in turn."""
        context, clock, params = self.context, self.context.clock, self.settings
        seconds, rounds = time_fraction * clock.time_left, max(rounds, params.quick_rounds)

        def run(start: Start, generator: np.random.Generator) -> Routed:
            lanes = start.lanes or self._starts.lanes
            if self.problem.hub_count > params.few_hubs and (self.best.plan or not self._failures):
                lanes = self._starts.near_lanes(start.routed.plan, lanes)
            anneal = RoutedAnneal(self.routed, start.routed, lanes, generator)
            hot = generator.uniform(*start.hot)
            soft = self.routed.has_barriers and generator.random() < params.soft_share
            anneal.cool(hot, min(params.cold, hot / 4), rounds, clock, seconds, soft)
            return anneal.outcome()

        generators = context.random.spawn(context.threads.count)
        tasks = [partial(run, start, each) for start, each in zip(cycle(starts), generators)]
        found = context.threads.run(tasks)
        self._keep(found)
        return found

    def _keep(self, found: list[Routed]) -> None:
        best = self.context.best
        for one in sorted(found, key=lambda one: one.cost):
            may_be_cheaper = self.routed.is_sampled or one.cost < best.cost * (1 - 1e-11)
            if one.cost < math.inf and may_be_cheaper:
                best.offer(one.plan, one.routing)
            if one.cost < math.inf and self._hubs:
                self._hubs.sets.keep(one)
                self.context.note_hub_set(self.routed.open_hubs(one.plan, one.routing), one.cost)
        self._failures += best.plan is None
        distinct = {round(one.cost / self.routed.scale, 6): one for one in (*self._kept, *found)}
        feasible = [distinct[cost] for cost in sorted(distinct) if cost < math.inf]
        self._kept, self.latest = feasible[: self.settings.kept_plans], found[-1].plan
        self.context.clock.check()
