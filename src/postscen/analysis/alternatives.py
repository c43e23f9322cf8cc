"""What moving one office to another hub would cost, and which rules stand in the way."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from postscen.analysis.case import Case
from postscen.model.network import NO_HUB, NO_OFFICE, Lanes
from postscen.model.scenario import ROLES, Role
from postscen.model.tariff import SLACK
from postscen.model.transport import by_trunk_lane

Obstacle = Literal["closed", "role", "lock", "home", "lane", "full", "max_moves", "max_hubs"]
HubByOffice = dict[Role, np.ndarray]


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


class Alternatives:
    """Prices only the office's own mail, as pricing whole plans is too slow for every hub.

    The case's plan must be priceable.
    """

    def __init__(self, case: Case, office: int, roles: Sequence[Role]) -> None:
        self.case, self.office, self.roles = case, office, tuple(roles)
        self.network, flows = case.priced.network, case.scenario.flows
        sent = np.flatnonzero(flows[office] * ("outbound" in roles))
        received = np.flatnonzero(flows[:, office] * ("inbound" in roles))
        if "outbound" in roles:
            received = received[received != office]
        self.origins = np.r_[np.full(len(sent), office), received]
        self.destinations = np.r_[sent, np.full(len(received), office)]
        self.volumes = flows[self.origins, self.destinations]
        self.others = self._volume_of_others() if self.network.lanes["trunk"].pooled.any() else None
        self.cost_now = self._cost(case.priced.hub)

    def at(self, hub: int) -> Alternative:
        plan = {role: self.case.priced.hub[role].copy() for role in ROLES}
        for role in self.roles:
            plan[role][self.office] = hub
        network, settings, extra_cost = self.network, self.case.settings, self._cost(plan)
        extra_cost -= self.cost_now
        limits = {role: network.limit(role)[hub] for role in self.roles}
        loads = {role: self._load(plan, role)[hub] for role in self.roles}
        over = [loads[r] - limits[r] for r in self.roles if loads[r] > limits[r] * (1 + SLACK)]
        has_role = all(limits.values())
        stops: dict[Obstacle, object] = {
            "closed": not network.available[hub],
            "role": network.available[hub] and not has_role,
            "lock": any(network.locked[r][self.office] not in (NO_HUB, hub) for r in self.roles),
            "home": self._leaves_a_home(plan),
            "lane": np.isinf(extra_cost),
            "full": has_role and over,
            "max_moves": settings.max_moves is not None and self._moves(plan) > settings.max_moves,
            "max_hubs": settings.max_hubs is not None
            and self._open(plan).sum() > settings.max_hubs,
        }
        obstacles = tuple(obstacle for obstacle, applies in stops.items() if applies)
        return Alternative(hub, self.roles, extra_cost, obstacles, float(max(over, default=0.0)))

    def _volume_of_others(self) -> np.ndarray:
        """Summed afresh, as a remainder left by subtraction could be charged a whole vehicle."""
        flows = self.case.scenario.flows.copy()
        flows[self.origins, self.destinations] = 0.0
        return by_trunk_lane(flows, self.case.priced.hub, len(self.case.scenario.hubs))

    def _cost(self, plan: HubByOffice) -> float:
        """Every part of the plan's cost that depends on this office's hubs."""
        network, scenario, settings = self.network, self.case.scenario, self.case.settings
        cost = self._transport(plan, co2=False)
        if np.isinf(cost):
            return cost
        if scenario.has_co2 and settings.carbon_price:
            cost += self._transport(plan, co2=True) / 1000 * settings.carbon_price
        if scenario.prices_lateness:
            cost += self._late_volume(plan) * settings.late_cost
        for role in self.roles:
            load, capacity = self._load(plan, role), network.capacity[role]
            is_over = np.isinf(network.limit(role)) & (load > capacity * (1 + SLACK))
            cost += (load - capacity)[is_over] @ network.overflow_price[is_over]
            cost += load @ network.handling
        fixed = network.fixed[self._open(plan)].sum()
        return float(cost + fixed + self._moves(plan) * settings.move_cost)

    def _transport(self, plan: HubByOffice, co2: bool) -> float:
        office, trunk = self.office, self.network.lanes["trunk"]
        access = (self.network.access_cost(r, office, plan[r][office], co2) for r in self.roles)
        return float(sum(access)) + self._trunk(plan, trunk.in_co2 if co2 else trunk)

    def _trunk(self, plan: HubByOffice, lanes: Lanes) -> float:
        starts, ends = plan["outbound"][self.origins], plan["inbound"][self.destinations]
        alone = lanes.cost(starts, ends, self.volumes * ~lanes.pooled[starts, ends]).sum()
        if self.others is None:
            return float(alone)
        volume = self.others.copy()
        np.add.at(volume, (starts, ends), self.volumes)
        shared = np.nonzero(volume * lanes.pooled)
        return float(alone + lanes.cost(shared[0], shared[1], volume[shared]).sum())

    def _late_volume(self, plan: HubByOffice) -> float:
        lanes, dwell = self.network.lanes, self.network.dwell
        starts, ends = plan["outbound"][self.origins], plan["inbound"][self.destinations]
        first = lanes["collection"].hours[self.origins, starts] + dwell[starts]
        last = lanes["delivery"].hours[ends, self.destinations] + dwell[ends]
        hours = first + lanes["trunk"].hours[starts, ends] + last
        return float(self.volumes @ (hours > (self.case.settings.promise_hours or 0) * (1 + SLACK)))

    def _load(self, plan: HubByOffice, role: Role) -> np.ndarray:
        hubs = len(self.case.scenario.hubs)
        return np.bincount(plan[role].clip(0), self.network.volume[role], hubs)

    def _open(self, plan: HubByOffice) -> np.ndarray:
        used = self._load(plan, "outbound") + self._load(plan, "inbound") > 0
        return self.network.always_open | (self.network.optional & used)

    def _moves(self, plan: HubByOffice) -> int:
        today = self.network.today
        return int(np.any([(today[r] != NO_HUB) & (today[r] != plan[r]) for r in ROLES], 0).sum())

    def _leaves_a_home(self, plan: HubByOffice) -> bool:
        is_open = self._open(plan)
        for role, home in self.network.home.items():
            hubs = np.flatnonzero(is_open & (home != NO_OFFICE))
            if (plan[role][home[hubs]] != hubs).any():
                return True
        return False
