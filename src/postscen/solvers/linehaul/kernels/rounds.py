"""Rounds of all the kinds of move, at one temperature."""

from typing import NamedTuple

import numpy as np

from postscen.solvers.kernels.jit import kernel, part
from postscen.solvers.linehaul.kernels.office_moves import move_offices
from postscen.solvers.linehaul.kernels.route_moves import (
    rebuild_routes,
    reroute_pairs,
    steer_idle_pairs,
    switch_modes,
)
from postscen.solvers.linehaul.kernels.state import MOVE_PENALTY, MOVES, Prices, Tables, Walker
from postscen.solvers.linehaul.kernels.walking import reprice


class Mix(NamedTuple):
    """As `params.Linehaul` describes them."""

    office_moves: float
    route_moves: float
    rebuilds: float
    rebuilt_lanes: int
    penalty_step: float


@part
def _list_busy(tables: Tables, walker: Walker, busy: np.ndarray) -> int:
    """The pairs of hubs that have mail and a choice."""
    count = 0
    for pair in range(len(walker.via)):
        if walker.pair[pair, 0] > 0 and tables.ways[pair, 0] > 1:
            busy[count, 0], busy[count, 1] = pair // tables.hubs, pair % tables.hubs
            count += 1
    return count


@part
def _adapt_penalties(tables: Tables, walker: Walker, step: float) -> None:
    """Each limit is then passed in about a tenth of the rounds."""
    easing = step**-0.1
    for side in range(2):
        for hub in range(tables.hubs):
            penalty = walker.penalty[side, hub] * (step if walker.excess[side, hub] else easing)
            walker.penalty[side, hub] = min(
                max(penalty, 1e-100), tables.overflow_price[side, hub], 1e100
            )
    factor = step if walker.sums[MOVES] > tables.max_moves else easing
    walker.sums[MOVE_PENALTY] = min(max(walker.sums[MOVE_PENALTY] * factor, 1e-100), 1e100)


@kernel
def anneal_rounds(
    prices: Prices,
    tables: Tables,
    walker: Walker,
    scratch: np.ndarray,
    switchable: np.ndarray,
    mix: Mix,
    rounds: int,
    temperature: float,
) -> None:
    for _ in range(rounds):
        steer_idle_pairs(tables, walker)
        reprice(prices, tables, walker)  # as the running cost drifts beside a barred lane's price
        move_offices(
            prices, tables, walker, int(mix.office_moves * len(walker.movable)), temperature
        )
        _adapt_penalties(tables, walker, mix.penalty_step)
        busy = scratch[: _list_busy(tables, walker, scratch)]
        reroute_pairs(prices, tables, walker, busy, int(mix.route_moves * len(busy)), temperature)
        count = int(np.ceil(mix.rebuilds * len(busy)))
        rebuild_routes(prices, tables, walker, busy, count, temperature, mix.rebuilt_lanes)
        switch_modes(prices, tables, walker, switchable, temperature)
