"""Each hub's capacity as a 0/1 knapsack, by dynamic programming over bins of the room left.

A proof rounds volumes down to bins, which only adds packings, so bounds stay valid.
`ahead[r]` is the best value of the offices still to come within r bins, and `behind[r]` that of
the offices already passed which leave exactly r. A temperature above 0 makes the minima soft.

A hub that may overflow charges a `fee` for each bin beyond its room, and then has 0 bins left.
"""

import math

import numpy as np

from postscen.solvers.kernels.jit import kernel, part
from postscen.solvers.kernels.simd import (
    HUGE,
    WIDTH,
    Vector,
    if_less,
    least,
    load,
    maximum,
    minimum,
    rough_decay,
    spread,
    store,
    total,
)

_REACH = 6 * 2 * math.log(2)
_PLACES = np.arange(float(WIDTH))


@part
def _soft_minimum(a: Vector, b: Vector, temperature: float, sharpness: float) -> Vector:
    """min − τ ln(1 + e^(−|a−b|/τ)), with a sixth power in place of the logarithm."""
    lower = minimum(a, b)
    nearness = maximum(1.0 - (maximum(a, b) - lower) * sharpness, 0.0)
    square = nearness * nearness
    return lower - square * square * (square * (temperature * math.log(2)))


@part
def bins_taken(volume: float, room: float, bins: int, rounding: float) -> int:
    """`rounding` is 0 to round down, or 0.5 to round to the nearest."""
    return int(volume / room * bins * (1 - 1e-12) + rounding)


@part
def bin_fee(overflow_price: float, room: float, bins: int) -> float:
    return min(overflow_price * room / bins, HUGE) if bins else HUGE


@part
def start_tables(tables: np.ndarray, ahead: int, behind: int, bins: int) -> None:
    """Tables are stretches of one array, with a vector of padding after each."""
    for r in range(0, bins + 1 + WIDTH, WIDTH):
        store(tables, (ahead + r,), 0.0)
        store(tables, (behind + r,), HUGE)
    tables[behind + bins] = 0.0


