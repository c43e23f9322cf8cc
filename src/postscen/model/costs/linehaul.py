"""What is on offer between hubs, and the lanes and transfers that a plan's routes choose."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from postscen.model.costs.lanes import Lanes, mode_lanes
from postscen.model.routes import Route
from postscen.model.scenario import Scenario

DIRECT = -1  # in place of the hub that mail passes through
USUAL = 0  # the first offer of every lane


class Routing(NamedTuple):
    """Routes as arrays, by start and end."""

    via: np.ndarray
    offer: np.ndarray

    @classmethod
    def direct(cls, hubs: int) -> "Routing":
        return cls(np.full((hubs, hubs), DIRECT), np.full((hubs, hubs), USUAL))


class Misroutes(NamedTuple):
    """What routes name and the scenario lacks, by start and end. Such mail goes as usual."""

    via: dict[tuple[int, int], str]
    tariff: dict[tuple[int, int], str]


@dataclass(frozen=True)
class Linehaul:
    offers: tuple[Lanes, ...]  # the usual lanes, and then the modes
    transfer_cost: np.ndarray  # by hub; infinite where it passes nothing on
    transfer_capacity: np.ndarray  # likewise 0
    transfer_limit: np.ndarray  # the part of it that may be filled
    hub_ids: tuple[str, ...] = field(repr=False)

    @classmethod
    def of(cls, scenario: Scenario, usual: Lanes) -> "Linehaul":
        hubs = scenario.hubs
        cost = np.array([hub.transfer_cost if hub.transfers else np.inf for hub in hubs], float)
        room = [np.inf if hub.transfer_capacity is None else hub.transfer_capacity for hub in hubs]
        capacity = np.where(np.isfinite(cost), room, 0.0)
        offers = usual, *mode_lanes(scenario, usual)
        limit = capacity * scenario.settings.max_fill
        return cls(offers, cost, capacity, limit, tuple(hub.id for hub in hubs))

    @cached_property
    def transfers(self) -> np.ndarray:
        """By hub: whether it can pass mail on."""
        return np.isfinite(self.transfer_cost)

    def offer_of(self, at: tuple[int, int], tariff: str) -> int | None:
        for number, lanes in enumerate(self.offers):
            if lanes.names[at] == tariff:
                return number
        return None

    def read(self, routes: Iterable[Route]) -> tuple[Routing, Misroutes]:
        """A route whose own ends are not hubs has no mail, and is left out."""
        index = {hub: number for number, hub in enumerate(self.hub_ids)}
        routing, wrong = Routing.direct(len(index)), Misroutes({}, {})
        for route in routes:
            if route.start not in index or route.end not in index:
                continue
            at = index[route.start], index[route.end]
            if route.via in index and len({route.start, route.end, route.via}) == 3:
                routing.via[at] = index[route.via]
            elif route.via:
                wrong.via[at] = route.via
            if route.tariff and (offer := self.offer_of(at, route.tariff)) is not None:
                routing.offer[at] = offer
            elif route.tariff:
                wrong.tariff[at] = route.tariff
        return routing, wrong

    def routes(self, routing: Routing) -> tuple[Route, ...]:
        ids, found = self.hub_ids, []
        at = np.nonzero((routing.via != DIRECT) | (routing.offer != USUAL))
        for start, end, via, offer in np.c_[*at, routing.via[at], routing.offer[at]].tolist():
            tariff = self.offers[offer].names[start, end] if offer != USUAL else ""
            found.append(Route(ids[start], ids[end], ids[via] if via != DIRECT else "", tariff))
        return tuple(found)

    def lanes(self, offer: np.ndarray) -> Lanes:
        """The trunk with each lane on this offer."""
        usual = self.offers[USUAL]
        if not offer.any():
            return usual
        km, tariff, allowed = usual.km.copy(), usual.tariff.copy(), usual.allowed.copy()
        hours = {at: stated for at, stated in usual.stated_hours.items() if offer[at] == USUAL}
        for number, mode in enumerate(self.offers[1:], 1):
            on = offer == number
            km[on], tariff[on], allowed[on] = mode.km[on], mode.tariff[on], mode.allowed[on]
            hours |= {at: stated for at, stated in mode.stated_hours.items() if on[at]}
        return replace(usual, km=km, tariff=tariff, allowed=allowed, stated_hours=hours)


def over_lanes(by_pair: np.ndarray, via: np.ndarray) -> np.ndarray:
    """From volumes between pairs of hubs to those on lanes. Both are [day, start, end]."""
    start, end = np.nonzero(via != DIRECT)
    if not len(start):
        return by_pair
    stop, passing = via[start, end], by_pair[:, start, end].T
    on_lanes = np.where(via == DIRECT, by_pair, 0.0)
    np.add.at(on_lanes.transpose(1, 2, 0), (start, stop), passing)
    np.add.at(on_lanes.transpose(1, 2, 0), (stop, end), passing)
    return on_lanes


def passed_on(by_pair: np.ndarray, via: np.ndarray) -> np.ndarray:
    """Likewise, to what each hub passes on: [day, hub]."""
    start, end = np.nonzero(via != DIRECT)
    passing = np.zeros(by_pair.shape[:-1])
    np.add.at(passing.T, via[start, end], by_pair[:, start, end].T)
    return passing
