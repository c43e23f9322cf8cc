"""Simulated annealing of both sides at once, for rules that join an office's two directions.

Offices are numbered as `Pairing` numbers them. The tables are brought up to date after every move,
so the cost is always exact.
"""

import math
from typing import NamedTuple

import numpy as np

from postscen.solvers.kernels.jit import kernel, part
from postscen.solvers.kernels.simd import HUGE, WIDTH, element, load, maximum, spread, total
from postscen.solvers.kernels.trunk import Trunk, add_trunk, price, surcharged
from postscen.solvers.search.kernels.anneal import BEST, COST, next_random, pick, signed
from postscen.solvers.search.kernels.loads import RunningLoads, add_office
from postscen.solvers.search.kernels.pools import Pools, pooled_change, shift_pooled


class PairedWalker(NamedTuple):
    """Arrays are by side first, where they have one."""

    position: np.ndarray  # [side, office]; −1 without mail
    today: np.ndarray
    tied: np.ndarray
    volume: np.ndarray
    own_flow: np.ndarray  # [office]: whether it has mail for itself
    threshold: np.ndarray  # [side, hub]
    overflow_price: np.ndarray  # infinite for a hard limit
    options: np.ndarray  # [side, office]: a count, then the hubs worth trying
    movable: np.ndarray  # [n]: an office and a side
    table: np.ndarray  # [side, hub, position]
    hub: np.ndarray  # [side, office]; −1 without mail
    best: np.ndarray
    load: np.ndarray  # [side, hub]
    added: np.ndarray  # to the loads, by the move under trial
    penalty: np.ndarray
    members: np.ndarray  # [side, hub]: a count, then the hub's offices
    slot: np.ndarray
    steps: np.ndarray  # of the move under trial: an office and its two new hubs
    moves: np.ndarray  # MADE, ALLOWED, PRICE and PENALTY
    one_sided: int  # of 32 moves, those that take an untied office's other direction nowhere


MADE, ALLOWED, PRICE, PENALTY = range(4)
MOST_STEPS = 3


@part
def _is_move(walker: PairedWalker, office: int, outbound: int, inbound: int) -> bool:
    first, second = walker.today[0, office], walker.today[1, office]
    return (first >= 0 and outbound != first) or (second >= 0 and inbound != second)


@part
def _has_moved(walker: PairedWalker, office: int) -> bool:
    return _is_move(walker, office, walker.hub[0, office], walker.hub[1, office])


@part
def _plan_step(walker: PairedWalker, n: int, office: int, side: int, hub: int, both: bool) -> None:
    walker.steps[n, 0], walker.steps[n, 1 + side] = office, hub
    other = walker.hub[1 - side, office]
    walker.steps[n, 2 - side] = hub if other >= 0 and (both or walker.tied[office]) else other


@part
def _plan_return(walker: PairedWalker, n: int, office: int) -> None:
    """A step back to today's hubs, as far as a tie allows."""
    walker.steps[n, 0] = office
    for side in range(2):
        today = walker.today[side, office]
        walker.steps[n, 1 + side] = today if today >= 0 else walker.hub[side, office]
    if walker.tied[office]:
        named = 1 if walker.today[0, office] >= 0 else 2
        walker.steps[n, 3 - named] = walker.steps[n, named]


@part
def _more_moves(walker: PairedWalker, steps: int) -> int:
    more = 0
    for n in range(steps):
        office = walker.steps[n, 0]
        more += _is_move(walker, office, walker.steps[n, 1], walker.steps[n, 2])
        more -= _has_moved(walker, office)
    return more


@part
def _propose(walker: PairedWalker, state: np.uint64) -> tuple[int, np.uint64]:
    """Shifts an office, perhaps ejects another, and sends a third home if the limit needs it."""
    state = next_random(state)
    chosen = pick(state, len(walker.movable))
    office, side = walker.movable[chosen, 0], walker.movable[chosen, 1]
    state = next_random(state)
    kind, old = signed(pick(state, 32)), walker.hub[side, office]
    both, sort = kind >= walker.one_sided, kind % 4
    state = next_random(state)
    count = walker.options[side, office, 0]
    new = signed(walker.options[side, office, np.uint64(1) + pick(state, count - 1)])
    if new == old:
        new = signed(walker.options[side, office, count])
    _plan_step(walker, 0, office, side, new, both)
    steps = 1
    if kind == 0 and _has_moved(walker, office):
        _plan_return(walker, 0, office)
    elif sort and walker.members[side, new, 0]:
        state = next_random(state)
        ejected = walker.members[
            side, new, np.uint64(1) + pick(state, walker.members[side, new, 0])
        ]
        to = old
        if sort == 1:
            state = next_random(state)
            option = np.uint64(1) + pick(state, walker.options[side, ejected, 0])
            to = signed(walker.options[side, ejected, option])
        _plan_step(walker, 1, ejected, side, to, both and walker.hub[1 - side, ejected] == new)
        steps = 2
    more = _more_moves(walker, steps)
    if more > 0 and walker.moves[MADE] + more > walker.moves[ALLOWED]:
        state = next_random(state)
        offices = len(walker.tied)
        first = signed(pick(state, 2 * offices))
        for other in range(first, min(first + 64, offices)):
            is_taken = other == office or other == walker.steps[steps - 1, 0]
            if not is_taken and _has_moved(walker, other):
                _plan_return(walker, steps, other)
                return steps + 1, state
    return steps, state


