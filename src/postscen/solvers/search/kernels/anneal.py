"""Simulated annealing of one side against its cost table, with overloads allowed at a price."""

import math
from typing import NamedTuple

import numpy as np

from postscen.solvers.kernels.jit import kernel, part
from postscen.solvers.kernels.trunk import Trunk, add_trunk
from postscen.solvers.search.kernels.loads import RunningLoads, add_office, excess_after


class Walker(NamedTuple):
    """One side of a plan under search."""

    volume: np.ndarray
    capacity: np.ndarray
    overflow_price: np.ndarray  # [i]: infinite where the capacity is hard
    options: np.ndarray  # [s]: a count, then the hubs worth trying
    movable: np.ndarray  # offices with more than one option
    reach: np.ndarray  # the options of each block of offices
    table: np.ndarray  # [i, s]: the cost of s at i, given the other side
    hub: np.ndarray
    priced_at: np.ndarray  # the hubs that the other side's table reflects
    best: np.ndarray
    load: np.ndarray
    penalty: np.ndarray  # [i]: per unit of overload
    members: np.ndarray  # [i]: a count, then the hub's offices
    slot: np.ndarray  # [s]: its position in `members`

    def overflow_cost(self) -> float:
        over = self.load > self.capacity
        return float((self.load - self.capacity)[over] @ self.overflow_price[over])


COST, BEST = range(2)


@part
def next_random(state: np.uint64) -> np.uint64:
    return state * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)


@part
def pick(state: np.uint64, count: int) -> np.uint64:
    return ((state >> np.uint64(32)) * np.uint64(count)) >> np.uint64(32)


@part
def signed(number: np.unsignedinteger | int) -> int:
    """Numba's int() would keep it unsigned, and mixing the two kinds gives floats."""
    return np.int64(number)  # type: ignore[return-value]


@part
def _overload_change(walker: Walker, i: int, added: float) -> float:
    over = walker.load[i] - walker.capacity[i]
    return walker.penalty[i] * (max(over + added, 0.0) - max(over, 0.0))


@part
def move_office(walker: Walker, s: int, i: int) -> None:
    old, members = walker.hub[s], walker.members
    last = members[old, members[old, 0]]
    members[old, walker.slot[s]], walker.slot[last] = last, walker.slot[s]
    members[old, 0] -= 1
    members[i, 0] += 1
    members[i, members[i, 0]], walker.slot[s] = s, members[i, 0]
    walker.load[old] -= walker.volume[s]
    walker.load[i] += walker.volume[s]
    walker.hub[s] = i


@part
def move_with_loads(walker: Walker, loads: RunningLoads | None, side: int, s: int, i: int) -> None:
    old = walker.hub[s]
    move_office(walker, s, i)
    if loads is not None:
        walker.load[old] = add_office(loads, side, old, s, -1.0)
        walker.load[i] = add_office(loads, side, i, s, 1.0)


@part
def _excess_change(
    walker: Walker, loads: RunningLoads, side: int, s: int, new: int, ejected: int, to: int
) -> float:
    """In the penalties, for hubs with several loads. `ejected` is `s` if no office makes room."""
    old, nobody = walker.hub[s], signed(loads.volume.shape[1] - 1)
    moving, other = signed(s), signed(ejected) if ejected != s else nobody
    is_swap = ejected != s and to == old
    change = walker.penalty[new] * (
        excess_after(loads, side, new, moving, other) - walker.load[new]
    )
    if is_swap or walker.load[old] > 0:
        excess = excess_after(loads, side, old, other if is_swap else nobody, moving)
        change += walker.penalty[old] * (excess - walker.load[old])
    if ejected != s and not is_swap:
        change += walker.penalty[to] * (
            excess_after(loads, side, to, other, nobody) - walker.load[to]
        )
    return change


@part
def overflow_cost(walker: Walker) -> float:
    cost = 0.0
    for i in range(len(walker.load)):
        if walker.load[i] > walker.capacity[i]:
            cost += (walker.load[i] - walker.capacity[i]) * walker.overflow_price[i]
    return cost


@part
def _adapt_penalties(walker: Walker, raising: float, easing: float) -> None:
    for i in range(len(walker.load)):
        factor = raising if walker.load[i] > walker.capacity[i] else easing
        most = min(walker.overflow_price[i], 1e30)
        walker.penalty[i] = min(max(walker.penalty[i] * factor, 1e-30), most)


