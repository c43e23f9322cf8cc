"""What a plan's three legs take: money, CO2 and hours."""

from typing import NamedTuple

import numpy as np

from postscen.model.costs.network import NO_HUB, Lanes, Network
from postscen.model.scenario import ROLES, Role

FLOWS_AT_ONCE = 100_000  # small enough to stay in the processor's cache


class Transport(NamedTuple):
    """In money, or in kg of CO2e."""

    access: dict[Role, np.ndarray]  # collection and delivery by office
    trunk: np.ndarray  # by origin and destination; a pooled lane is shared by volume

    @property
    def by_leg(self) -> dict[str, float]:
        collection, delivery = (float(self.access[role].sum()) for role in ROLES)
        return {"collection": collection, "trunk": float(self.trunk.sum()), "delivery": delivery}


def transport(network: Network, hub: dict[Role, np.ndarray], co2: bool = False) -> Transport:
    """`hub` is by office. Mail of an office that has NO_HUB takes nothing."""
    access, flows = {}, network.flows
    for role in ROLES:
        served, access[role] = np.flatnonzero(hub[role] != NO_HUB), np.zeros(len(flows))
        access[role][served] = network.access_cost(role, served, hub[role][served], co2)
    lanes = network.lanes["trunk"].in_co2 if co2 else network.lanes["trunk"]
    if network.days:
        return Transport(access, _trunk_over_days(lanes, network, hub))
    return Transport(access, _trunk(lanes, flows, hub))


def daily_trunk_volume(network: Network, hub: dict[Role, np.ndarray]) -> np.ndarray:
    """[day, start, end]; one day where the plan is for the flows."""
    hubs = len(network.fixed)
    if not network.days:
        return by_trunk_lane(network.flows, hub, hubs)[None]
    starts, ends = (hub[role] % (hubs + 1) for role in ROLES)  # the last is NO_HUB's
    sums = network.days.sums(starts[:, None] * (hubs + 1) + ends, (hubs + 1) ** 2)
    return sums.reshape(-1, hubs + 1, hubs + 1)[:, :hubs, :hubs]


def unpooled_trunk(
    lanes: Lanes, network: Network, pairs: tuple[np.ndarray, ...], ends: tuple[np.ndarray, ...]
) -> np.ndarray:
    """The price of the flows between these pairs of offices, each alone between its two hubs."""
    if not network.days:
        return lanes.cost(ends[0], ends[1], network.flows[pairs])
    tariff, cost = lanes.tariff[ends], np.zeros(len(pairs[0]))
    for number in np.flatnonzero(np.bincount(tariff[tariff >= 0])):
        on = tariff == number
        flat, per_km = network.days.mean_rates(lanes.tariffs[number])[:, pairs[0][on], pairs[1][on]]
        cost[on] = flat + per_km * lanes.km[ends[0][on], ends[1][on]]
    cost[~lanes.allowed[ends] & (network.flows[pairs] > 0)] = np.inf
    return cost


def by_trunk_lane(per_flow: np.ndarray, hub: dict[Role, np.ndarray], hubs: int) -> np.ndarray:
    """Sums a value of each flow over the lanes from hub to hub."""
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
    return first[:, None] + network.lanes["trunk"].hours[hub["outbound"]][:, hub["inbound"]] + last


def _trunk(lanes: Lanes, all_flows: np.ndarray, hub: dict[Role, np.ndarray]) -> np.ndarray:
    trunk, rates = np.zeros(all_flows.shape), None
    if lanes.pooled.any():
        volume, ends = by_trunk_lane(all_flows, hub, len(lanes.km)), np.arange(len(lanes.km))
        rates = lanes.cost(ends[:, None], ends, volume * lanes.pooled) / np.where(volume, volume, 1)
    # Each pass visits every tariff, so with very many of them fewer passes are quicker.
    step = max(FLOWS_AT_ONCE, 300 * len(lanes.tariffs)) // len(trunk) + 1
    for first in range(0, len(trunk), step):
        rows = slice(first, first + step)
        start, end = hub["outbound"][rows, None], hub["inbound"][None]
        flows = np.where((start != NO_HUB) & (end != NO_HUB), all_flows[rows], 0.0)
        if rates is None:
            trunk[rows] = lanes.cost(start.clip(0), end.clip(0), flows)
        else:
            shared = lanes.pooled[start, end] & (flows > 0)
            alone = lanes.cost(start.clip(0), end.clip(0), np.where(shared, 0.0, flows))
            trunk[rows] = alone + np.where(shared, rates[start, end], 0.0) * flows
    return trunk


def _trunk_over_days(lanes: Lanes, network: Network, hub: dict[Role, np.ndarray]) -> np.ndarray:
    served = np.outer(*(hub[role] != NO_HUB for role in ROLES))
    origins, destinations = np.nonzero(served & (network.flows > 0))
    starts, ends = hub["outbound"][origins], hub["inbound"][destinations]
    trunk, alone = np.zeros(served.shape), ~lanes.pooled[starts, ends]
    pairs = origins[alone], destinations[alone]
    trunk[pairs] = unpooled_trunk(lanes, network, pairs, (starts[alone], ends[alone]))
    if not alone.all():
        volume, hubs = daily_trunk_volume(network, hub) * lanes.pooled, np.arange(len(lanes.km))
        carried = volume.sum(0)
        rates = lanes.cost(hubs[:, None], hubs, volume).sum(0) / np.where(carried, carried, 1)
        pairs = origins[~alone], destinations[~alone]
        trunk[pairs] = rates[starts[~alone], ends[~alone]] * network.flows[pairs]
    return trunk
