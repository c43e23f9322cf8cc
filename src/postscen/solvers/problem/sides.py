"""The two sides of a problem. Side 0 is the origins, and side 1 the destinations."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from postscen.model.costs.network import NO_HUB, NO_OFFICE, Network, coordinates
from postscen.model.scenario import Role, Scenario
from postscen.model.tariff import SLACK
from postscen.solvers.kernels.simd import HUGE, WIDTH

SIDES = (0, 1)

PlanArrays = tuple[np.ndarray, np.ndarray]  # each side's hub by office
LaneMasks = tuple[np.ndarray, np.ndarray]  # each side's lanes, as booleans by office and hub


@dataclass(frozen=True)
class Side:
    offices: np.ndarray  # positions in the scenario, ordered so that neighbours share a vector
    volume: np.ndarray
    capacity: np.ndarray  # by hub, with the slack; HUGE if unlimited or it may overflow
    cost: np.ndarray  # [office, hub]: access and handling; 0 where not reachable
    reachable: np.ndarray  # the lanes that could be used if their hubs were large enough
    allowed: np.ndarray
    threshold: np.ndarray  # by hub: the load above which it overflows; `capacity` if that is hard
    overflow_price: np.ndarray  # by hub; infinite if its capacity is hard

    @cached_property
    def soft(self) -> np.ndarray:
        return np.isfinite(self.overflow_price)

    @property
    def search_threshold(self) -> np.ndarray:
        """With room for the rounding of running loads."""
        return self.threshold * np.where(self.soft, 1 + 1e-10, 1 - 1e-10)

    def overflow_cost(self, hubs: np.ndarray) -> float:
        if not self.soft.any():
            return 0.0
        loads = self.loads(hubs)
        over = self.soft & (loads > self.threshold * (1 + SLACK))
        return float((loads - self.threshold)[over] @ self.overflow_price[over])

    def loads(self, hubs: np.ndarray) -> np.ndarray:
        return np.bincount(hubs, self.volume, len(self.capacity))

    def fits(self, hubs: np.ndarray) -> bool:
        return bool((self.loads(hubs) <= self.capacity).all())


def build_side(scenario: Scenario, network: Network, role: Role) -> Side:
    offices = np.flatnonzero(network.volume[role] > 0)
    offices = _neighbours_together(offices, coordinates(scenario.offices))
    volume, hubs = network.volume[role][offices], np.arange(len(scenario.hubs))
    capacity = np.minimum(network.limit(role) * (1 + SLACK), HUGE)
    cost = network.access_cost(role, offices[:, None], hubs) + np.outer(volume, network.handling)
    if scenario.has_co2 and (carbon_price := scenario.settings.carbon_price):
        cost += network.access_cost(role, offices[:, None], hubs, co2=True) * carbon_price / 1000
    locked = network.locked[role][offices, None]
    reachable = np.isfinite(cost) & (capacity > 0) & ((locked == NO_HUB) | (locked == hubs))
    allowed = reachable & (volume[:, None] <= capacity)
    home = network.home[role]
    for hub in np.flatnonzero(home != NO_OFFICE):
        others = offices != home[hub]
        allowed[others, hub] &= volume[others] + network.volume[role][home[hub]] <= capacity[hub]
        if network.always_open[hub]:
            reachable[~others] &= hubs == hub
    allowed &= reachable
    soft = network.capacity[role] < network.limit(role)
    return Side(
        offices,
        volume,
        capacity,
        np.where(reachable, cost, 0.0),
        reachable,
        allowed,
        threshold=np.where(soft, network.capacity[role], capacity),
        overflow_price=np.where(soft, network.overflow_price, np.inf),
    )


def _neighbours_together(offices: np.ndarray, points: np.ndarray) -> np.ndarray:
    """Halves the map again and again, so that the offices in one vector want the same hubs."""
    if len(offices) <= WIDTH:
        return offices
    longest = np.ptp(points[offices], axis=0).argmax()
    ordered = offices[np.argsort(points[offices, longest], kind="stable")]
    half = -(-len(offices) // (2 * WIDTH)) * WIDTH
    return np.concatenate([_neighbours_together(p, points) for p in np.split(ordered, [half])])
