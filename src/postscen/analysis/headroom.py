"""How much more mail a plan takes, spread evenly, before it meets a limit."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from postscen.analysis.case import Case
from postscen.model.scenario import ACCESS_LEG, ROLES, Leg


@dataclass(frozen=True)
class Limit:
    growth: float  # a fraction; below zero where the limit is passed already
    place: str  # a hub, or the two ends of a lane
    leg: Leg | None = None  # for a lane, whose limit is its tariff's last band
    is_soft: bool = False  # whether it may be passed at a price


def tightest_limits(case: Case) -> list[Limit]:
    """The first limit that the plan meets. If that is soft, the first hard one follows it."""
    limits = sorted([*_capacities(case), *_last_bands(case)], key=lambda limit: limit.growth)
    hard = [limit for limit in limits if not limit.is_soft]
    return limits[:1] + hard[:1] if limits and limits[0].is_soft else limits[:1]


def _capacities(case: Case) -> Iterator[Limit]:
    network = case.priced.network
    for role, load in case.priced.load.items():
        capacity, hard = network.capacity[role], network.limit(role)
        for hub in np.flatnonzero((load > 0) & np.isfinite(capacity)):
            growth = float(capacity[hub] / load[hub] - 1)
            yield Limit(growth, case.hub_names[hub], is_soft=bool(np.isinf(hard[hub])))


def _last_bands(case: Case) -> Iterator[Limit]:
    network, offices, hubs = case.priced.network, case.office_names, case.hub_names
    # The last two are for MISSING and FREE, which count from the end.
    ends = np.array([*(tariff.bands[-1].top for tariff in case.scenario.tariffs), np.inf, np.inf])
    if np.isinf(ends).all():
        return
    for role in ROLES:
        leg, served, lanes = ACCESS_LEG[role], case.served(role), case.access_lanes(role)
        use = network.volume[role][served] / ends[network.lanes[leg].tariff[lanes]]
        if use.any():
            office = served[use.argmax()]
            places = offices[office], hubs[case.priced.hub[role][office]]
            start, end = places if role == "outbound" else places[::-1]
            yield Limit(float(1 / use.max() - 1), f"{start} to {end}", leg)
    trunk = network.lanes["trunk"]
    largest = np.zeros(trunk.km.shape)
    origins, destinations = np.nonzero(case.scenario.flows)
    at = case.priced.hub["outbound"][origins], case.priced.hub["inbound"][destinations]
    np.maximum.at(largest, at, case.scenario.flows[origins, destinations])
    use = np.where(trunk.pooled, case.trunk_volume, largest) / ends[trunk.tariff]
    if use.any():
        first, second = divmod(int(use.argmax()), len(use))
        yield Limit(float(1 / use.max() - 1), f"{hubs[first]} to {hubs[second]}", "trunk")
