"""A run on some of a problem's lanes. Its plans go to the whole run, and its bound is its own."""

import math
from copy import copy
from dataclasses import replace

import numpy as np

from postscen.model.costs.linehaul import Routing
from postscen.model.tariff import SLACK
from postscen.solvers.params import Params
from postscen.solvers.problem.problem import Problem
from postscen.solvers.problem.sides import LaneMasks, PlanArrays, Side
from postscen.solvers.runtime.context import Context
from postscen.solvers.runtime.incumbent import Incumbent
from postscen.solvers.runtime.reporter import Reporter


class PartBest(Incumbent):
    def __init__(self, whole: Context, problem: Problem) -> None:
        super().__init__(
            whole.scenario, problem, whole.best.target_gap, Reporter(whole.clock, None)
        )
        self._whole = whole
        self.elsewhere = 0.0  # a bound on the plans outside the part

    @property
    def cutoff(self) -> float:
        return self._whole.best.cutoff

    @property
    def gap_left(self) -> float:
        return self._whole.best.cost - self.bound

    @property
    def settled(self) -> bool:
        return self.infeasible or self.bound >= self.cutoff

    def offer(self, plan: PlanArrays, routing: Routing | None = None) -> float:
        cost, problem = self._whole.best.offer(plan, routing), self._problem
        sides = zip(problem.sides, plan)
        is_inside = all(
            s.allowed[np.arange(len(hubs)), hubs].all() and s.fits(hubs) for s, hubs in sides
        )
        if is_inside and cost < self.cost:
            self.plan, self.routing, self.cost = (plan[0].copy(), plan[1].copy()), routing, cost
        if cost < math.inf and problem.sites and not problem.routes:
            self._whole.note_hub_set(problem.sites.used(plan), cost)
        return cost

    def prove(self, bound: float) -> None:
        super().prove(bound)
        self._whole.best.prove(min(self.least, self.elsewhere))

    @property
    def least(self) -> float:
        return math.inf if self.infeasible else self.bound


def part_of(
    whole: Context, lanes: LaneMasks, params: Params, single: LaneMasks | None = None
) -> Context | None:
    """None if these lanes plainly hold no plan. A hub takes at most one of its `single` lanes."""
    problem, lanes = whole.problem, (lanes[0].copy(), lanes[1].copy())
    opened = np.zeros(problem.hub_count, bool)
    for term in problem.terms:
        term.prune(lanes)
    if not all(term.narrow(lanes, opened) for term in problem.terms):
        return None
    if not all(mask.any(1).all() for mask in lanes):
        return None
    sides = [
        replace(side, allowed=mask, reachable=mask) for side, mask in zip(problem.sides, lanes)
    ]
    if single:
        sides = [_with_room_for_one(side, mask) for side, mask in zip(sides, single)]
    part = copy(whole)
    part.problem, part.params = replace(problem, sides=(sides[0], sides[1]), params=params), params
    part.best, part.steadiness = PartBest(whole, part.problem), None
    part.details, part.hub_sets = {}, {}
    part.start_routing = whole.best.routing or whole.start_routing
    if start := whole.best.plan or whole.start:
        pairs = zip(lanes, start, part.problem.nearest)
        first, second = (np.where(m[np.arange(len(h)), h], h, nearest) for m, h, nearest in pairs)
        part.start = first, second
    return part


def _with_room_for_one(side: Side, single: np.ndarray) -> Side:
    """Room for the largest of those offices is a limit that the same plans keep."""
    is_limited, others = single.any(0), side.allowed & ~single

    def room(volume: np.ndarray) -> np.ndarray:
        most = (volume[..., None] * single).max(-2) + volume @ others
        return np.where(is_limited, most * (1 + SLACK), np.inf)

    rows = side.rows
    threshold = np.where(is_limited, np.minimum(rows.limit, room(rows.volume)), rows.threshold)
    price = np.where(is_limited, np.inf, rows.overflow_price)
    rows = replace(rows, threshold=threshold, overflow_price=price)
    return replace(side, rows=rows, capacity=np.minimum(side.capacity, room(side.volume)))
