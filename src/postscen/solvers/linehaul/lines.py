"""Lines a + b × V whose least is never above a pooled lane's price. No a or b is negative."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from postscen.model.tariff import SLACK, Band, Tariff
from postscen.solvers.linehaul.arcs import trip_prices
from postscen.solvers.problem.trunk_tables import CarbonBand

_CHORDS = (1 / 256, 1 / 32, 1 / 6)  # of a band's top, where its price is concave
_CLEARLY = 1 - 1e-6

Line = tuple[float, float]
Point = tuple[float, float]  # a volume and its price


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
    corners = _corners(list(zip(sizes, trip_prices(fleet, np.asarray(km)).tolist())))
    if len(corners) == 1:
        yield corners[0][1], 0.0
    for (small, cheap), (large, dear) in pairwise(corners):
        slope = (dear - cheap) / (large - small)
        yield max(cheap - slope * small, 0.0), slope


def _corners(points: list[Point]) -> list[Point]:
    """The loads that are cheaper for a unit than any smaller one, and in all than any larger."""
    corners: list[Point] = []
    for volume, price in sorted(points):
        if volume > 0 and (
            not corners or price / volume < corners[-1][1] / corners[-1][0] * _CLEARLY
        ):
            corners = [*(corner for corner in corners if corner[1] < price), (volume, price)]
    return corners


def _band_lines(tariff: Tariff, km: float, most: float) -> Iterator[Line]:
    """From one corner to the next, each lowered until it is valid there."""
    points = [
        point for band, low in _bands_within(tariff, most) for point in _points(band, low, km, most)
    ]
    if not (corners := _corners(points)):
        yield 0.0, 0.0
        return
    slope, last = 0.0, corners[-1][0]
    for (small, cheap), (large, dear) in reversed(list(pairwise([points[0], *corners]))):
        slope = max(slope, (dear - cheap) / (large - small))
        within = [(v, p) for v, p in points if small <= v and (v <= large or large == last)]
        intercept = min(price - slope * volume for volume, price in within)
        if intercept >= 0:
            yield intercept, slope
        else:
            yield 0.0, min(price / volume for volume, price in within if volume > 0)


def _bands_within(tariff: Tariff, most: float) -> Iterator[tuple[Band, float]]:
    """Each with the volume at which it starts."""
    low = 0.0
    for band in tariff.bands:
        yield band, low
        if (low := band.top) >= most * (1 + SLACK):
            return


def _points(band: Band, low: float, km: float, most: float) -> Iterator[Point]:
    """Straight lines from each to the next are never above the band's price."""
    trip, unit = band.fixed + band.per_km * km, band.per_unit + band.per_unit_km * km
    carbon = band.carbon * km if isinstance(band, CarbonBand) else 0.0
    top, power = min(band.top, most) * (1 + SLACK), band.exponent
    fewest_trips = max(float(band.trips(np.asarray(low))), 1.0)
    size = (band.vehicle_size or np.inf) * (1 + SLACK)
    bends = [fewest_trips * size, *(top * part for part in _CHORDS if power < 1)]
    for volume in (low, *sorted(bend for bend in bends if low < bend < top), top):
        units = volume**power if power <= 1 else volume * low ** (power - 1)
        yield volume, trip * max(fewest_trips, volume / size) + unit * units + carbon * volume
