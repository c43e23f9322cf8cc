"""Hubs with several loads, eight rows at a time.

A walker then holds each hub's excess over all its rows as its one load, against a capacity of 0.
"""

from typing import NamedTuple

import numpy as np

from postscen.solvers.kernels.jit import part
from postscen.solvers.kernels.simd import WIDTH, load, maximum, spread, store, total


class RunningLoads(NamedTuple):
    volume: np.ndarray  # [side, office, row]; the last office is nobody, and has none
    over: np.ndarray  # [side, hub, row]: the load less the threshold
    share: np.ndarray  # by side: each row's part in the excess


@part
def excess_after(loads: RunningLoads, side: int, hub: int, coming: int, leaving: int) -> float:
    excess = spread(0.0)
    for row in range(0, loads.over.shape[2], WIDTH):
        more = load(loads.volume, (side, coming, row)) - load(loads.volume, (side, leaving, row))
        excess += maximum(load(loads.over, (side, hub, row)) + more, 0.0)
    return total(excess) * loads.share[side]


@part
def add_office(loads: RunningLoads, side: int, hub: int, office: int, sign: float) -> float:
    """Returns the hub's excess."""
    excess = spread(0.0)
    for row in range(0, loads.over.shape[2], WIDTH):
        over = load(loads.over, (side, hub, row)) + load(loads.volume, (side, office, row)) * sign
        store(loads.over, (side, hub, row), over)
        excess += maximum(over, 0.0)
    return total(excess) * loads.share[side]