@part
def _add_load(walker: PairedWalker, side: int, hub: int, volume: float) -> float:
    """The change in the hub's penalty."""
    over = walker.load[side, hub] + walker.added[side, hub] - walker.threshold[side, hub]
    walker.added[side, hub] += volume
    return walker.penalty[side, hub] * (max(over + volume, 0.0) - max(over, 0.0))


@part
def _excess_change(walker: PairedWalker, loads: RunningLoads, steps: int) -> float:
    """In the penalties, for hubs with several loads. Each hub that the steps touch counts once."""
    change = 0.0
    for side in range(2):
        for end in range(2 * steps):
            old, new = walker.hub[side, walker.steps[end // 2, 0]], walker.steps[end // 2, 1 + side]
            hub = new if end % 2 else old
            if old == new or walker.added[side, hub] or not (end % 2 or walker.load[side, hub]):
                continue
            walker.added[side, hub], excess = 1.0, spread(0.0)
            for row in range(0, loads.over.shape[2], WIDTH):
                over = load(loads.over, (side, hub, row))
                for n in range(steps):
                    office = walker.steps[n, 0]
                    sign = (walker.steps[n, 1 + side] == hub) * 1.0 - (
                        walker.hub[side, office] == hub
                    )
                    if sign:
                        over += (
                            load(loads.volume, (side, walker.position[side, office], row)) * sign
                        )
                excess += maximum(over, 0.0)
            more = total(excess) * loads.share[side] - walker.load[side, hub]
            change += walker.penalty[side, hub] * more
    return change


@part
def _changes(walker: PairedWalker, loads: RunningLoads | None, steps: int) -> tuple[float, float]:
    """In the cost by the tables, and in the penalties."""
    cost = penalty = 0.0
    for n in range(steps):
        office = walker.steps[n, 0]
        for side in range(2):
            old, new = walker.hub[side, office], walker.steps[n, 1 + side]
            if new != old:
                at, volume = walker.position[side, office], walker.volume[side, office]
                cost += walker.table[side, new, at] - walker.table[side, old, at]
                if loads is None:
                    penalty += _add_load(walker, side, old, -volume)
                    penalty += _add_load(walker, side, new, volume)
    if loads is not None:
        penalty = _excess_change(walker, loads, steps)
    for n in range(steps):
        for side in range(2):
            walker.added[side, walker.hub[side, walker.steps[n, 0]]] = 0.0
            walker.added[side, walker.steps[n, 1 + side]] = 0.0
    more, over = _more_moves(walker, steps), walker.moves[MADE] - walker.moves[ALLOWED]
    penalty += walker.moves[PENALTY] * (max(over + more, 0.0) - max(over, 0.0))
    return cost + more * walker.moves[PRICE], penalty


@part
def _both_ends_change(trunk: Trunk, walker: PairedWalker, sending: int, receiving: int) -> float:
    """What the tables miss of a flow whose two ends both change hubs in these two steps."""
    origin, destination = walker.steps[sending, 0], walker.steps[receiving, 0]
    starts = walker.hub[0, origin], walker.steps[sending, 1]
    ends = walker.hub[1, destination], walker.steps[receiving, 2]
    if starts[0] == starts[1] or ends[0] == ends[1]:
        return 0.0
    s, t, missed = walker.position[0, origin], walker.position[1, destination], 0.0
    for corner in range(4):
        i, j = starts[corner // 2], ends[corner % 2]
        prices = price(trunk, trunk.tariff[i, j], trunk.km[i, j], s, t - t % WIDTH)
        prices = surcharged(prices, trunk, s, t - t % WIDTH, i, j)
        missed += element(prices, t % WIDTH) * (1.0 if corner % 3 == 0 else -1.0)
    return missed


@part
def _shift(
    trunks: tuple[Trunk, Trunk],
    reaches: tuple[np.ndarray, np.ndarray],
    walker: PairedWalker,
    pools: Pools | None,
    loads: RunningLoads | None,
    side: int,
    office: int,
    new: int,
    rates: np.ndarray,
) -> None:
    old, members = walker.hub[side, office], walker.members[side]
    if pools is not None:
        shift_pooled(pools, side, office, old, new)
    last = members[old, members[old, 0]]
    members[old, walker.slot[side, office]], walker.slot[side, last] = (
        last,
        walker.slot[side, office],
    )
    members[old, 0] -= 1
    members[new, 0] += 1
    members[new, members[new, 0]], walker.slot[side, office] = office, members[new, 0]
    walker.load[side, old] -= walker.volume[side, office]
    walker.load[side, new] += walker.volume[side, office]
    at, hub = walker.position[side, office], walker.hub[side, office : office + 1]
    if loads is not None:
        walker.load[side, old] = add_office(loads, side, old, at, -1.0)
        walker.load[side, new] = add_office(loads, side, new, at, 1.0)
    for sign in (-1.0, 1.0):
        add_trunk(trunks[side], at, hub, sign, reaches[1 - side], walker.table[1 - side], rates)
        hub[0] = new


@part
def _breach_cost(walker: PairedWalker) -> float:
    """What the overflow costs; infinite if a rule is broken."""
    cost = np.inf if walker.moves[MADE] > walker.moves[ALLOWED] else 0.0
    for side in range(2):
        for hub in range(walker.load.shape[1]):
            over = walker.load[side, hub] - walker.threshold[side, hub]
            if over > 0:
                cost += over * walker.overflow_price[side, hub]
    return cost


@part
def _keep_if_best(walker: PairedWalker, costs: np.ndarray) -> None:
    cost = costs[COST] + _breach_cost(walker) if costs[COST] < costs[BEST] else np.inf
    if cost < costs[BEST]:
        costs[BEST] = cost - 1e-12 * abs(cost)
        for side in range(2):
            for office in range(len(walker.tied)):
                walker.best[side, office] = walker.hub[side, office]


@part
def _adapt_penalties(walker: PairedWalker, raising: float, easing: float) -> None:
    for side in range(2):
        for hub in range(walker.load.shape[1]):
            factor = raising if walker.load[side, hub] > walker.threshold[side, hub] else easing
            most = min(walker.overflow_price[side, hub], 1e30)
            walker.penalty[side, hub] = min(max(walker.penalty[side, hub] * factor, 1e-30), most)
    factor = raising if walker.moves[MADE] > walker.moves[ALLOWED] else easing
    walker.moves[PENALTY] = min(max(walker.moves[PENALTY] * factor, 1e-30), 1e30)


@kernel
def anneal_pairs(
    trunks: tuple[Trunk, Trunk],
    reaches: tuple[np.ndarray, np.ndarray],
    walker: PairedWalker,
    pools: Pools | None,
    loads: RunningLoads | None,
    schedule: np.ndarray,
    moves_per_office: int,
    costs: np.ndarray,
    random: np.ndarray,
    rates: np.ndarray,
    ends_at_best: bool,
) -> None:
    """A round per row of `schedule`, as in `anneal`."""
    state = random[0]
    _keep_if_best(walker, costs)
    for row in range(len(schedule)):
        temperature = schedule[row, 0]
        for _ in range(moves_per_office * len(walker.movable)):
            steps, state = _propose(walker, state)
            change, penalty = _changes(walker, loads, steps)
            if walker.own_flow[walker.steps[0, 0]]:
                change += _both_ends_change(trunks[0], walker, 0, 0)
            if pools is not None:  # noqa: SIM102  # numba drops only a plain test of None
                if change + penalty < HUGE / 2:
                    change += pooled_change(pools, walker.hub, walker.steps, steps)
            if change + penalty > 12 * temperature:
                continue
            state = next_random(state)
            most = -temperature * math.log((pick(state, 2**30) + 1) / 2**30)
            if change + penalty > most:
                continue
            for pair in range(1, steps * steps):
                change += _both_ends_change(trunks[0], walker, pair // steps, pair % steps)
            if change + penalty > most:
                continue
            walker.moves[MADE] += _more_moves(walker, steps)
            for step in range(2 * steps):
                office, side = walker.steps[step // 2, 0], step % 2
                hub = walker.steps[step // 2, 1 + side]
                if hub != walker.hub[side, office]:
                    _shift(trunks, reaches, walker, pools, loads, side, office, hub, rates)
            costs[COST] += change
            _keep_if_best(walker, costs)
        _adapt_penalties(walker, schedule[row, 1], schedule[row, 2])
    random[0] = state
    if ends_at_best and costs[BEST] < np.inf:
        for step in range(2 * len(walker.tied)):
            office, side = step // 2, step % 2
            if walker.best[side, office] != walker.hub[side, office]:
                walker.moves[MADE] -= _has_moved(walker, office)
                _shift(
                    trunks,
                    reaches,
                    walker,
                    pools,
                    loads,
                    side,
                    office,
                    walker.best[side, office],
                    rates,
                )
                walker.moves[MADE] += _has_moved(walker, office)
        costs[COST] = costs[BEST] - _breach_cost(walker)
