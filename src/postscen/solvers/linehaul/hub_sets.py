"""Plans on the sets of optional hubs that are one move from a plan's own."""

import numpy as np

from postscen.model.costs.network import NO_HUB
from postscen.solvers.linehaul.annealing import Routed
from postscen.solvers.problem.sides import PlanArrays
from postscen.solvers.search.open_hubs import OpenHubs
from postscen.solvers.search.site_searcher import SiteSearcher


class HubSets:
    """Lanes have prices of their own that linear rates miss, so closings get every other turn."""

    def __init__(self, linear: SiteSearcher) -> None:
        self._linear, self._tried = linear, set[bytes]()
        self._cheapest: dict[bytes, Routed] = {}

    def keep(self, found: Routed) -> None:
        key = self._linear.sites.used(found.plan).tobytes()
        if key not in self._cheapest or found.cost < self._cheapest[key].cost:
            self._cheapest[key] = found

    def rivals_of(self, plan: PlanArrays, most_cost: float) -> list[Routed]:
        """The cheapest plan found on each other set, the best first."""
        own = self._linear.sites.used(plan).tobytes()
        others = [found for key, found in self._cheapest.items() if key != own]
        return sorted((one for one in others if one.cost < most_cost), key=lambda one: one.cost)

    def next_plans(self, plan: PlanArrays, count: int) -> list[PlanArrays]:
        """From the likeliest sets that have not been tried. The plans may overload their hubs."""
        linear, found = self._linear, list[PlanArrays]()
        used, moves = linear.sites.used(plan), linear.moves_from(plan)
        self._tried.add(used.tobytes())
        rank = np.arange(len(moves.closing), dtype=float)
        only_closes = moves.opening == NO_HUB
        rank[only_closes] = np.minimum(rank[only_closes], 2 * np.arange(only_closes.sum()) + 0.5)
        for move in np.argsort(rank):
            opened = np.r_[used, False]  # NO_HUB is the last
            opened[moves.closing[move]], opened[moves.opening[move]] = False, True
            if (key := opened[:-1].tobytes()) not in self._tried:
                self._tried.add(key)
                if among := OpenHubs.of(linear.problem, opened[:-1]):
                    found.append(among.outward(among.inward(plan, moves.costs)))
                    _draw_offices(found[-1], moves.costs, moves.opening[move], among)
            if len(found) == count:
                break
        return found


def _draw_offices(plan: PlanArrays, costs: list[np.ndarray], hub: int, among: OpenHubs) -> None:
    """A hub that opens takes the offices that it suits better than their own."""
    for hubs, cost, side in zip(plan, costs, among.problem.sides) if hub != NO_HUB else ():
        may_go = side.allowed[:, np.searchsorted(among.hubs, hub)]
        hubs[may_go & (cost[:, hub] < cost[np.arange(len(hubs)), hubs])] = hub
