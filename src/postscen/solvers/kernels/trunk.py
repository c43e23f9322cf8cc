"""Trunk prices, eight flows at a time. `model.tariff` defines them, and a test holds the two equal.

Kernels see the problem from one side: s and i are its offices and hubs, t and j the other side's.
"""

from typing import Any, NamedTuple

import numpy as np
from numba import types
from numba.extending import overload

from postscen.solvers.kernels.jit import kernel, part
from postscen.solvers.kernels.simd import (
    HUGE,
    WIDTH,
    Vector,
    ceil,
    exp,
    if_less,
    load,
    minimum,
    spread,
    store,
)

TOP, FIXED, PER_KM, PER_UNIT, PER_UNIT_KM, EXPONENT, TRIPS_PER_UNIT, CARBON = range(8)
FEW_TARIFFS = 8  # up to here, each tariff is worked out once per flow rather than once per lane
BLOCKS_AT_ONCE = 8  # whose part of a table stays in the processor's cache


class Surcharges(NamedTuple):
    """What a flow pays for each unit beside its tariff. Kernels are compiled again for these."""

    late_cost: float
    spare: np.ndarray  # [s, i]: the hours of the promise that are left when its trunk starts
    hours: np.ndarray  # [i, j]
    last_hours: np.ndarray  # [j, t]: from the end of the trunk
    rate: np.ndarray  # [i, j]: the bound's price on a pooled lane
    extra: np.ndarray  # [i, j, s, t]: each flow's own on top of it; empty with no such prices
    row: np.ndarray  # [s]: its position in `extra`, which neighbours may share


class Trunk(NamedTuple):
    volume: np.ndarray  # [s, t], with t padded to whole vectors
    log_volume: np.ndarray  # the same array as `volume` when no band has an exponent
    has_mail: np.ndarray  # [s, t // 8]: the blocks of flows that are not all zero
    km: np.ndarray  # [i, j]
    tariff: np.ndarray  # [i, j]; a forbidden lane has a tariff with no bands
    first_band: np.ndarray  # by tariff, and one past the last
    bands: np.ndarray
    mean_rates: np.ndarray  # [tariff, flat or per km, s, t] over the days; empty for one period
    barred: float  # the price of a flow that cannot travel; above any feasible plan's cost
    surcharges: Surcharges | None = None


@part
def price(trunk: Trunk, tariff: int, km: float, s: int, t: int) -> Vector:
    """trips × (fixed + per_km × km) + b^exponent × (per_unit + per_unit_km × km)

    A carbon price that cannot go into these rates adds b × carbon × km.
    """
    volume, bands = load(trunk.volume, (s, t)), trunk.bands
    cost = spread(trunk.barred)
    band, first = np.uint64(trunk.first_band[tariff + 1]), np.uint64(trunk.first_band[tariff])
    if len(trunk.mean_rates) and band > first:
        flat = load(trunk.mean_rates, (tariff, 0, s, t))
        cost = if_less(flat, HUGE, flat + load(trunk.mean_rates, (tariff, 1, s, t)) * km, cost)
        band = first
    while band > first:
        band -= np.uint64(1)
        trips, units = spread(1.0), volume
        if bands[band, TRIPS_PER_UNIT] > 0:
            trips = ceil(volume * bands[band, TRIPS_PER_UNIT])
        if bands[band, EXPONENT] != 1:
            units = exp(load(trunk.log_volume, (s, t)) * bands[band, EXPONENT])
        inside = trips * (bands[band, FIXED] + bands[band, PER_KM] * km) + units * (
            bands[band, PER_UNIT] + bands[band, PER_UNIT_KM] * km
        )
        inside += volume * (bands[band, CARBON] * km)
        cost = if_less(bands[band, TOP], volume, cost, inside)
    return if_less(0.0, volume, cost, 0.0)


def surcharged(cost: Vector, trunk: Trunk, s: int, t: int, i: int, j: int) -> Vector:
    """Only for kernels. Without surcharges it compiles to nothing."""


