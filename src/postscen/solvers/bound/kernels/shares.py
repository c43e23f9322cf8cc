"""The offices' part of the bound: sharing each office among its hubs, one office after another."""

import math
from typing import NamedTuple

import numpy as np

from postscen.solvers.bound.kernels.knapsack import (
    bin_fee,
    bins_taken,
    extend_ahead,
    extend_behind,
    join,
    start_tables,
    table_size,
)
from postscen.solvers.kernels.jit import kernel, part

LEAST_UNLISTED_LOGIT = -12.0  # below this, a lane has no effect on its knapsack


class Packing(NamedTuple):
    """One side's knapsacks."""

    volume: np.ndarray  # [s, i]
    room: np.ndarray  # [i]
    overflow_price: np.ndarray  # [i]
    bins: np.ndarray  # [i]; 0 where everything fits
    rounding: float
    value: np.ndarray  # v[s, i]
    share: np.ndarray  # ln μ[s, i]
    tables: np.ndarray
    cursors: np.ndarray  # [2, i]: where each hub's ahead and behind tables are
    work: np.ndarray  # [6, i]


@part
def _softplus(x: float) -> tuple[float, float]:
    """ln(1 + e^x) and its slope."""
    if abs(x) > 18:
        return (x, 1.0) if x > 0 else (0.0, 0.0)
    power = math.exp(x)
    return math.log(1 + power), power / (1 + power)


@part
def _balance(weight: float, lanes: int, work: np.ndarray) -> float:
    """Newton's method for π and u = logit μ with  weight × ln μ + u = π − score  and  Σ μ = 1.

    Scores in `work[0]` start from 0; u goes to `work[1]` and ln μ to `work[2]`. The sum is
    solved as ln(1 − μ_best) = ln Σ_others μ, which is nearly linear in π.
    """
    best, second = 0, -1
    for k in range(1, lanes):
        if work[0, k] < work[0, best]:
            best, second = k, best
        elif second < 0 or work[0, k] < work[0, second]:
            second = k
    level = work[0, second] / (2 + weight) - 0.7 * weight * math.exp(
        -work[0, second] / (1 + weight)
    )
    for k in range(lanes):
        target = level - work[0, k]
        work[1, k] = target if target > 0 else target / (1 + weight)
    for _ in range(30):
        error = 0.0
        for k in range(lanes):
            lack, rest = _softplus(-work[1, k])
            slope = 1 + weight * rest
            step = (level - work[0, k] - work[1, k] + weight * lack) / slope
            work[1, k] += step
            work[2, k], work[3, k], work[4, k] = rest * step - lack, rest / slope, 1 / slope
            error = max(error, abs(step) * min(1.0, rest * (1 - rest) * 20))
        mass = rate = 0.0
        for k in range(lanes):
            if k != best and work[2, k] > work[2, second] - 18:
                relative = math.exp(min(work[2, k] - work[2, second], 50.0))
                mass, rate = mass + relative, rate + relative * work[3, k]
        surplus, top_share = _softplus(work[1, best])
        excess = surplus + work[2, second] + math.log(mass)
        change = -excess / (top_share * work[4, best] + rate / mass + 1e-9)
        if error < 0.02 and abs(excess) < 0.005:
            break
        level += change
        for k in range(lanes):
            work[1, k] += change * work[4, k]
    return level


@kernel
def share_offices(
    packing: Packing,
    chosen: np.ndarray,
    listed: np.ndarray,
    score: np.ndarray,
    weight_sum: np.ndarray,
    temperature: float,
    shift: np.ndarray,
) -> None:
    """Sets v and the shifts so that all chosen lanes of an office cost it the same.

    `score` is a lane's cost with its messages. With Δ the cost of making room in the knapsack:
    v = −τ logit μ − Δ and shift = τ ln μ. Only `listed` lanes are looked ahead to.
    """
    offices, hubs = chosen.shape
    volume, room, overflow_price, bins, rounding, value, share, tables, cursors, work = packing
    end = 0
    for i in range(hubs):
        if bins[i]:
            stride, fee = table_size(bins[i]), bin_fee(overflow_price[i], room[i], bins[i])
            cursors[1, i], end = end, end + stride
            start_tables(tables, end, cursors[1, i], bins[i])
            for s in range(offices - 1, -1, -1):
                if listed[s, i]:
                    size = bins_taken(volume[s, i], room[i], bins[i], rounding)
                    extend_ahead(
                        tables, end, end + stride, bins[i], size, value[s, i], fee, temperature
                    )
                    end += stride
            cursors[0, i], end = end, end + stride
    for s in range(offices):
        lanes, lowest = 0, np.inf
        for i in range(hubs):
            if chosen[s, i]:
                room_cost = 0.0
                if bins[i]:
                    cursors[0, i] -= table_size(bins[i]) * listed[s, i]
                    size = bins_taken(volume[s, i], room[i], bins[i], rounding)
                    ahead, behind = cursors[0, i], cursors[1, i]
                    fee = bin_fee(overflow_price[i], room[i], bins[i])
                    for sign, taken in ((1.0, size), (-1.0, 0)):
                        room_cost += sign * join(
                            tables, ahead, behind, bins[i], taken, fee, temperature
                        )
                work[5, lanes], work[0, lanes] = room_cost, score[s, i] + room_cost
                lowest = min(lowest, work[0, lanes])
                lanes += 1
        if lanes == 0:
            continue
        for k in range(lanes):
            work[0, k] = (work[0, k] - lowest) / temperature
        level, k = _balance(weight_sum[s], lanes, work), 0
        for i in range(hubs):
            if chosen[s, i]:
                logit = work[1, k] if listed[s, i] else max(work[1, k], LEAST_UNLISTED_LOGIT)
                share[s, i] = work[2, k]
                shift[i, s] = temperature * (level - work[0, k] - logit) / weight_sum[s]
                value[s, i] = -temperature * logit - work[5, k]
                if bins[i]:
                    size = bins_taken(volume[s, i], room[i], bins[i], rounding)
                    fee = bin_fee(overflow_price[i], room[i], bins[i])
                    extend_behind(
                        tables, cursors[1, i], bins[i], size, value[s, i], fee, temperature
                    )
                k += 1