@part
def table_size(bins: int) -> int:
    return (bins // WIDTH + 3) * WIDTH


@part
def extend_ahead(
    tables: np.ndarray,
    old: int,
    new: int,
    bins: int,
    size: int,
    value: float,
    fee: float,
    temperature: float,
) -> None:
    sharpness = 1 / (_REACH * temperature + 1 / HUGE)
    for r in range(0, min(size, bins + 1), WIDTH):
        best = load(tables, (old + r,))
        if fee < HUGE:
            taken = (float(size - r) - load(_PLACES, (0,))) * fee + (tables[old] + value)
            best = _soft_minimum(best, taken, temperature, sharpness)
        store(tables, (new + r,), best)
    for r in range(size, bins + 1, WIDTH):
        taken = load(tables, (old + r - size,)) + value
        best = _soft_minimum(load(tables, (old + r,)), taken, temperature, sharpness)
        store(tables, (new + r,), best)
    store(tables, (new + bins + 1,), 0.0)


@part
def _spilling(
    tables: np.ndarray, behind: int, bins: int, size: int, fee: float, temperature: float
) -> float:
    """The best of `behind` among the packings that leave less than `size`, with their fees."""
    short, lowest = min(size, bins + 1), spread(HUGE)
    sharpness = 1 / (_REACH * temperature + 1 / HUGE)
    for r in range(0, short, WIDTH):
        left = load(_PLACES, (0,)) + float(r)
        value = load(tables, (behind + r,)) + (float(size) - left) * fee
        lowest = _soft_minimum(
            lowest, if_less(left, float(short), value, HUGE), temperature, sharpness
        )
    best = least(lowest)
    if temperature == 0:
        return best
    return best - temperature * math.log(total(rough_decay((lowest - best) * (1 / temperature))))


@part
def _either(first: float, second: float, temperature: float) -> float:
    sharpness = 1 / (_REACH * temperature + 1 / HUGE)
    return least(_soft_minimum(spread(first), spread(second), temperature, sharpness))


@part
def extend_behind(
    tables: np.ndarray,
    behind: int,
    bins: int,
    size: int,
    value: float,
    fee: float,
    temperature: float,
) -> None:
    sharpness = 1 / (_REACH * temperature + 1 / HUGE)
    spilling = _spilling(tables, behind, bins, size, fee, temperature) if fee < HUGE else HUGE
    for r in range(behind, behind + bins + 1 - size, WIDTH):
        taken = load(tables, (r + size,)) + value
        store(tables, (r,), _soft_minimum(load(tables, (r,)), taken, temperature, sharpness))
    store(tables, (behind + bins + 1,), HUGE)
    if fee < HUGE:
        tables[behind] = _either(tables[behind], spilling + value, temperature)


@part
def join(
    tables: np.ndarray,
    ahead: int,
    behind: int,
    bins: int,
    size: int,
    fee: float,
    temperature: float,
) -> float:
    """The knapsack's value over all the other offices, with `size` bins set aside."""
    lowest = spread(HUGE)
    for r in range(0, bins + 1 - size, WIDTH):
        lowest = minimum(lowest, load(tables, (behind + size + r,)) + load(tables, (ahead + r,)))
    best = least(lowest)
    if temperature > 0 and size <= bins:
        mass = spread(0.0)
        for r in range(0, bins + 1 - size, WIDTH):
            value = load(tables, (behind + size + r,)) + load(tables, (ahead + r,))
            mass += rough_decay((value - best) * (1 / temperature))
        best -= temperature * math.log(total(mass))
    if fee < HUGE and size > 0:
        spilling = _spilling(tables, behind, bins, size, fee, temperature) + tables[ahead]
        best = _either(best, spilling, temperature)
    return best


@kernel
def pack_hubs(
    free: np.ndarray,
    volume: np.ndarray,
    value: np.ndarray,
    room: np.ndarray,
    overflow_price: np.ndarray,
    bins: np.ndarray,
    tables: np.ndarray,
    cost_in: np.ndarray,
    cost_out: np.ndarray,
    packed: np.ndarray,
) -> None:
    """packed[i] = min Σ_s value[s,i] × x_s within room[i], and what forcing an x_s to 1 or 0 adds.

    A hub with no bins has room for all its offices. Only as many offices are forced as `cost_in`
    has rows.
    """
    offices, hubs = free.shape
    for i in range(hubs):
        count, stride = bins[i], table_size(bins[i])
        ahead, fee = stride, bin_fee(overflow_price[i], room[i], count)
        start_tables(tables, ahead, 0, count)
        for s in range(offices - 1, -1, -1):
            if free[s, i] and value[s, i] < 0:
                size = bins_taken(volume[s, i], room[i], count, 0.0) if count else 0
                extend_ahead(tables, ahead, ahead + stride, count, size, value[s, i], fee, 0.0)
                ahead += stride
        best = packed[i] = tables[ahead + count]
        for s in range(len(cost_in)):
            if free[s, i]:
                size = bins_taken(volume[s, i], room[i], count, 0.0) if count else 0
                cost_out[s, i] = 0.0
                if value[s, i] < 0:
                    ahead -= stride
                    cost_out[s, i] = join(tables, ahead, 0, count, 0, fee, 0.0) - best
                cost_in[s, i] = join(tables, ahead, 0, count, size, fee, 0.0) + value[s, i] - best
                if value[s, i] < 0:
                    extend_behind(tables, 0, count, size, value[s, i], fee, 0.0)


@kernel
def propagate(live: np.ndarray, volume: np.ndarray, capacity: np.ndarray, room: np.ndarray) -> bool:
    """Removes lanes into hubs that the settled offices leave too full. False at a dead end."""
    offices, hubs = live.shape
    changed = True
    while changed:
        changed = False
        for i in range(hubs):
            room[i] = capacity[i]
        for settling in (True, False):
            for s in range(offices):
                lanes = last = 0
                for i in range(hubs):
                    if live[s, i]:
                        lanes, last = lanes + 1, i
                if lanes == 0:
                    return False
                if settling and lanes == 1:
                    room[last] -= volume[s]
                    if room[last] < 0:
                        return False
                elif not settling and lanes > 1:
                    for i in range(hubs):
                        if live[s, i] and volume[s] > room[i]:
                            live[s, i], changed = False, True
    return True
