"""`shares` for hubs that may stay closed.

Such a hub's term is the soft minimum of 0 and R = base + packing, at the temperature τ_h. Each
office has its own temperature τ_s = heat × τ. The knapsack takes τ of it, with the value k, and the
rest is a term of its own: −(τ_s − τ) × softplus((k − v) / (τ_s − τ)). A home office's v is in R.

Work is done in units of τ.
"""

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
from postscen.solvers.bound.kernels.shares import LEAST_UNLISTED_LOGIT, Packing
from postscen.solvers.kernels.jit import kernel, part

CERTAIN = -1e15  # the R of a hub that is open
NEGLIGIBLE = 11.0  # a lane whose share is below e^−this has no say in an office's level

SCORE, ROOM_COST, REST, LOGIT, LOG_SHARE, SLOPE, RATE, IS_HOME = range(8)  # rows of `work`


class Openings(NamedTuple):
    base: np.ndarray  # [i]: R without this side's packing
    home: np.ndarray  # [i]: its home office, or −1
    heat: np.ndarray  # [s], above 1
    hub_heat: float
    packed: np.ndarray  # [s, i]: the lanes in the knapsacks; the others take no room
    packed_value: np.ndarray  # k[s, i]
    inside: np.ndarray  # [i]: the knapsack's value
    loose: np.ndarray  # [i]: the terms outside it


@part
def _softplus(x: float) -> tuple[float, float]:
    """ln(1 + e^x) and its slope."""
    if abs(x) > 16:
        return (x, 1.0) if x > 0 else (0.0, 0.0)
    power = math.exp(x)
    return math.log(1 + power), power / (1 + power)


@part
def _loose_term(packing: Packing, openings: Openings, s: int, i: int, temperature: float) -> float:
    value, softness = packing.value[s, i], openings.heat[s] * temperature
    if s == openings.home[i]:
        return value
    if openings.packed[s, i]:
        value, softness = value - openings.packed_value[s, i], softness - temperature
    return -softness * _softplus(-value / softness)[0]


@kernel
def look_ahead(packing: Packing, openings: Openings, free: np.ndarray, temperature: float) -> None:
    """Fills the tables that `share_among_sites` needs, and `inside` and `loose`."""
    volume, room, overflow_price, bins, rounding, _, _, tables, cursors, _ = packing
    end = 0
    for i in range(len(bins)):
        openings.inside[i] = openings.loose[i] = 0.0
        if bins[i]:
            stride, fee = table_size(bins[i]), bin_fee(overflow_price[i], room[i], bins[i])
            cursors[1, i], end = end, end + stride
            start_tables(tables, end, cursors[1, i], bins[i])
            for s in range(len(volume) - 1, -1, -1):
                if openings.packed[s, i]:
                    size, value = (
                        bins_taken(volume[s, i], room[i], bins[i], rounding),
                        openings.packed_value[s, i],
                    )
                    extend_ahead(tables, end, end + stride, bins[i], size, value, fee, temperature)
                    end += stride
            openings.inside[i] = tables[end + bins[i]]
            cursors[0, i], end = end, end + stride
    for s in range(len(volume)):
        for i in range(len(bins)):
            if free[s, i]:
                openings.loose[i] += _loose_term(packing, openings, s, i, temperature)


@part
def _solve_lane(
    work: np.ndarray, k: int, target: float, weight: float, heat: float, hub_heat: float
) -> None:
    """weight × ln μ + heat × u = target, by Newton steps within a bracket.

    μ = σ(−R / τ_h) × σ(u) with R = rest − heat × softplus(u). For a home office, μ = σ(−R / τ_h)
    with R = rest − heat × u. RATE becomes d ln μ / du, and SLOPE that of the whole left side.
    """
    u, low, high = work[LOGIT, k], -np.inf, np.inf
    for _ in range(40):
        gain, chance = (u, 1.0) if work[IS_HOME, k] else _softplus(u)
        closure, closed = _softplus((work[REST, k] - heat * gain) / hub_heat)
        rate = 1 - chance + closed * chance * heat / hub_heat
        slope, log_share = heat + weight * rate, u - gain - closure
        excess = weight * log_share + heat * u - target
        step = -excess / slope
        work[LOGIT, k], work[LOG_SHARE, k] = u + step, min(log_share + rate * step, 0.0)
        work[RATE, k], work[SLOPE, k] = rate, slope
        if abs(step) * (1 + rate) < 0.1:
            break
        if excess > 0:
            low, high = max(low, u - excess / heat), u
        else:
            low, high = u, min(high, u - excess / heat)
        u = u + step if low <= u + step <= high else (low + high) / 2


@part
def _log_remainder(work: np.ndarray, k: int, heat: float, hub_heat: float) -> tuple[float, float]:
    """ln(1 − μ), and how fast it falls with u."""
    u = work[LOGIT, k]
    gain, chance = (u, 1.0) if work[IS_HOME, k] else _softplus(u)
    odds = (work[REST, k] - heat * gain) / hub_heat
    closure, closed = _softplus(odds)
    shut, absent = odds - closure, -np.inf if work[IS_HOME, k] else -closure - gain
    more, part_absent = _softplus(-abs(shut - absent))
    part_absent = 1 - part_absent if absent > shut else part_absent
    rate = chance * (part_absent + (1 - part_absent) * (1 - closed) * chance * heat / hub_heat)
    return max(shut, absent) + more, rate


