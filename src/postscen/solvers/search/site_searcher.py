"""Searching where hubs are optional: moves that open, close and swap hubs, around the usual
searches among the hubs that are open."""

import math
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from postscen.model.costs.network import NO_HUB
from postscen.solvers.params.search import Annealing
from postscen.solvers.problem.arrays import cheapest_lanes
from postscen.solvers.problem.sides import PlanArrays
from postscen.solvers.runtime.context import Context
from postscen.solvers.search.anneals import Anneals
from postscen.solvers.search.open_hubs import OpenHubs
from postscen.solvers.search.search import BestPlan, Hint, Search
from postscen.solvers.search.searcher import Searcher
from postscen.solvers.search.site_moves import SiteMoves, site_moves
from postscen.solvers.search.site_sets import greedy_sites, preferred_sites
from postscen.solvers.search.token_offices import Token, tokens_for, tokens_in


class _Found(NamedTuple):
    cost: float
    plan: PlanArrays


class SiteSearcher(Search):
    def __init__(self, context: Context) -> None:
        super().__init__(context, context.problem, context.best, context.start)
        assert context.problem.sites
        self.sites, self.settings = context.problem.sites, context.params.hubs
        self.candidates = self.sites.possible(self.problem.allowed())
        self._tried: dict[bytes, _Found] = {}
        self._costs = [np.where(side.allowed, side.cost, np.inf) for side in self.problem.sides]
        self._rescale(self.latest)

    def begin(self) -> None:
        starts = [self.sites.used(self.context.start)] if self.context.start else []
        for _ in range(self.settings.first_tries):
            starts.append(greedy_sites(self.problem, self.context.random, self.context.clock))
            self._try(starts, self.latest, self._costs, math.inf)
            if self.best.plan:
                break
            order = self.context.random.permutation(np.flatnonzero(self.candidates))
            starts = [preferred_sites(self.problem, order, len(order), spare=2.0)]

    def descend(self) -> None:
        self.relocate(2 * self.settings.patience)

    def choose_hubs(self, fruitless_descents: int) -> None:
        clock, until = self.context.clock, self.params.first.descents_until
        self.descend()
        fruitless = 0
        while fruitless < fruitless_descents and clock.seconds < until * clock.limit:
            cost = self.best.cost
            self.shake(descents=1)
            fruitless = 0 if self.best.cost < cost else fruitless + 1
        self.reconsider()

    def choose_hubs_again(self) -> None:
        self.relocate(self.settings.patience)
        self.shake(self.settings.descents)
        self.reconsider()

    def first_values(self) -> list[np.ndarray] | None:
        """From what each lane would save its office, of which the flows will take half."""
        if self.best.plan is None:
            return None
        return [-saving / 2 for saving in self.moves_from(self.best.plan).savings]

    def relocate(self, patience: int, start: _Found | None = None) -> None:
        """Descends through the sets of hubs, by default from the best plan."""
        best = self.best
        current = start or (best.plan and _Found(best.cost, best.plan))
        while current:
            self._rescale(current.plan)
            moves, began = self.moves_from(current.plan), current
            waiting, failures = zip(moves.closing, moves.opening), 0
            while failures < (patience if current is began else 3):
                sets = self._untried(self.sites.used(current.plan), waiting)
                if not sets:
                    break
                found = self._try(sets, current.plan, moves.costs, current.cost)
                failures = 0 if found.cost < current.cost else failures + len(sets)
                current = min(current, found, key=lambda one: one.cost)
            if current is began:
                return

    def moves_from(self, plan: PlanArrays) -> SiteMoves:
        is_soft = self.problem.trunks[0].barred < self.problem.ceiling
        softened = self.problem if is_soft else self.problem.softened(self.scale / 300)
        return site_moves(softened, plan, self.candidates, self.context.clock)

    def follow(self, hint: Hint) -> None:
        """Tries the hubs that the bound finds likeliest, and descends from them."""
        self.candidates = self.sites.possible(hint.live)
        chance, shares, random = hint.chance, hint.shares, self.context.random
        hubs, sets = np.flatnonzero(self.candidates), []
        logits = np.log(chance[hubs] + 1e-9) - np.log(1 - chance[hubs] + 1e-9)
        for noise in (0.0, 0.5, 1.0, 1.0):
            drawn = logits + noise * random.logistic(size=len(hubs))
            wanted = math.floor(chance[hubs].sum() + 0.5 + noise * random.uniform(-0.5, 0.5))
            sets.append(
                preferred_sites(self.problem, hubs[np.argsort(-drawn, kind="stable")], wanted)
            )
        distinct = list({opened.tobytes(): opened for opened in sets}.values())
        distinct = distinct[:1] + [one for one in distinct[1:] if one.tobytes() not in self._tried]
        nowhere = tuple(np.full(len(share), NO_HUB) for share in shares)
        costs = [-share for share in shares]
        best = self.best.cost
        found = self._try(distinct, (nowhere[0], nowhere[1]), costs, best, anew=True)
        if found.cost < math.inf and abs(found.cost - best) > 1e-9 * best:
            self.relocate(self.settings.patience // 2, found)
            if found.cost < self.best.cost + self.scale and not self.is_loose(found.plan):
                self._anneal_long([self.sites.used(found.plan)] * 2, [found.plan] * 2)

    def reconsider(self) -> None:
        """Full hubs pack well only with long anneals, which the best few sets get here."""
        most = self.best.cost + self.settings.close_call * self.scale
        close = sorted((found.cost, key) for key, found in self._tried.items() if found.cost < most)
        plans = [self._tried[key].plan for _, key in close]
        if plans := [plan for plan in plans if not self.is_loose(plan)][
            : self.settings.sets_reconsidered
        ]:
            self._anneal_long([self.sites.used(plan) for plan in plans], plans)

    def _anneal_long(self, sets: list[np.ndarray], starts: list[PlanArrays]) -> None:
        generators, stages = self.context.random.spawn(len(sets)), [self.settings.long]
        tasks = [
            partial(self._anneal, opened, start, self._costs, math.inf, True, generator, stages)
            for opened, start, generator in zip(sets, starts, generators)
        ]
        self._keep(sets, self.context.threads.run(tasks))

    def shake(self, descents: int) -> None:
        """Changes a few neighbouring hubs of the best plan at random, and descends from there."""
        random, ranks = self.context.random, self.problem.hub_ranks
        for _ in range(descents):
            if not (plan := self.best.plan) or not (used := self.sites.used(plan)).any():
                return
            distance = ranks[random.choice(np.flatnonzero(used))] * random.uniform(
                0.3, 1, len(used)
            )
            old, new = (
                np.flatnonzero(hubs)[distance[hubs].argsort()]
                for hubs in (used, self.candidates & ~used)
            )
            closing = int(random.integers(1, 4))
            opening = max(0, closing + int(random.integers(-1, 2)))
            order = np.r_[old[closing:], new, old[:closing]]
            opened = preferred_sites(self.problem, order, len(old[closing:]) + opening)
            found = self._try([opened], plan, self._costs, math.inf, anew=True)
            if found.cost < math.inf:
                self.relocate(self.settings.patience // 2, found)

    def among_open_hubs(self) -> Searcher | None:
        plan, hubs = self.best.plan, np.flatnonzero(self.candidates)
        opened = self.sites.used(plan) if plan else preferred_sites(self.problem, hubs, len(hubs))
        tokens = tokens_in(self.problem, plan) if plan else []
        if (among := OpenHubs.of(self.problem, opened, tokens)) is None:
            return None
        best = _BestAmong(self.best, among, plan and among.inward(plan, self._costs))
        return Searcher(self.context, among.problem, best, start=None)

    def _rescale(self, plan: PlanArrays) -> None:
        """An office's cost, with its part of the fixed costs that are in question."""
        cost = (
            self.problem.softened(0.0).cost(plan)
            - self.problem.least_constant
            - self.problem.overflow_cost(plan)
        )
        self.scale = max(cost / max(map(len, plan)), self.problem.ceiling * 1e-12)

    def _untried(self, used: np.ndarray, moves: "zip[tuple[int, int]]") -> list[np.ndarray]:
        """The sets that the next moves lead to, one for each thread."""
        sets: list[np.ndarray] = []
        for closing, opening in moves:
            opened = np.r_[used, False]
            if (closing == NO_HUB or opened[closing]) and not opened[opening]:
                opened[closing], opened[opening] = False, True
                if (
                    self.sites.limits.allow(opened[:-1])
                    and opened[:-1].tobytes() not in self._tried
                ):
                    sets.append(opened[:-1])
            if len(sets) == self.context.threads.count:
                break
        return sets

    def _try(
        self,
        sets: list[np.ndarray],
        start: PlanArrays,
        costs: list[np.ndarray],
        to_beat: float,
        anew: bool = False,
    ) -> _Found:
        """The best plan found on any of the sets."""
        context, whole = self.context, anew or math.isinf(to_beat)
        generators = context.random.spawn(len(sets))
        stages = self.settings.quick, self.settings.thorough
        tasks = [
            partial(self._anneal, o, start, costs, to_beat, whole, g, stages)
            for o, g in zip(sets, generators)
        ]
        return self._keep(sets, context.threads.run(tasks))

    def _keep(self, sets: list[np.ndarray], outcomes: list[_Found]) -> _Found:
        context = self.context
        for opened, found in zip(sets, outcomes):
            earlier = self._tried.get(opened.tobytes(), found)
            self._tried[opened.tobytes()] = min(found, earlier, key=lambda one: one.cost)
            if found.cost < math.inf:
                context.note_hub_set(self.sites.used(found.plan), found.cost)
        found = min(outcomes, key=lambda one: one.cost)
        if found.cost < context.best.cost * (1 - 1e-11):
            self.latest = found.plan
            context.best.offer(found.plan)
        context.clock.check()
        return found

    def _anneal(
        self,
        opened: np.ndarray,
        start: PlanArrays,
        costs: list[np.ndarray],
        to_beat: float,
        whole: bool,
        generator: np.random.Generator,
        stages: Sequence[Annealing],
        tokens: Sequence[Token] = (),
    ) -> _Found:
        best, among = _Found(math.inf, start), OpenHubs.of(self.problem, opened, tokens)
        if among is None or not self.sites.limits.allow(opened):
            return best
        problem, plan, clock = among.problem, among.inward(start, costs), self.context.clock
        lanes = [
            cheapest_lanes(
                np.where(side.allowed, np.minimum(lane_costs[:, among.hubs], 1e300), np.inf),
                self.settings.lanes,
            )
            for side, lane_costs in zip(problem.sides, costs)
        ]
        if not whole and problem.hub_count > 2 * self.settings.region_hubs:
            changed = np.flatnonzero(opened != self.sites.used(start))
            ranks = self.problem.hub_ranks[np.ix_(changed, among.hubs)].argsort(1).argsort(1)
            region = (ranks < self.settings.region_hubs).any(0)
            lanes = [mask & region[hubs, None] for mask, hubs in zip(lanes, plan)]
        anneals = Anneals(self.scale, generator, clock)
        for stage in stages:
            plan = anneals.whole(problem, plan, (lanes[0], lanes[1]), stage)
            found = among.outward(plan)
            cost = problem.cost(plan) - float(self.sites.fixed @ opened) + self.sites.cost(found)
            fits = problem.fits(plan) and self.sites.limits.allow(self.sites.used(found))
            if fits and cost < min(best.cost, problem.ceiling):
                best = _Found(cost, found)
            if cost > to_beat + self.settings.close_call * self.scale or (
                best.cost < math.inf and self.is_loose(found)
            ):
                break
        emptied = opened & self.sites.needs_use & ~self.sites.used(found)
        if more := tokens_for(self.problem, found, emptied):
            again = opened, found, costs, to_beat, whole, generator, stages, (*tokens, *more)
            return min(best, self._anneal(*again), key=lambda one: one.cost)
        return best


class _BestAmong:
    """The best plan as the searches among its open hubs see it."""

    def __init__(self, whole: BestPlan, among: OpenHubs, plan: PlanArrays | None) -> None:
        self._whole, self._among, self.plan, self.cost = whole, among, plan, whole.cost

    def offer(self, plan: PlanArrays) -> float:
        self.plan, self.cost = plan, self._among.problem.cost(plan)
        return self._whole.offer(self._among.outward(plan))
