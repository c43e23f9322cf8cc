"""The Lagrangian bound: its multipliers, the ascent that improves them, and the proof they give.

docs/methods.md has the formulas. Any multipliers give a valid bound, so the ascent may be rough
and work on short lists; only `certify` has to be exact, and it covers every live lane.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from postscen.solvers.kernels.knapsack import pack_hubs, propagate
from postscen.solvers.kernels.messages import (
    Flows,
    Multipliers,
    Scratch,
    extend_multipliers,
    pass_messages,
)
from postscen.solvers.kernels.shares import Packing, share_offices
from postscen.solvers.kernels.simd import HUGE, WIDTH
from postscen.solvers.monitor import Monitor
from postscen.solvers.problem import (
    INDEX,
    SIDES,
    Hubs,
    Masks,
    aligned,
    cheapest_lanes,
    padded,
    rate_scratch,
    reach_of,
)

WORK_PER_CALL = 100_000_000  # lane pairs; the clock is checked between calls
WORK_WORTH_SHARING = 500_000
MOST_CROWDING_PRICES = 30_000_000  # a side; larger networks do without
MOST_BINS = 16_384
MOST_BINS_IN_ALL = 20_000_000
PIECES = 8  # fixed, so that sums do not depend on the number of threads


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


@dataclass(frozen=True)
class SideState:
    multipliers: Multipliers
    written: np.ndarray  # the lanes that have a message
    value: np.ndarray  # v
    share: np.ndarray  # ln μ

    def copy(self) -> "SideState":
        arrays = Multipliers(*map(_copy, self.multipliers))
        return SideState(arrays, self.written, self.value.copy(), self.share.copy())

    @property
    def bytes(self) -> int:
        return sum(array.nbytes for array in (*self.multipliers, self.value, self.share))


@dataclass(frozen=True)
class _Choices:
    """What is left to decide on one side."""

    live: np.ndarray
    listed: np.ndarray
    free: np.ndarray  # the live lanes of offices that have more than one
    room: np.ndarray
    bins: np.ndarray


class Relaxation:
    def __init__(self, monitor: Monitor, flows: tuple[Flows, Flows], threads: int = 1) -> None:
        self.monitor, self.problem, self.flows = monitor, monitor.problem, flows
        self.threads = threads
        self.bins_per_office = 64
        self.crowding_step = 1.5  # over-relaxed; Sinkhorn's own step is 1
        self.state: list[SideState] = []
        self._choices: list[_Choices] = []
        hubs = self.problem.hubs
        self._scratch = [_scratch(hubs) for _ in range(threads)]
        self._tables = aligned((0,))
        self._cursors, self._work = np.zeros((2, hubs), np.int64), np.zeros((6, hubs))

    @property
    def live(self) -> Masks:
        return self._choices[0].live, self._choices[1].live

    @property
    def listed(self) -> Masks:
        return self._choices[0].listed, self._choices[1].listed

    def begin(self, listed: Masks) -> None:
        """Sets all multipliers to zero."""
        self.state = []
        for side in SIDES:
            offices, hubs = listed[side].shape
            blocks = -(-offices // WIDTH) if offices * hubs**2 <= MOST_CROWDING_PRICES else 1
            crowding = aligned((blocks, hubs, hubs, WIDTH), np.float32)
            zeros = partial(np.zeros, (offices, hubs))
            multipliers = Multipliers(
                *self._layout(side, listed[side]), padded(zeros().T), crowding, zeros()
            )
            self.state.append(SideState(multipliers, listed[side], zeros(), zeros()))

    def drop_crowding(self) -> None:
        """Sets every λ to zero for good, on a copy of the multipliers."""
        self.crowding_step, self.state = 0.0, [side.copy() for side in self.state]
        for side in self.state:
            side.multipliers.crowding[:] = side.multipliers.refund[:] = 0

    def restrict(self, live: Masks, listed: Masks) -> bool:
        """Sets the lanes that plans may use, and the short lists; False if no plan can remain."""
        choices = []
        for side, own in enumerate(self.problem.sides):
            lanes, room = live[side].copy(), np.zeros(self.problem.hubs)
            if not propagate(lanes, own.volume, own.capacity, room):
                return False
            # A list of one would pin its office, and hide it from the knapsacks.
            short = listed[side] & lanes
            if (short.sum(1) < np.minimum(2, lanes.sum(1))).any():
                lack = np.where(lanes, -self.state[side].share - HUGE * short, np.inf)
                short |= cheapest_lanes(lack, 2)
            free = lanes & (lanes.sum(1) > 1)[:, None]
            choices.append(_Choices(lanes, short, free, room, self._bins(side, free, short, room)))
        self._choices = choices
        return True

    def sweep(self, temperature: float) -> None:
        """One step of ascent on the short lists."""
        for side, choices in enumerate(self._choices):
            state = self.state[side]
            if state.written is not choices.listed:
                multipliers = Multipliers(
                    *self._layout(side, choices.listed), *state.multipliers[4:]
                )
                state = self.state[side] = replace(
                    state, multipliers=multipliers, written=choices.listed
                )
            has_prices = len(state.multipliers.crowding) * WIDTH >= len(choices.live)
            step = has_prices * self.crowding_step / self.problem.sides[side].volume.sum()
            sums = self._messages(side, choices.listed, temperature, step)
            self._share(side, state, choices.listed, sums, temperature)

    def certify(self, temperature: float, sides: Sequence[int] = SIDES) -> Certificate:
        """A proven bound, with forced bounds for `sides`. Also finds shares for unlisted lanes."""
        proofs = {side: self._prove(1 - side, temperature) for side in sides}
        bound = max(bound for bound, _ in proofs.values())
        return Certificate(bound, {side: forced for side, (_, forced) in proofs.items()})

    def short_lists(self, fewest: int, most: int, depth: float) -> Masks:
        """Each office's `fewest` best lanes, and up to `most` with a share above e^−depth."""
        merit = (np.where(live, -s.share, np.inf) for live, s in zip(self.live, self.state))
        first, second = (
            cheapest_lanes(lack, fewest) | (cheapest_lanes(lack, most) & (lack < depth))
            for lack in merit
        )
        return first, second

    def rounded(self) -> Hubs:
        shares = (np.where(lanes, s.share, -np.inf) for lanes, s in zip(self.listed, self.state))
        first, second = (share.argmax(1) for share in shares)
        return first, second

    def _prove(self, side: int, temperature: float) -> tuple[float, np.ndarray]:
        """Extends this side's multipliers, then the other's; the forced bounds are the other's."""
        other, live = 1 - side, self._choices[side].live
        trial = [
            replace(
                s,
                value=s.value.copy(),
                multipliers=s.multipliers._replace(shift=_copy(s.multipliers.shift)),
            )
            for s in self.state
        ]
        self._share(side, trial[side], live, self._messages(side, live, 0.0, 0.0), temperature)
        sums = [np.zeros(0), np.zeros(0)]
        sums[side], sums[other] = self._extend(side, trial[side].multipliers)
        self._share(other, trial[other], self._choices[other].live, sums[other], temperature)
        bound, size, forced = self.problem.constant, 0.0, np.zeros(0)
        for each in (side, other):
            own, choices, value = self.problem.sides[each], self._choices[each], trial[each].value
            score = own.cost + sums[each] - trial[each].multipliers.refund - value * choices.free
            score[~choices.live] = np.inf
            lowest = score.min(1, keepdims=True)
            cost_in, cost_out = np.zeros(score.shape), np.zeros(score.shape)
            tables = self._room_for(((choices.free.sum(0) + 2) * (choices.bins + 3 * WIDTH)).max())
            packed = pack_hubs(
                choices.free,
                own.volume,
                value,
                choices.room,
                choices.bins,
                tables,
                cost_in,
                cost_out,
            )
            bound += lowest.sum() + packed
            size += np.abs(lowest).sum() + abs(packed)
            forced = score - lowest + cost_in + cost_out.sum(1, keepdims=True) - cost_out
        bound = float(bound - 1e-12 * size)  # a margin for rounding
        return bound, bound + forced * (1 - 1e-9)

    def _extend(self, side: int, own: Multipliers) -> tuple[np.ndarray, np.ndarray]:
        live, other_live = self._choices[side].live, self._choices[1 - side].live
        reach, sums = reach_of(other_live), np.zeros(live.shape)
        parts = [aligned((self.problem.hubs, len(reach) * WIDTH)) for _ in range(PIECES)]
        other = self.state[1 - side].multipliers

        def run(piece: int, first: int, last: int, scratch: Scratch) -> None:
            extend_multipliers(
                self.flows[side], own, other, live, reach, sums, parts[piece], first, last, scratch
            )

        self._over_offices(live, reach, run)
        return sums, np.sum(parts, axis=0)[:, : len(other_live)].T

    def _messages(
        self, side: int, lanes: np.ndarray, temperature: float, step: float
    ) -> np.ndarray:
        own, other = self.state[side].multipliers, self.state[1 - side].multipliers
        sums = np.zeros(lanes.shape)

        def run(piece: int, first: int, last: int, scratch: Scratch) -> None:
            pass_messages(
                self.flows[side], own, other, lanes, temperature, step, sums, first, last, scratch
            )

        self._over_offices(lanes, other.reach, run)
        return sums

    def _share(
        self, side: int, state: SideState, lanes: np.ndarray, sums: np.ndarray, temperature: float
    ) -> None:
        own, choices = self.problem.sides[side], self._choices[side]
        listed = choices.listed & choices.free
        tables = self._room_for((listed.sum(0) + 2) @ (choices.bins + 3 * WIDTH))
        packing = Packing(
            own.volume,
            choices.room,
            choices.bins,
            state.value,
            state.share,
            tables,
            self._cursors,
            self._work,
        )
        score = own.cost + sums - state.multipliers.refund
        weight_sum, shift = self.flows[side].weight_sum, state.multipliers.shift
        share_offices(packing, lanes & choices.free, listed, score, weight_sum, temperature, shift)

    def _over_offices(
        self, lanes: np.ndarray, reach: np.ndarray, run: Callable[[int, int, int, Scratch], None]
    ) -> None:
        offices = len(lanes)
        work = int(lanes.sum()) * int(reach[:, 0].sum()) * WIDTH
        self.monitor.check()
        if work < WORK_WORTH_SHARING:
            run(0, 0, offices, self._scratch[0])
            return
        edges = np.minimum(
            np.linspace(0, -(-offices // WIDTH), PIECES + 1).astype(int) * WIDTH, offices
        ).tolist()
        pieces, step = iter(range(PIECES)), max(1, offices * WORK_PER_CALL // work)

        def take_pieces(scratch: Scratch) -> None:
            for piece in pieces:
                for first in range(edges[piece], edges[piece + 1], step):
                    self.monitor.check()
                    run(piece, first, min(first + step, edges[piece + 1]), scratch)

        self.monitor.together([partial(take_pieces, scratch) for scratch in self._scratch])

    def _layout(
        self, side: int, lanes: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
        reach = reach_of(lanes)
        first = np.r_[0, reach[:, 0].cumsum()].astype(np.int64)
        other_blocks = len(self.flows[side].other_volume) // WIDTH
        message = aligned((other_blocks, first[-1], WIDTH * WIDTH), np.float32)
        return message, first, reach, padded(np.where(lanes, 0.0, HUGE).T, HUGE)

    def _bins(
        self, side: int, free: np.ndarray, listed: np.ndarray, room: np.ndarray
    ) -> np.ndarray:
        """A bin should be small beside the hub's typical office, or rounding gives room away."""
        volume, near = self.problem.sides[side].volume, listed & free
        offices = near.sum(0) * np.minimum(1, room / np.maximum(volume @ near, room / 2 + 1e-300))
        most = min(MOST_BINS, MOST_BINS_IN_ALL // max(1, near.sum()))
        bins = np.clip(offices * self.bins_per_office, 128, most).astype(np.int64)
        return np.where(volume @ free <= room, 0, bins)

    def _room_for(self, size: int) -> np.ndarray:
        if len(self._tables) < size:
            self._tables = aligned((int(size) * 5 // 4,))
        return self._tables


def _copy(array: np.ndarray) -> np.ndarray:
    result = aligned(array.shape, array.dtype.type)
    result[...] = array
    return result


def _scratch(hubs: int) -> Scratch:
    return Scratch(
        rates=rate_scratch(),
        hubs=np.zeros((2, hubs), INDEX),
        offered=aligned((hubs, WIDTH)),
        values=aligned((hubs, WIDTH)),
        sums=aligned((hubs, WIDTH)),
        extended=aligned((hubs, WIDTH)),
        floors=aligned((hubs, WIDTH)),
        prices=np.zeros((hubs, hubs)),
        loads=aligned((hubs, hubs, WIDTH)),
    )
