"""What a plan's three legs take: money, CO2 and hours."""

from typing import NamedTuple

import numpy as np

from postscen.model.costs.lanes import Lanes
from postscen.model.costs.linehaul import DIRECT, over_lanes
from postscen.model.costs.network import NO_HUB, Network
from postscen.model.scenario import ROLES, Role

FLOWS_AT_ONCE = 100_000  # small enough to stay in the processor's cache


class Transport(NamedTuple):
    """In money, or in kg of CO2e."""

    access: dict[Role, np.ndarray]  # collection and delivery by office
    trunk: np.ndarray  # by origin and destination; a pooled lane is shared by volume
    onward: np.ndarray | None = None  # the part of `trunk` that follows a transfer

    @property
    def by_leg(self) -> dict[str, float]:
        collection, delivery = (float(self.access[role].sum()) for role in ROLES)
        return {"collection": collection, "trunk": float(self.trunk.sum()), "delivery": delivery}

    def by_lane(self, network: Network, hub: dict[Role, np.ndarray]) -> np.ndarray:
        """[start, end]: the trunk, on the lanes that really run."""
        via = network.routing.via
        by_pair = by_hub_pair(self.trunk, hub, len(via))
        if self.onward is None:
            return by_pair
        start, end = np.nonzero(via != DIRECT)
        onward = by_hub_pair(self.onward, hub, len(via))[start, end]
        on_lanes = np.where(via == DIRECT, by_pair, 0.0)
        with np.errstate(invalid="ignore"):  # where both are infinite
            first = np.nan_to_num(by_pair[start, end] - onward, posinf=np.inf)
        np.add.at(on_lanes, (start, via[start, end]), first)
        np.add.at(on_lanes, (via[start, end], end), onward)
        return on_lanes


def transport(network: Network, hub: dict[Role, np.ndarray], co2: bool = False) -> Transport:
    """`hub` is by office. Mail of an office that has NO_HUB takes nothing."""
    access, flows = {}, network.flows
    for role in ROLES:
        served, access[role] = np.flatnonzero(hub[role] != NO_HUB), np.zeros(len(flows))
        access[role][served] = network.access_cost(role, served, hub[role][served], co2)
    lanes = network.lanes["trunk"].in_co2 if co2 else network.lanes["trunk"]
    rates = _pooled_rates(lanes, network, hub) if lanes.pooled.any() else None
    parts = np.zeros((2 if network.has_transfers else 1, *flows.shape))
    # Each pass visits every tariff, so with very many of them fewer passes are quicker.
    step = max(FLOWS_AT_ONCE, 300 * len(lanes.tariffs)) // len(flows) + 1
    for first in range(0, len(flows), step):
        rows = slice(first, first + step)
        starts, ends = hub["outbound"][rows, None], hub["inbound"][None]
        carried = (starts != NO_HUB) & (ends != NO_HUB) & (flows[rows] > 0)
        for part, (start, end, used) in zip(parts, network.legs(starts.clip(0), ends.clip(0))):
            part[rows] = _leg_costs(lanes, network, rates, first, (start, end), carried & used)
    if network.has_transfers:
        return Transport(access, parts[0] + parts[1], parts[1])
    return Transport(access, parts[0])


def daily_pair_volume(network: Network, hub: dict[Role, np.ndarray]) -> np.ndarray:
    """[day, outbound hub, inbound hub]; one day where the plan is for the flows."""
    hubs = len(network.fixed)
    if not network.days:
        return by_hub_pair(network.flows, hub, hubs)[None]
    starts, ends = (hub[role] % (hubs + 1) for role in ROLES)  # the last is NO_HUB's
    sums = network.days.sums(starts[:, None] * (hubs + 1) + ends, (hubs + 1) ** 2)
    return sums.reshape(-1, hubs + 1, hubs + 1)[:, :hubs, :hubs]


def unpooled_trunk(
    lanes: Lanes, network: Network, pairs: tuple[np.ndarray, ...], ends: tuple[np.ndarray, ...]
) -> np.ndarray:
    """The price of the flows between these pairs of offices, each alone on one lane."""
    if not network.days:
        return lanes.cost(ends[0], ends[1], network.flows[pairs])
    tariff, cost = lanes.tariff[ends], np.zeros(len(pairs[0]))
    for number in np.flatnonzero(np.bincount(tariff[tariff >= 0])):
        on = tariff == number
        flat, per_km = network.days.mean_rates(lanes.tariffs[number])[:, pairs[0][on], pairs[1][on]]
        cost[on] = flat + per_km * lanes.km[ends[0][on], ends[1][on]]
    cost[~lanes.allowed[ends] & (network.flows[pairs] > 0)] = np.inf
    return cost


def by_hub_pair(per_flow: np.ndarray, hub: dict[Role, np.ndarray], hubs: int) -> np.ndarray:
    """Sums a value of each flow by its outbound and its inbound hub."""
    outbound, inbound = hub["outbound"], hub["inbound"]
    sums = np.zeros((hubs + 1, hubs + 1))  # the last row and column are NO_HUB's
    for start, row in zip(outbound, per_flow):
        sums[start] += np.bincount(inbound % (hubs + 1), row, hubs + 1)
    return sums[:hubs, :hubs]


def flow_hours(network: Network, hub: dict[Role, np.ndarray]) -> np.ndarray:
    """By origin and destination; NaN where a lane's time is not known, or an office has no hub."""
    offices = np.arange(len(hub["outbound"]))
    first, last = (
        np.where(hub[role] == NO_HUB, np.nan, network.access_hours(role)[offices, hub[role]])
        for role in ROLES
    )
    return first[:, None] + network.pair_hours[hub["outbound"]][:, hub["inbound"]] + last


def _pooled_rates(lanes: Lanes, network: Network, hub: dict[Role, np.ndarray]) -> np.ndarray:
    """[start, end]: what a unit pays on each pooled lane."""
    volume = over_lanes(daily_pair_volume(network, hub), network.routing.via) * lanes.pooled
    start, end = np.nonzero(volume.any(0))
    rates, daily = np.zeros(lanes.km.shape), volume[:, start, end]
    rates[start, end] = lanes.cost(start, end, daily).sum(0) / daily.sum(0)
    return rates


def _leg_costs(
    lanes: Lanes,
    network: Network,
    rates: np.ndarray | None,
    first: int,
    ends: tuple[np.ndarray, np.ndarray],
    carried: np.ndarray,
) -> np.ndarray:
    """For the origins from the `first` on: what each flow that is `carried` pays on one lane."""
    flows = network.flows[first : first + len(carried)]
    alone = carried if rates is None else carried & ~lanes.pooled[ends]
    if network.days or rates is not None:
        cost, (origins, destinations) = np.zeros(flows.shape), np.nonzero(alone)
        own_ends = tuple(np.broadcast_to(end, alone.shape)[alone] for end in ends)
        cost[alone] = unpooled_trunk(lanes, network, (origins + first, destinations), own_ends)
    else:
        cost = lanes.cost(*ends, np.where(alone, flows, 0.0))
    if rates is not None:
        cost += np.where(carried & ~alone, rates[ends], 0.0) * flows
    return cost
