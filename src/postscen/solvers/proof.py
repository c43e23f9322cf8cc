"""The bound that a relaxation's multipliers prove, once they are extended to every live lane."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from postscen.solvers.far_lanes import FarLanes, Loans
from postscen.solvers.kernels.knapsack import pack_hubs
from postscen.solvers.kernels.messages import Multipliers, Scratch, extend_multipliers
from postscen.solvers.kernels.simd import WIDTH
from postscen.solvers.problem import SIDES, Masks, aligned, aligned_copy, reach_of
from postscen.solvers.relaxation import PIECES, Relaxation, SideState

NO_SHARE = -1e9  # ln μ of a far lane, which keeps it off the short lists


@dataclass(frozen=True)
class Certificate:
    bound: float
    forced: dict[int, np.ndarray]  # by side: a bound on the plans that use each lane

    def survivors(self, live: Masks, cutoff: float) -> tuple[Masks, float]:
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
    loans = far_lanes.loans(relaxation, temperature) if far_lanes else None
    priced = (loans[0].near, loans[1].near) if loans else relaxation.live
    minima = relaxation.messages(side, priced[side], 0.0, 0.0)
    relaxation.share(side, trial[side], priced[side], minima, temperature)
    sums = dict(zip((side, other), _extend(relaxation, side, trial[side].multipliers, priced)))
    relaxation.share(other, trial[other], priced[other], sums[other], temperature)
    bound, size, forced = relaxation.problem.constant, 0.0, np.zeros(0)
    for each in (side, other):
        worth = sums[each] - trial[each].multipliers.refund
        if loans:
            worth = _with_far_lanes(worth, trial[each], loans[each])
        offices, hubs, forced = _parts(relaxation, each, worth, trial[each].value)
        bound += offices.sum() + hubs
        size += np.abs(offices).sum() + abs(hubs)
    bound = float(bound - 1e-12 * size)  # a margin for rounding
    return bound, bound + forced * (1 - 1e-9)


def _trial(state: SideState) -> SideState:
    """A copy of what a proof changes. The shares are kept in common, for the next short lists."""
    multipliers = state.multipliers._replace(shift=aligned_copy(state.multipliers.shift))
    return replace(state, value=state.value.copy(), multipliers=multipliers)


def _extend(
    relaxation: Relaxation, side: int, own: Multipliers, lanes: Masks
) -> tuple[np.ndarray, np.ndarray]:
    """Σ_t a for this side's lanes, and Σ_s b for the other's."""
    chosen, reach, sums = lanes[side], reach_of(lanes[1 - side]), np.zeros(lanes[side].shape)
    parts = [aligned((relaxation.problem.hubs, len(reach) * WIDTH)) for _ in range(PIECES)]
    flows, other = relaxation.flows[side], relaxation.state[1 - side].multipliers

    def run(piece: int, first: int, last: int, scratch: Scratch) -> None:
        extend_multipliers(
            flows, own, other, chosen, reach, sums, parts[piece], first, last, scratch
        )

    relaxation.over_offices(chosen, reach, run)
    return sums, np.sum(parts, axis=0)[:, : len(lanes[1 - side])].T


def _with_far_lanes(worth: np.ndarray, state: SideState, loans: Loans) -> np.ndarray:
    far = ~loans.near
    state.value[far], state.share[far] = 0.0, NO_SHARE
    return np.where(far, np.take_along_axis(worth, loans.lender, 1) - loans.loss, worth)


def _parts(
    relaxation: Relaxation, side: int, worth: np.ndarray, value: np.ndarray
) -> tuple[np.ndarray, float, np.ndarray]:
    """One side's terms of the bound: each office's, the hubs' sum, and what each lane adds."""
    own, (live, _, free, room, bins) = relaxation.problem.sides[side], relaxation.choices[side]
    score = np.where(live, own.cost + worth - value * free, np.inf)
    lowest = score.min(1, keepdims=True)
    cost_in, cost_out = np.zeros(score.shape), np.zeros(score.shape)
    tables = relaxation.tables_of(((free.sum(0) + 2) * (bins + 3 * WIDTH)).max())
    packed = pack_hubs(free, own.volume, value, room, bins, tables, cost_in, cost_out)
    return lowest, packed, score - lowest + cost_in + cost_out.sum(1, keepdims=True) - cost_out
