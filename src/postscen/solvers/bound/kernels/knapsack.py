"""Each hub's capacity as a 0/1 knapsack, by dynamic programming over bins of the room left.

Volumes are rounded down to bins, which only adds packings, so bounds stay valid.
`ahead[r]` is the best value of the offices still to come within r bins, and `behind[r]` that of
the offices already passed which leave exactly r. A temperature above 0 makes the minima soft.
"""

import math

import numpy as np

from postscen.solvers.kernels.jit import kernel, part
from postscen.solvers.kernels.simd import (
    HUGE,
    WIDTH,
    Vector,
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


@part
def _soft_minimum(a: Vector, b: Vector, temperature: float, sharpness: float) -> Vector:
    """min − τ ln(1 + e^(−|a−b|/τ)), with a sixth power in place of the logarithm."""
    lower = minimum(a, b)
    nearness = maximum(1.0 - (maximum(a, b) - lower) * sharpness, 0.0)
    square = nearness * nearness
    return lower - square * square * (square * (temperature * math.log(2)))


@part
def bins_taken(volume: float, room: float, bins: int) -> int:
    return min(int(volume / room * bins * (1 - 1e-12)), bins)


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
    tables: np.ndarray, old: int, new: int, bins: int, size: int, value: float, temperature: float
) -> None:
    sharpness = 1 / (_REACH * temperature + 1 / HUGE)
    for r in range(0, size, WIDTH):
        store(tables, (new + r,), load(tables, (old + r,)))
    for r in range(size, bins + 1, WIDTH):
        taken = load(tables, (old + r - size,)) + value
        best = _soft_minimum(load(tables, (old + r,)), taken, temperature, sharpness)
        store(tables, (new + r,), best)
    store(tables, (new + bins + 1,), 0.0)


@part
def extend_behind(
    tables: np.ndarray, behind: int, bins: int, size: int, value: float, temperature: float
) -> None:
    sharpness = 1 / (_REACH * temperature + 1 / HUGE)
    for r in range(behind, behind + bins + 1 - size, WIDTH):
        taken = load(tables, (r + size,)) + value
        store(tables, (r,), _soft_minimum(load(tables, (r,)), taken, temperature, sharpness))
    store(tables, (behind + bins + 1,), HUGE)


@part
def join(
    tables: np.ndarray, ahead: int, behind: int, bins: int, size: int, temperature: float
) -> float:
    """The knapsack's value over all the other offices, with `size` bins set aside."""
    lowest = spread(HUGE)
    for r in range(0, bins + 1 - size, WIDTH):
        lowest = minimum(lowest, load(tables, (behind + size + r,)) + load(tables, (ahead + r,)))
    best = least(lowest)
    if temperature == 0:
        return best
    mass = spread(0.0)
    for r in range(0, bins + 1 - size, WIDTH):
        value = load(tables, (behind + size + r,)) + load(tables, (ahead + r,))
        mass += rough_decay((value - best) * (1 / temperature))
    return best - temperature * math.log(total(mass))


@kernel
def pack_hubs(
    free: np.ndarray,
    volume: np.ndarray,
    value: np.ndarray,
    room: np.ndarray,
    bins: np.ndarray,
    tables: np.ndarray,
    cost_in: np.ndarray,
    cost_out: np.ndarray,
) -> float:
    """Σ_i min Σ_s value[s,i] × x_s within room[i], and what forcing each x_s to 1 or 0 adds.

    A hub with no bins has room for all its offices.
    """
    result = 0.0
    offices, hubs = free.shape
    for i in range(hubs):
        count, stride = bins[i], table_size(bins[i])
        ahead, best = stride, 0.0
        start_tables(tables, ahead, 0, count)
        for s in range(offices - 1, -1, -1):
            if free[s, i] and value[s, i] < 0:
                size = bins_taken(volume[s], room[i], count) if count else 0
                extend_ahead(tables, ahead, ahead + stride, count, size, value[s, i], 0.0)
                ahead += stride
        best = tables[ahead + count]
        result += best
        for s in range(offices):
            if free[s, i]:
                size = bins_taken(volume[s], room[i], count) if count else 0
                cost_out[s, i] = 0.0
                if value[s, i] < 0:
                    ahead -= stride
                    cost_out[s, i] = join(tables, ahead, 0, count, 0, 0.0) - best
                cost_in[s, i] = join(tables, ahead, 0, count, size, 0.0) + value[s, i] - best
                if value[s, i] < 0:
                    extend_behind(tables, 0, count, size, value[s, i], 0.0)
    return result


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
