"""Starts for anneals. An anneal seldom changes which hubs gather the mail, or empties a hub, as
many pairs or offices would have to move at once. So starts differ in these."""

import math
from typing import NamedTuple

import numpy as np

from postscen.model.costs.linehaul import DIRECT, Routing
from postscen.solvers.linehaul.annealing import Routed
from postscen.solvers.linehaul.tables import RoutedProblem
from postscen.solvers.problem.arrays import cheapest_lanes
from postscen.solvers.problem.sides import LaneMasks, PlanArrays
from postscen.solvers.search.emptying import emptied


class Start(NamedTuple):
    routed: Routed
    hot: tuple[float, float]
    lanes: LaneMasks | None = None  # in place of all that the rules allow


class Starts:
    def __init__(self, routed: RoutedProblem, random: np.random.Generator) -> None:
        self.routed, self.problem, self.random = routed, routed.problem, random
        self.params = routed.problem.params.linehaul
        self.lanes = self.problem.allowed()
        opened = np.zeros(self.problem.hub_count, bool)
        if not all(term.narrow(self.lanes, opened) for term in self.problem.terms):
            self.lanes = self.problem.allowed()

    def gathered(self, start: Routed, centres: int) -> Start:
        """All mail passes through a few central hubs. With none, it goes the plainest way."""
        ways, hubs = self.routed.ways, np.arange(self.problem.hub_count)
        loads = self._loads(start.plan).sum(0)
        stops, chosen = ways.via[1:], list[int]()
        stops = stops[(loads[stops] > 0) | ~self.routed.tables.optional[stops]]
        if not (centres and len(stops) and ways.arcs.pooled.any()):
            return Start(start._replace(routing=ways.fitted()), self.params.hot)
        rate = ways.arcs.least_rate.min(0)
        rate = np.minimum(rate, 3 * rate.max(initial=0.0, where=np.isfinite(rate)))
        both_ways, nearest = (rate + rate.T)[:, stops], np.full(len(hubs), np.inf)
        for _ in range(centres):
            total = loads @ np.minimum(both_ways, nearest[:, None])
            best = int(
                (total * self.random.uniform(1, self.params.centre_noise, len(total))).argmin()
            )
            chosen.append(best)
            nearest = np.minimum(nearest, both_ways[:, best])
        own = stops[chosen][both_ways[:, chosen].argmin(1)]
        via = np.tile(own, (len(hubs), 1))
        via = via.T if self.random.random() < 0.5 else via
        via = np.where((via == hubs) | (via == hubs[:, None]), DIRECT, via)
        routing = ways.fitted(Routing(via, start.routing.offer))
        return Start(start._replace(routing=routing), self.params.gathered)

    def emptied(self, start: Routed) -> Start:
        found = emptied(self.problem, start.plan, self.lanes, self.routed.scale, self.random)
        if found is None:
            return Start(start, self.params.reheated)
        return Start(Routed(math.inf, found[0], start.routing), self.params.reheated, found[1])

    def _loads(self, plan: PlanArrays) -> np.ndarray:
        return np.array([side.loads(hubs) for side, hubs in zip(self.problem.sides, plan)])

    def near_lanes(self, plan: PlanArrays, allowed: LaneMasks) -> LaneMasks:
        """Each office's nearest few hubs, and its nearest few in use. No optional hub opens."""
        problem, found = self.problem, []
        for number, (side, mask) in enumerate(zip(problem.sides, allowed)):
            if problem.sites:
                mask = mask & (~problem.sites.optional | problem.sites.used(plan))
            cost = np.where(mask, side.cost, np.inf)
            in_use = np.where(side.loads(plan[number]) > 0, cost, np.inf)
            near = cheapest_lanes(cost, self.params.lanes // 2) | cheapest_lanes(
                in_use, self.params.lanes
            )
            if problem.pairing:
                near |= problem.pairing.todays_lanes(number, problem.hub_count) & mask
            found.append(near)
        return found[0], found[1]
