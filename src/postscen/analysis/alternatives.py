"""What moving one office to another hub would cost, and which rules stand in the way."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import get_args

import numpy as np

from postscen.analysis.case import Case
from postscen.model.costs.lanes import Lanes
from postscen.model.costs.network import NO_HUB
from postscen.model.costs.placement import Placement
from postscen.model.costs.transport import daily_pair_volume, unpooled_trunk
from postscen.model.rules.rule import Obstacle
from postscen.model.scenario import ROLES, Role
from postscen.model.tariff import SLACK


@dataclass(frozen=True)
class Alternative:
    """One office at another hub, with every other office where it is."""

    hub: int
    roles: tuple[Role, ...]
    extra_cost: float  # as if no rule stopped it; infinite where the mail cannot travel
    obstacles: tuple[Obstacle, ...]
    missing_room: float


def movable_roles(case: Case, office: int) -> list[tuple[Role, ...]]:
    """Each direction in which the office has mail, or both at once under `same_hub`."""
    roles = tuple(role for role in ROLES if case.priced.hub[role][office] != NO_HUB)
    if case.settings.same_hub and roles:
        return [roles]
    return [(role,) for role in roles]


class _OwnMail:
    """The flows whose price depends on one office's hubs in these roles."""

    def __init__(self, case: Case, office: int, roles: Sequence[Role]) -> None:
        self.case, self.office, self.roles = case, office, tuple(roles)
        flows = case.priced.network.flows
        sent = np.flatnonzero(flows[office] * ("outbound" in roles))
        received = np.flatnonzero(flows[:, office] * ("inbound" in roles))
        if "outbound" in roles:
            received = received[received != office]
        self.origins = np.r_[np.full(len(sent), office), received]
        self.destinations = np.r_[sent, np.full(len(received), office)]
        self.volumes = flows[self.origins, self.destinations]

    @cached_property
    def others(self) -> np.ndarray:
        """By day and pair of hubs. Summed afresh, as a remainder left by subtraction could be
        charged a whole vehicle."""
        hubs = {role: self.case.priced.hub[role].copy() for role in ROLES}
        for role in self.roles:
            hubs[role][self.office] = NO_HUB
        return daily_pair_volume(self.case.priced.network, hubs)

    @cached_property
    def daily(self) -> np.ndarray:
        """By day and flow."""
        network, count = self.case.priced.network, len(self.volumes)
        if not network.days:
            return self.volumes[None]
        group = np.full(network.flows.shape, count)
        group[self.origins, self.destinations] = np.arange(count)
        return network.days.sums(group, count + 1)[:, :count]


@dataclass(frozen=True, eq=False)
class _Trial(Placement):
    """Prices only the office's own mail, as pricing whole plans is too slow for every hub."""

    mail: _OwnMail

    @cached_property
    def daily_pair_volume(self) -> np.ndarray:
        volume = self.mail.others.copy()
        np.add.at(volume.transpose(1, 2, 0), self._trunk_ends, self.mail.daily.T)
        return volume

    @property
    def late_volume(self) -> float:
        lanes, dwell, (starts, ends) = self.network.lanes, self.network.dwell, self._trunk_ends
        first = lanes["collection"].hours[self.mail.origins, starts] + dwell[starts]
        last = lanes["delivery"].hours[ends, self.mail.destinations] + dwell[ends]
        hours = first + self.network.pair_hours[starts, ends] + last
        promise = self.scenario.settings.promise_hours or 0.0
        return float(self.mail.volumes @ (hours > promise * (1 + SLACK)))

    @property
    def co2_kg(self) -> float:
        return self.transport(co2=True)

    def transport(self, co2: bool = False) -> float:
        office, trunk = self.mail.office, self.network.lanes["trunk"]
        access = [
            self.network.access_cost(role, office, self.hub[role][office], co2)
            for role in self.mail.roles
        ]
        return float(sum(access)) + self._trunk(trunk.in_co2 if co2 else trunk)

    @property
    def _trunk_ends(self) -> tuple[np.ndarray, np.ndarray]:
        return self.hub["outbound"][self.mail.origins], self.hub["inbound"][self.mail.destinations]

    def _trunk(self, lanes: Lanes) -> float:
        mail, alone = self.mail, 0.0
        for starts, ends, used in self.network.legs(*self._trunk_ends):
            is_alone = used & ~lanes.pooled[starts, ends]
            pairs = mail.origins[is_alone], mail.destinations[is_alone]
            own_lanes = starts[is_alone], ends[is_alone]
            alone += float(unpooled_trunk(lanes, self.network, pairs, own_lanes).sum())
        if not lanes.pooled.any():
            return alone
        volume = self.daily_trunk_volume
        first, second = np.nonzero(volume.any(0) & lanes.pooled)
        return float(alone + lanes.cost(first, second, volume[:, first, second]).mean(0).sum())


class Alternatives:
    """The case's plan must be priceable."""

    def __init__(self, case: Case, office: int, roles: Sequence[Role]) -> None:
        self.priced, self.office, self.roles = case.priced, office, tuple(roles)
        self._mail = _OwnMail(case, office, roles)
        self._cost_now = self._cost(self._trial(case.priced.hub))

    def at(self, hub: int) -> Alternative:
        hubs = {role: self.priced.hub[role].copy() for role in ROLES}
        for role in self.roles:
            hubs[role][self.office] = hub
        trial = self._trial(hubs)
        extra_cost = self._cost(trial) - self._cost_now
        found: set[Obstacle] = {"lane"} if np.isinf(extra_cost) else set()
        for rule in self.priced.rules:
            found.update(rule.obstacles(trial, self.office, self.roles))
        over = [trial.missing_room(role)[:, hub].max() for role in self.roles]
        obstacles = tuple(obstacle for obstacle in get_args(Obstacle) if obstacle in found)
        return Alternative(hub, self.roles, extra_cost, obstacles, float(max(over, default=0.0)))

    def _trial(self, hubs: dict[Role, np.ndarray]) -> _Trial:
        return _Trial(self.priced.scenario, self.priced.network, hubs, self._mail)

    def _cost(self, trial: _Trial) -> float:
        """Every part of the plan's cost that depends on this office's hubs."""
        if np.isinf(transport := trial.transport()):
            return transport
        rules = sum(rule.cost(trial) for rule in self.priced.rules)
        return float(transport + trial.handling + trial.fixed.sum() + rules)
