"""The problem behind extra capacity: a plan on usable lanes that overloads hubs the least."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from postscen.model.costs.network import Network, network_of
from postscen.model.costs.transport import by_hub_pair
from postscen.model.scenario import ROLES, Scenario
from postscen.solvers.linehaul.ways import ways_of
from postscen.solvers.params.others import Remedies
from postscen.solvers.problem.building import build_sides, trunk_limits
from postscen.solvers.problem.sides import SIDES, PlanArrays, Side
from postscen.solvers.terms.pairing import Pairing
from postscen.solvers.terms.sites import Sites
from postscen.solvers.terms.term import Term, term_of


@dataclass(frozen=True)
class OverflowProblem:
    sides: tuple[Side, Side]
    capacity: tuple[np.ndarray, np.ndarray]  # by hub, without the slack
    flows: np.ndarray  # [origin, destination]: each on its largest day
    network: Network
    limits: np.ndarray  # [outbound hub, inbound hub]: the largest flow that the trunk carries
    pooled: np.ndarray  # [hub, hub]: whether that limit is on the sum of the flows
    km: np.ndarray  # [hub, hub]
    terms: tuple[Term, ...]  # those that rule out plans, without their costs
    params: Remedies

    def room(self, side: int) -> np.ndarray:
        """By hub: a guide to the volume that it can take."""
        offices = self.sides[side]
        return (
            offices.usual_room.copy() if offices.has_several_loads else self.capacity[side].copy()
        )

    @property
    def pairing(self) -> Pairing | None:
        return term_of(self.terms, Pairing)

    @property
    def sites(self) -> Sites | None:
        return term_of(self.terms, Sites)

    @property
    def sides_are_independent(self) -> bool:
        if self.terms:
            return False
        return not (self.restricted.any() or self.may_fill_up.any())

    @cached_property
    def may_fill_up(self) -> np.ndarray:
        """The pooled trunk lanes that a plan might use, and that cannot carry all the mail."""
        origins, destinations = (side.reachable.any(0) for side in self.sides)
        is_limited = (self.limits > 0) & (self.limits < self.flows.sum())
        return np.outer(origins, destinations) & self.pooled & is_limited

    @cached_property
    def restricted(self) -> np.ndarray:
        """The trunk lanes that a plan might use, and that some flow cannot."""
        origins, destinations = (side.reachable.any(0) for side in self.sides)
        return np.outer(origins, destinations) & (self.limits < self.flows.max())

    def daily_flows(self) -> Iterator[np.ndarray]:
        pairs, days = np.ix_(self.sides[0].offices, self.sides[1].offices), self.network.days
        return (flows[pairs] for flows in days.flows()) if days else iter([self.flows])

    def limits_of_rows(self, side: int) -> np.ndarray:
        """[row, hub], without the slack."""
        return np.asarray(self.network.loads[ROLES[side]].limit[self.sides[side].rows.layer])

    def allows(self, plan: PlanArrays) -> bool:
        """Whether it keeps every rule but the capacities."""
        if not all(term.allows(plan) for term in self.terms):
            return False
        if self.may_fill_up.any():
            for flows in self.daily_flows():
                loads = by_hub_pair(flows, dict(zip(ROLES, plan)), len(self.km))
                if (loads > self.limits)[self.may_fill_up].any():
                    return False
        return bool((self.flows <= self.limits[np.ix_(*plan)]).all())

    def among_largest_sites(self) -> "OverflowProblem | None":
        """With as many of the largest optional hubs open as may be, and the rest closed."""
        assert self.sites
        lanes = self.sides[0].reachable.copy(), self.sides[1].reachable.copy()
        size = sum(np.minimum(capacity, self.flows.sum()) for capacity in self.capacity)
        opened = np.zeros(len(self.km), bool)
        for hub in np.argsort(-np.asarray(size), kind="stable"):
            if not self.sites.narrow(lanes, opened):
                return None
            opened[hub] |= self.sites.possible(lanes)[hub]
        if not (self.sites.narrow(lanes, opened) and all(mask.any(1).all() for mask in lanes)):
            return None
        first, second = (replace(side, reachable=mask) for side, mask in zip(self.sides, lanes))
        others = tuple(term for term in self.terms if term is not self.sites)
        return replace(self, sides=(first, second), terms=others)

    def overflow(self, side: int, hubs: np.ndarray) -> np.ndarray:
        """[layer, hub], on each one's worst day."""
        rows = self.sides[side].rows
        loads, worst = rows.loads(hubs), np.zeros(self.network.loads[ROLES[side]].limit.shape)
        over = np.where(loads > rows.limit, loads - self.limits_of_rows(side), 0.0)
        np.maximum.at(worst, rows.layer, over)
        return worst

    def total(self, plan: PlanArrays | None) -> float:
        if plan is None:
            return np.inf
        return float(sum(self.overflow(side, plan[side]).sum() for side in SIDES))

    def simple_bound(self, side: int) -> float:
        """A side overflows by its shortage, and by what offices have beyond their largest hub."""
        offices, capacity = self.sides[side], self.capacity[side]
        usable = np.where(offices.reachable.any(0), capacity, 0.0)
        if self.sites:
            largest_first = np.argsort(np.where(self.sites.optional, -usable, np.inf))
            usable[largest_first[self.sites.most : self.sites.optional.sum()]] = 0.0
        shortage = offices.volume.sum() - usable.sum()
        largest = np.where(offices.reachable, capacity, 0.0).max(1)
        return float(max(shortage, (offices.volume - largest).clip(0).sum()))


def build_overflow_problem(scenario: Scenario, params: Remedies) -> OverflowProblem:
    network = network_of(scenario)
    (origins, destinations), terms = build_sides(scenario)
    pooled = network.lanes["trunk"].pooled
    if ways := ways_of(scenario):  # where mail has a choice, its lanes' limits are left out
        pooled = ways.is_settled & ways.arcs.pooled.any(0)
    return OverflowProblem(
        sides=(origins, destinations),
        capacity=(network.limit("outbound"), network.limit("inbound")),
        flows=network.largest_flows[np.ix_(origins.offices, destinations.offices)],
        network=network,
        limits=trunk_limits(scenario),
        pooled=pooled,
        km=network.lanes["trunk"].km,
        terms=tuple(limit for term in terms if (limit := term.without_costs())),
        params=params,
    )
