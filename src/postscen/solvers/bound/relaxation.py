"""The Lagrangian bound's multipliers, and the sweeps that improve them.

The package's docstring has the formulas. Any multipliers give a valid bound, so a sweep may be
rough and work on short lists; only the proof has to be exact.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from postscen.solvers.bound.choices import Choices, choices_of, lanes_left
from postscen.solvers.bound.kernels.messages import (
    Flows,
    Multipliers,
    Scratch,
    pass_messages,
)
from postscen.solvers.bound.kernels.shares import Packing
from postscen.solvers.bound.knapsacks import knapsacks_of
from postscen.solvers.bound.state import SideState
from postscen.solvers.bound.term import BoundTerm, HubTerm, OfficeTerm
from postscen.solvers.kernels.simd import HUGE, WIDTH
from postscen.solvers.problem.arrays import (
    INDEX,
    aligned,
    cheapest_lanes,
    padded,
    rate_scratch,
    reach_of,
)
from postscen.solvers.problem.sides import SIDES, LaneMasks, PlanArrays
from postscen.solvers.runtime.context import Context

PIECES = 8  # fixed, so that sums do not depend on the number of threads


class Relaxation:
    def __init__(
        self,
        context: Context,
        flows: tuple[Flows, Flows],
        hub_term: Callable[["Relaxation"], HubTerm],
        other_terms: Sequence[Callable[["Relaxation"], BoundTerm]],
        threads: int,
    ) -> None:
        self.context, self.problem, self.flows = context, context.problem, flows
        self.params, self.threads, hubs = context.params, threads, context.problem.hub_count
        self.bins_per_office, self.proof_fineness = (
            self.params.bins.first,
            self.params.bins.fineness,
        )
        self.crowding_step = self.params.ascent.crowding_step
        self.state: list[SideState] = []
        self.choices: list[Choices] = []
        self.widest_bins = np.full((2, hubs), np.inf)  # by side and hub, as volumes
        self.opened = np.zeros(hubs, bool)  # the optional hubs that must be used
        self.hubs = hub_term(self)
        self.terms: list[BoundTerm] = [self.hubs, *(make(self) for make in other_terms)]
        self.office_terms = [term for term in self.terms if isinstance(term, OfficeTerm)]
        self._scratch = [_scratch(hubs) for _ in range(threads)]
        self._tables = aligned((0,))
        self._cursors, self._work = np.zeros((2, hubs), np.int64), np.zeros((8, hubs))

    @property
    def live(self) -> LaneMasks:
        return self.choices[0].live, self.choices[1].live

    @property
    def listed(self) -> LaneMasks:
        return self.choices[0].listed, self.choices[1].listed

    def begin(self, listed: LaneMasks, values: list[np.ndarray]) -> None:
        """Sets v to `values`, and the other multipliers to zero."""
        self.state = []
        for side in SIDES:
            self.context.clock.check()
            offices, hubs = listed[side].shape
            has_crowding = offices * hubs**2 <= self.params.ascent.most_crowding_prices
            blocks = -(-offices // WIDTH) if has_crowding else 1
            crowding = aligned((blocks, hubs, hubs, WIDTH), np.float32)
            zeros = partial(np.zeros, (offices, hubs))
            multipliers = Multipliers(
                *self._layout(side, listed[side]), padded(zeros().T), crowding, zeros()
            )
            value = zeros() + values[side]
            of_terms = {type(term): term.begin(side, value) for term in self.terms}
            self.state.append(SideState(multipliers, listed[side], value, zeros(), of_terms))

    def flows_of(self, side: int) -> Flows:
        """With the terms' prices on trunk lanes."""
        flows = self.flows[side]
        for term in self.terms:
            flows = term.priced_flows(side, flows)
        return flows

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
        if not (lanes := lanes_left(self.problem, live, listed, shares, self.opened)):
            return False
        self._choose(*lanes)
        return all(term.restrict(opened is not None) for term in self.terms)

    def weigh_again(self) -> None:
        """After a change in the weights of the hubs' rows."""
        self._choose(self.live, self.listed)

    def _choose(self, live: LaneMasks, listed: LaneMasks) -> None:
        choices = []
        for side, offices in enumerate(self.problem.sides):
            weighing = (term.row_logits(side) for term in self.terms)
            knapsacks = knapsacks_of(offices, next((w for w in weighing if w is not None), None))
            bins = self.widest_bins[side], self.bins_per_office
            choices.append(
                choices_of(self.problem, side, live[side], listed[side], knapsacks, *bins)
            )
        self.choices = choices

    def sweep(self, temperature: float) -> None:
        """One step of ascent on the short lists."""
        for side in SIDES:
            sums = self.hubs.sums_to_balance(
                side, self._listed_sums(side, temperature), temperature
            )
            messages = [term.message(side, self.state, temperature) for term in self.office_terms]
            lanes = self.hubs.balanced(side)
            self.update_shares(side, self.state, lanes, sums, temperature, messages)
        for term in self.terms:
            term.step(temperature)

    def _listed_sums(self, side: int, temperature: float) -> np.ndarray:
        """The messages of the flows on the short lists."""
        state, listed = self.state[side], self.listed[side]
        if state.written is not listed:
            multipliers = Multipliers(*self._layout(side, listed), *state.multipliers[5:])
            state = self.state[side] = replace(state, multipliers=multipliers, written=listed)
        has_prices = len(state.multipliers.crowding) * WIDTH >= len(listed)
        has_prices &= bool(
            self.choices[1 - side].bins.any() or state.multipliers.capacity_term.any()
        )
        step = has_prices * self.crowding_step / self.problem.sides[side].volume.sum()
        return self.messages(side, listed, temperature, step)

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
        messages: list[np.ndarray],
    ) -> None:
        """`sums` are the messages of the flows, and `messages` those of the office terms."""
        state = states[side]
        score = self.problem.sides[side].cost + sums - state.multipliers.capacity_term
        weight_sum, chosen = self.flows[side].weight_sum, lanes & self.choices[side].free
        for term, message in zip(self.office_terms, messages):
            score, weight_sum = score + message, weight_sum + term.weight[side]
        self.hubs.share(side, states, chosen, score, weight_sum, temperature)
        for term, message in zip(self.office_terms, messages):
            term.absorb(side, state, message, chosen)

    def packing(self, side: int, state: SideState, packed: np.ndarray, bins: np.ndarray) -> Packing:
        knapsacks = self.choices[side].knapsacks
        return Packing(
            knapsacks.volume,
            self.choices[side].room,
            knapsacks.overflow_price,
            bins,
            0.5 if self.proof_fineness > 1 else 0.0,  # whichever is more like the proof
            state.value,
            state.share,
            self.tables_of((packed.sum(0) + 2) @ (bins + 3 * WIDTH)),
            self._cursors,
            self._work,
        )

    @property
    def scratch(self) -> Scratch:
        """For work on the calling thread."""
        return self._scratch[0]

    def over_offices(
        self, lanes: np.ndarray, reach: np.ndarray, run: Callable[[int, int, int, Scratch], None]
    ) -> None:
        offices = len(lanes)
        work = int(int(lanes.sum()) * int(reach[:, 0].sum()) * WIDTH * self.problem.walked_share)
        self.context.clock.check()
        if work < self.params.ascent.work_worth_sharing:
            run(0, 0, offices, self._scratch[0])
            return
        edges = np.minimum(
            np.linspace(0, -(-offices // WIDTH), PIECES + 1).astype(int) * WIDTH, offices
        ).tolist()
        pieces, step = (
            iter(range(PIECES)),
            max(1, offices * self.params.ascent.work_per_call // work),
        )

        def take_pieces(scratch: Scratch) -> None:
            for piece in pieces:
                for first in range(edges[piece], edges[piece + 1], step):
                    self.context.clock.check()
                    run(piece, first, min(first + step, edges[piece + 1]), scratch)

        self.context.threads.run([partial(take_pieces, scratch) for scratch in self._scratch])

    def _layout(
        self, side: int, lanes: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
        reach = reach_of(lanes)
        first = np.r_[0, reach[:, 0].cumsum()].astype(np.int64)
        if self.problem.walked_share < 1:
            slots = self.flows[1 - side].is_walked * reach[:, 0].astype(np.int64)
            start = slots.cumsum().reshape(slots.shape) - slots
            spare = self.problem.hub_count  # as the terms' kernels read skipped blocks too
            message = aligned((1, slots.sum() + spare, WIDTH), np.float32)
        else:
            other_blocks = len(self.flows[side].other_volume) // WIDTH
            start = np.zeros((0, 0), np.int64)
            message = aligned((other_blocks, first[-1], WIDTH * WIDTH), np.float32)
        return message, start, first, reach, padded(np.where(lanes, 0.0, HUGE).T, HUGE)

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
