"""What moving one office to another hub would cost, and which rules stand in the way."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import get_args

import numpy as np

from postscen.analysis.case import Case
from postscen.analysis.trial import Trial
from postscen.model.costs.network import NO_HUB
from postscen.model.costs.transport import daily_pair_volume
from postscen.model.rules.rule import Obstacle
from postscen.model.scenario import ROLES, Role


@dataclass(frozen=True)
class Alternative:
    """One office at another hub, with every other office where it is."""

    hub: int
    roles: tuple[Role, ...]
    extra_cost: float  # as if no rule stopped it; infinite where the mail cannot travel
    obstacles: tuple[Obstacle, ...]
    missing_room: float
    one_off: float = 0.0  # the part of `extra_cost` that is a share of one-off costs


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
class _Moved(Trial):
    """Prices the office's own mail, and the pooled lanes."""

    mail: _OwnMail

    @cached_property
    def daily_pair_volume(self) -> np.ndarray:
        volume = self.mail.others.copy()
        np.add.at(volume.transpose(1, 2, 0), self.trunk_ends, self.mail.daily.T)
        return volume

    def transport(self, co2: bool = False) -> float:
        office = self.mail.office
        access = [
            self.network.access_cost(role, office, self.hub[role][office], co2)
            for role in self.mail.roles
        ]
        return float(sum(access)) + super().transport(co2)


class Alternatives:
    """The case's plan must be priceable."""

    def __init__(self, case: Case, office: int, roles: Sequence[Role]) -> None:
        self.priced, self.office, self.roles = case.priced, office, tuple(roles)
        self._mail = _OwnMail(case, office, roles)
        self._cost_now = self._trial(case.priced.hub).cost(case.priced.rules)

    def at(self, hub: int) -> Alternative:
        hubs = {role: self.priced.hub[role].copy() for role in ROLES}
        for role in self.roles:
            hubs[role][self.office] = hub
        trial = self._trial(hubs)
        extra_cost = trial.cost(self.priced.rules) - self._cost_now
        found: set[Obstacle] = {"lane"} if np.isinf(extra_cost) else set()
        for rule in self.priced.rules:
            found.update(rule.obstacles(trial, self.office, self.roles))
        over = [trial.missing_room(role)[:, hub].max() for role in self.roles]
        obstacles = tuple(obstacle for obstacle in get_args(Obstacle) if obstacle in found)
        missing_room = float(max(over, default=0.0))
        share = (trial.investment - self.priced.investment) * trial.scenario.settings.one_off_share
        return Alternative(hub, self.roles, extra_cost, obstacles, missing_room, share)

    def _trial(self, hubs: dict[Role, np.ndarray]) -> _Moved:
        flows = self._mail.origins, self._mail.destinations
        return _Moved(self.priced.scenario, self.priced.network, hubs, flows, self._mail)
