"""The problem behind extra capacity: a plan on usable lanes that overloads hubs the least."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from postscen.model.network import network_of
from postscen.model.scenario import ROLES, Scenario
from postscen.solvers.problem import SIDES, PlanArrays, Side, build_side, trunk_limits


@dataclass(frozen=True)
class OverflowProblem:
    sides: tuple[Side, Side]
    capacity: tuple[np.ndarray, np.ndarray]  # by hub, without the slack
    flows: np.ndarray  # [origin, destination]
    limits: np.ndarray  # [outbound hub, inbound hub]: the largest flow that the trunk carries
    km: np.ndarray  # [hub, hub]

    @cached_property
    def restricted(self) -> np.ndarray:
        """The trunk lanes that a plan might use, and that some flow cannot."""
        origins, destinations = (side.reachable.any(0) for side in self.sides)
        return np.outer(origins, destinations) & (self.limits < self.flows.max())

    def trunks_carry(self, plan: PlanArrays) -> bool:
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
    origins, destinations = (build_side(scenario, network, role) for role in ROLES)
    return OverflowProblem(
        sides=(origins, destinations),
        capacity=(network.capacity["outbound"], network.capacity["inbound"]),
        flows=scenario.flows[np.ix_(origins.offices, destinations.offices)],
        limits=trunk_limits(network),
        km=network.lanes["trunk"].km,
    )
