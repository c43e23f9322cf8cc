"""The bound that a relaxation's multipliers prove, once they are extended to every live lane."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from postscen.solvers.bound.far_lanes import FarBounds, FarLanes
from postscen.solvers.bound.hub_totals import HubTotals
from postscen.solvers.bound.kernels.knapsack import pack_hubs
from postscen.solvers.bound.kernels.messages import Multipliers, Scratch, extend_multipliers
from postscen.solvers.bound.relaxation import PIECES, Relaxation
from postscen.solvers.bound.state import SideState, copy_of
from postscen.solvers.kernels.simd import HUGE, WIDTH
from postscen.solvers.problem.arrays import aligned, aligned_copy, reach_of
from postscen.solvers.problem.sides import SIDES, LaneMasks

NO_SHARE = -1e9  # ln μ of a far lane, which keeps it off the short lists


@dataclass(frozen=True)
class Certificate:
    bound: float
    forced: dict[int, np.ndarray]  # by side: a bound on the plans that use each lane
    if_closed: np.ndarray  # by hub: a bound on the plans that leave it unused

    def survivors(
        self, live: LaneMasks, opened: np.ndarray, cutoff: float
    ) -> tuple[LaneMasks, np.ndarray, float]:
        """The lanes that a plan below the cutoff could use, the optional hubs that it must use,
        and the least bound of the other plans."""
        needed = self.if_closed >= cutoff
        kept, least = list(live), self.if_closed.min(initial=np.inf, where=needed)
        for side, forced in self.forced.items():
            kept[side] = live[side] & ~(forced >= cutoff)
            least = min(least, forced.min(initial=np.inf, where=live[side] & ~kept[side]))
        return (kept[0], kept[1]), opened | needed, float(least)


class _Parts(NamedTuple):
    """One side's terms of the bound."""

    score: np.ndarray  # [office, hub]
    packed: np.ndarray  # by hub
    cost_in: np.ndarray  # [office, hub]: what it adds to the knapsack to take the office
    cost_out: np.ndarray


def certify(
    relaxation: Relaxation,
    temperature: float,
    sides: Sequence[int] = SIDES,
    far_lanes: FarLanes | None = None,
) -> Certificate:
    """A proven bound, with forced bounds for `sides`. Also finds shares for unlisted lanes."""
    proofs = {side: _prove(relaxation, 1 - side, temperature, far_lanes) for side in sides}
    return Certificate(
        max(proof.bound for proof in proofs.values()),
        {side: proof.forced[side] for side, proof in proofs.items()},
        np.max([proof.if_closed for proof in proofs.values()], axis=0),
    )


def _prove(
    relaxation: Relaxation, side: int, temperature: float, far_lanes: FarLanes | None
) -> Certificate:
    """Extends this side's multipliers, then the other's; the forced bounds are the other's."""
    other, trial = 1 - side, [_trial(relaxation, state) for state in relaxation.state]
    far = far_lanes.bounds(relaxation, temperature) if far_lanes else None
    priced = (far[0].near, far[1].near) if far else relaxation.live
    minima = relaxation.messages(side, priced[side], temperature=0.0, step=0.0)
    terms = relaxation.office_terms
    messages = [term.message(side, trial, temperature=0.0) for term in terms]
    relaxation.update_shares(side, trial, priced[side], minima, temperature, messages)
    sums = dict(zip((side, other), _extend(relaxation, side, trial[side].multipliers, priced)))
    costs = [dict(zip((side, other), term.proof_costs(side, trial))) for term in terms]
    messages = [cost[other] for cost in costs]
    relaxation.update_shares(other, trial, priced[other], sums[other], temperature, messages)
    parts = {}
    for each in (side, other):
        flow_terms = sums[each] - trial[each].multipliers.capacity_term
        if far:
            flow_terms = _with_far_lanes(flow_terms, trial[each], far[each])
        flow_terms = sum((cost[each] for cost in costs), flow_terms)
        parts[each] = _parts(relaxation, each, flow_terms, trial[each].value, each == other)
    hubs = relaxation.hubs.totals(parts[0].packed + parts[1].packed, trial, temperature)
    of_offices = [parts[each].score.min(1) for each in SIDES]
    of_terms = [term.proof_parts(trial) for term in relaxation.terms]
    summands = np.concatenate([[relaxation.problem.constant], *of_offices, *of_terms])
    margin = 1e-12 * (np.abs(summands).sum() + hubs.size)  # for rounding
    bound = float(summands.sum() + hubs.total - margin)
    forced, closing = _forced(parts[other], hubs), hubs.closing
    if_closed = np.where(np.isfinite(closing), bound + closing * (1 - 1e-9), -np.inf)
    if_closed[closing == 0] = -np.inf
    return Certificate(bound, {other: bound + forced * (1 - 1e-9)}, if_closed)