@part
def _walk(
    this: Walker,
    other: Walker,
    loads: RunningLoads | None,
    side: int,
    other_overflow: float,
    moves: int,
    temperature: float,
    costs: np.ndarray,
    random: np.ndarray,
) -> None:
    """Tries shifts, swaps and ejections of one office by another; keeps the best feasible plan."""
    if len(this.movable) == 0:
        moves = 0
    state, cost, table = random[0], costs[COST], this.table
    moved = True
    for move in range(moves + 1):
        if moved and cost + other_overflow < costs[BEST]:
            whole = cost + other_overflow + overflow_cost(this)
            if whole < costs[BEST]:
                costs[BEST] = whole - 1e-12 * abs(whole)
                for walker in (this, other):
                    for s in range(len(walker.hub)):
                        walker.best[s] = walker.hub[s]
        moved = False
        if move == moves:
            break
        state = next_random(state)
        s = this.movable[pick(state, len(this.movable))]
        state = next_random(state)
        old, new = this.hub[s], this.options[s, np.uint64(1) + pick(state, this.options[s, 0] - 1)]
        if new == old:
            new = this.options[s, this.options[s, 0]]
        change, volume = table[new, s] - table[old, s], this.volume[s]
        ejected, ejected_to, returned = s, new, 0.0
        if move % 4 and this.members[new, 0]:
            state = next_random(state)
            ejected = this.members[new, np.uint64(1) + pick(state, this.members[new, 0])]
            ejected_to, returned = old, this.volume[ejected]
            if move % 4 == 1:
                state = next_random(state)
                ejected_to = this.options[
                    ejected, np.uint64(1) + pick(state, this.options[ejected, 0])
                ]
                if ejected_to == new:
                    continue
            change += table[ejected_to, ejected] - table[new, ejected]
        if loads is not None:
            relief = this.penalty[old] * this.load[old] + this.penalty[new] * this.load[new]
            if change - relief > 12 * temperature:
                continue
            penalty_change = _excess_change(this, loads, side, s, new, ejected, ejected_to)
        elif ejected_to == old:
            penalty_change = _overload_change(this, new, volume - returned)
            penalty_change += _overload_change(this, old, returned - volume)
        else:
            penalty_change = _overload_change(this, new, volume - returned)
            penalty_change += _overload_change(this, old, -volume) + _overload_change(
                this, ejected_to, returned
            )
        if change + penalty_change > 0:
            if change + penalty_change > 12 * temperature:
                continue
            state = next_random(state)
            if pick(state, 2**30) > 2**30 * math.exp(-(change + penalty_change) / temperature):
                continue
        move_with_loads(this, loads, side, s, new)
        if ejected != s:
            move_with_loads(this, loads, side, ejected, ejected_to)
        cost, moved = cost + change, True
    random[0], costs[COST] = state, cost


@part
def _reprice_moves(trunk: Trunk, this: Walker, other: Walker, rates: np.ndarray) -> None:
    """Brings the other side's table up to date with this side's hubs."""
    for s in range(len(this.hub)):
        if this.hub[s] != this.priced_at[s]:
            add_trunk(trunk, s, this.priced_at[s : s + 1], -1.0, other.reach, other.table, rates)
            add_trunk(trunk, s, this.hub[s : s + 1], 1.0, other.reach, other.table, rates)
            this.priced_at[s] = this.hub[s]


@kernel
def anneal(
    trunks: tuple[Trunk, Trunk],
    walkers: tuple[Walker, Walker],
    loads: RunningLoads | None,
    schedule: np.ndarray,
    moves_per_office: int,
    costs: np.ndarray,
    random: np.ndarray,
    rates: np.ndarray,
) -> None:
    """A round per row of `schedule`: a temperature, then the factors for the penalty of an
    overloaded hub and of any other."""
    for row in range(len(schedule)):
        for side in range(2):
            this, other = walkers[side], walkers[1 - side]
            moves = moves_per_office * len(this.movable)
            temperature = schedule[row, 0]
            _walk(this, other, loads, side, overflow_cost(other), moves, temperature, costs, random)
            _reprice_moves(trunks[side], this, other, rates)
            _adapt_penalties(this, schedule[row, 1], schedule[row, 2])


@kernel
def anneal_side(
    this: Walker,
    loads: RunningLoads | None,
    side: int,
    schedule: np.ndarray,
    moves_per_office: int,
    costs: np.ndarray,
    random: np.ndarray,
) -> None:
    """Like `anneal` with the other side held still. Ends at the best plan, if there is one."""
    moves = moves_per_office * len(this.movable)
    for row in range(len(schedule)):
        _walk(this, this, loads, side, 0.0, moves, schedule[row, 0], costs, random)
        _adapt_penalties(this, schedule[row, 1], schedule[row, 2])
    if costs[BEST] < np.inf:
        for s in this.movable:
            if this.hub[s] != this.best[s]:
                move_with_loads(this, loads, side, s, this.best[s])
        costs[COST] = costs[BEST] - overflow_cost(this)