@part
def _balance(
    work: np.ndarray, lanes: int, level: float, weight: float, heat: float, hub_heat: float
) -> float:
    """The level at which the shares sum to 1, solved as ln(1 − μ_best) = ln Σ_others μ."""
    low, high, floor = -np.inf, np.inf, -np.inf
    for _ in range(40):
        best = second = -1
        for k in range(lanes):
            if floor == -np.inf or work[LOG_SHARE, k] > floor:
                _solve_lane(work, k, level - work[SCORE, k], weight, heat, hub_heat)
            if best < 0 or work[LOG_SHARE, k] > work[LOG_SHARE, best]:
                best, second = k, best
            elif second < 0 or work[LOG_SHARE, k] > work[LOG_SHARE, second]:
                second = k
        floor, mass, rate = work[LOG_SHARE, second] - NEGLIGIBLE, 0.0, 0.0
        for k in range(lanes):
            if k != best and work[LOG_SHARE, k] > floor:
                relative = math.exp(work[LOG_SHARE, k] - work[LOG_SHARE, second])
                mass, rate = mass + relative, rate + relative * work[RATE, k] / work[SLOPE, k]
        remainder, falling = _log_remainder(work, best, heat, hub_heat)
        excess = work[LOG_SHARE, second] + math.log(mass) - remainder
        low, high = (low, level) if excess > 0 else (level, high)
        change = -excess / (
            falling / work[SLOPE, best] + rate / mass + 0.05 / (weight + heat + hub_heat)
        )
        if not low <= level + change <= high:
            change = (low + high) / 2 - level
        level += change
        for k in range(lanes):
            step = change / work[SLOPE, k]
            work[LOGIT, k] += step
            work[LOG_SHARE, k] += step * work[RATE, k]
        if abs(excess) < 0.03 or high - low < 0.01:
            break
    return level


@kernel
def share_among_sites(
    packing: Packing,
    openings: Openings,
    chosen: np.ndarray,
    score: np.ndarray,
    weight_sum: np.ndarray,
    weight_unit: float,
    temperature: float,
    shift: np.ndarray,
) -> None:
    """Like `share_offices`, after `look_ahead`: v = −τ_s × u − Δ and k = −τ × u − Δ.

    τ is `weight_unit` times the temperature that the flows' weights multiply.
    """
    volume, room, overflow_price, bins, rounding, value, share, tables, cursors, work = packing
    inside = openings.inside
    for s in range(len(volume)):
        lanes, top, level = 0, -np.inf, 0.0
        heat, weight = openings.heat[s], weight_sum[s] / weight_unit
        for i in range(len(bins)):
            if chosen[s, i]:
                openings.loose[i] -= _loose_term(packing, openings, s, i, temperature)
                room_cost = 0.0
                if openings.packed[s, i]:
                    cursors[0, i] -= table_size(bins[i])
                    size = bins_taken(volume[s, i], room[i], bins[i], rounding)
                    ahead, behind = cursors[0, i], cursors[1, i]
                    fee = bin_fee(overflow_price[i], room[i], bins[i])
                    inside[i] = join(tables, ahead, behind, bins[i], 0, fee, temperature)
                    room_cost = join(tables, ahead, behind, bins[i], size, fee, temperature)
                    room_cost = min(room_cost - inside[i], 1e6 * heat * temperature)
                rest = openings.base[i] + openings.loose[i] + inside[i]
                work[SCORE, lanes] = (score[s, i] + room_cost) / temperature
                work[ROOM_COST, lanes], work[REST, lanes] = room_cost, rest / temperature
                work[LOGIT, lanes] = -(value[s, i] + room_cost) / (heat * temperature)
                work[IS_HOME, lanes] = s == openings.home[i]
                if share[s, i] > top:
                    top = share[s, i]
                    level = work[SCORE, lanes] + weight * max(top, -3.0) + heat * work[LOGIT, lanes]
                lanes += 1
        if lanes == 0:
            continue
        level, k = _balance(work, lanes, level, weight, heat, openings.hub_heat), 0
        for i in range(len(bins)):
            if chosen[s, i]:
                u, is_packed = work[LOGIT, k], openings.packed[s, i]
                if not (is_packed or work[IS_HOME, k]):
                    u = max(u, LEAST_UNLISTED_LOGIT)
                share[s, i] = work[LOG_SHARE, k]
                shift[i, s] = temperature * (level - work[SCORE, k] - heat * u) / weight_sum[s]
                value[s, i] = -temperature * heat * u - work[ROOM_COST, k]
                packed = openings.packed_value[s, i] = -temperature * u - work[ROOM_COST, k]
                openings.loose[i] += _loose_term(packing, openings, s, i, temperature)
                if is_packed:
                    size = bins_taken(volume[s, i], room[i], bins[i], rounding)
                    fee = bin_fee(overflow_price[i], room[i], bins[i])
                    extend_behind(tables, cursors[1, i], bins[i], size, packed, fee, temperature)
                    inside[i] -= temperature * _softplus(u)[0]
                k += 1
