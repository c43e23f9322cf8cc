"""Best-first branch and bound on the Lagrangian bound."""

import heapq
import math
from dataclasses import dataclass, field
from functools import partial
from itertools import count

import numpy as np

from postscen.solvers.bound.ascent import Ascent
from postscen.solvers.bound.barred_branching import split_on_barred_trunk
from postscen.solvers.bound.near_misses import near_misses
from postscen.solvers.bound.proof import certify
from postscen.solvers.bound.relaxation import Relaxation
from postscen.solvers.bound.state import SideState
from postscen.solvers.bound.term import Child
from postscen.solvers.bound.terms.in_use import relaxation_of
from postscen.solvers.problem.sides import LaneMasks, PlanArrays
from postscen.solvers.search.search import Hint


@dataclass(order=True)
class _Node:
    bound: float
    number: int
    lanes: list[np.ndarray] = field(compare=False)  # live, then listed, as packed bits
    opened: np.ndarray = field(compare=False)
    state: list[SideState] | None = field(compare=False)


@dataclass
class _Outcome:
    bound: float  # of the children
    closed: float = np.inf  # the least bound of whatever was ruled out
    children: list[Child] = field(default_factory=list)
    plan: PlanArrays | None = None  # the only one left


class Tree:
    def __init__(self, ascent: Ascent) -> None:
        self.ascent, self.context, self.params = ascent, ascent.context, ascent.context.params.tree
        self.root = root = ascent.relaxation
        threads, size = self.context.threads.count, sum(side.bytes for side in root.state)
        if (workers := min(threads, self.params.most_working_bytes // size)) > 1:
            self.workers = [relaxation_of(self.context, root.flows) for _ in range(workers)]
        else:
            self.workers = [relaxation_of(self.context, root.flows, threads)]
        self.far_lanes = ascent.far_lanes if self.context.problem.is_large else None
        for worker in self.workers:
            worker.crowding_step = root.crowding_step
            worker.widest_bins = root.widest_bins
            worker.bins_per_office = self.params.bins_per_office
            if ascent.packing_is_tight:
                worker.proof_fineness = root.proof_fineness
        self.closed = ascent.removed
        self.nodes = self._next_search = self._state_bytes = 0
        self._numbers = count()
        self._open: list[_Node] = []
        self._deep: list[_Node] = []
        self._add(ascent.bound, root.live, root.opened, root.listed, None)

    @property
    def is_open(self) -> bool:
        return bool(self._open or self._deep)

    def grow(self) -> None:
        """Works on one node per thread."""
        context, batch = self.context, list[_Node]()
        context.steady()
        while len(batch) < len(self.workers) and self.is_open:
            node = self._deep.pop() if self._deep else heapq.heappop(self._open)
            self._state_bytes -= _bytes(node.state)
            if node.bound < context.best.cutoff:
                batch.append(node)
            else:
                self.closed = min(self.closed, node.bound)
        tasks = [partial(self._explore, *pair) for pair in zip(self.workers, batch)]
        for worker, outcome in zip(self.workers, context.threads.run(tasks)):
            self.nodes += 1
            self.closed = min(self.closed, outcome.closed)
            if outcome.plan and context.problem.routes:  # whose choice may still be open
                self.ascent.search.follow(
                    Hint(outcome.plan, worker.live, worker.live, [], worker.opened)
                )
            elif outcome.plan:
                self.closed = min(self.closed, context.best.offer(outcome.plan))
            if outcome.children:
                listed = self.ascent.short_lists(worker)
                for live, opened in outcome.children:
                    self._add(outcome.bound, live, opened, listed, worker.state)
            if outcome.children and self.nodes >= self._next_search:
                self._next_search = self.nodes + 8 + min(self.nodes // 2, 100)
                self._search_from(worker)
        context.details["nodes"] = self.nodes
        context.best.prove(
            min([self.closed, *(node.bound for node in self._open[:1] + self._deep)])
        )

    def _search_from(self, worker: Relaxation) -> None:
        search = self.ascent.search
        self.ascent.search_from(worker)
        if offices := search.among_open_hubs():
            has_all_hubs = offices is search
            offices.polish(self.params.regions, self.root.listed if has_all_hubs else None)

    def _add(
        self,
        bound: float,
        live: LaneMasks,
        opened: np.ndarray,
        listed: LaneMasks,
        state: list[SideState] | None,
    ) -> None:
        if self._state_bytes + _bytes(state) > self.params.most_state_bytes:
            state = None
        self._state_bytes += _bytes(state)
        lanes = [np.packbits(mask, axis=1) for mask in (*live, *listed)]
        node = _Node(bound, next(self._numbers), lanes, opened, state)
        if (
            len(self._open) * (1000 + sum(mask.nbytes for mask in lanes))
            < self.params.most_node_bytes
        ):
            heapq.heappush(self._open, node)
        else:
            self._deep.append(node)

    def _explore(self, worker: Relaxation, node: _Node) -> _Outcome:
        hubs, cutoff = self.context.problem.hub_count, self.context.best.cutoff
        masks = [np.unpackbits(bits, axis=1, count=hubs).view(bool) for bits in node.lanes]
        worker.state = []  # frees the last node's first
        worker.state = [side.copy() for side in node.state or self.root.state]
        live, listed = (masks[0], masks[1]), (masks[2], masks[3])
        outcome, opened = _Outcome(node.bound), node.opened
        for stage, temperatures in enumerate([*self._temperatures(node), None]):
            if not worker.restrict(live, listed, opened):
                break
            if all(lanes.sum() == len(lanes) for lanes in worker.live):
                outcome.plan = worker.rounded()
                if self.context.problem.routes:
                    least = certify(worker, self.ascent.temperature, [0]).bound
                    outcome.closed = min(outcome.closed, max(outcome.bound, least))
                break
            if temperatures is None:
                outcome.children = _split(worker)
                break
            for temperature in temperatures:
                worker.sweep(temperature)
            certificate = certify(worker, temperatures[-1], [stage % 2], self.far_lanes)
            outcome.bound = max(outcome.bound, certificate.bound)
            if outcome.bound >= cutoff:
                outcome.closed = min(outcome.closed, outcome.bound)
                break
            live, opened, removed = certificate.survivors(worker.live, worker.opened, cutoff)
            outcome.closed, listed = min(outcome.closed, removed), self.ascent.short_lists(worker)
        return outcome

    def _temperatures(self, node: _Node) -> np.ndarray:
        """Multipliers move at a speed set by the temperature, so a wider gap needs a higher one."""
        params = self.params
        bound = node.bound if params.follows_node else self.ascent.bound
        gap = self.context.best.cost / max(bound, 1e-300) - 1
        hot = float(np.clip(params.hot_per_gap * gap, *params.hot))
        cold = float(np.clip(params.cold_per_gap * gap, *params.cold))
        shape = params.proofs_per_node, params.sweeps_per_proof
        return self.ascent.search.scale * np.geomspace(hot, cold, math.prod(shape)).reshape(shape)


def _split(worker: Relaxation) -> list[Child]:
    for term in worker.terms:
        if children := term.split():
            return children
    return split_on_barred_trunk(worker) or _split_on_office(worker)


def _split_on_office(worker: Relaxation) -> list[Child]:
    """On the office with the largest volume × (1 − top share): at that hub, or not."""
    priorities, tops = [], worker.rounded()
    for side, offices in enumerate(worker.problem.sides):
        share = worker.state[side].share[np.arange(len(offices.volume)), tops[side]]
        doubt = 1.000001 - np.exp(np.minimum(share, 0))
        doubt[near_misses(worker, side).any(1)] = 1.0
        priority = offices.volume * doubt
        priorities.append(np.where(worker.live[side].sum(1) > 1, priority, -1))
    side = int(priorities[1].max() > priorities[0].max())
    office = int(priorities[side].argmax())
    at_top = np.arange(worker.problem.hub_count) == tops[side][office]
    children = []
    for lanes in (~at_top, at_top):
        child = worker.live[0].copy(), worker.live[1].copy()
        child[side][office] &= lanes
        children.append(Child(child, worker.opened))
    return children


def _bytes(state: list[SideState] | None) -> int:
    return sum(side.bytes for side in state or ()) // 2  # two children share it
