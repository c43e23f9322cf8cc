"""Offices placed at hubs, and what follows from that alone: loads, open hubs and moves."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from postscen.model.costs.network import NO_HUB, Network
from postscen.model.costs.transport import by_trunk_lane
from postscen.model.scenario import ROLES, Role, Scenario
from postscen.model.tariff import SLACK


@dataclass(frozen=True, eq=False)
class Placement:
    """What the rules judge. A subclass prices the mail: all of it, or that of one office."""

    scenario: Scenario
    network: Network
    hub: dict[Role, np.ndarray]  # by office, or NO_HUB

    @property
    def late_volume(self) -> float:
        raise NotImplementedError

    @property
    def co2_kg(self) -> float:
        raise NotImplementedError

    @cached_property
    def load(self) -> dict[Role, np.ndarray]:
        """By hub."""
        load = {}
        for role, volume in self.network.volume.items():
            served = np.flatnonzero(self.hub[role] != NO_HUB)
            load[role] = np.bincount(
                self.hub[role][served], volume[served], len(self.scenario.hubs)
            )
        return load

    @cached_property
    def trunk_volume(self) -> np.ndarray:
        return by_trunk_lane(self.scenario.flows, self.hub, len(self.scenario.hubs))

    @cached_property
    def open(self) -> np.ndarray:
        """By hub. An optional one is open exactly when it is used."""
        used = self.load["outbound"] + self.load["inbound"] > 0
        return self.network.always_open | (self.network.optional & used)

    @property
    def fixed(self) -> np.ndarray:
        """By hub: the fixed cost that is paid."""
        return np.where(self.open, self.network.fixed, 0.0)

    @property
    def handling(self) -> float:
        return float((self.load["outbound"] + self.load["inbound"]) @ self.network.handling)

    @cached_property
    def moved(self) -> np.ndarray:
        """By office: whether it leaves a hub that `current` names."""
        pairs = ((self.network.today[role], self.hub[role]) for role in ROLES)
        return np.any([(was != NO_HUB) & (now != NO_HUB) & (was != now) for was, now in pairs], 0)

    def overloaded(self, role: Role) -> np.ndarray:
        return self.network.overloaded(role, self.load[role])

    def overflow(self, role: Role) -> np.ndarray:
        """By hub: the load above its capacity that it may take at a price."""
        load, capacity = self.load[role], self.network.capacity[role]
        is_over = np.isinf(self.network.limit(role)) & (load > capacity * (1 + SLACK))
        return np.where(is_over, load - capacity, 0.0)

    def overflow_cost(self, role: Role) -> np.ndarray:
        overflow = self.overflow(role)
        return overflow * np.where(overflow > 0, self.network.overflow_price, 0.0)

    def office_labels(self, chosen: np.ndarray) -> list[str]:
        return [self.scenario.offices[index].label for index in np.flatnonzero(chosen)]
