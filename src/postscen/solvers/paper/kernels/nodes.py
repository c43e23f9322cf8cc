"""The branch and bound of Zak and Turok, §3 and §4. Numbers in brackets are their formulas.

A node is one decision and a pointer to its parent. The tables behind the bound are kept for a
single node, and moved to another by redoing only the offices whose decisions differ.
"""

from typing import NamedTuple

import numpy as np

from postscen.solvers.kernels.jit import kernel, part
from postscen.solvers.kernels.simd import HUGE
from postscen.solvers.kernels.trunk import Trunk, add_trunk

PARENT, SIDE, OFFICE, HUB, TAKEN = range(5)
SIZE, OPEN, FOUND = range(3)
BEST, CLOSED = range(2)
UNSET = -1


class NodeSide(NamedTuple):
    """One side's state at a node."""

    volume: np.ndarray
    capacity: np.ndarray
    cost: np.ndarray  # C[s, i]
    allowed: np.ndarray
    reach: np.ndarray
    lanes: np.ndarray  # [s, i]: not forbidden at the node (21)
    priced_lanes: np.ndarray  # the lanes that the other side's `trunk_sum` reflects
    hub: np.ndarray  # [s]: the decided hub, or UNSET
    room: np.ndarray
    trunk_sum: np.ndarray  # [i, s]: Σ_t min_j c, the rest of P (23)
    best: np.ndarray


class NodePool(NamedTuple):
    nodes: np.ndarray
    bounds: np.ndarray
    branch: np.ndarray  # [node]: the side, office and hub to branch on
    queue: np.ndarray  # open nodes: a heap by bound, or a stack when diving
    counts: np.ndarray
    costs: np.ndarray
    hubs: np.ndarray  # scratch
    rates: np.ndarray


@part
def _reprice(trunk: Trunk, this: NodeSide, other: NodeSide, pool: NodePool) -> None:
    offices, hubs = this.lanes.shape
    for s in range(offices):
        differs = False
        for i in range(hubs):
            differs |= this.lanes[s, i] != this.priced_lanes[s, i]
        for step in range(2 if differs else 0):
            count = 0
            for i in range(hubs):
                if this.priced_lanes[s, i]:
                    pool.hubs[count] = i
                    count += 1
                this.priced_lanes[s, i] = this.lanes[s, i]
            if count:
                sign, chosen = 2.0 * step - 1, pool.hubs[:count]
                add_trunk(trunk, s, chosen, sign, other.reach, other.trunk_sum, pool.rates)


@part
def _move_to(
    trunks: tuple[Trunk, Trunk], sides: tuple[NodeSide, NodeSide], pool: NodePool, node: int
) -> None:
    for this in sides:
        for i in range(len(this.room)):
            this.room[i] = this.capacity[i]
        for s in range(len(this.hub)):
            this.hub[s] = UNSET
            for i in range(len(this.room)):
                this.lanes[s, i] = this.allowed[s, i]
    while pool.nodes[node, PARENT] != UNSET:
        this = sides[pool.nodes[node, SIDE]]
        s, hub = pool.nodes[node, OFFICE], pool.nodes[node, HUB]
        if pool.nodes[node, TAKEN]:
            this.hub[s] = hub
            this.room[hub] -= this.volume[s]
            for i in range(len(this.room)):
                this.lanes[s, i] = i == hub
        else:
            this.lanes[s, hub] = False
        node = pool.nodes[node, PARENT]
    for side in range(2):
        _reprice(trunks[side], sides[side], sides[1 - side], pool)


@part
def _assess(sides: tuple[NodeSide, NodeSide], branch: np.ndarray) -> float:
    """The bound (29). `branch` gets the largest regret (32), or UNSET if all is decided."""
    plain, with_trunk, top_regret = 0.0, 0.0, -1.0
    branch[0] = UNSET
    for side in range(2):
        this, trunk_part = sides[side], 0.0
        for s in range(len(this.hub)):
            nearest = first = second = HUGE
            choice = 0
            for i in range(len(this.room)):
                if this.lanes[s, i] and (this.hub[s] == i or this.volume[s] <= this.room[i]):
                    full = this.cost[s, i] + this.trunk_sum[i, s]
                    nearest = min(nearest, this.cost[s, i])
                    if full < first:
                        first, second, choice = full, first, i
                    else:
                        second = min(second, full)
            if first == HUGE:
                return HUGE
            plain, trunk_part = plain + nearest, trunk_part + first - nearest
            if this.hub[s] == UNSET and second - first > top_regret:
                top_regret, branch[0], branch[1], branch[2] = second - first, side, s, choice
        with_trunk = max(with_trunk, trunk_part)
    return plain + with_trunk


@part
def _push(pool: NodePool, node: int, diving: bool) -> None:
    queue, at = pool.queue, pool.counts[OPEN]
    pool.counts[OPEN] += 1
    while not diving and at and pool.bounds[queue[(at - 1) // 2]] > pool.bounds[node]:
        queue[at] = queue[(at - 1) // 2]
        at = (at - 1) // 2
    queue[at] = node


@part
def _pop(pool: NodePool, diving: bool) -> int:
    queue, bounds = pool.queue, pool.bounds
    pool.counts[OPEN] -= 1
    size, at = pool.counts[OPEN], 0
    top, last = queue[0], queue[size]
    if diving:
        return last
    while 2 * at + 1 < size:
        child = 2 * at + 1
        if child + 1 < size and bounds[queue[child + 1]] < bounds[queue[child]]:
            child += 1
        if bounds[queue[child]] >= bounds[last]:
            break
        queue[at], at = queue[child], child
    queue[at] = last
    return top


@kernel
def expand(
    trunks: tuple[Trunk, Trunk],
    sides: tuple[NodeSide, NodeSide],
    pool: NodePool,
    steps: int,
    diving: bool,
    cutoff_ratio: float,
    ceiling: float,
) -> None:
    """Splits up to `steps` open nodes, or assesses the root of an empty pool.

    A node stays open while its bound is below `cutoff_ratio` × the best cost, and below `ceiling`.
    """
    nodes, counts, costs = pool.nodes, pool.counts, pool.costs
    for _ in range(steps):
        parent, children, floor = UNSET, 1, 0.0
        if counts[SIZE]:
            if counts[OPEN] == 0 or counts[SIZE] + 2 > len(nodes):
                return
            parent, children = _pop(pool, diving), 2
            floor = pool.bounds[parent]
            if floor >= cutoff_ratio * costs[BEST]:
                costs[CLOSED] = min(costs[CLOSED], floor)
                continue
        for taken in range(children):  # the child that takes the hub goes on top of the stack
            node = counts[SIZE]
            nodes[node, PARENT], nodes[node, TAKEN] = parent, taken
            for field in range(3):
                nodes[node, SIDE + field] = pool.branch[parent, field]
            _move_to(trunks, sides, pool, node)
            bound = pool.bounds[node] = max(floor, _assess(sides, pool.branch[node]))
            if bound >= ceiling:
                continue
            if pool.branch[node, 0] == UNSET and bound < costs[BEST]:
                costs[BEST], counts[FOUND] = bound, 1
                for this in sides:
                    for s in range(len(this.hub)):
                        this.best[s] = this.hub[s]
            if bound >= cutoff_ratio * costs[BEST]:
                costs[CLOSED] = min(costs[CLOSED], bound)
            else:
                counts[SIZE] += 1
                _push(pool, node, diving)
        if counts[SIZE] == 0:
            return
