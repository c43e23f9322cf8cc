"""The ways that mail may take from hub to hub: direct, or through one of the stops.

Arrays are [outbound hub, inbound hub, way]. The first way is the direct one.
"""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from postscen.model.costs.lanes import FREE
from postscen.model.costs.linehaul import DIRECT, USUAL, Routing
from postscen.model.costs.network import network_of
from postscen.model.scenario import Scenario
from postscen.solvers.linehaul.arcs import Arcs


class Paths(NamedTuple):
    """Every way on every choice of arcs, in the order of their pairs of hubs."""

    pair: np.ndarray  # outbound hub × hubs + inbound hub
    via: np.ndarray
    first: np.ndarray  # an arc's position among the usable ones
    second: np.ndarray  # likewise; their count where the way is direct
    hours: np.ndarray


@dataclass(frozen=True, eq=False)
class Ways:
    arcs: Arcs
    via: np.ndarray  # by way: DIRECT or a hub
    allowed: np.ndarray
    dwell: np.ndarray  # by hub; 0 where lateness costs nothing

    @property
    def hub_count(self) -> int:
        return len(self.allowed)

    def rates(self, start: int) -> np.ndarray:
        """[inbound hub, way]: the least that a unit pays."""
        return self._sums(self._lane_rate, self._onward_rate, start)

    @cached_property
    def least_rate(self) -> np.ndarray:
        """By pair, as are the two that follow."""
        return np.array([self.rates(start).min(1) for start in range(self.hub_count)])

    @cached_property
    def least_hours(self) -> np.ndarray:
        hours = np.where(self.arcs.usable, self.arcs.hours, np.inf).min(0)
        onward = self._onward(hours, self.dwell)
        least = [self._sums(hours, onward, start).min(1) for start in range(self.hub_count)]
        return np.nan_to_num(least, posinf=0.0) * (1 - 1e-12)

    @cached_property
    def largest_flow(self) -> np.ndarray:
        top, stops = np.where(self.arcs.usable, self.arcs.top, 0.0).max(0), self.via[1:]
        largest, onward = np.where(self.allowed[..., 0], top, 0.0), top[stops].T
        for row, own, allowed in zip(top, largest, self.allowed):
            ends = own < row[stops].max(initial=0.0)  # the others cannot gain by a transfer
            through = np.minimum(row[stops], onward[ends])
            own[ends] = np.maximum(own[ends], through.max(1, initial=0, where=allowed[ends, 1:]))
        return largest

    @cached_property
    def is_settled(self) -> np.ndarray:
        """By pair: whether its mail can only go direct, on one arc."""
        has_one_arc = self.arcs.usable.sum(0) == 1
        return np.asarray(self.allowed[..., 0] & ~self.allowed[..., 1:].any(2) & has_one_arc)

    @cached_property
    def are_all_usual(self) -> bool:
        """Whether no plan needs a route, and no lane has a fleet."""
        network, arcs = self.arcs.network, self.arcs
        if arcs.by_fleet.any():
            return False
        is_usual = self.is_settled & arcs.usable[USUAL]
        is_barred = ~self.allowed.any(2) & ~network.lanes["trunk"].allowed
        return bool((is_usual | is_barred)[_pairs(arcs)].all())

    def fitted(self, routing: Routing | None = None) -> Routing:
        """With the plainest way or arc in place of any that cannot be used."""
        via, offer = routing or Routing.direct(self.hub_count)
        way = np.searchsorted(self.via, via).clip(max=len(self.via) - 1)
        is_allowed = np.take_along_axis(self.allowed, way[..., None], 2)[..., 0]
        is_allowed &= self.via[way] == via
        is_usable = np.take_along_axis(self.arcs.usable, offer[None], 0)[0]
        plainest = self.arcs.usable.argmax(0)
        return Routing(
            np.where(is_allowed, via, self._plainest), np.where(is_usable, offer, plainest)
        )

    @property
    def path_count(self) -> int:
        arcs, stops = self.arcs.usable.sum(0), self.via[1:]
        return sum(
            int(np.c_[row, row[stops] * arcs[stops].T].sum(where=allowed))
            for row, allowed in zip(arcs, self.allowed)
        )

    @cached_property
    def paths(self) -> Paths:
        usable, hours = self.arcs.usable, self.arcs.hours
        number = usable.cumsum().reshape(usable.shape) - 1
        offer, start, end = np.nonzero(usable & self.allowed[..., 0])
        nothing = np.full(len(start), usable.sum())
        at = offer, start, end
        parts = [(start, end, np.full(len(start), DIRECT), number[at], nothing, hours[at])]
        for way, stop in enumerate(self.via[1:], 1):
            joined = usable[:, None, :, stop, None] & usable[None, :, None, stop, :]
            first, second, start, end = np.nonzero(joined & self.allowed[..., way])
            inward, onward = (first, start, stop), (second, stop, end)
            whole = hours[inward] + (self.dwell[stop] + hours[onward])
            parts.append(
                (start, end, np.full(len(end), stop), number[inward], number[onward], whole)
            )
        start, end, *columns = map(np.concatenate, zip(*parts))
        pair = start * self.hub_count + end
        order = np.argsort(pair, kind="stable")
        return Paths(pair[order], *(column[order] for column in columns))

    @cached_property
    def _lane_rate(self) -> np.ndarray:
        return np.asarray(self.arcs.least_rate.min(0))

    @cached_property
    def _plainest(self) -> np.ndarray:
        is_direct, via = self.allowed[..., 0], np.full((self.hub_count,) * 2, DIRECT)
        for start in np.flatnonzero(~is_direct.all(1)).tolist():
            via[start] = self.via[self.rates(start).argmin(1)]
        return np.where(is_direct, DIRECT, via)

    @cached_property
    def _onward_rate(self) -> np.ndarray:
        return self._onward(self._lane_rate, self.arcs.network.linehaul.transfer_cost)

    def _onward(self, by_lane: np.ndarray, by_hub: np.ndarray) -> np.ndarray:
        """[inbound hub, way]: the stop and the lane after it; 0 for the direct way."""
        stops = self.via[1:]
        onward = np.zeros((self.hub_count, len(self.via)))
        onward[:, 1:] = by_hub[stops] + by_lane[stops].T
        return onward

    def _sums(self, by_lane: np.ndarray, onward: np.ndarray, start: int) -> np.ndarray:
        sums = by_lane[start, self.via] + onward
        sums[:, 0] = by_lane[start]
        sums[~self.allowed[start]] = np.inf
        return np.asarray(sums)


