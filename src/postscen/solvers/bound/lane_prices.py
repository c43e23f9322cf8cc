"""The bound's prices on pooled lanes, and their steps."""

from functools import partial
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from postscen.solvers.arrays import counted_lists
from postscen.solvers.bound.kernels.lane_prices import (
    OPEN,
    SETTLED,
    Lane,
    add_log_shares,
    lane_terms,
    reprice_lanes,
)
from postscen.solvers.bound.kernels.messages import Scratch
from postscen.solvers.kernels.pooled_lanes import TOP
from postscen.solvers.problem import SIDES, LaneMasks, Problem

if TYPE_CHECKING:
    from postscen.solvers.bound.relaxation import Relaxation

MOST_PRICES = 160_000_000  # flows × lanes; larger networks keep the linear prices of the tables

STEP = 1.8  # over-relaxed, as a multiple of the flows' temperature for a unit of volume


class LanePrices(NamedTuple):
    """As one side sees them."""

    extra: np.ndarray  # [i, j, s, t]
    rate: np.ndarray  # [i, j]
    whole: np.ndarray  # [i, j]; only the outbound side's is used
    priced: np.ndarray  # [s, i]: the lanes that may have an extra price


def has_lane_prices(problem: Problem) -> bool:
    return problem.pooling is not None and problem.flow_count * problem.hub_count**2 <= MOST_PRICES


def no_lane_prices(problem: Problem, side: int) -> LanePrices:
    hubs, flows = problem.hub_count, problem.trunks[side].volume.shape
    rate, whole = np.zeros((2, hubs, hubs))
    priced = np.zeros((flows[0], hubs), bool)
    return LanePrices(np.zeros((hubs, hubs, *flows), np.float32), rate, whole, priced)


def step_lane_prices(relaxation: "Relaxation", temperature: float) -> None:
    """Moves each flow's price by the logarithm of its share, and back within the lane's price."""
    problem, (outbound, inbound) = relaxation.problem, relaxation.state
    assert problem.pooling and outbound.lane_prices and inbound.lane_prices
    flows, listed = relaxation.flows_of(0), relaxation.listed
    step = STEP * temperature * flows.weight_sum.sum() / flows.volume.sum()
    share = np.where(relaxation.choices[0].free, outbound.share, 0.0)
    this, other, extra = outbound.multipliers, inbound.multipliers, outbound.lane_prices.extra
    fixed = flows, this, other, listed[0], share, problem.pooling.pooled, temperature, step, extra

    def run(piece: int, first: int, last: int, scratch: Scratch) -> None:
        add_log_shares(*fixed, first, last, scratch)

    relaxation.over_offices(listed[0], other.reach, run)
    _over_hubs(relaxation, partial(reprice_lanes, _lane(relaxation, listed), step))
    inbound.lane_prices.rate[:] = outbound.lane_prices.rate.T
    outbound.lane_prices.priced[:], inbound.lane_prices.priced[:] = listed


def pooled_terms(relaxation: "Relaxation") -> np.ndarray:
    """The pooled lanes' own terms of a proof."""
    terms = np.zeros((relaxation.problem.hub_count,) * 2)
    _over_hubs(relaxation, partial(lane_terms, _lane(relaxation, relaxation.live), terms))
    return terms


def _lane(relaxation: "Relaxation", lanes: LaneMasks) -> Lane:
    """For the flows on these lanes."""
    problem, live = relaxation.problem, relaxation.live
    outbound, inbound = (state.lane_prices for state in relaxation.state)
    assert problem.pooling and outbound and inbound
    pooling, free = problem.pooling, [choices.free for choices in relaxation.choices]
    room = [
        np.minimum(offices.capacity, offices.volume @ live[s] * (1 + 1e-12))
        for s, offices in enumerate(problem.sides)
    ]
    most = np.minimum(np.minimum.outer(*room), live[0].T @ pooling.flows @ live[1] * (1 + 1e-12))
    visited = [(prices.priced | lanes[side]).T for side, prices in enumerate((outbound, inbound))]
    states = [np.where(free[side], OPEN, SETTLED) * lanes[side] for side in SIDES]
    return Lane(
        pooling.bands,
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
    )


def _over_hubs(relaxation: "Relaxation", run: partial[None]) -> None:
    hubs, context = iter(range(relaxation.problem.hub_count)), relaxation.context

    def take_hubs() -> None:
        for hub in hubs:
            context.clock.check()
            run(hub, hub + 1)

    context.threads.run([take_hubs] * relaxation.threads)
