"""What the mail from one hub to another would cost on each other way, with all else held."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise, product

import numpy as np

from postscen.analysis.case import Case
from postscen.analysis.trial import Trial
from postscen.model.costs.linehaul import DIRECT, USUAL, Misroutes, Routing
from postscen.model.costs.network import Network
from postscen.model.rules.linehaul import RoutesOnOffer

Lane = tuple[int, int]


@dataclass(frozen=True)
class Way:
    hubs: tuple[int, ...]  # two, or three with a transfer
    tariffs: tuple[str, ...]  # of its lanes
    hours: float
    extra_cost: float  # of the whole plan, as if no rule stopped it; infinite without a lane
    obstacles: tuple[str, ...]  # as sentences
    is_taken: bool  # by the plan


@dataclass(frozen=True, eq=False)
class _Rerouted(Trial):
    pair_volumes: np.ndarray  # the plan's own, as no office moves
    touched: np.ndarray  # [start, end]: the lanes of the old way and the new

    @cached_property
    def daily_pair_volume(self) -> np.ndarray:
        return self.pair_volumes

    @property
    def pooled_lanes(self) -> np.ndarray:
        return np.asarray(super().pooled_lanes & self.touched)


def ways_between(case: Case, start: int, end: int) -> list[Way]:
    """The two hubs differ and have mail, and the plan is priceable.

    The direct way and the plan's own come on every mode, which the lanes' other mail then takes
    too. Any other way keeps the modes of the lanes that run, and opens the rest on the best.
    """
    network, own, found = case.priced.network, case.way(start, end), list[Way]()
    stops = [hub for hub in np.flatnonzero(network.available).tolist() if hub not in (start, end)]
    for hubs in ([start, end], *([start, stop, end] for stop in stops)):
        is_listed_in_full = len(hubs) == 2 or hubs == own
        choices = [_offers(case, lane, is_listed_in_full) for lane in pairwise(hubs)]
        ways = [_way(case, hubs, offers) for offers in product(*choices)]
        best = min(ways, key=lambda way: (bool(way.obstacles), way.extra_cost))
        found += ways if is_listed_in_full else [best]
    return found


def _offers(case: Case, lane: Lane, may_change: bool) -> list[int]:
    network = case.priced.network
    if case.trunk_volume[lane] and not may_change:
        return [int(network.routing.offer[lane])]
    offers = enumerate(network.linehaul.offers)
    return [number for number, lanes in offers if number == USUAL or lanes.allowed[lane]]


def _way(case: Case, hubs: list[int], offers: tuple[int, ...]) -> Way:
    priced, pair, lanes = case.priced, (hubs[0], hubs[-1]), list(pairwise(hubs))
    old = priced.network.routing
    new = Routing(old.via.copy(), old.offer.copy())
    new.via[pair] = hubs[1] if len(hubs) == 3 else DIRECT
    for lane, offer in zip(lanes, offers):
        new.offer[lane] = offer
    network = _routed(priced.network, new)
    touched = np.zeros(old.via.shape, bool)
    for lane in (*lanes, *pairwise(case.way(*pair))):
        touched[lane] = True
    flows = _flows_concerned(case, pair, new.offer != old.offer)
    before, after = (
        _Rerouted(case.scenario, each, priced.hub, flows, priced.daily_pair_volume, touched)
        for each in (priced.network, network)
    )
    extra_cost = after.cost(priced.rules) - before.cost(priced.rules)
    obstacles = tuple(_obstacles(case, after, lanes, np.isinf(extra_cost)))
    tariffs = tuple(network.lanes["trunk"].names[lane] for lane in lanes)
    is_taken = all(np.array_equal(was, now) for was, now in zip(old, new))
    return Way(tuple(hubs), tariffs, network.pair_hours[pair], extra_cost, obstacles, is_taken)


def _routed(network: Network, routing: Routing) -> Network:
    lanes = network.lanes.copy()
    lanes["trunk"] = network.linehaul.lanes(routing.offer)
    return replace(network, lanes=lanes, routing=routing, misroutes=Misroutes({}, {}))


def _flows_concerned(case: Case, pair: Lane, switched: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The pair's own, and all that take a lane whose mode is switched."""
    network, hub = case.priced.network, case.priced.hub
    pairs = np.zeros(switched.shape, bool)
    for starts, ends, used in network.legs(*np.indices(switched.shape)):
        pairs |= switched[starts, ends] & used
    pairs[pair] = True
    senders = np.flatnonzero(np.isin(hub["outbound"], pairs.nonzero()[0]))
    receivers = np.flatnonzero(np.isin(hub["inbound"], pairs.nonzero()[1]))
    is_concerned = pairs[np.ix_(hub["outbound"][senders], hub["inbound"][receivers])]
    rows, columns = np.nonzero(is_concerned & (network.flows[np.ix_(senders, receivers)] > 0))
    return senders[rows], receivers[columns]


def _obstacles(case: Case, trial: Trial, lanes: list[Lane], is_stranded: bool) -> Iterator[str]:
    names, allowed = case.hub_names, trial.network.lanes["trunk"].allowed
    barred = [lane for lane in lanes if not allowed[lane]]
    yield from (f"No usable lane from {names[a]} to {names[b]}." for a, b in barred)
    if is_stranded and not barred:
        yield "A lane would pass its tariff's last band."
    if len(lanes) == 2 and not trial.network.linehaul.transfers[stop := lanes[0][1]]:
        yield f"{names[stop]} allows no transfers."
    for rule in case.priced.rules:
        if not isinstance(rule, RoutesOnOffer):  # which the lines above say more briefly
            yield from (text for text in rule.breaches(trial) if text not in case.priced.breaches)
