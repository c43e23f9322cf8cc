"""The paper's `algorithm-a` (best first) and `dive` (depth first)."""

import copy
from functools import partial

import numpy as np

from postscen.solvers.paper.bound import paper_bound
from postscen.solvers.paper.kernels.nodes import (
    BEST,
    CLOSED,
    FOUND,
    OPEN,
    PARENT,
    SIZE,
    UNSET,
    NodePool,
    NodeSide,
    expand,
)
from postscen.solvers.problem.arrays import INDEX, padded, rate_scratch, reach_of
from postscen.solvers.problem.problem import Problem
from postscen.solvers.runtime.context import Context


def dive(context: Context) -> None:
    sums = paper_bound(context)
    _run(
        context,
        [_Subtrees(context.problem, sums, context.params.paper.most_dive_nodes, diving=True)],
    )


def algorithm_a(context: Context) -> None:
    """Best first alone seldom reaches a plan, so a short dive supplies the first."""
    problem, clock, sums = context.problem, context.clock, paper_bound(context)
    first = _Subtrees(problem, sums, context.params.paper.most_dive_nodes, diving=True)
    while context.best.plan is None and first.is_open and clock.time_left > clock.limit / 2:
        first.grow(context, first.steps)
        first.offer_plan(context)
    root = _Subtrees(
        problem, sums, context.params.paper.most_nodes // context.threads.count, diving=False
    )
    while (
        root.is_open
        and root.pool.counts[OPEN]
        < context.params.paper.open_nodes_per_thread * context.threads.count
    ):
        root.grow(context, min(8, root.steps))
        root.offer_plan(context)
    _run(context, root.split(context.threads.count))


def _run(context: Context, workers: list["_Subtrees"]) -> None:
    while True:
        context.details["nodes"] = sum(worker.splits for worker in workers)
        context.best.prove(min(worker.bound for worker in workers) + context.problem.constant)
        busy = [worker for worker in workers if worker.is_open]
        if context.best.settled or not busy:
            return
        context.threads.run([partial(worker.grow, context, worker.steps) for worker in busy])
        for worker in busy:
            worker.offer_plan(context)


class _Subtrees:
    """One thread's part of the tree."""

    def __init__(self, problem: Problem, sums: list[np.ndarray], most: int, diving: bool) -> None:
        self.problem, self.diving, self.splits = problem, diving, 0
        offices = sum(len(side.volume) for side in problem.sides)
        self.steps = max(
            1,
            problem.params.paper.work_per_call
            // (offices * problem.hub_count * (4 + problem.hub_count // 4)),
        )
        self.sides = _node_side(problem, 0, sums[0]), _node_side(problem, 1, sums[1])
        self.pool = NodePool(
            nodes=np.zeros((most, 5), np.int32),
            bounds=np.zeros(most),
            branch=np.zeros((most, 3), np.int32),
            queue=np.zeros(most, np.int32),
            counts=np.zeros(3, np.int64),
            costs=np.full(2, np.inf),
            hubs=np.zeros(problem.hub_count, INDEX),
            rates=rate_scratch(),
        )
        self._expand(steps=1, cutoff_ratio=1.0)

    @property
    def is_open(self) -> bool:
        return bool(self.pool.counts[OPEN])

    @property
    def bound(self) -> float:
        pool = self.pool
        candidates = pool.queue[: pool.counts[OPEN]][: None if self.diving else 1]
        least = min(pool.costs[CLOSED], pool.bounds[candidates].min(initial=np.inf))
        return float(least) * (1 - 2e-11)  # the tables drift a little as they move between nodes

    def grow(self, context: Context, steps: int) -> None:
        context.clock.check()
        pool, constant = self.pool, self.problem.constant
        if pool.counts[SIZE] + 2 * steps > len(pool.nodes):
            self._make_room()
        pool.costs[BEST] = context.best.cost - constant
        cutoff_ratio = 1 / (1 + max(context.best.target_gap * 0.99, 0.0))
        self._expand(steps, cutoff_ratio)
        self.splits += steps

    def offer_plan(self, context: Context) -> None:
        if self.pool.counts[FOUND]:
            self.pool.counts[FOUND] = 0
            context.best.offer((self.sides[0].best, self.sides[1].best))

    def split(self, count: int) -> list["_Subtrees"]:
        """Copies that divide the open nodes, best first."""
        ordered = self._open_by_bound()
        workers = [self, *(copy.copy(self) for _ in range(count - 1))]
        for worker in workers[1:]:
            worker.sides, worker.pool = copy.deepcopy((self.sides, self.pool))
        for number, worker in enumerate(workers):
            worker._set_open(ordered[number::count])
        return workers

    def _expand(self, steps: int, cutoff_ratio: float) -> None:
        ceiling = self.problem.ceiling - self.problem.constant
        expand(
            self.problem.trunks, self.sides, self.pool, steps, self.diving, cutoff_ratio, ceiling
        )

    def _open_by_bound(self) -> np.ndarray:
        nodes = self.pool.queue[: self.pool.counts[OPEN]]
        return nodes[np.argsort(self.pool.bounds[nodes], kind="stable")]

    def _set_open(self, nodes: np.ndarray) -> None:
        self.pool.queue[: len(nodes)], self.pool.counts[OPEN] = nodes, len(nodes)

    def _make_room(self) -> None:
        """Forgets finished nodes and, best first, the worse open ones, whose bounds still count."""
        pool = self.pool
        kept = pool.queue[: pool.counts[OPEN]].copy()
        if not self.diving:
            kept, dropped = np.split(self._open_by_bound(), [max(1, len(kept) // 4)])
            pool.costs[CLOSED] = pool.bounds[dropped].min(initial=pool.costs[CLOSED])
        needed, layer = np.zeros(pool.counts[SIZE], bool), kept
        while layer.size:
            needed[layer] = True
            layer = pool.nodes[layer, PARENT]
            layer = layer[(layer != UNSET) & ~needed[layer]]
        renumbered = np.append(needed.cumsum() - 1, UNSET)
        size = pool.counts[SIZE] = needed.sum()
        for array in (pool.nodes, pool.bounds, pool.branch):
            array[:size] = array[: len(needed)][needed]
        pool.nodes[:size, PARENT] = renumbered[pool.nodes[:size, PARENT]]
        self._set_open(renumbered[kept])


def _node_side(problem: Problem, side: int, trunk_sum: np.ndarray) -> NodeSide:
    offices = problem.sides[side]
    return NodeSide(
        volume=offices.volume,
        capacity=offices.capacity,
        cost=offices.cost,
        allowed=offices.reachable,
        reach=reach_of(offices.allowed),
        lanes=offices.reachable.copy(),
        priced_lanes=offices.reachable.copy(),
        hub=np.zeros(len(offices.volume), np.int64),
        room=offices.capacity.copy(),
        trunk_sum=padded(trunk_sum),
        best=np.zeros(len(offices.volume), np.int64),
    )
