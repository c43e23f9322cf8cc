"""The price of pooled lanes, eight lanes of one hub at a time."""

import numpy as np

from postscen.solvers.kernels.jit import part
from postscen.solvers.kernels.simd import Vector, ceil, exp, if_less, load, log, maximum

TOP, TRIP, UNIT, TRIPS_PER_UNIT, EXPONENT, CARBON, FIELDS = range(7)


@part
def pooled_price(
    bands: np.ndarray, side: int, hub: int, first: int, volume: Vector, barred: float, powers: bool
) -> Vector:
    """`bands` is by side, hub, band, field and other hub. Past its last band a lane's price rises
    from `barred`, so that a search can find its way back."""
    last = bands.shape[2] - 1
    cost = volume / maximum(load(bands, (side, hub, last, TOP, first)), 1e-9) * barred
    for band in range(last, -1, -1):
        trips = maximum(ceil(volume * load(bands, (side, hub, band, TRIPS_PER_UNIT, first))), 1.0)
        inside, units = trips * load(bands, (side, hub, band, TRIP, first)), volume
        if powers:
            units = exp(
                log(maximum(volume, 1e-300)) * load(bands, (side, hub, band, EXPONENT, first))
            )
            inside += volume * load(bands, (side, hub, band, CARBON, first))
        inside += units * load(bands, (side, hub, band, UNIT, first))
        cost = if_less(load(bands, (side, hub, band, TOP, first)), volume, cost, inside)
    return cost
