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


def transport(
    network: Network, flows: np.ndarray, hub: dict[Role, np.ndarray], co2: bool = False
) -> Transport:
    """`hub` is by office. Mail of an office that has NO_HUB takes nothing."""
    access = {}
    for role in ROLES:
        served, access[role] = np.flatnonzero(hub[role] != NO_HUB), np.zeros(len(flows))
        access[role][served] = network.access_cost(role, served, hub[role][served], co2)
    lanes = network.lanes["trunk"]
    return Transport(access, _trunk(lanes.in_co2 if co2 else lanes, flows, hub))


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
