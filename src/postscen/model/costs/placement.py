"""Offices placed at hubs, and what follows from that alone: loads, lanes, open hubs and moves."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from postscen.model.costs.linehaul import over_lanes, passed_on
from postscen.model.costs.loads import ALL_MAIL
from postscen.model.costs.network import NO_HUB, Network
from postscen.model.costs.transport import daily_pair_volume
from postscen.model.scenario import ROLES, Role, Scenario


@dataclass(frozen=True, eq=False)
class Placement:
    """What the rules judge. A subclass prices the mail: all of it, or that of one office."""

    scenario: Scenario
    network: Network  # with the plan's routes
    hub: dict[Role, np.ndarray]  # by office, or NO_HUB

    @property
    def late_volume(self) -> float:
        raise NotImplementedError

    @property
    def co2_kg(self) -> float:
        raise NotImplementedError

    @cached_property
    def daily_loads(self) -> dict[Role, np.ndarray]:
        """[day, layer, hub]"""
        return {role: loads.at_hubs(self.hub[role]) for role, loads in self.network.loads.items()}

    @cached_property
    def load(self) -> dict[Role, np.ndarray]:
        """By hub: all its mail in an average period."""
        return {role: daily[:, ALL_MAIL].mean(0) for role, daily in self.daily_loads.items()}

    @cached_property
    def daily_pair_volume(self) -> np.ndarray:
        """[day, outbound hub, inbound hub], whichever way the mail goes."""
        return daily_pair_volume(self.network, self.hub)

    @cached_property
    def pair_volume(self) -> np.ndarray:
        return np.asarray(self.daily_pair_volume.mean(0))

    @cached_property
    def daily_trunk_volume(self) -> np.ndarray:
        """[day, start, end], on the lanes that really run."""
        return over_lanes(self.daily_pair_volume, self.network.routing.via)

    @cached_property
    def trunk_volume(self) -> np.ndarray:
        return np.asarray(self.daily_trunk_volume.mean(0))

    @cached_property
    def daily_transfers(self) -> np.ndarray:
        """[day, hub]: what it passes on between two others."""
        if not self.network.has_transfers:
            return np.zeros(self.daily_loads["outbound"][:, ALL_MAIL].shape)
        return passed_on(self.daily_pair_volume, self.network.routing.via)

    @cached_property
    def transfers(self) -> np.ndarray:
        return np.asarray(self.daily_transfers.mean(0))

    @property
    def transfer_cost(self) -> np.ndarray:
        """By hub."""
        linehaul = self.network.linehaul
        return np.asarray(self.transfers * np.where(linehaul.transfers, linehaul.transfer_cost, 0))

    @cached_property
    def open(self) -> np.ndarray:
        """By hub. An optional one is open exactly when it is used."""
        used = self.load["outbound"] + self.load["inbound"] + self.transfers > 0
        return self.network.always_open | (self.network.optional & used)

    @property
    def opened(self) -> np.ndarray:
        """By hub, against today; as is `closed`."""
        return self.open & ~self.network.open_today

    @property
    def closed(self) -> np.ndarray:
        return ~self.open & self.network.open_today

    @property
    def one_off(self) -> np.ndarray:
        """By hub: the whole cost of opening or closing it, where that is done."""
        return np.where(self.opened | self.closed, self.network.one_off, 0.0)

    @property
    def investment(self) -> float:
        return float(self.one_off.sum())

    @property
    def fixed(self) -> np.ndarray:
        """By hub: the fixed cost that is paid."""
        return np.where(self.open, self.network.fixed, 0.0)

    @cached_property
    def handling_by_hub(self) -> np.ndarray:
        through = (self.daily_loads["outbound"] + self.daily_loads["inbound"]).mean(0)
        return np.asarray((through * self.network.loads["outbound"].handling).sum(0))

    @property
    def handling(self) -> float:
        return float(self.handling_by_hub.sum())

    @cached_property
    def moved(self) -> np.ndarray:
        """By office: whether it leaves a hub that `current` names."""
        pairs = ((self.network.today[role], self.hub[role]) for role in ROLES)
        return np.any([(was != NO_HUB) & (now != NO_HUB) & (was != now) for was, now in pairs], 0)

    def fill(self, role: Role) -> np.ndarray:
        """[day, layer, hub]: load over the whole capacity; NaN where closed or unlimited."""
        capacity = self.network.loads[role].capacity
        is_limited = (capacity > 0) & np.isfinite(capacity) & self.open
        return np.asarray(self.daily_loads[role] / np.where(is_limited, capacity, np.nan))

    def is_over(self, role: Role) -> np.ndarray:
        """[day, layer, hub]: the loads that pass a hard limit."""
        return self.network.loads[role].is_over(self.daily_loads[role])

    def overloaded(self, role: Role) -> np.ndarray:
        """The hubs that pass a hard limit on some day."""
        return np.flatnonzero(self.is_over(role).any((0, 1)))

    def missing_room(self, role: Role) -> np.ndarray:
        """[layer, hub]: by how much its worst day passes a hard limit."""
        peak = self.daily_loads[role].max(0)
        return np.where(self.is_over(role).any(0), peak - self.network.loads[role].limit, 0.0)

    def overflow(self, role: Role) -> np.ndarray:
        """By hub: the load above its capacities that it takes at a price, in an average period."""
        return np.asarray(self.network.loads[role].overflow(self.daily_loads[role]).mean(0).sum(0))

    def overflow_cost(self, role: Role) -> np.ndarray:
        overflow = self.overflow(role)
        return overflow * np.where(overflow > 0, self.network.overflow_price, 0.0)

    def office_labels(self, chosen: np.ndarray) -> list[str]:
        return [self.scenario.offices[index].label for index in np.flatnonzero(chosen)]
