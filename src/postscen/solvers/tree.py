"""Best-first branch and bound on the Lagrangian bound."""

import heapq
from dataclasses import dataclass, field
from functools import partial
from itertools import count

import numpy as np

from postscen.solvers.ascent import Ascent
from postscen.solvers.problem import Hubs, Masks
from postscen.solvers.proof import certify
from postscen.solvers.relaxation import Relaxation, SideState

MOST_STATE_BYTES = 150 * 2**20  # of parents' multipliers; later nodes start from the root's
MOST_WORKING_BYTES = 1200 * 2**20  # of the nodes in hand; threads share a node that is larger
MOST_NODE_BYTES = 100 * 2**20  # past this the tree goes depth first, which adds no nodes
SWEEPS = 2, 8  # proofs per node, and sweeps before each


@dataclass(order=True)
class _Node:
    bound: float
    number: int
    lanes: list[np.ndarray] = field(compare=False)  # live, then listed, as packed bits
    state: list[SideState] | None = field(compare=False)


@dataclass
class _Outcome:
    bound: float  # of the children
    closed: float = np.inf  # the least bound of whatever was ruled out
    children: list[Masks] = field(default_factory=list)
    plan: Hubs | None = None  # the only one left


class Tree:
    def __init__(self, ascent: Ascent) -> None:
        self.ascent, self.monitor = ascent, ascent.monitor
        self.root = root = ascent.relaxation
        threads, size = self.monitor.threads, sum(side.bytes for side in root.state)
        if (workers := min(threads, MOST_WORKING_BYTES // size)) > 1:
            self.workers = [Relaxation(self.monitor, root.flows) for _ in range(workers)]
        else:
            self.workers = [Relaxation(self.monitor, root.flows, threads)]
        self.far_lanes = ascent.far_lanes if self.monitor.problem.is_large else None
        for worker in self.workers:
            worker.bins_per_office, worker.crowding_step = 512, root.crowding_step
        self.closed = ascent.removed
        self.nodes = self._next_search = self._state_bytes = 0
        self._numbers = count()
        self._open: list[_Node] = []
        self._deep: list[_Node] = []
        self._add(ascent.bound, root.live, root.listed, None)

    @property
    def is_open(self) -> bool:
        return bool(self._open or self._deep)

    def grow(self) -> None:
        """Works on one node per thread."""
        monitor, batch = self.monitor, list[_Node]()
        while len(batch) < len(self.workers) and self.is_open:
            node = self._deep.pop() if self._deep else heapq.heappop(self._open)
            self._state_bytes -= _bytes(node.state)
            if node.bound < monitor.cutoff:
                batch.append(node)
            else:
                self.closed = min(self.closed, node.bound)
        tasks = [partial(self._explore, *pair) for pair in zip(self.workers, batch)]
        for worker, outcome in zip(self.workers, monitor.together(tasks) if tasks else ()):
            self.nodes += 1
            self.closed = min(self.closed, outcome.closed)
            if outcome.plan:
                monitor.offer(outcome.plan)
            if outcome.children:
                listed = self.ascent.short_lists(worker)
                for live in outcome.children:
                    self._add(outcome.bound, live, listed, worker.state)
            if outcome.children and self.nodes >= self._next_search:
                self._next_search = self.nodes + 8 + min(self.nodes // 2, 100)
                self.ascent.follow(worker)
                self.ascent.searcher.polish(20, self.root.listed)
        monitor.details["nodes"] = self.nodes
        monitor.prove(min([self.closed, *(node.bound for node in self._open[:1] + self._deep)]))

    def _add(self, bound: float, live: Masks, listed: Masks, state: list[SideState] | None) -> None:
        if self._state_bytes + _bytes(state) > MOST_STATE_BYTES:
            state = None
        self._state_bytes += _bytes(state)
        lanes = [np.packbits(mask, axis=1) for mask in (*live, *listed)]
        node = _Node(bound, next(self._numbers), lanes, state)
        if len(self._open) * (1000 + sum(mask.nbytes for mask in lanes)) < MOST_NODE_BYTES:
            heapq.heappush(self._open, node)
        else:
            self._deep.append(node)

    def _explore(self, worker: Relaxation, node: _Node) -> _Outcome:
        hubs, cutoff = self.monitor.problem.hubs, self.monitor.cutoff
        masks = [np.unpackbits(bits, axis=1, count=hubs).view(bool) for bits in node.lanes]
        worker.state = []  # frees the last node's first
        worker.state = [side.copy() for side in node.state or self.root.state]
        live, listed = (masks[0], masks[1]), (masks[2], masks[3])
        outcome = _Outcome(node.bound)
        for stage, temperatures in enumerate([*self._temperatures(), None]):
            if not worker.restrict(live, listed):
                break
            if all(lanes.sum() == len(lanes) for lanes in worker.live):
                outcome.plan = worker.rounded()
                break
            if temperatures is None:
                outcome.children = self._split(worker)
                break
            for temperature in temperatures:
                worker.sweep(temperature)
            certificate = certify(worker, temperatures[-1], [stage % 2], self.far_lanes)
            outcome.bound = max(outcome.bound, certificate.bound)
            if outcome.bound >= cutoff:
                outcome.closed = min(outcome.closed, outcome.bound)
                break
            live, removed = certificate.survivors(worker.live, cutoff)
            outcome.closed, listed = min(outcome.closed, removed), self.ascent.short_lists(worker)
        return outcome

    def _temperatures(self) -> np.ndarray:
        """Multipliers move at a speed set by the temperature, so a wider gap needs a hotter one."""
        gap = self.monitor.cost / max(self.ascent.bound, 1e-300) - 1
        cold = self.ascent.searcher.scale * float(np.clip(gap, 0.0004, 0.003))
        return np.geomspace(10 * cold, cold, SWEEPS[0] * SWEEPS[1]).reshape(SWEEPS)

    def _split(self, worker: Relaxation) -> list[Masks]:
        """On the office with the largest volume × (1 − top share): at that hub, or not."""
        doubts, tops = [], worker.rounded()
        for side, own in enumerate(self.monitor.problem.sides):
            share = worker.state[side].share[np.arange(len(own.volume)), tops[side]]
            doubt = own.volume * (1.000001 - np.exp(np.minimum(share, 0)))
            doubts.append(np.where(worker.live[side].sum(1) > 1, doubt, -1))
        side = int(doubts[1].max() > doubts[0].max())
        office = int(doubts[side].argmax())
        at_top = np.arange(self.monitor.problem.hubs) == tops[side][office]
        children = []
        for lanes in (~at_top, at_top):
            child = worker.live[0].copy(), worker.live[1].copy()
            child[side][office] &= lanes
            children.append(child)
        return children


def _bytes(state: list[SideState] | None) -> int:
    return sum(side.bytes for side in state or ()) // 2  # two children share it
