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


class Half(NamedTuple):
    """One side's state at a node."""

    volume: np.ndarray
    capacity: np.ndarray
    cost: np.ndarray  # C[s, i]
    allowed: np.ndarray
    reach: np.ndarray
    lanes: np.ndarray  # [s, i]: not forbidden at the node (21)
    shown: np.ndarray  # the lanes that the other side's `trunk_sum` reflects
    hub: np.ndarray  # [s]: the decided hub, or UNSET
    room: np.ndarray
    trunk_sum: np.ndarray  # [i, s]: Σ_t min_j c, the rest of P (23)
    best: np.ndarray


class Forest(NamedTuple):
    nodes: np.ndarray
    bounds: np.ndarray
    branch: np.ndarray  # [node]: the side, office and hub to branch on
    queue: np.ndarray  # open nodes: a heap by bound, or a stack when diving
    counts: np.ndarray
    costs: np.ndarray
    hubs: np.ndarray  # scratch
    rates: np.ndarray


@part
def _show(trunk: Trunk, own: Half, other: Half, forest: Forest) -> None:
    offices, hubs = own.lanes.shape
    for s in range(offices):
        differs = False
        for i in range(hubs):
            differs |= own.lanes[s, i] != own.shown[s, i]
        for step in range(2 if differs else 0):
            count = 0
            for i in range(hubs):
                if own.shown[s, i]:
                    forest.hubs[count] = i
                    count += 1
                own.shown[s, i] = own.lanes[s, i]
            if count:
                sign, chosen = 2.0 * step - 1, forest.hubs[:count]
                add_trunk(trunk, s, chosen, sign, other.reach, other.trunk_sum, forest.rates)


@part
def _move_to(
    trunks: tuple[Trunk, Trunk], halves: tuple[Half, Half], forest: Forest, node: int
) -> None:
    for half in halves:
        for i in range(len(half.room)):
            half.room[i] = half.capacity[i]
        for s in range(len(half.hub)):
            half.hub[s] = UNSET
            for i in range(len(half.room)):
                half.lanes[s, i] = half.allowed[s, i]
    while forest.nodes[node, PARENT] != UNSET:
        half = halves[forest.nodes[node, SIDE]]
        s, hub = forest.nodes[node, OFFICE], forest.nodes[node, HUB]
        if forest.nodes[node, TAKEN]:
            half.hub[s] = hub
            half.room[hub] -= half.volume[s]
            for i in range(len(half.room)):
                half.lanes[s, i] = i == hub
        else:
            half.lanes[s, hub] = False
        node = forest.nodes[node, PARENT]
    for side in range(2):
        _show(trunks[side], halves[side], halves[1 - side], forest)


@part
def _assess(halves: tuple[Half, Half], branch: np.ndarray) -> float:
    """The bound (29). `branch` gets the largest regret (32), or UNSET if all is decided."""
    plain, with_trunk, top_regret = 0.0, 0.0, -1.0
    branch[0] = UNSET
    for side in range(2):
        half, trunk_part = halves[side], 0.0
        for s in range(len(half.hub)):
            nearest = first = second = HUGE
            choice = 0
            for i in range(len(half.room)):
                if half.lanes[s, i] and (half.hub[s] == i or half.volume[s] <= half.room[i]):
                    full = half.cost[s, i] + half.trunk_sum[i, s]
                    nearest = min(nearest, half.cost[s, i])
                    if full < first:
                        first, second, choice = full, first, i
                    else:
                        second = min(second, full)
            if first == HUGE:
                return HUGE
            plain, trunk_part = plain + nearest, trunk_part + first - nearest
            if half.hub[s] == UNSET and second - first > top_regret:
                top_regret, branch[0], branch[1], branch[2] = second - first, side, s, choice
        with_trunk = max(with_trunk, trunk_part)
    return plain + with_trunk


@part
def _push(forest: Forest, node: int, diving: bool) -> None:
    queue, at = forest.queue, forest.counts[OPEN]
    forest.counts[OPEN] += 1
    while not diving and at and forest.bounds[queue[(at - 1) // 2]] > forest.bounds[node]:
        queue[at] = queue[(at - 1) // 2]
        at = (at - 1) // 2
    queue[at] = node


@part
def _pop(forest: Forest, diving: bool) -> int:
    queue, bounds = forest.queue, forest.bounds
    forest.counts[OPEN] -= 1
    size, at = forest.counts[OPEN], 0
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
    halves: tuple[Half, Half],
    forest: Forest,
    steps: int,
    diving: bool,
    keep: float,
    ceiling: float,
) -> None:
    """Splits up to `steps` open nodes, or assesses the root of an empty forest.

    A node stays open while its bound is below `keep` × the best cost, and below `ceiling`.
    """
    nodes, counts, costs = forest.nodes, forest.counts, forest.costs
    for _ in range(steps):
        parent, children, floor = UNSET, 1, 0.0
        if counts[SIZE]:
            if counts[OPEN] == 0 or counts[SIZE] + 2 > len(nodes):
                return
            parent, children = _pop(forest, diving), 2
            floor = forest.bounds[parent]
            if floor >= keep * costs[BEST]:
                costs[CLOSED] = min(costs[CLOSED], floor)
                continue
        for taken in range(children):  # the child that takes the hub goes on top of the stack
            node = counts[SIZE]
            nodes[node, PARENT], nodes[node, TAKEN] = parent, taken
            for field in range(3):
                nodes[node, SIDE + field] = forest.branch[parent, field]
            _move_to(trunks, halves, forest, node)
            bound = forest.bounds[node] = max(floor, _assess(halves, forest.branch[node]))
            if bound >= ceiling:
                continue
            if forest.branch[node, 0] == UNSET and bound < costs[BEST]:
                costs[BEST], counts[FOUND] = bound, 1
                for half in halves:
                    for s in range(len(half.hub)):
                        half.best[s] = half.hub[s]
            if bound >= keep * costs[BEST]:
                costs[CLOSED] = min(costs[CLOSED], bound)
            else:
                counts[SIZE] += 1
                _push(forest, node, diving)
        if counts[SIZE] == 0:
            return
