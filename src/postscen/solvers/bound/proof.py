"""The bound that a relaxation's multipliers prove, once they are extended to every live lane."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from postscen.solvers.arrays import aligned, aligned_copy, reach_of
from postscen.solvers.bound.far_lanes import FarBounds, FarLanes
from postscen.solvers.bound.kernels.knapsack import pack_hubs
from postscen.solvers.bound.kernels.messages import Multipliers, Scratch, extend_multipliers
from postscen.solvers.bound.relaxation import PIECES, Relaxation, SideState
from postscen.solvers.kernels.simd import WIDTH
from postscen.solvers.problem import SIDES, LaneMasks

MOST_TABLE_CELLS = 4_000_000  # of one hub's knapsack
NO_SHARE = -1e9  # ln μ of a far lane, which keeps it off the short lists


@dataclass(frozen=True)
class Certificate:
    bound: float
    forced: dict[int, np.ndarray]  # by side: a bound on the plans that use each lane

    def survivors(self, live: LaneMasks, cutoff: float) -> tuple[LaneMasks, float]:
        """The lanes that a plan below the cutoff could use, and the least bound of the others."""
        kept, least = list(live), np.inf
        for side, forced in self.forced.items():
            kept[side] = live[side] & ~(forced >= cutoff)
            least = min(least, forced.min(initial=np.inf, where=live[side] & ~kept[side]))
        return (kept[0], kept[1]), float(least)


def certify(
    relaxation: Relaxation,
    temperature: float,
    sides: Sequence[int] = SIDES,
    far_lanes: FarLanes | None = None,
) -> Certificate:
    """A proven bound, with forced bounds for `sides`. Also finds shares for unlisted lanes."""
    proofs = {side: _prove(relaxation, 1 - side, temperature, far_lanes) for side in sides}
    bound = max(bound for bound, _ in proofs.values())
    return Certificate(bound, {side: forced for side, (_, forced) in proofs.items()})


def _prove(
    relaxation: Relaxation, side: int, temperature: float, far_lanes: FarLanes | None
) -> tuple[float, np.ndarray]:
    """Extends this side's multipliers, then the other's; the forced bounds are the other's."""
    other, trial = 1 - side, [_trial(state) for state in relaxation.state]
    far = far_lanes.bounds(relaxation, temperature) if far_lanes else None
    priced = (far[0].near, far[1].near) if far else relaxation.live
    minima = relaxation.messages(side, priced[side], temperature=0.0, step=0.0)
    pair = relaxation.pair_message(side, trial[other].pair, temperature=0.0)
    relaxation.update_shares(side, trial[side], priced[side], minima, temperature, pair)
    sums = dict(zip((side, other), _extend(relaxation, side, trial[side].multipliers, priced)))
    bound, pairs = relaxation.problem.constant, {side: trial[side].pair}
    if terms := relaxation.pair_terms:
        # The least over all of this side's live lanes leaves no pair paying less than 0.
        price = trial[1].move_price
        pairs[other] = terms.message(other, pairs[side], relaxation.live[side], price, 0.0)
        bound += terms.constant(price)
    relaxation.update_shares(
        other, trial[other], priced[other], sums[other], temperature, pairs.get(other)
    )
    size, forced = abs(bound), np.zeros(0)
    for each in (side, other):
        flow_terms = sums[each] - trial[each].multipliers.capacity_term
        if far:
            flow_terms = _with_far_lanes(flow_terms, trial[each], far[each])
        if terms:
            flow_terms = flow_terms + pairs[each]
        offices, hubs, forced = _parts(
            relaxation, each, flow_terms, trial[each].value, each == other
        )
        bound += offices.sum() + hubs
        size += np.abs(offices).sum() + abs(hubs)
    bound = float(bound - 1e-12 * size)  # a margin for rounding
    return bound, bound + forced * (1 - 1e-9)


def _trial(state: SideState) -> SideState:
    """A copy of what a proof changes. The shares are kept in common, for the next short lists."""
    multipliers = state.multipliers._replace(shift=aligned_copy(state.multipliers.shift))
    return replace(state, value=state.value.copy(), pair=state.pair.copy(), multipliers=multipliers)


def _extend(
    relaxation: Relaxation, side: int, own: Multipliers, lanes: LaneMasks
) -> tuple[np.ndarray, np.ndarray]:
    """Σ_t a for this side's lanes, and Σ_s b for the other's."""
    chosen, reach, sums = lanes[side], reach_of(lanes[1 - side]), np.zeros(lanes[side].shape)
    parts = [aligned((relaxation.problem.hub_count, len(reach) * WIDTH)) for _ in range(PIECES)]
    flows, other = relaxation.flows[side], relaxation.state[1 - side].multipliers

    def run(piece: int, first: int, last: int, scratch: Scratch) -> None:
        extend_multipliers(
            flows, own, other, chosen, reach, sums, parts[piece], first, last, scratch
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
) -> tuple[np.ndarray, float, np.ndarray]:
    """One side's terms of the bound: each office's, the hubs' sum, and what each lane adds."""
    own = relaxation.problem.sides[side]
    live, _, free, room, bins, overflow_cost = relaxation.choices[side]
    score = np.where(live, own.cost + flow_terms - value * free, np.inf)
    lowest = score.min(1, keepdims=True)
    cost_in, cost_out = np.zeros((2, len(score) * with_forced, score.shape[1]))
    most = np.maximum(bins, MOST_TABLE_CELLS // (free.sum(0) + 2))
    bins = np.minimum(bins * relaxation.proof_fineness, most)
    tables = relaxation.tables_of(((free.sum(0) + 2) * (bins + 3 * WIDTH)).max())
    packed = overflow_cost + pack_hubs(
        free, own.volume, value, room, own.overflow_price, bins, tables, cost_in, cost_out
    )
    if not with_forced:
        return lowest, packed, cost_in
    return lowest, packed, score - lowest + cost_in + cost_out.sum(1, keepdims=True) - cost_out
