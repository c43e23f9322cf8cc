"""The bound's prices on pooled lanes, and their steps."""

from functools import partial
from typing import NamedTuple

import numpy as np

from postscen.solvers.bound.kernels.lane_prices import (
    OPEN,
    SETTLED,
    Lane,
    add_log_shares,
    lane_terms,
    reprice_lanes,
)
from postscen.solvers.bound.kernels.messages import Flows, Scratch
from postscen.solvers.bound.relaxation import Relaxation
from postscen.solvers.bound.state import SideState
from postscen.solvers.bound.term import BoundTerm
from postscen.solvers.kernels.pooled_lanes import TOP
from postscen.solvers.problem.arrays import counted_lists
from postscen.solvers.problem.problem import Problem
from postscen.solvers.problem.sides import SIDES, LaneMasks


class _Prices(NamedTuple):
    """As one side sees them."""

    extra: np.ndarray  # [i, j, s, t]
    rate: np.ndarray  # [i, j]
    whole: np.ndarray  # [i, j]; only the outbound side's is used
    priced: np.ndarray  # [s, i]: the lanes that may have an extra price


class PooledLanesTerm(BoundTerm[_Prices]):
    allows_far_lanes = changes_in_proof = False

    @staticmethod
    def applies_to(problem: Problem) -> bool:
        """Its prices suit a tree. Those on arcs are quicker, and closer to a price in steps."""
        params = problem.params.lane_prices
        if not problem.pooling or problem.flow_count * problem.hub_count**2 > params.most:
            return False
        starts, ends = (int(side.allowed.any(0).sum()) for side in problem.sides)
        most = params.most_in_steps if problem.pooling.has_steps else params.most_in_use
        return problem.flow_count * starts * ends <= most

    def __init__(self, relaxation: Relaxation) -> None:
        assert relaxation.problem.pooling
        self.relaxation, self.pooling = relaxation, relaxation.problem.pooling

    def begin(self, side: int, value: np.ndarray) -> _Prices:
        hubs, flows = value.shape[1], self.relaxation.flows[side].trunk.volume.shape
        rate, whole = np.zeros((2, hubs, hubs))
        priced = np.zeros((flows[0], hubs), bool)
        return _Prices(np.zeros((hubs, hubs, *flows), np.float32), rate, whole, priced)

    def priced_flows(self, side: int, flows: Flows) -> Flows:
        assert flows.trunk.surcharges
        prices = self.of(self.relaxation.state[side])
        row = np.arange(len(prices.priced))
        surcharges = flows.trunk.surcharges._replace(rate=prices.rate, extra=prices.extra, row=row)
        return flows._replace(trunk=flows.trunk._replace(surcharges=surcharges))

    def step(self, temperature: float) -> None:
        """Moves each flow's price by the logarithm of its share, then within the lane's price."""
        relaxation = self.relaxation
        outbound, inbound = map(self.of, relaxation.state)
        this, other = (state.multipliers for state in relaxation.state)
        flows, listed = relaxation.flows_of(0), relaxation.listed
        step = relaxation.params.lane_prices.step * temperature
        step = step * flows.weight_sum.sum() / flows.volume.sum()
        share = np.where(relaxation.choices[0].free, relaxation.state[0].share, 0.0)
        fixed = flows, this, other, listed[0], share, self.pooling.pooled, temperature, step

        def run(piece: int, first: int, last: int, scratch: Scratch) -> None:
            add_log_shares(*fixed, outbound.extra, first, last, scratch)

        relaxation.over_offices(listed[0], other.reach, run)
        _over_hubs(relaxation, partial(reprice_lanes, self._lane(listed), step))
        inbound.rate[:] = outbound.rate.T
        outbound.priced[:], inbound.priced[:] = listed

    def proof_parts(self, states: list[SideState]) -> np.ndarray:
        parts = np.zeros(self.pooling.linear.shape)
        _over_hubs(self.relaxation, partial(lane_terms, self._lane(self.relaxation.live), parts))
        return parts.ravel()

    def _lane(self, lanes: LaneMasks) -> Lane:
        """For the flows on these lanes."""
        relaxation = self.relaxation
        problem, live = relaxation.problem, relaxation.live
        outbound, inbound = map(self.of, relaxation.state)
        pooling, free = self.pooling, [choices.free for choices in relaxation.choices]
        room = [
            np.minimum(offices.capacity, offices.mail @ live[s] * (1 + 1e-12))
            for s, offices in enumerate(problem.sides)
        ]
        most = np.minimum(
            np.minimum.outer(*room), live[0].T @ pooling.flows @ live[1] * (1 + 1e-12)
        )
        visited = [
            (prices.priced | lanes[side]).T for side, prices in enumerate((outbound, inbound))
        ]
        states = [np.where(free[side], OPEN, SETTLED) * lanes[side] for side in SIDES]
        return Lane(
            pooling.bounding_bands,
            pooling.pooled,
            pooling.flows,
            np.minimum(most, pooling.bands[:, -1, TOP]),
            counted_lists(visited[0]),
            counted_lists(visited[1]),
            np.ascontiguousarray(states[0].T, np.int8),
            np.ascontiguousarray(states[1].T, np.int8),
            outbound.whole,
            outbound.rate,
            pooling.linear,
            outbound.extra,
            inbound.extra,
            pooling.least_share,
            pooling.by_days,
        )


def _over_hubs(relaxation: Relaxation, run: partial[None]) -> None:
    hubs, context = iter(range(relaxation.problem.hub_count)), relaxation.context

    def take_hubs() -> None:
        for hub in hubs:
            context.clock.check()
            run(hub, hub + 1)

    context.threads.run([take_hubs] * relaxation.threads)
