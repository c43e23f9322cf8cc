"""The open hubs must have room for all the mail: a covering problem, by dynamic programming.

Sizes are rounded up to bins, which only adds choices, so bounds stay valid. Opening a hub earns
its `price`, which its own term pays.
"""

import math

import numpy as np

from postscen.solvers.kernels.jit import kernel, part
from postscen.solvers.kernels.simd import HUGE


@part
def _either(first: float, second: float, temperature: float) -> float:
    distance = abs(first - second)
    if distance >= 12 * temperature:
        return min(first, second)
    return min(first, second) - temperature * math.log(1 + math.exp(-distance / temperature))


@kernel
def cover(
    size: np.ndarray,
    price: np.ndarray,
    net: np.ndarray,
    temperature: float,
    part_taken: float,
    tables: np.ndarray,
    outcomes: np.ndarray,
) -> float:
    """The least −Σ price × y with Σ size × y ≥ the bins of `tables`, and in `outcomes[y, n]` the
    least with hub n closed or open.

    Above temperature 0 it also sets each price in turn, so that the cover and the hub's own term
    agree on its chance. `net` is that term's R without the price, and `part_taken` the cover's
    part of their two temperatures.
    """
    hubs, bins, behind = len(size), tables.shape[1] - 1, tables[len(size) + 1]
    for r in range(bins + 1):
        tables[hubs, r], behind[r] = HUGE if r else 0.0, 0.0 if r == bins else HUGE
    for n in range(hubs - 1, -1, -1):
        for r in range(bins + 1):
            taken = tables[n + 1, max(r - size[n], 0)] - price[n]
            tables[n, r] = _either(tables[n + 1, r], taken, temperature)
    for n in range(hubs):
        closed = opened = HUGE
        for r in range(bins + 1):
            if behind[r] < HUGE / 2:
                closed = _either(closed, behind[r] + tables[n + 1, r], temperature)
                opened = _either(
                    opened, behind[r] + tables[n + 1, max(r - size[n], 0)], temperature
                )
        if temperature > 0:
            help_given = max(opened - closed, -abs(net[n]) - 100 * temperature)
            price[n] = (1 - part_taken) * help_given - part_taken * net[n]
        outcomes[0, n], outcomes[1, n] = closed, opened - price[n]
        for r in range(bins + 1):
            if behind[r] < HUGE / 2:
                left, taken = max(r - size[n], 0), behind[r] - price[n]
                behind[left] = _either(behind[left], taken, temperature)
    return behind[0]
