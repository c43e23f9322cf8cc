"""The Lagrangian bound's multipliers, and the sweeps that improve them.

docs/methods.md has the formulas. Any multipliers give a valid bound, so a sweep may be rough and
work on short lists; only the proof has to be exact.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from postscen.solvers.arrays import (
    INDEX,
    aligned,
    aligned_copy,
    cheapest_lanes,
    padded,
    rate_scratch,
    reach_of,
)
from postscen.solvers.bound.choices import Choices, choices_left
from postscen.solvers.bound.hub_terms import HubTerms
from postscen.solvers.bound.kernels.messages import (
    Flows,
    Multipliers,
    Scratch,
    pass_messages,
)
from postscen.solvers.bound.kernels.shares import Packing, share_offices
from postscen.solvers.bound.lane_prices import (
    LanePrices,
    has_lane_prices,
    no_lane_prices,
    step_lane_prices,
)
from postscen.solvers.bound.pair_terms import PairTerms
from postscen.solvers.kernels.simd import HUGE, WIDTH
from postscen.solvers.problem import SIDES, LaneMasks, PlanArrays
from postscen.solvers.runtime.context import Context

WORK_PER_CALL = 100_000_000  # lane pairs; the clock is checked between calls
WORK_WORTH_SHARING = 500_000
MOST_CROWDING_PRICES = 30_000_000  # a side; larger networks do without

FIRST_BINS_PER_OFFICE = 64
PIECES = 8  # fixed, so that sums do not depend on the number of threads


@dataclass(frozen=True)
class SideState:
    multipliers: Multipliers
    written: np.ndarray  # the lanes that have a message
    value: np.ndarray  # v
    share: np.ndarray  # ln μ
    pair: np.ndarray  # κ; empty without rules that join the two sides
    move_price: float = 0.0  # for a limit on moves; the inbound side keeps it
    of_sites: tuple[np.ndarray, ...] = ()  # what `SiteRelaxation` adds
    lane_prices: LanePrices | None = None

    def copy(self) -> "SideState":
        arrays = Multipliers(*map(aligned_copy, self.multipliers))
        copies = self.value.copy(), self.share.copy(), self.pair.copy()
        return SideState(
            arrays,
            self.written,
            *copies,
            self.move_price,
            tuple(map(np.copy, self.of_sites)),
            self.lane_prices and LanePrices(*map(np.copy, self.lane_prices)),
        )

    @property
    def bytes(self) -> int:
        arrays = *self.multipliers, self.value, self.share, self.pair, *self.of_sites
        return sum(array.nbytes for array in (*arrays, *(self.lane_prices or ())))


class Relaxation:
    def __init__(self, context: Context, flows: tuple[Flows, Flows], threads: int = 1) -> None:
        self.context, self.problem, self.flows = context, context.problem, flows
        self.bins_per_office = FIRST_BINS_PER_OFFICE
        self.proof_fineness = 1  # a proof's bins for each of a sweep's
        self.crowding_step = 1.5  # over-relaxed; Sinkhorn's own step is 1
        self.threads = threads
        self.state: list[SideState] = []
        self.choices: list[Choices] = []
        hubs = self.problem.hub_count
        self.widest_bins = np.full((2, hubs), np.inf)  # by side and hub, as volumes
        self.opened = np.zeros(hubs, bool)  # the optional hubs that must be used
        pairing, weights = self.problem.pairing, [side.weight_sum for side in flows]
        self.pair_terms = PairTerms(pairing, weights, hubs) if pairing else None
        self._scratch = [_scratch(hubs) for _ in range(threads)]
        self._tables = aligned((0,))
        self._cursors, self._work = np.zeros((2, hubs), np.int64), np.zeros((8, hubs))

    @property
    def live(self) -> LaneMasks:
        return self.choices[0].live, self.choices[1].live

    @property
    def listed(self) -> LaneMasks:
        return self.choices[0].listed, self.choices[1].listed

    def begin(self, listed: LaneMasks) -> None:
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
            pair = zeros() if self.pair_terms else np.zeros(0)
            prices = no_lane_prices(self.problem, side) if has_lane_prices(self.problem) else None
            state = SideState(multipliers, listed[side], zeros(), zeros(), pair, lane_prices=prices)
            self.state.append(state)

    def flows_of(self, side: int) -> Flows:
        """With the prices on pooled lanes."""
        flows, prices = self.flows[side], self.state[side].lane_prices
        if prices is None or flows.trunk.surcharges is None:
            return flows
        surcharges = flows.trunk.surcharges._replace(rate=prices.rate, extra=prices.extra)
        return flows._replace(trunk=flows.trunk._replace(surcharges=surcharges))

    def drop_crowding(self) -> None:
        """Sets every λ to zero for good, on a copy of the multipliers."""
        self.crowding_step, self.state = 0.0, [side.copy() for side in self.state]
        for side in self.state:
            side.multipliers.crowding[:] = side.multipliers.capacity_term[:] = 0

    def restrict(
        self, live: LaneMasks, listed: LaneMasks, opened: np.ndarray | None = None
    ) -> bool:
        """Sets the lanes that plans may use, and the short lists; False if no plan can remain."""
        shares = [side.share for side in self.state]
        self.opened = (self.opened if opened is None else opened).copy()
        bins = self.bins_per_office, self.widest_bins
        choices = choices_left(self.problem, live, listed, shares, *bins, self.opened)
        self.choices = choices or self.choices
        return choices is not None

    def sweep(self, temperature: float) -> None:
        """One step of ascent on the short lists."""
        for side in SIDES:
            lanes, sums = self._swept_lanes(side, temperature)
            pair = self.pair_message(side, self.state[1 - side].pair, temperature)
            self.update_shares(side, self.state, lanes, sums, temperature, pair)
        if self.pair_terms and self.pair_terms.pairing.limits_moves:
            self._reprice_moves(self.pair_terms, temperature)
        if self.state[0].lane_prices:
            step_lane_prices(self, temperature)

    def _swept_lanes(self, side: int, temperature: float) -> tuple[np.ndarray, np.ndarray]:
        """The lanes that a sweep balances, and the messages of their flows."""
        state, listed = self.state[side], self.listed[side]
        if state.written is not listed:
            multipliers = Multipliers(*self._layout(side, listed), *state.multipliers[4:])
            state = self.state[side] = replace(state, multipliers=multipliers, written=listed)
        has_prices = len(state.multipliers.crowding) * WIDTH >= len(listed)
        has_prices &= bool(
            self.choices[1 - side].bins.any() or state.multipliers.capacity_term.any()
        )
        step = has_prices * self.crowding_step / self.problem.sides[side].volume.sum()
        return listed, self.messages(side, listed, temperature, step)

    def _balanced(self, side: int) -> np.ndarray:
        """The lanes whose κ is up to date."""
        return self.state[side].written

    def hub_terms(
        self, packed: np.ndarray, states: list[SideState], temperature: float
    ) -> HubTerms:
        """For a proof, given the sum of each hub's two knapsacks."""
        return HubTerms.of_open_hubs(packed)

    def pair_message(self, side: int, other: np.ndarray, temperature: float) -> np.ndarray | None:
        """What each lane is worth to the office's other direction, whose κ is `other`."""
        if self.pair_terms is None:
            return None
        lanes, price = self._balanced(1 - side), self.state[1].move_price
        message = self.pair_terms.message(side, other, lanes, price, temperature)
        # Nothing is known of a lane that the other direction has not listed, so it gets par.
        known = message < HUGE / 2
        top = np.where(known, self.state[side].share, -np.inf).argmax(1)[:, None]
        return np.where(known, message, np.take_along_axis(message, top, 1))

    def _reprice_moves(self, terms: PairTerms, temperature: float) -> None:
        outbound, inbound = self.state
        shares = [terms.staying_shares(s, self.state[s].share, self.listed[s]) for s in SIDES]
        price = terms.next_price(
            inbound.move_price, shares, outbound.pair, self._balanced(0), temperature
        )
        self.state[1] = replace(inbound, move_price=price)

    def short_lists(self, fewest: int, most: int, depth: float) -> LaneMasks:
        """Each office's `fewest` best lanes, and up to `most` with a share above e^−depth."""
        rankings = (np.where(live, -s.share, np.inf) for live, s in zip(self.live, self.state))
        first, second = (
            cheapest_lanes(ranking, fewest) | (cheapest_lanes(ranking, most) & (ranking < depth))
            for ranking in rankings
        )
        return first, second

    def rounded(self) -> PlanArrays:
        shares = (np.where(lanes, s.share, -np.inf) for lanes, s in zip(self.listed, self.state))
        first, second = (share.argmax(1) for share in shares)
        return first, second

    def messages(self, side: int, lanes: np.ndarray, temperature: float, step: float) -> np.ndarray:
        this, other = self.state[side].multipliers, self.state[1 - side].multipliers
        flows, sums = self.flows_of(side), np.zeros(lanes.shape)

        def run(piece: int, first: int, last: int, scratch: Scratch) -> None:
            pass_messages(flows, this, other, lanes, temperature, step, sums, first, last, scratch)

        self.over_offices(lanes, other.reach, run)
        return sums

    def update_shares(
        self,
        side: int,
        states: list[SideState],
        lanes: np.ndarray,
        sums: np.ndarray,
        temperature: float,
        pair: np.ndarray | None,
    ) -> None:
        """`sums` and `pair` are the messages of the flows and of the office's other direction."""
        state = states[side]
        score = self.problem.sides[side].cost + sums - state.multipliers.capacity_term
        weight_sum, chosen = self.flows[side].weight_sum, lanes & self.choices[side].free
        if self.pair_terms and pair is not None:
            score, weight_sum = score + pair, weight_sum + self.pair_terms.weight[side]
        self._share(side, states, chosen, score, weight_sum, temperature)
        if self.pair_terms and pair is not None:
            shifts = np.where(chosen, state.multipliers.shift[:, : len(pair)].T, 0.0)
            state.pair[:] = pair + self.pair_terms.weight[side][:, None] * shifts

    def _share(
        self,
        side: int,
        states: list[SideState],
        chosen: np.ndarray,
        score: np.ndarray,
        weight_sum: np.ndarray,
        temperature: float,
    ) -> None:
        choices, state = self.choices[side], states[side]
        listed, shift = choices.listed & choices.free, state.multipliers.shift
        packing = self._packing(side, state, listed, choices.bins)
        share_offices(packing, chosen, listed, score, weight_sum, temperature, shift)

    def _packing(
        self, side: int, state: SideState, packed: np.ndarray, bins: np.ndarray
    ) -> Packing:
        offices = self.problem.sides[side]
        return Packing(
            offices.volume,
            self.choices[side].room,
            offices.overflow_price,
            bins,
            0.5 if self.proof_fineness > 1 else 0.0,  # whichever is more like the proof
            state.value,
            state.share,
            self.tables_of((packed.sum(0) + 2) @ (bins + 3 * WIDTH)),
            self._cursors,
            self._work,
        )

    def over_offices(
        self, lanes: np.ndarray, reach: np.ndarray, run: Callable[[int, int, int, Scratch], None]
    ) -> None:
        offices = len(lanes)
        work = int(lanes.sum()) * int(reach[:, 0].sum()) * WIDTH
        self.context.clock.check()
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
                    self.context.clock.check()
                    run(piece, first, min(first + step, edges[piece + 1]), scratch)

        self.context.threads.run([partial(take_pieces, scratch) for scratch in self._scratch])

    def _layout(
        self, side: int, lanes: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
        reach = reach_of(lanes)
        first = np.r_[0, reach[:, 0].cumsum()].astype(np.int64)
        other_blocks = len(self.flows[side].other_volume) // WIDTH
        message = aligned((other_blocks, first[-1], WIDTH * WIDTH), np.float32)
        return message, first, reach, padded(np.where(lanes, 0.0, HUGE).T, HUGE)

    def tables_of(self, size: int) -> np.ndarray:
        if len(self._tables) < size:
            self._tables = aligned((int(size) * 5 // 4,))
        return self._tables


def _scratch(hubs: int) -> Scratch:
    return Scratch(
        rates=rate_scratch(),
        hubs=np.zeros((2, hubs), INDEX),
        minus_b=aligned((hubs, WIDTH)),
        values=aligned((hubs, WIDTH)),
        sums=aligned((hubs, WIDTH)),
        extended=aligned((hubs, WIDTH)),
        floors=aligned((hubs, WIDTH)),
        prices=np.zeros((hubs, hubs)),
        loads=aligned((hubs, hubs, WIDTH)),
    )
