"""The paper's `algorithm-a` (best first) and `dive` (depth first)."""

import copy
from functools import partial

import numpy as np

from postscen.solvers.kernels.paper import (
    BEST,
    CLOSED,
    FOUND,
    OPEN,
    PARENT,
    SIZE,
    UNSET,
    Forest,
    Half,
    expand,
)
from postscen.solvers.monitor import Monitor
from postscen.solvers.paper_bound import paper_bound
from postscen.solvers.problem import INDEX, Problem, padded, rate_scratch, reach_of

MOST_NODES = 4_000_000  # over all threads; 44 bytes each
WORK_PER_CALL = 3_000_000


def dive(monitor: Monitor) -> None:
    _run(monitor, [_Subtrees(monitor.problem, paper_bound(monitor), MOST_NODES // 8, True)])


def algorithm_a(monitor: Monitor) -> None:
    """Best first alone seldom reaches a plan, so a short dive supplies the first."""
    problem, sums = monitor.problem, paper_bound(monitor)
    first = _Subtrees(problem, sums, MOST_NODES // 8, diving=True)
    while monitor.best is None and first.is_open and monitor.time_left > monitor.time_limit / 2:
        first.grow(monitor, first.steps)
        first.report(monitor)
    trunk = _Subtrees(problem, sums, MOST_NODES // monitor.threads, diving=False)
    while trunk.is_open and trunk.forest.counts[OPEN] < 32 * monitor.threads:
        trunk.grow(monitor, min(8, trunk.steps))
        trunk.report(monitor)
    _run(monitor, trunk.dealt(monitor.threads))


def _run(monitor: Monitor, workers: list["_Subtrees"]) -> None:
    while True:
        monitor.details["nodes"] = sum(worker.splits for worker in workers)
        monitor.prove(min(worker.bound for worker in workers) + monitor.problem.constant)
        busy = [worker for worker in workers if worker.is_open]
        if monitor.finished or not busy:
            return
        monitor.together([partial(worker.grow, monitor, worker.steps) for worker in busy])
        for worker in busy:
            worker.report(monitor)


class _Subtrees:
    """One thread's share of the tree."""

    def __init__(self, problem: Problem, sums: list[np.ndarray], most: int, diving: bool) -> None:
        self.problem, self.diving, self.splits = problem, diving, 0
        offices = sum(len(side.volume) for side in problem.sides)
        self.steps = max(1, WORK_PER_CALL // (offices * problem.hubs * (4 + problem.hubs // 4)))
        self.halves = _half(problem, 0, sums[0]), _half(problem, 1, sums[1])
        self.forest = Forest(
            nodes=np.zeros((most, 5), np.int32),
            bounds=np.zeros(most),
            branch=np.zeros((most, 3), np.int32),
            queue=np.zeros(most, np.int32),
            counts=np.zeros(3, np.int64),
            costs=np.full(2, np.inf),
            hubs=np.zeros(problem.hubs, INDEX),
            rates=rate_scratch(),
        )
        self._expand(1, 1.0)

    @property
    def is_open(self) -> bool:
        return bool(self.forest.counts[OPEN])

    @property
    def bound(self) -> float:
        forest = self.forest
        rivals = forest.queue[: forest.counts[OPEN]][: None if self.diving else 1]
        least = min(forest.costs[CLOSED], forest.bounds[rivals].min(initial=np.inf))
        return float(least) * (1 - 2e-11)  # the tables drift a little as they move between nodes

    def grow(self, monitor: Monitor, steps: int) -> None:
        monitor.check()
        forest, constant = self.forest, self.problem.constant
        if forest.counts[SIZE] + 2 * steps > len(forest.nodes):
            self._make_room()
        forest.costs[BEST] = monitor.cost - constant
        keep = 1 / (1 + max(monitor.target_gap * 0.99, 0.0))
        self._expand(steps, keep)
        self.splits += steps

    def report(self, monitor: Monitor) -> None:
        if self.forest.counts[FOUND]:
            self.forest.counts[FOUND] = 0
            monitor.offer((self.halves[0].best, self.halves[1].best))

    def dealt(self, hands: int) -> list["_Subtrees"]:
        """Copies that share out the open nodes, best first."""
        ordered = self._open_by_bound()
        workers = [self, *(copy.copy(self) for _ in range(hands - 1))]
        for worker in workers[1:]:
            worker.halves, worker.forest = copy.deepcopy((self.halves, self.forest))
        for hand, worker in enumerate(workers):
            worker._set_open(ordered[hand::hands])
        return workers

    def _expand(self, steps: int, keep: float) -> None:
        ceiling = self.problem.ceiling - self.problem.constant
        expand(self.problem.trunks, self.halves, self.forest, steps, self.diving, keep, ceiling)

    def _open_by_bound(self) -> np.ndarray:
        nodes = self.forest.queue[: self.forest.counts[OPEN]]
        return nodes[np.argsort(self.forest.bounds[nodes], kind="stable")]

    def _set_open(self, nodes: np.ndarray) -> None:
        self.forest.queue[: len(nodes)], self.forest.counts[OPEN] = nodes, len(nodes)

    def _make_room(self) -> None:
        """Forgets finished nodes and, best first, the worse open ones, whose bounds still count."""
        forest = self.forest
        kept = forest.queue[: forest.counts[OPEN]].copy()
        if not self.diving:
            kept, dropped = np.split(self._open_by_bound(), [max(1, len(kept) // 4)])
            forest.costs[CLOSED] = forest.bounds[dropped].min(initial=forest.costs[CLOSED])
        needed, layer = np.zeros(forest.counts[SIZE], bool), kept
        while layer.size:
            needed[layer] = True
            layer = forest.nodes[layer, PARENT]
            layer = layer[(layer != UNSET) & ~needed[layer]]
        renumbered = np.append(needed.cumsum() - 1, UNSET)
        size = forest.counts[SIZE] = needed.sum()
        for array in (forest.nodes, forest.bounds, forest.branch):
            array[:size] = array[: len(needed)][needed]
        forest.nodes[:size, PARENT] = renumbered[forest.nodes[:size, PARENT]]
        self._set_open(renumbered[kept])


def _half(problem: Problem, side: int, trunk_sum: np.ndarray) -> Half:
    own = problem.sides[side]
    return Half(
        volume=own.volume,
        capacity=own.capacity,
        cost=own.cost,
        allowed=own.reachable,
        reach=reach_of(own.allowed),
        lanes=own.reachable.copy(),
        shown=own.reachable.copy(),
        hub=np.zeros(len(own.volume), np.int64),
        room=own.capacity.copy(),
        trunk_sum=padded(trunk_sum),
        best=np.zeros(len(own.volume), np.int64),
    )
