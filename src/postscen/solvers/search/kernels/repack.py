"""Annealing one side whose hubs are nearly full.

Every unit of load pays its hub's capacity price, so room is worth making where it is dear. An
office enters a hub in place of whichever one or two of its offices fit best.

Where hubs have several loads, those offices are chosen by a single guiding one, and the move is
then judged on all.
"""

import math

import numpy as np

from postscen.solvers.kernels.jit import kernel, part
from postscen.solvers.kernels.simd import WIDTH, load, maximum, spread, total
from postscen.solvers.search.kernels.anneal import (
    BEST,
    COST,
    Walker,
    move_with_loads,
    next_random,
    overflow_cost,
    pick,
    signed,
)
from postscen.solvers.search.kernels.loads import RunningLoads

MOST_MEMBERS_PAIRED = 24  # at a hub with more, single offices come in enough sizes
MOST_MEMBERS_TRIED = 48
NOBODY = -1


@part
def _best_exchange(
    walker: Walker, over: np.ndarray, prices: np.ndarray, s: int, new: int, first: int
) -> tuple[float, int, int]:
    """The change in priced cost and penalties when s enters `new`, and who leaves for its hub."""
    old, table, volume, members = walker.hub[s], walker.table, walker.volume, walker.members
    old_over, new_over = over[old], over[new]
    old_penalty, new_penalty, dearer = (
        walker.penalty[old],
        walker.penalty[new],
        prices[new] - prices[old],
    )
    base = table[new, s] - table[old, s] + dearer * volume[s]
    base -= old_penalty * max(old_over, 0.0) + new_penalty * max(new_over, 0.0)
    old_over, new_over = old_over - volume[s], new_over + volume[s]
    best = old_penalty * max(old_over, 0.0) + new_penalty * max(new_over, 0.0)
    one = two = NOBODY
    count = members[new, 0]
    for k in range(first, min(first + MOST_MEMBERS_TRIED, count + 1)):
        t = members[new, k]
        moved = table[old, t] - table[new, t] - dearer * volume[t]
        left, taken = new_over - volume[t], old_over + volume[t]
        change = moved + old_penalty * max(taken, 0.0) + new_penalty * max(left, 0.0)
        if change < best:
            best, one, two = change, t, NOBODY
        if left > 0 and count <= MOST_MEMBERS_PAIRED:
            for m in range(1, k):
                u = members[new, m]
                change = moved + table[old, u] - table[new, u] - dearer * volume[u]
                change += old_penalty * max(taken + volume[u], 0.0)
                change += new_penalty * max(left - volume[u], 0.0)
                if change < best:
                    best, one, two = change, t, u
    return base + best, one, two


@part
def _change_on_all_rows(
    walker: Walker,
    loads: RunningLoads,
    side: int,
    prices: np.ndarray,
    s: int,
    new: int,
    one: int,
    two: int,
) -> float:
    old, nobody = walker.hub[s], loads.volume.shape[1] - 1
    dearer = prices[new] - prices[old]
    change = walker.table[new, s] - walker.table[old, s] + dearer * walker.volume[s]
    for t in (one, two):
        if t != NOBODY:
            change += walker.table[old, t] - walker.table[new, t] - dearer * walker.volume[t]
    first, second = nobody if one == NOBODY else one, nobody if two == NOBODY else two
    at_old = at_new = spread(0.0)
    for row in range(0, loads.over.shape[2], WIDTH):
        leaving = load(loads.volume, (side, first, row)) + load(loads.volume, (side, second, row))
        more = load(loads.volume, (side, s, row)) - leaving
        at_old += maximum(load(loads.over, (side, old, row)) - more, 0.0)
        at_new += maximum(load(loads.over, (side, new, row)) + more, 0.0)
    change += walker.penalty[old] * (total(at_old) * loads.share[side] - walker.load[old])
    return change + walker.penalty[new] * (total(at_new) * loads.share[side] - walker.load[new])


@part
def _shift(
    walker: Walker, loads: RunningLoads | None, side: int, over: np.ndarray, s: int, i: int
) -> None:
    over[walker.hub[s]] -= walker.volume[s]
    over[i] += walker.volume[s]
    move_with_loads(walker, loads, side, s, i)


@kernel
def repack_side(
    walker: Walker,
    loads: RunningLoads | None,
    side: int,
    over: np.ndarray,
    prices: np.ndarray,
    least_penalty: float,
    schedule: np.ndarray,
    moves_per_office: int,
    costs: np.ndarray,
    random: np.ndarray,
) -> None:
    """Like `anneal_side`. `costs` leave the prices out, so the best plan is the cheapest.

    `over` is each hub's guiding load less its threshold.
    """
    state, cost = random[0], costs[COST]
    for row in range(len(schedule)):
        temperature = schedule[row, 0]
        for i in range(len(prices)):
            factor = schedule[row, 1 if walker.load[i] > walker.capacity[i] else 2]
            most = min(walker.overflow_price[i] - prices[i], 1e30)
            walker.penalty[i] = min(max(walker.penalty[i] * factor, least_penalty), most)
        for _ in range(moves_per_office * len(walker.movable)):
            state = next_random(state)
            s = walker.movable[pick(state, len(walker.movable))]
            state = next_random(state)
            old, new = (
                walker.hub[s],
                walker.options[s, np.uint64(1) + pick(state, walker.options[s, 0])],
            )
            if new == old:
                continue
            state = next_random(state)
            skipped = pick(state, max(walker.members[new, 0] - MOST_MEMBERS_TRIED, 0) + 1)
            change, one, two = _best_exchange(walker, over, prices, s, new, 1 + signed(skipped))
            if loads is not None:  # noqa: SIM102  # numba drops only a plain test of None
                if change < 12 * temperature or walker.load[old] + walker.load[new] > 0:
                    change = _change_on_all_rows(walker, loads, side, prices, s, new, one, two)
            if change > 0:
                state = next_random(state)
                if change > 12 * temperature or pick(state, 2**30) > 2**30 * math.exp(
                    -change / temperature
                ):
                    continue
            cost += walker.table[new, s] - walker.table[old, s]
            _shift(walker, loads, side, over, s, new)
            for t in (one, two):
                if t != NOBODY:
                    cost += walker.table[old, t] - walker.table[new, t]
                    _shift(walker, loads, side, over, t, old)
            whole = cost + overflow_cost(walker) if cost < costs[BEST] else np.inf
            if whole < costs[BEST]:
                costs[BEST] = whole - 1e-12 * abs(whole)
                for t in range(len(walker.hub)):
                    walker.best[t] = walker.hub[t]
    random[0], costs[COST] = state, cost
    if costs[BEST] < np.inf:
        for t in range(len(walker.hub)):
            if walker.hub[t] != walker.best[t]:
                _shift(walker, loads, side, over, t, walker.best[t])
        costs[COST] = costs[BEST] - overflow_cost(walker)
