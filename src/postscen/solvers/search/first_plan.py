"""A plan for a large network before any search: each office at its nearest hub with room.

It looks at no flow, so it takes a moment where a search needs seconds to begin.
"""

from collections.abc import Iterator

import numpy as np

from postscen.model.costs.network import NO_HUB
from postscen.solvers.problem.problem import Problem
from postscen.solvers.problem.sides import SIDES, LaneMasks, PlanArrays
from postscen.solvers.runtime.clock import Clock
from postscen.solvers.runtime.context import Context
from postscen.solvers.search.site_sets import greedy_sites, preferred_sites
from postscen.solvers.terms.pairing import ABSENT, Pairing

ITEMS_AT_ONCE = 100  # between looks at the clock


def pack_first_plan(context: Context) -> None:
    """The first try is made even if the time is up, as a late plan is better than none."""
    problem, best, clock = context.problem, context.best, context.clock
    pairing, unhurried = problem.pairing, Clock(cancelled=clock.cancelled)
    if context.start and best.plan is None:
        _offer_one(context, context.start, unhurried)
    if best.plan is None or not (pairing and pairing.limits_moves):
        _offer_one(context, None, clock if best.plan else unhurried)


def _offer_one(context: Context, start: PlanArrays | None, clock: Clock) -> None:
    for lanes in _likely_lanes(context.problem, start, clock):
        packing = _Packing(context.problem, lanes, start)
        for order in (packing.by_regret, packing.by_volume):
            if plan := packing.packed(order, clock):
                if context.best.offer(plan, context.start_routing) < np.inf:
                    return
                break
            clock = context.clock


def _likely_lanes(problem: Problem, start: PlanArrays | None, clock: Clock) -> Iterator[LaneMasks]:
    """Those of all hubs, and then of central ones between which no trunk is barred."""
    choices = [np.ones(problem.hub_count, bool)]
    if problem.barred_trunks.any():
        choices.append(central_clique(problem))
    for usable in choices:
        for opened in _likely_sites(problem, usable, start, clock):
            is_open = usable & (opened | ~problem.sites.optional) if problem.sites else usable
            lanes = problem.sides[0].allowed & is_open, problem.sides[1].allowed & is_open
            if all(term.narrow(lanes, opened.copy()) for term in problem.terms):
                yield lanes


def _likely_sites(
    problem: Problem, usable: np.ndarray, start: PlanArrays | None, clock: Clock
) -> Iterator[np.ndarray]:
    if not (sites := problem.sites):
        yield np.zeros(problem.hub_count, bool)
        return
    if start:
        yield sites.used(start) & usable
    if usable.all():
        yield greedy_sites(problem, np.random.default_rng(0), clock)
    hubs = np.flatnonzero(usable & sites.possible(problem.allowed()))
    yield preferred_sites(problem, hubs, len(hubs))


def central_clique(problem: Problem) -> np.ndarray:
    """By hub: those between which no trunk is barred, taken from the most central outwards."""
    access = sum(np.where(s.allowed, s.cost, s.cost.max()).sum(0) for s in problem.sides)
    rivals = problem.rivals
    chosen = np.zeros(problem.hub_count, bool)
    for hub in np.argsort(access, kind="stable"):
        chosen[hub] = not (rivals[hub, hub] or rivals[hub, chosen].any())
    return chosen


class _Packing:
    """An item is one direction of an office, or both where it must use one hub."""

    def __init__(self, problem: Problem, lanes: LaneMasks, start: PlanArrays | None) -> None:
        self._sides = sides = problem.sides
        pairing = problem.pairing or Pairing.loose([side.offices for side in sides])
        position = pairing.position
        alone = [position[side, (position[side] != ABSENT) & ~pairing.tied] for side in SIDES]
        self._positions = np.c_[  # [side, item]
            position[:, pairing.tied],
            [alone[0], np.full_like(alone[0], ABSENT)],
            [np.full_like(alone[1], ABSENT), alone[1]],
        ]
        count = self._positions.shape[1]
        self._costs, volume = np.zeros((count, problem.hub_count)), np.zeros(count)
        self._earlier = np.full(count, NO_HUB)  # each item's hub at the start
        for side, offices, positions in zip(SIDES, sides, self._positions):
            has_side = positions != ABSENT
            own = positions[has_side]
            self._costs[has_side] += np.where(lanes[side], offices.cost, np.inf)[own]
            volume[has_side] += offices.volume[own]
            if start:
                self._earlier[has_side] = start[side][own]
        cheapest = np.partition(np.c_[self._costs, np.full(count, np.inf)], 1, axis=1)
        has_choice = np.isfinite(cheapest[:, 1])
        regret = np.subtract(cheapest[:, 1], cheapest[:, 0], np.zeros(count), where=has_choice)
        self.by_regret = np.lexsort((-regret / volume, has_choice))
        self.by_volume = np.lexsort((-volume, has_choice))

    def packed(self, order: np.ndarray, clock: Clock) -> PlanArrays | None:
        """Items keep their earlier hubs while there is room, and the others choose in turn."""
        rooms = [side.search_threshold.copy() for side in self._sides]
        plan = np.zeros(len(self._sides[0].volume), int), np.zeros(len(self._sides[1].volume), int)
        waiting = []
        for item in order.tolist():
            hub = self._earlier[item]
            if hub != NO_HUB and self._costs[item, hub] < np.inf and self._fits(item, hub, rooms):
                self._place(item, hub, rooms, plan)
            else:
                waiting.append(item)
        for number, item in enumerate(waiting):
            if number % ITEMS_AT_ONCE == 0:
                clock.check()
            costs = self._costs[item]
            if not self._fits(item, costs.argmin(), rooms):
                costs = costs + self._overflow_costs(item, rooms)
            if costs.min() == np.inf:
                return None
            self._place(item, costs.argmin(), rooms, plan)
        return plan

    def _loads(self, item: int) -> Iterator[tuple[int, np.ndarray]]:
        """Each of its sides, and its volume there by row."""
        for side, position in enumerate(self._positions[:, item].tolist()):
            if position != ABSENT:
                yield side, self._sides[side].rows.volume[:, position]

    def _fits(self, item: int, hub: np.intp, rooms: list[np.ndarray]) -> bool:
        return all((volume <= rooms[side][:, hub]).all() for side, volume in self._loads(item))

    def _overflow_costs(self, item: int, rooms: list[np.ndarray]) -> np.ndarray:
        """By hub; infinite where it would pass a hard limit."""
        costs = np.zeros(self._costs.shape[1])
        for side, volume in self._loads(item):
            rows = self._sides[side].rows
            excess = (volume[:, None] - rooms[side].clip(0)).clip(0).sum(0) * rows.day_share
            costs += excess * np.where(excess > 0, rows.overflow_price, 0.0)
        return costs

    def _place(self, item: int, hub: np.intp, rooms: list[np.ndarray], plan: PlanArrays) -> None:
        for side, volume in self._loads(item):
            rooms[side][:, hub] -= volume
            plan[side][self._positions[side, item]] = hub
