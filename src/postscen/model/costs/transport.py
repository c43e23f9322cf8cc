"""What a plan's three legs take: money, CO2 and hours."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from postscen.model.costs.carried import FLOWS_AT_ONCE, Carried, SomeFlows
from postscen.model.costs.lanes import Lanes
from postscen.model.costs.linehaul import DIRECT, over_lanes
from postscen.model.costs.network import NO_HUB, Network
from postscen.model.scenario import ROLES, Role


@dataclass(frozen=True, eq=False)
class Transport:
    """In money, or in kg of CO2e."""

    access: dict[Role, np.ndarray]  # collection and delivery by office
    carried: Carried
    by_flow: np.ndarray  # the trunk of each of those; a pooled lane is shared by volume
    onward_by_flow: np.ndarray | None = None  # the part of it that follows a transfer

    @cached_property
    def trunk(self) -> np.ndarray:
        """By origin and destination, as is `onward`."""
        return self.carried.table(self.by_flow)

    @cached_property
    def onward(self) -> np.ndarray | None:
        return None if self.onward_by_flow is None else self.carried.table(self.onward_by_flow)

    @property
    def stranded(self) -> np.ndarray:
        """By office: whether some of its mail has no usable trunk."""
        offices = len(self.carried.flows)
        origins = self.carried.cells[np.isinf(self.by_flow)] // offices
        return np.bincount(origins, minlength=offices) > 0

    @property
    def by_leg(self) -> dict[str, float]:
        collection, delivery = (float(self.access[role].sum()) for role in ROLES)
        return {"collection": collection, "trunk": float(self.by_flow.sum()), "delivery": delivery}

    def by_lane(self, network: Network, hub: dict[Role, np.ndarray]) -> np.ndarray:
        """[start, end]: the trunk, on the lanes that really run."""
        via = network.routing.via
        by_pair = pair_sums(self.carried, hub, len(via), self.by_flow)
        if self.onward_by_flow is None:
            return by_pair
        start, end = np.nonzero(via != DIRECT)
        onward = pair_sums(self.carried, hub, len(via), self.onward_by_flow)[start, end]
        on_lanes = np.where(via == DIRECT, by_pair, 0.0)
        with np.errstate(invalid="ignore"):  # where both are infinite
            first = np.nan_to_num(by_pair[start, end] - onward, posinf=np.inf)
        np.add.at(on_lanes, (start, via[start, end]), first)
        np.add.at(on_lanes, (via[start, end], end), onward)
        return on_lanes


def transport(network: Network, hub: dict[Role, np.ndarray], co2: bool = False) -> Transport:
    """`hub` is by office. Mail of an office that has NO_HUB takes nothing."""
    access, offices = {}, len(network.flows)
    for role in ROLES:
        served, access[role] = np.flatnonzero(hub[role] != NO_HUB), np.zeros(offices)
        access[role][served] = network.access_cost(role, served, hub[role][served], co2)
    lanes = network.lanes["trunk"].in_co2 if co2 else network.lanes["trunk"]
    rates = _pooled_rates(lanes, network, hub) if lanes.pooled.any() else None
    carried = network.carried
    legs = np.zeros((2 if network.has_transfers else 1, len(carried)))
    # Each pass visits every tariff, so with very many of them fewer passes are quicker.
    for part in carried.parts(max(FLOWS_AT_ONCE, 300 * len(lanes.tariffs))):
        starts, ends = hub["outbound"][part.origins], hub["inbound"][part.destinations]
        is_served = (starts != NO_HUB) & (ends != NO_HUB)
        for leg, (start, end, used) in zip(legs, network.legs(starts.clip(0), ends.clip(0))):
            leg[part.at] = _leg_costs(lanes, network, rates, part, (start, end), is_served & used)
    if network.has_transfers:
        return Transport(access, carried, legs[0] + legs[1], legs[1])
    return Transport(access, carried, legs[0])


def daily_pair_volume(network: Network, hub: dict[Role, np.ndarray]) -> np.ndarray:
    """[day, outbound hub, inbound hub]; one day where the plan is for the flows."""
    hubs = len(network.fixed)
    if not network.days:
        return pair_sums(network.carried, hub, hubs)[None]
    starts, ends = (hub[role] % (hubs + 1) for role in ROLES)  # the last is NO_HUB's
    return network.days.sums_between(starts, ends, hubs + 1)[:, :hubs, :hubs]


def pair_sums(
    carried: Carried, hub: dict[Role, np.ndarray], hubs: int, values: np.ndarray | None = None
) -> np.ndarray:
    """`by_hub_pair` for the flows that exist: of a value for each, or else of their volumes."""
    starts, ends = (hub[role] % (hubs + 1) for role in ROLES)  # the last is NO_HUB's
    return carried.sums(starts, ends, hubs + 1, values)[:hubs, :hubs]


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
    first, last = _access_hours(network, hub)
    return first[:, None] + network.pair_hours[hub["outbound"]][:, hub["inbound"]] + last


def volume_later_than(network: Network, hub: dict[Role, np.ndarray], hours: float) -> float:
    (first, last), volume = _access_hours(network, hub), 0.0
    for _, origins, destinations, volumes in network.carried.parts():
        trunk = network.pair_hours[hub["outbound"][origins], hub["inbound"][destinations]]
        volume += float(volumes[first[origins] + trunk + last[destinations] > hours].sum())
    return volume


def _access_hours(network: Network, hub: dict[Role, np.ndarray]) -> list[np.ndarray]:
    offices = np.arange(len(hub["outbound"]))
    return [
        np.where(hub[role] == NO_HUB, np.nan, network.access_hours(role)[offices, hub[role]])
        for role in ROLES
    ]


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
    flows: SomeFlows,
    ends: tuple[np.ndarray, np.ndarray],
    on_leg: np.ndarray,
) -> np.ndarray:
    """What each of these flows pays on one lane, if it has this leg."""
    alone = on_leg if rates is None else on_leg & ~lanes.pooled[ends]
    if network.days or rates is not None:
        cost, pairs = np.zeros(len(alone)), (flows.origins[alone], flows.destinations[alone])
        cost[alone] = unpooled_trunk(lanes, network, pairs, (ends[0][alone], ends[1][alone]))
    else:
        cost = lanes.cost(*ends, np.where(alone, flows.volume, 0.0))
    if rates is not None:
        cost += np.where(on_leg & ~alone, rates[ends], 0.0) * flows.volume
    return cost
