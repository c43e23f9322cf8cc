"""The problem behind extra capacity: a plan on usable lanes that overloads hubs the least."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from postscen.model.network import network_of
from postscen.model.scenario import Scenario
from postscen.solvers.pairing import Pairing
from postscen.solvers.problem import SIDES, PlanArrays, Side, build_sides, trunk_limits


@dataclass(frozen=True)
class OverflowProblem:
    sides: tuple[Side, Side]
    capacity: tuple[np.ndarray, np.ndarray]  # by hub, without the slack
    flows: np.ndarray  # [origin, destination]
    limits: np.ndarray  # [outbound hub, inbound hub]: the largest flow that the trunk carries
    km: np.ndarray  # [hub, hub]
    pairing: Pairing | None  # only if it rules out plans

    @property
    def sides_are_independent(self) -> bool:
        return self.pairing is None and not self.restricted.any()

    @cached_property
    def restricted(self) -> np.ndarray:
        """The trunk lanes that a plan might use, and that some flow cannot."""
        origins, destinations = (side.reachable.any(0) for side in self.sides)
        return np.outer(origins, destinations) & (self.limits < self.flows.max())

    def allows(self, plan: PlanArrays) -> bool:
        """Whether it keeps every rule but the capacities."""
        if self.pairing and not self.pairing.allows(plan):
            return False
        return bool((self.flows <= self.limits[np.ix_(*plan)]).all())

    def overflow(self, side: int, hubs: np.ndarray) -> np.ndarray:
        """By hub."""
        loads = self.sides[side].loads(hubs)
        return np.where(loads > self.sides[side].capacity, loads - self.capacity[side], 0.0)

    def total(self, plan: PlanArrays | None) -> float:
        if plan is None:
            return np.inf
        return float(sum(self.overflow(side, plan[side]).sum() for side in SIDES))

    def simple_bound(self, side: int) -> float:
        """A side overflows by its shortage, and by what offices have beyond their largest hub."""
        own, capacity = self.sides[side], self.capacity[side]
        shortage = own.volume.sum() - capacity[own.reachable.any(0)].sum()
        largest = np.where(own.reachable, capacity, 0.0).max(1)
        return float(max(shortage, (own.volume - largest).clip(0).sum()))


def build_overflow_problem(scenario: Scenario) -> OverflowProblem:
    network = network_of(scenario)
    (origins, destinations), pairing = build_sides(scenario)
    return OverflowProblem(
        sides=(origins, destinations),
        capacity=(network.limit("outbound"), network.limit("inbound")),
        flows=scenario.flows[np.ix_(origins.offices, destinations.offices)],
        limits=trunk_limits(network),
        km=network.lanes["trunk"].km,
        pairing=pairing if pairing and pairing.rules_out_plans else None,
    )
