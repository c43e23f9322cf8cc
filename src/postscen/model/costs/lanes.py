"""The lanes of each leg as arrays, and the other tariffs on offer on the trunk."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from postscen.model.scenario import LEGS, Leg, Office, Scenario
from postscen.model.tariff import SLACK, Tariff

EARTH_RADIUS_KM = 6371.0088
FREE = -1  # in place of a tariff's index: the trunk from a hub to itself
MISSING = -2  # the lane's tariff is not defined, which validation reports if it matters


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
    """Every lane of one leg, indexed by start and end.

    `tariffs` starts with the scenario's own. Of a tariff with zones that is the nearest zone, and
    its further zones follow at the end under the same name.
    """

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
    def by_fleet(self) -> np.ndarray:
        return np.array([*(tariff.is_fleet for tariff in self.tariffs), False, False])[self.tariff]

    @cached_property
    def top(self) -> np.ndarray:
        """The end of each lane's last band."""
        return np.array([*(tariff.top for tariff in self.tariffs), np.inf, np.inf])[self.tariff]

    @cached_property
    def names(self) -> np.ndarray:
        """Of each lane's tariff; blank where it has none."""
        return np.array([*(tariff.name for tariff in self.tariffs), "", ""], object)[self.tariff]

    @cached_property
    def in_co2(self) -> "Lanes":
        return replace(self, tariffs=tuple(tariff.in_co2() for tariff in self.tariffs))

    def cost(self, start: ArrayLike, end: ArrayLike, volume: ArrayLike) -> np.ndarray:
        """The price of each volume on its lane; infinite where it cannot travel."""
        starts, ends, volumes = np.broadcast_arrays(start, end, volume)
        lane = (starts * self.km.shape[1] + ends).ravel()
        loads, tariff = volumes.ravel(), self.tariff.ravel()[lane]
        cost = np.zeros(lane.shape)
        for index, group in _by_tariff(tariff):
            if index >= 0:
                cost[group] = self.tariffs[index].cost(loads[group], self.km.ravel()[lane[group]])
        cost[~self.allowed.ravel()[lane] & (loads > 0)] = np.inf
        return cost.reshape(volumes.shape)


def _by_tariff(tariff: np.ndarray) -> list[tuple[int, np.ndarray | slice]]:
    """Each tariff in this list, and its positions."""
    if not tariff.size:
        return []
    if tariff.min() == tariff.max():
        return [(tariff[0], slice(None))]
    order = np.argsort(tariff, kind="stable")
    groups = np.split(order, np.flatnonzero(np.diff(tariff[order])) + 1)
    return [(tariff[group[0]], group) for group in groups]


def lane_ends(scenario: Scenario, leg: Leg) -> tuple[dict[str, int], dict[str, int]]:
    """The ids that may start and end a lane of this leg."""
    offices, hubs = scenario.office_index, scenario.hub_index
    return offices if leg == "collection" else hubs, offices if leg == "delivery" else hubs


def usual_lanes(scenario: Scenario) -> dict[Leg, Lanes]:
    offices, hubs = coordinates(scenario.offices), coordinates(scenario.hubs)
    access = distances(offices, hubs, scenario.planar) * scenario.settings.detour
    trunk = distances(hubs, hubs, scenario.planar) * scenario.settings.detour
    zoning, lanes = _Zoning(scenario), {}
    for leg, km in zip(LEGS, (access, trunk, access.T.copy())):
        tariff = np.full(km.shape, scenario.tariff_index.get(leg, MISSING), zoning.index_type)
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
        lanes[leg] = zoning.applied(Lanes(km, tariff, allowed, (), hours))
    return lanes


def mode_lanes(scenario: Scenario, usual: Lanes) -> tuple[Lanes, ...]:
    """Each trunk lane's first mode, its second, and so on. One that it lacks is not allowed."""
    zoning, index, hubs = _Zoning(scenario), scenario.hub_index, range(len(scenario.hubs))
    offered = defaultdict[tuple[int, int], dict[str, tuple[float | None, float | None]]](dict)
    for mode in sorted(scenario.modes, key=lambda mode: bool(mode.start)):  # a lane's own row wins
        every_lane = ((start, end) for start in hubs for end in hubs if start != end)
        for at in [(index[mode.start], index[mode.end])] if mode.start else every_lane:
            if mode.tariff != usual.names[at]:
                offered[at][mode.tariff] = mode.km, mode.hours
    layers = [
        Lanes(usual.km.copy(), np.full_like(usual.tariff, MISSING), usual.allowed & False, ())
        for _ in range(max(map(len, offered.values()), default=0))
    ]
    for at, modes in offered.items():
        for lanes, (name, (km, hours)) in zip(layers, modes.items()):
            lanes.tariff[at], lanes.allowed[at] = scenario.tariff_index[name], True
            if km is not None:
                lanes.km[at] = km
            if hours is not None:
                lanes.stated_hours[at] = hours
    return tuple(map(zoning.applied, layers))


class _Zoning:
    """Gives each lane its zone of a tariff, so that nothing further needs to know of zones."""

    def __init__(self, scenario: Scenario) -> None:
        price = scenario.settings.carbon_price
        self.tariffs = [tariff.at_carbon_price(price) for tariff in scenario.tariffs]
        self._zones: dict[int, tuple[list[float], list[int]]] = {}  # their ends and positions
        for number, tariff in enumerate(scenario.tariffs):
            if tariff.has_zones:
                (self.tariffs[number], *further), first = tariff.zones.values(), len(self.tariffs)
                self.tariffs += further
                self._zones[number] = [*tariff.zones], [number, *range(first, len(self.tariffs))]
        self.index_type = np.int16 if len(self.tariffs) < 2**15 else np.int32  # sorts by radix

    def applied(self, lanes: Lanes) -> Lanes:
        for number, (ends, positions) in self._zones.items():
            on = np.nonzero(lanes.tariff == number)
            zone = np.searchsorted(np.array(ends) * (1 + SLACK), lanes.km[on])
            lanes.tariff[on] = np.take(positions, zone, mode="clip")
            lanes.allowed[on] &= zone < len(ends)
        return replace(lanes, tariffs=tuple(self.tariffs))
