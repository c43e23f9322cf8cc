"""The one boundary from a scenario's labels to arrays."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import ArrayLike

from postscen.model.costs.days import Days, days_of
from postscen.model.costs.loads import ALL_MAIL, Loads, loads_of
from postscen.model.scenario import (
    ACCESS_LEG,
    LEGS,
    ROLES,
    Assignment,
    Leg,
    Lock,
    Office,
    Role,
    Scenario,
)
from postscen.model.tariff import Tariff

EARTH_RADIUS_KM = 6371.0088
FREE = -1  # in place of a tariff's index: the trunk from a hub to itself
MISSING = -2  # the lane's tariff is not defined, which validation reports if it matters
NO_HUB = NO_OFFICE = -1
_PRICES_AT_ONCE = 200_000


def coordinates(places: Sequence[Office]) -> np.ndarray:
    """East and north of each place: lon and lat, or x and y."""
    pairs = [(p.x, p.y) if p.lat is None else (p.lon, p.lat) for p in places]
    return np.array(pairs, float).reshape(-1, 2)


def distances(starts: np.ndarray, ends: np.ndarray, planar: bool = False) -> np.ndarray:
    """Straight or great-circle km between every start and every end."""
    if planar:
        return np.linalg.norm(starts[:, None] - ends[None], axis=2)
    start, end = np.radians(starts)[:, None], np.radians(ends)[None]
    half = np.sin((start - end) / 2) ** 2
    haversine = half[..., 1] + np.cos(start[..., 1]) * np.cos(end[..., 1]) * half[..., 0]
    return 2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(haversine.clip(0, 1)))


@dataclass(frozen=True)
class Lanes:
    """Every lane of one leg, indexed by start and end."""

    km: np.ndarray
    tariff: np.ndarray
    allowed: np.ndarray
    tariffs: tuple[Tariff, ...]
    stated_hours: dict[tuple[int, int], float] = field(default_factory=dict)

    @cached_property
    def hours(self) -> np.ndarray:
        """NaN where they are not known."""
        speeds = [*(tariff.speed or np.nan for tariff in self.tariffs), np.nan, np.inf]
        hours = self.km / np.array(speeds)[self.tariff]  # MISSING and FREE count from the end
        for at, stated in self.stated_hours.items():
            hours[at] = stated
        return hours

    @cached_property
    def pooled(self) -> np.ndarray:
        """Whether each lane has a pooled tariff, which only matters on the trunk."""
        return np.array([*(tariff.pooled for tariff in self.tariffs), False, False])[self.tariff]

    @cached_property
    def in_co2(self) -> "Lanes":
        return replace(self, tariffs=tuple(tariff.in_co2() for tariff in self.tariffs))

    def cost(self, start: ArrayLike, end: ArrayLike, volume: ArrayLike) -> np.ndarray:
        """The price of each volume on its lane; infinite where it cannot travel."""
        starts, ends, volumes = np.broadcast_arrays(start, end, volume)
        lane = (starts * self.km.shape[1] + ends).ravel()
        loads, tariff = volumes.ravel(), self.tariff.ravel()[lane]
        cost = np.zeros(lane.shape)
        order = np.argsort(tariff, kind="stable")
        for group in np.split(order, np.flatnonzero(np.diff(tariff[order])) + 1):
            if group.size and (index := tariff[group[0]]) >= 0:
                cost[group] = self.tariffs[index].cost(loads[group], self.km.ravel()[lane[group]])
        cost[~self.allowed.ravel()[lane] & (loads > 0)] = np.inf
        return cost.reshape(volumes.shape)


@dataclass(frozen=True)
class Network:
    lanes: dict[Leg, Lanes]
    flows: np.ndarray  # the mean, where the plan is for the days
    days: Days | None
    loads: dict[Role, Loads]
    locked: dict[Role, np.ndarray]  # by office: a hub or NO_HUB
    dwell: np.ndarray  # hours by hub
    fixed: np.ndarray  # by hub, while it is open
    available: np.ndarray  # by hub: open or optional
    optional: np.ndarray
    home: dict[Role, np.ndarray]  # by hub: the office that must use it in this role, or NO_OFFICE
    today: dict[Role, np.ndarray]  # by office: its hub in `current`; NO_HUB for none, or no mail

    @cached_property
    def volume(self) -> dict[Role, np.ndarray]:
        """By office: all that it sends and receives in a period."""
        return {role: loads.mean[ALL_MAIL] for role, loads in self.loads.items()}

    @cached_property
    def capacity(self) -> dict[Role, np.ndarray]:
        """By hub, for all mail together; 0 when closed."""
        return {role: loads.capacity[ALL_MAIL] for role, loads in self.loads.items()}

    @property
    def overflow_price(self) -> np.ndarray:
        return self.loads["outbound"].overflow_price

    @property
    def always_open(self) -> np.ndarray:
        return self.available & ~self.optional

    @property
    def largest_flows(self) -> np.ndarray:
        return self.days.peak if self.days else self.flows

    @property
    def most_mail(self) -> float:
        """In any one period."""
        return float(self.days.totals.max() if self.days else self.flows.sum())

    def limit(self, role: Role) -> np.ndarray:
        """By hub: the load of all mail that no plan may pass."""
        return np.asarray(self.loads[role].limit[ALL_MAIL])

    def access_cost(
        self, role: Role, office: ArrayLike, hub: ArrayLike, co2: bool = False
    ) -> np.ndarray:
        """Collection for the outbound role, delivery for the inbound; in money or in kg of CO2e."""
        lanes, daily = self.lanes[ACCESS_LEG[role]], self.loads[role].volume[:, ALL_MAIL]
        offices, hubs = np.broadcast_arrays(office, hub)
        ends = (offices, hubs) if role == "outbound" else (hubs, offices)
        lanes, step = lanes.in_co2 if co2 else lanes, _PRICES_AT_ONCE // max(offices.size, 1) + 1
        parts = (daily[first : first + step, offices] for first in range(0, len(daily), step))
        return np.asarray(sum(lanes.cost(*ends, part).sum(0) for part in parts) / len(daily))

    def access_hours(self, role: Role) -> np.ndarray:
        """[office, hub]: the lane, and the time at the hub."""
        hours = self.lanes[ACCESS_LEG[role]].hours
        return (hours if role == "outbound" else hours.T) + self.dwell

    def usable(self, leg: Leg) -> np.ndarray:
        """The lanes that are allowed, between offices with mail and hubs with the role."""
        outbound, inbound = (self.capacity[role] > 0 for role in ROLES)
        starts = {"collection": self.volume["outbound"] > 0, "trunk": outbound}
        ends = {"delivery": self.volume["inbound"] > 0, "trunk": inbound}
        return np.outer(starts.get(leg, inbound), ends.get(leg, outbound)) & self.lanes[leg].allowed

    @cached_property
    def pools(self) -> bool:
        """Whether any trunk lane that can be used is priced on its pooled volume."""
        return bool((self.lanes["trunk"].pooled & self.usable("trunk")).any())


@lru_cache(maxsize=8)
def network_of(scenario: Scenario) -> Network:
    hubs = scenario.hubs
    available = np.array([hub.status != "closed" for hub in hubs])
    loads = loads_of(scenario)
    capacity = {role: loads[role].capacity[ALL_MAIL] for role in ROLES}
    volume = {role: loads[role].mean[ALL_MAIL] for role in ROLES}
    home = np.array([scenario.office_index.get(hub.home_office, NO_OFFICE) for hub in hubs])
    today = _hubs_named(scenario, scenario.current)
    return Network(
        lanes=_lanes(scenario),
        flows=scenario.planned_flows,
        days=days_of(scenario.planned_days) if scenario.planned_days else None,
        loads=loads,
        locked=_hubs_named(scenario, scenario.binding_locks),
        dwell=np.array([hub.dwell_hours for hub in hubs], float),
        fixed=np.array([hub.fixed_cost for hub in hubs], float),
        available=available,
        optional=np.array([hub.status == "optional" for hub in hubs]),
        home={
            r: np.where((capacity[r] > 0) & (volume[r][home] > 0), home, NO_OFFICE) for r in ROLES
        },
        today={role: np.where(volume[role] > 0, today[role], NO_HUB) for role in ROLES},
    )


def _hubs_named(scenario: Scenario, rows: Sequence[Assignment | Lock]) -> dict[Role, np.ndarray]:
    named = {role: np.full(len(scenario.offices), NO_HUB) for role in ROLES}
    for row in rows:
        for role in ROLES:
            if hub_id := row.hub(role):
                named[role][scenario.office_index[row.office]] = scenario.hub_index[hub_id]
    return named


def lane_ends(scenario: Scenario, leg: Leg) -> tuple[dict[str, int], dict[str, int]]:
    """The ids that may start and end a lane of this leg."""
    offices, hubs = scenario.office_index, scenario.hub_index
    return offices if leg == "collection" else hubs, offices if leg == "delivery" else hubs


def _lanes(scenario: Scenario) -> dict[Leg, Lanes]:
    offices, hubs = coordinates(scenario.offices), coordinates(scenario.hubs)
    access = distances(offices, hubs, scenario.planar) * scenario.settings.detour
    trunk = distances(hubs, hubs, scenario.planar) * scenario.settings.detour
    index_type = np.int16 if len(scenario.tariffs) < 2**15 else np.int32  # int16 sorts by radix
    lanes = {}
    for leg, km in zip(LEGS, (access, trunk, access.T.copy())):
        tariff = np.full(km.shape, scenario.tariff_index.get(leg, MISSING), index_type)
        if leg == "trunk":
            np.fill_diagonal(tariff, FREE)
        allowed, hours = np.ones(km.shape, bool), {}
        starts, ends = lane_ends(scenario, leg)
        for lane in scenario.lanes:
            if lane.leg == leg:
                at = starts[lane.start], ends[lane.end]
                allowed[at] = lane.allowed
                if lane.km is not None:
                    km[at] = lane.km
                if lane.hours is not None:
                    hours[at] = lane.hours
                if lane.tariff:
                    tariff[at] = scenario.tariff_index[lane.tariff]
        allowed &= km <= scenario.settings.max_km(leg)
        lanes[leg] = Lanes(km, tariff, allowed, scenario.tariffs, hours)
    return lanes
