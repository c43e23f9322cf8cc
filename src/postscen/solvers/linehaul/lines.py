"""Lines a + b × V whose least is never above a pooled lane's price. No a or b is negative."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from postscen.model.tariff import SLACK, Tariff
from postscen.solvers.linehaul.arcs import trip_prices
from postscen.solvers.problem.trunk_tables import CarbonBand

_CHORDS = (1 / 256, 1 / 32, 1 / 6, 1.0)  # of a band's top, where its price is concave

Line = tuple[float, float]


def lines_under(tariff: Tariff, km: float, most: float) -> list[Line]:
    """For volumes up to `most`, from the steepest down."""
    found = _fleet_lines(tariff, km) if tariff.is_fleet else _band_lines(tariff, km, most)
    kept: list[Line] = []
    for intercept, slope in sorted(found):
        if not kept or slope < kept[-1][1]:
            kept.append((intercept, slope))
    return kept


def _fleet_lines(fleet: Tariff, km: float) -> Iterator[Line]:
    """Through the vehicles' full loads. A concave price that is nowhere above one vehicle's is
    nowhere above a mix's."""
    sizes = (vehicle.size * (1 + SLACK) for vehicle in fleet.vehicles)
    corners: list[tuple[float, float]] = []
    for size, price in sorted(zip(sizes, trip_prices(fleet, np.asarray(km)).tolist())):
        if not corners or price / size < corners[-1][1] / corners[-1][0]:
            corners = [*(corner for corner in corners if corner[1] < price), (size, price)]
    if len(corners) == 1:
        yield corners[0][1], 0.0
    for (small, cheap), (large, dear) in pairwise(corners):
        slope = (dear - cheap) / (large - small)
        yield max(cheap - slope * small, 0.0), slope


def _band_lines(tariff: Tariff, km: float, most: float) -> Iterator[Line]:
    """Each is valid within its own band, or a part of it."""
    low = 0.0
    for band in tariff.bands:
        trip, unit = band.fixed + band.per_km * km, band.per_unit + band.per_unit_km * km
        carbon = band.carbon * km if isinstance(band, CarbonBand) else 0.0
        trip *= max(float(band.trips(np.asarray(low))), 1.0)
        top, power = min(band.top, most) * (1 + SLACK), band.exponent
        if power >= 1:
            yield trip, unit * low ** (power - 1) + carbon
        ends = [low, *(top * part for part in _CHORDS if top * part > low)]
        for start, end in pairwise(ends) if power < 1 else ():
            slope = (end**power - start**power) / (end - start)
            yield trip + unit * max(start**power - slope * start, 0.0), unit * slope + carbon
        low = band.top
        if low >= most:
            return
