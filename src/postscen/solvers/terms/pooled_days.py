"""A pooled lane's mean price over many days, as a function of its mean volume.

Tables of bands are [i, band, field, j], as `Pooling.bands` has them.
"""

import numpy as np

from postscen.model.costs.lanes import Lanes
from postscen.solvers.kernels.pooled_lanes import (
    CARBON,
    EXPONENT,
    FIELDS,
    TOP,
    TRIP,
    TRIPS_PER_UNIT,
    UNIT,
)
from postscen.solvers.kernels.simd import HUGE

PIECES = 8
_VOLUMES_TRIED = 200
_DAYS_SAMPLED = 48


def smooth_bands(lanes: Lanes, daily: np.ndarray, most: float) -> np.ndarray:
    """An estimate in straight pieces, for searches. `daily` has sample lanes' volumes by day, and
    `most` is the largest mean volume."""
    factors = (daily / daily.mean(0)).ravel()
    factors = np.quantile(factors, (np.arange(_DAYS_SAMPLED) + 0.5) / _DAYS_SAMPLED)
    factors /= factors.mean()
    peak = float(np.median((daily / daily.mean(0)).max(0)))
    hubs, pooled = len(lanes.km), lanes.pooled & lanes.allowed
    table = np.zeros((hubs, hubs, PIECES, FIELDS))
    table[..., TOP], table[..., EXPONENT] = HUGE, 1.0
    for number in np.unique(lanes.tariff[pooled]):
        tariff, on = lanes.tariffs[number], pooled & (lanes.tariff == number)
        top = tariff.bands[-1].top
        largest = min(most, top / peak)
        volumes = np.geomspace(largest * 1e-4, largest, _VOLUMES_TRIED)
        loads = np.minimum(np.outer(volumes, factors), top)
        knots = _knots(volumes, tariff.cost(loads, np.median(lanes.km[on])).mean(1))
        prices = tariff.cost(loads[knots], lanes.km[on][:, None, None]).mean(2)
        slope = np.diff(prices) / np.diff(volumes[knots])
        table[on, :, UNIT], table[on, :, TRIP] = slope, prices[:, :-1] - slope * volumes[knots[:-1]]
        table[on, :, TOP] = np.r_[volumes[knots[1:-1]], min(top / peak, HUGE)]
    return np.ascontiguousarray(table.transpose(0, 2, 3, 1))


def _knots(volumes: np.ndarray, prices: np.ndarray) -> list[int]:
    """Adds one at a time, where the straight pieces are furthest off."""
    knots = [0, len(volumes) - 1]
    while len(knots) <= PIECES:
        error = np.abs(np.interp(volumes, volumes[knots], prices[knots]) - prices)
        error /= np.sqrt(prices + 1e-300)
        error[knots] = -1
        knots = sorted([*knots, int(error.argmax())])
    return knots


def bounding_bands(bands: np.ndarray, least_share: float, peak: float) -> np.ndarray:
    """Formulas whose least is never above the mean price, whichever band each day falls in.

    A lane that carries anything does so on at least `least_share` of the days, and never more than
    `peak` times its mean. A concave price g then has a mean of at least g(peak × mean) / peak.
    """
    bands = bands.copy()
    top, trip, unit, per_unit, power, linear = (
        bands[:, :, field] for field in (TOP, TRIP, UNIT, TRIPS_PER_UNIT, EXPONENT, CARBON)
    )
    low = np.concatenate([np.zeros_like(top[:, :1]), top[:, :-1]], axis=1)
    is_single = (top == top[:, :1]).all(1, keepdims=True)
    low[low == top] = 0.0  # a lane with fewer bands repeats its last
    linear += np.where(power > 1, unit * np.where(power > 1, low, 1) ** (power - 1), 0.0)
    unit *= np.where(power > 1, 0.0, peak ** (power - 1))
    np.minimum(power, 1.0, out=power)
    linear += np.where(is_single, 0.0, trip * per_unit)
    trip *= np.where(per_unit > 0, is_single, np.where(is_single, least_share, 1 / peak))
    per_unit *= is_single
    return bands