@overload(surcharged, jit_options={"forceinline": True, "_nrt": False}, strict=False)
def _surcharged(cost: Any, trunk: Any, s: Any, t: Any, i: Any, j: Any) -> Any:
    if isinstance(trunk.types[-1], types.NoneType):
        return lambda cost, trunk, s, t, i, j: cost
    return lambda cost, trunk, s, t, i, j: cost + _surcharge(trunk, trunk.surcharges, s, t, i, j)


@part
def _surcharge(trunk: Trunk, more: Surcharges, s: int, t: int, i: int, j: int) -> Vector:
    rate = spread(0.0)
    if more.late_cost:
        spare = more.spare[s, i] - more.hours[i, j]
        rate = if_less(spare, load(more.last_hours, (j, t)), more.late_cost, 0.0)
    if len(more.extra):
        rate += load(more.extra, (i, j, more.row[s], t)) + more.rate[i, j]
    return rate * load(trunk.volume, (s, t))


@part
def prepare_rates(trunk: Trunk, s: int, t: int, rates: np.ndarray) -> None:
    if len(trunk.first_band) <= FEW_TARIFFS + 1:
        for tariff in range(len(trunk.first_band) - 1):
            flat = price(trunk, tariff, 0.0, s, t)
            store(rates, (tariff, 0), flat)
            store(rates, (tariff, WIDTH), (price(trunk, tariff, 1024.0, s, t) - flat) * (1 / 1024))


@part
def lane_cost(trunk: Trunk, s: int, t: int, i: int, j: int, rates: np.ndarray) -> Vector:
    """c(s, t…t+7, i, j), after `prepare_rates` for the same flows."""
    tariff, km = trunk.tariff[i, j], trunk.km[i, j]
    if len(trunk.first_band) <= FEW_TARIFFS + 1:
        cost = load(rates, (tariff, 0)) + load(rates, (tariff, WIDTH)) * km
    else:
        cost = price(trunk, tariff, km, s, t)
    return surcharged(cost, trunk, s, t, i, j)


@part
def _add_block(
    trunk: Trunk,
    s: int,
    block: int,
    hubs: np.ndarray,
    sign: float,
    reach: np.ndarray,
    table: np.ndarray,
    rates: np.ndarray,
) -> None:
    t = block * WIDTH
    prepare_rates(trunk, s, t, rates)
    for slot in range(1, reach[block, 0] + 1):
        j = reach[block, slot]
        best = spread(HUGE)
        for i in hubs:
            best = minimum(best, lane_cost(trunk, s, t, i, j, rates))
        store(table, (j, t), load(table, (j, t)) + best * sign)


@kernel
def add_trunk(
    trunk: Trunk,
    s: int,
    hubs: np.ndarray,
    sign: float,
    reach: np.ndarray,
    table: np.ndarray,
    rates: np.ndarray,
) -> None:
    """table[j, t] += sign × min over i in `hubs` of c(s, t, i, j), for the hubs j in reach of t.

    A row of `reach` holds a count and then the hubs that a block of eight offices may use.
    """
    for block in range(len(reach)):
        if trunk.has_mail[s, block]:
            _add_block(trunk, s, block, hubs, sign, reach, table, rates)


@kernel
def add_plan_trunks(
    trunk: Trunk,
    hubs: np.ndarray,
    reach: np.ndarray,
    table: np.ndarray,
    rates: np.ndarray,
    first: int,
    last: int,
) -> None:
    """`add_trunk` for each s at its hub, in the blocks from first to last."""
    for start in range(first, last, BLOCKS_AT_ONCE):
        for s in range(len(hubs)):
            for block in range(start, min(start + BLOCKS_AT_ONCE, last)):
                if trunk.has_mail[s, block]:
                    _add_block(trunk, s, block, hubs[s : s + 1], 1.0, reach, table, rates)