def ways_of(scenario: Scenario) -> Ways | None:
    """None where the solver for direct lanes has all that it needs."""
    if not (scenario.chooses_routes or network_of(scenario).has_trunk_fleet):
        return None
    ways = all_ways(scenario)
    return None if ways.are_all_usual else ways


@lru_cache(maxsize=2)
def all_ways(scenario: Scenario) -> Ways:
    arcs, hubs, index = Arcs.of(scenario), np.arange(len(scenario.hubs)), scenario.hub_index
    stops, runs = np.flatnonzero(arcs.network.linehaul.transfers), np.asarray(arcs.usable.any(0))
    between = runs & (hubs[:, None] != hubs)
    allowed, pairs = np.empty((len(hubs), len(hubs), 1 + len(stops)), bool), _pairs(arcs)
    allowed[..., 0], onward = runs & pairs, between[stops].T.copy()
    for start, own in enumerate(allowed):
        own[:, 1:] = between[start, stops] & onward & (pairs[start] & (hubs != start))[:, None]
    via, dwell = np.r_[DIRECT, stops], arcs.network.dwell * scenario.prices_lateness
    for lock in scenario.route_locks:
        allowed[index[lock.start], index[lock.end]] &= via == index.get(lock.via, DIRECT)
    may_close = arcs.network.optional & arcs.network.open_today
    for way, stop in enumerate(stops.tolist() if arcs.alone[USUAL].any() else (), 1):
        if not (scenario.counts_openings and may_close[stop]):  # a transfer may keep it open
            allowed[..., way] &= ~(allowed[..., 0] & _is_pointless(arcs, stop, dwell[stop]))
    return Ways(arcs, via, allowed, dwell)


def _pairs(arcs: Arcs) -> np.ndarray:
    capacity = arcs.network.capacity
    return np.outer(capacity["outbound"] > 0, capacity["inbound"] > 0)


def _is_pointless(arcs: Arcs, stop: int, dwell: float) -> np.ndarray:
    """By pair: each flow would pay the direct lane's tariff twice, over no less km or time."""
    is_plain = (arcs.usable.sum(0) == 1) & arcs.alone[USUAL]
    tariff, km, hours = np.where(is_plain, arcs.tariff[USUAL], FREE), arcs.km[0], arcs.hours[0]
    is_same = is_plain & (tariff[:, [stop]] == tariff) & (tariff[stop] == tariff)
    is_no_shorter = km[:, [stop]] + km[stop] >= km
    return np.asarray(is_same & is_no_shorter & (hours[:, [stop]] + dwell + hours[stop] >= hours))
