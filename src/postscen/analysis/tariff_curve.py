"""A tariff as a curve, and the places where it behaves oddly."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from postscen.analysis.case import Case
from postscen.analysis.tables import consignments, periods_of
from postscen.model import words
from postscen.model.costs.lanes import FREE
from postscen.model.costs.network import Network, network_of
from postscen.model.costs.transport import by_hub_pair
from postscen.model.scenario import LEGS, ROLES, Scenario
from postscen.model.tariff import SLACK, Band, Tariff

MOST_VEHICLE_STEPS = 100
ENOUGH_FOR_A_MEDIAN = 250_000


def priced_volumes(
    scenario: Scenario, name: str, case: Case | None, zone: int = 0
) -> tuple[np.ndarray, float]:
    """The volumes that one zone of a tariff prices and their middling km: in the plan if there is
    one, or else every volume on the legs that have a lane with it. Pooled lanes then get the
    volumes that they would have with every office at its nearest hub."""
    network = network_of(scenario)
    index, trunk = _position(network, name, zone), network.flows.ravel()
    if network.lanes["trunk"].tariffs[index].pooled and not case:
        nearest = {role: network.lanes["collection"].km.argmin(1) for role in ROLES}
        between_hubs = by_hub_pair(network.flows, nearest, len(scenario.hubs))
        trunk = between_hubs[network.lanes["trunk"].tariff != FREE]
    totals = network.volume["outbound"], trunk, network.volume["inbound"]
    volumes, offered, used = [np.zeros(0)], [np.zeros(0)], [np.zeros(0)]
    for leg, total in zip(LEGS, totals):
        offers = network.linehaul.offers if leg == "trunk" else [network.lanes[leg]]
        offered.append(np.concatenate([lanes.km[lanes.tariff == index] for lanes in offers]))
        if not offered[-1].size:
            continue
        if case:
            volume, tariff, km, _ = consignments(case, leg)
            volumes.append(volume[tariff == index])
            used.append(km[tariff == index])
        else:
            volumes.append(total[total > 0])
    km = np.concatenate(used if len(np.concatenate(used)) else offered)
    km = km[:: len(km) // ENOUGH_FOR_A_MEDIAN + 1]
    return np.concatenate(volumes), float(np.median(km[km > 0])) if km.any() else 100.0


def _position(network: Network, name: str, zone: int) -> int:
    """In the lanes' tariffs, where each zone is one."""
    tariffs = network.lanes["trunk"].tariffs
    return [number for number, tariff in enumerate(tariffs) if tariff.name == name][zone]


def zone_at(tariff: Tariff, km: float) -> Tariff | None:
    return next((zone for reach, zone in tariff.zones.items() if km <= reach * (1 + SLACK)), None)


def curve_pieces(tariff: Tariff, km: float, most: float) -> list[tuple[np.ndarray, np.ndarray]]:
    """Volumes and costs up to `most`, in a piece for each stretch without a jump."""
    pieces, low, zone = [], 0.0, zone_at(tariff, km)
    for band in zone.bands if zone else ():
        if (high := min(band.top, most)) <= low:
            continue
        edges, size = [low, high], band.vehicle_size
        if size and (high - low) / size <= MOST_VEHICLE_STEPS:
            edges[1:1] = [
                v for v in np.arange(low // size + 1, high // size + 1) * size if v < high
            ]
        for start, end in pairwise(edges):
            volumes = np.linspace(start + (end - start) * 1e-5, end, 30 if len(edges) < 5 else 2)
            pieces.append((volumes, tariff.cost(volumes, km)))
        low = high
    return pieces


def costs_by_breakpoint(
    case: Case, tariff: Tariff, stops: Sequence[Sequence[float]], zone: int = 0
) -> list[list[float]]:
    """For each breakpoint, the plan's cost with it alone at each of its stops. These rise, and
    lie between its neighbours. Only the consignments that change band are priced again.

    `tariff` has the bands of that zone alone."""
    index, parts = _position(case.priced.network, tariff.name, zone), []
    for leg in LEGS:
        if (case.priced.network.lanes[leg].tariff == index).any():
            volume, tariffs, km, _ = consignments(case, leg)
            parts.append(np.stack([volume[tariffs == index], km[tariffs == index]]))
    volumes, kms = np.concatenate([np.zeros((2, 0)), *parts], axis=1)
    bands, per_kg = tariff.band_of(volumes), case.settings.carbon_price / 1000

    def cost_in(band: Band, chosen: np.ndarray) -> np.ndarray:
        alone = Tariff("", (replace(band, up_to=None),))
        cost = alone.cost(volumes[chosen], kms[chosen])
        return cost + per_kg * alone.in_co2().cost(volumes[chosen], kms[chosen]) if per_kg else cost

    costs = []
    for position, tops in enumerate(stops):
        near = (bands == position) | (bands == position + 1)
        lower, upper = tariff.bands[position : position + 2]
        extra = (cost_in(lower, near) - cost_in(upper, near)) / periods_of(case)
        first_stop = np.searchsorted(np.array(tops) * (1 + SLACK), volumes[near])
        at_stops = np.bincount(first_stop, extra, len(tops) + 1).cumsum()[:-1]
        costs.append((case.cost + at_stops - extra[bands[near] == position].sum()).tolist())
    return costs


def oddities(scenario: Scenario, tariff: Tariff, km: float, volumes: np.ndarray) -> list[str]:
    found, settings = [], scenario.settings
    for band in tariff.bands[:-1]:
        at, above = tariff.cost([band.top, band.top * (1 + 10 * SLACK)], km)
        if above < at * (1 - 1e-6):
            found.append(
                f"Sending more costs less: just over {settings.volume(band.top)} the price falls "
                f"from {words.number(at)} to {settings.money(above)}."
            )
    if beyond := int((tariff.band_of(volumes) == len(tariff.bands)).sum()):
        found.append(
            f"Past the last band: {words.count(beyond, 'consignment')} of over "
            f"{settings.volume(tariff.bands[-1].top)} cannot use a lane with this tariff."
        )
    return found
