"""Arrays laid out as kernels read them."""

import math

import numpy as np

from postscen.solvers.kernels.simd import WIDTH
from postscen.solvers.kernels.trunk import FEW_TARIFFS

INDEX = np.uint32  # unsigned, so that kernels skip the test for negative indexes


def padded(array: np.ndarray, fill: float = 0.0) -> np.ndarray:
    """A copy whose last axis is whole vectors, starting on a cache line."""
    width = -(-array.shape[-1] // WIDTH) * WIDTH
    result = aligned((*array.shape[:-1], width), array.dtype.type)
    result[..., : array.shape[-1]], result[..., array.shape[-1] :] = array, fill
    return result


def aligned(shape: tuple[int, ...], dtype: type = np.float64) -> np.ndarray:
    size = math.prod(shape) * np.dtype(dtype).itemsize
    memory = np.zeros(size + 64, np.uint8)
    start = -memory.ctypes.data % 64
    return memory[start : start + size].view(dtype).reshape(shape)


def aligned_copy(array: np.ndarray) -> np.ndarray:
    result = aligned(array.shape, array.dtype.type)
    result[...] = array
    return result


def counted_lists(mask: np.ndarray) -> np.ndarray:
    """Each row as a count followed by the positions that are set."""
    lists = np.empty((len(mask), mask.shape[1] + 1), INDEX)
    lists[:, 0], lists[:, 1:] = mask.sum(1), np.argsort(~mask, axis=1, kind="stable")
    return lists


def cheapest_lanes(costs: np.ndarray, count: int) -> np.ndarray:
    """Each office's `count` cheapest lanes among those with a finite cost."""
    if not 0 < count < costs.shape[1]:
        return np.isfinite(costs) & (count > 0)
    last = np.partition(costs, count - 1, axis=1)[:, count - 1, None]
    chosen = ~(costs > last) & np.isfinite(costs)
    tied = np.flatnonzero(chosen.sum(1) > count)  # the first hubs win
    chosen[tied] &= costs[tied].argsort(1, kind="stable").argsort(1) < count
    return chosen


def reach_of(lanes: np.ndarray) -> np.ndarray:
    """For each vector of offices, a counted list of the hubs that any of them may use."""
    return counted_lists(np.logical_or.reduceat(lanes, np.arange(0, len(lanes), WIDTH)))


def rate_scratch() -> np.ndarray:
    return aligned((FEW_TARIFFS, 2 * WIDTH))
