"""What each leg of a plan prices by itself, and the bands, zones and vehicles that it falls in."""

from collections.abc import Iterator

import numpy as np

from postscen.analysis.case import Case
from postscen.analysis.running_lanes import RunningLanes
from postscen.model import words
from postscen.model.scenario import LEGS, ROLES, Leg
from postscen.model.tariff import SLACK, Tariff


def consignments(case: Case, leg: Leg) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    """The volume, tariff, km and cost of everything that a leg prices by itself. The tariff is a
    position in the leg's `Lanes.tariffs`.

    A plan for the days lists those of every day, and mail with a transfer counts on both lanes.
    """
    running, lanes = RunningLanes(case, leg), case.priced.network.lanes[leg]
    day, lane = np.nonzero(running.daily * running.pooled)
    volume, starts, ends = running.daily[day, lane], running.at[0][lane], running.at[1][lane]
    parts = [] if running.pooled.all() else list(_travelling_alone(case))
    parts.append((volume, starts, ends, lanes.cost(starts, ends, volume)))
    volume, starts, ends, cost = map(np.concatenate, zip(*parts))
    return volume, lanes.tariff[starts, ends], lanes.km[starts, ends], cost


def _travelling_alone(case: Case) -> Iterator[tuple[np.ndarray, ...]]:
    """The volume, start, end and cost of each flow on a trunk lane that is not pooled."""
    priced, network, lanes = case.priced, case.priced.network, case.priced.network.lanes["trunk"]
    if network.days:
        _, cell, volume = network.days.history.consignments
    else:
        cell = np.flatnonzero(network.flows)
        volume = network.flows.ravel()[cell]
    offices = divmod(cell, len(network.flows))
    hubs = (priced.hub[role][at] for role, at in zip(ROLES, offices))
    for starts, ends, used in network.legs(*hubs):
        alone = used & ~lanes.pooled[starts, ends]
        on = starts[alone], ends[alone]
        if network.days or network.has_transfers:
            yield volume[alone], *on, lanes.cost(*on, volume[alone])
        else:  # pricing millions of flows again would take a second
            yield volume[alone], *on, priced.trunk.ravel()[cell[alone]]


def periods_of(case: Case) -> int:
    return case.priced.network.days.count if case.priced.network.days else 1


def band_rows(case: Case) -> list[tuple[object, ...]]:
    """The leg, tariff and name of each band in use, and its consignments, volume and cost."""
    rows: list[tuple[object, ...]] = []
    for leg in LEGS:
        volume, tariffs, km, cost = consignments(case, leg)
        for index in np.unique(tariffs[tariffs >= 0]):
            tariff, on = case.priced.network.lanes[leg].tariffs[index], tariffs == index
            if tariff.is_fleet:
                names = [vehicle.name for vehicle in tariff.vehicles]
                sums = _by_vehicle(tariff, volume[on], km[on])
            else:
                band, zone = tariff.band_of(volume[on]), _zone_name(case, tariff, km[on][0])
                unit = case.settings.unit_name
                names = [band_name(tariff, at, unit) + zone for at in range(band.max() + 1)]
                sums = [np.bincount(band, weights) for weights in (None, volume[on], cost[on])]
            if periods_of(case) > 1:
                sums = [part / periods_of(case) for part in sums]
            rows += [(leg, tariff.name, *row) for row in zip(names, *sums) if row[1]]
    return rows


def _by_vehicle(fleet: Tariff, volume: np.ndarray, km: np.ndarray) -> list[np.ndarray]:
    """Trips, volume and cost. The vehicles of a mix share its load by their sizes."""
    size, fixed, per_km = np.array([(v.size, v.fixed, v.per_km) for v in fleet.vehicles]).T
    trips = fleet.mix(volume, km)
    carried = trips * size * (volume / (trips @ size))[:, None]
    return [trips.sum(0), carried.sum(0), (trips * (fixed + per_km * km[:, None])).sum(0)]


def _zone_name(case: Case, zone: Tariff, km: float) -> str:
    """What follows the name of a band, given the length of a lane in its zone."""
    whole = case.scenario.tariffs[case.scenario.tariff_index[zone.name]]
    if not whole.has_zones:
        return ""
    ends = [0.0, *whole.zones, np.inf]
    position = int(np.searchsorted(np.array(ends[1:]) * (1 + SLACK), km))
    return f", {_span(ends[position], ends[position + 1], 'km')}"


def band_name(tariff: Tariff, position: int, unit: str) -> str:
    tops = [0.0, *(band.top for band in tariff.bands), np.inf]
    low, high = tops[position : position + 2]
    return _span(low, high, unit) if low or np.isfinite(high) else "any volume"


def _span(low: float, high: float, unit: str) -> str:
    if np.isinf(high):
        return f"over {words.exact(low)} {unit}"
    return f"{words.exact(low) + ' to' if low else 'up to'} {words.exact(high)} {unit}"