def _trial(relaxation: Relaxation, state: SideState) -> SideState:
    """A copy of what a proof changes. The shares are kept in common, for the next short lists."""
    multipliers = state.multipliers._replace(shift=aligned_copy(state.multipliers.shift))
    changing = (term for term in relaxation.terms if term.changes_in_proof)
    of_terms = state.of_terms | {type(term): copy_of(term.of(state)) for term in changing}
    return replace(state, multipliers=multipliers, value=state.value.copy(), of_terms=of_terms)


def _extend(
    relaxation: Relaxation, side: int, this: Multipliers, lanes: LaneMasks
) -> tuple[np.ndarray, np.ndarray]:
    """Σ_t a for this side's lanes, and Σ_s b for the other's."""
    chosen, reach, sums = lanes[side], reach_of(lanes[1 - side]), np.zeros(lanes[side].shape)
    parts = [aligned((relaxation.problem.hub_count, len(reach) * WIDTH)) for _ in range(PIECES)]
    flows, other = relaxation.flows_of(side), relaxation.state[1 - side].multipliers

    def run(piece: int, first: int, last: int, scratch: Scratch) -> None:
        extend_multipliers(
            flows, this, other, chosen, reach, sums, parts[piece], first, last, scratch
        )

    relaxation.over_offices(chosen, reach, run)
    return sums, np.sum(parts, axis=0)[:, : len(lanes[1 - side])].T


def _with_far_lanes(flow_terms: np.ndarray, state: SideState, far: FarBounds) -> np.ndarray:
    is_far = ~far.near
    state.value[is_far], state.share[is_far] = 0.0, NO_SHARE
    return np.where(
        is_far, np.take_along_axis(flow_terms, far.reference, 1) - far.saving, flow_terms
    )


def _parts(
    relaxation: Relaxation, side: int, flow_terms: np.ndarray, value: np.ndarray, with_forced: bool
) -> _Parts:
    offices = relaxation.problem.sides[side]
    live, _, free, room, bins, overflow_cost, items, knapsacks = relaxation.choices[side]
    score = np.where(live, offices.cost + flow_terms - value * free, np.inf)
    cost_in, cost_out = np.zeros((2, len(score) * with_forced, score.shape[1]))
    taken = relaxation.hubs.packed_items(items, value)
    bins = np.minimum(
        bins * relaxation.proof_fineness,
        np.maximum(bins, relaxation.params.bins.most_cells // (taken + 2)),
    )
    tables, packed = (
        relaxation.tables_of(((taken + 2) * (bins + 3 * WIDTH)).max()),
        np.zeros(len(room)),
    )
    pack_hubs(
        items,
        knapsacks.volume,
        value,
        room,
        knapsacks.overflow_price,
        bins,
        tables,
        cost_in,
        cost_out,
        packed,
    )
    if items is not free:
        packed += value.sum(0, where=free & ~items)
        if with_forced:
            cost_out[free & ~items] = HUGE
    return _Parts(score, packed + overflow_cost, cost_in, cost_out)


def _forced(parts: _Parts, hubs: HubTotals) -> np.ndarray:
    """What each lane adds to the bound."""
    leaving = hubs.leaving(parts.cost_out)
    above_least = parts.score - parts.score.min(1, keepdims=True)
    return above_least + parts.cost_in + hubs.opening + leaving.sum(1, keepdims=True) - leaving
