"""Best-first branch and bound on the Lagrangian bound."""

import heapq
from dataclasses import dataclass, field
from functools import partial
from itertools import count

import numpy as np

from postscen.solvers.bound.ascent import Ascent
from postscen.solvers.bound.barred_branching import split_on_barred_trunk
from postscen.solvers.bound.near_misses import near_misses
from postscen.solvers.bound.proof import certify
from postscen.solvers.bound.relaxation import Relaxation, SideState
from postscen.solvers.bound.site_relaxation import SiteRelaxation
from postscen.solvers.problem import LaneMasks, PlanArrays

MOST_STATE_BYTES = 150 * 2**20  # of parents' multipliers; later nodes start from the root's
MOST_WORKING_BYTES = 1200 * 2**20  # of the nodes being solved; threads share a node that is larger
MOST_NODE_BYTES = 100 * 2**20  # past this the tree goes depth first, which adds no nodes
PROOFS_PER_NODE = 2
SWEEPS_PER_PROOF = 8
BINS_PER_OFFICE = 512
POLISH_REGIONS = 20

# Where hubs are optional.
SITE_TEMPERATURES, SITE_SWEEPS_PER_PROOF = (0.015, 0.001), 12
LEAST_DOUBT = 0.03  # in a hub's chance of being open, below which offices are branched on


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
    children: list[tuple[LaneMasks, np.ndarray]] = field(default_factory=list)
    plan: PlanArrays | None = None  # the only one left


class Tree:
    def __init__(self, ascent: Ascent) -> None:
        self.ascent, self.context = ascent, ascent.context
        self.root = root = ascent.relaxation
        threads, size = self.context.threads.count, sum(side.bytes for side in root.state)
        if (workers := min(threads, MOST_WORKING_BYTES // size)) > 1:
            self.workers = [type(root)(self.context, root.flows) for _ in range(workers)]
        else:
            self.workers = [type(root)(self.context, root.flows, threads)]
        self.far_lanes = ascent.far_lanes if self.context.problem.is_large else None
        for worker in self.workers:
            worker.crowding_step = root.crowding_step
            worker.widest_bins = root.widest_bins
            if not self.context.problem.sites:
                worker.bins_per_office = BINS_PER_OFFICE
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
            if outcome.plan:
                self.closed = min(self.closed, context.best.offer(outcome.plan))
            if outcome.children:
                listed = self.ascent.short_lists(worker)
                for live, opened in outcome.children:
                    self._add(outcome.bound, live, opened, listed, worker.state)
            if outcome.children and self.nodes >= self._next_search:
                self._next_search = self.nodes + 8 + min(self.nodes // 2, 100)
                self.ascent.search_from(worker)
                self.ascent.searcher.polish(regions=POLISH_REGIONS, lanes=self.root.listed)
        context.details["nodes"] = self.nodes
        context.best.prove(
            min([self.closed, *(node.bound for node in self._open[:1] + self._deep)])
        )

    def _add(
        self,
        bound: float,
        live: LaneMasks,
        opened: np.ndarray,
        listed: LaneMasks,
        state: list[SideState] | None,
    ) -> None:
        if self._state_bytes + _bytes(state) > MOST_STATE_BYTES:
            state = None
        self._state_bytes += _bytes(state)
        lanes = [np.packbits(mask, axis=1) for mask in (*live, *listed)]
        node = _Node(bound, next(self._numbers), lanes, opened, state)
        if len(self._open) * (1000 + sum(mask.nbytes for mask in lanes)) < MOST_NODE_BYTES:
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
        for stage, temperatures in enumerate([*self._temperatures(), None]):
            if not worker.restrict(live, listed, opened):
                break
            if all(lanes.sum() == len(lanes) for lanes in worker.live):
                outcome.plan = worker.rounded()
                break
            if temperatures is None:
                outcome.children = (
                    _split_on_hub(worker) or _split_on_trunk(worker) or self._split(worker)
                )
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

    def _temperatures(self) -> np.ndarray:
        """Multipliers move at a speed set by the temperature, so a wider gap needs a higher one."""
        if self.context.problem.sites:
            temperatures = np.geomspace(*SITE_TEMPERATURES, PROOFS_PER_NODE * SITE_SWEEPS_PER_PROOF)
            return self.ascent.searcher.scale * temperatures.reshape(PROOFS_PER_NODE, -1)
        gap = self.context.best.cost / max(self.ascent.bound, 1e-300) - 1
        cold = self.ascent.searcher.scale * float(np.clip(gap, 0.0004, 0.003))
        temperatures = np.geomspace(10 * cold, cold, PROOFS_PER_NODE * SWEEPS_PER_PROOF)
        return temperatures.reshape(PROOFS_PER_NODE, SWEEPS_PER_PROOF)

    def _split(self, worker: Relaxation) -> list[tuple[LaneMasks, np.ndarray]]:
        """On the office with the largest volume × (1 − top share): at that hub, or not."""
        priorities, tops = [], worker.rounded()
        for side, offices in enumerate(self.context.problem.sides):
            share = worker.state[side].share[np.arange(len(offices.volume)), tops[side]]
            doubt = 1.000001 - np.exp(np.minimum(share, 0))
            doubt[near_misses(worker, side).any(1)] = 1.0
            priority = offices.volume * doubt
            priorities.append(np.where(worker.live[side].sum(1) > 1, priority, -1))
        side = int(priorities[1].max() > priorities[0].max())
        office = int(priorities[side].argmax())
        at_top = np.arange(self.context.problem.hub_count) == tops[side][office]
        children = []
        for lanes in (~at_top, at_top):
            child = worker.live[0].copy(), worker.live[1].copy()
            child[side][office] &= lanes
            children.append((child, worker.opened))
        return children


def _split_on_hub(worker: Relaxation) -> list[tuple[LaneMasks, np.ndarray]]:
    """On the hub whose chance of being open is nearest a half, unless none is in doubt."""
    if not isinstance(worker, SiteRelaxation):
        return []
    doubt = np.minimum(worker.chance, 1 - worker.chance) * worker.selection.is_undecided
    if doubt.max() < LEAST_DOUBT:
        return []
    chosen = np.arange(len(doubt)) == doubt.argmax()
    closed = worker.live[0] & ~chosen, worker.live[1] & ~chosen
    return [(closed, worker.opened), (worker.live, worker.opened | chosen)]


def _split_on_trunk(worker: Relaxation) -> list[tuple[LaneMasks, np.ndarray]]:
    return [(live, worker.opened) for live in split_on_barred_trunk(worker)]


def _bytes(state: list[SideState] | None) -> int:
    return sum(side.bytes for side in state or ()) // 2  # two children share it
