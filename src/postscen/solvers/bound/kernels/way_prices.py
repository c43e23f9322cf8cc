"""The bound's part for routes: each flow has a price on each arc, and takes its cheapest path."""

from typing import NamedTuple

import numpy as np

from postscen.solvers.bound.kernels.messages import (
    Flows,
    Multipliers,
    Scratch,
    begin_block,
    begin_office,
    cheapest,
)
from postscen.solvers.kernels.jit import kernel, part
from postscen.solvers.kernels.simd import (
    HUGE,
    WIDTH,
    Vector,
    any_less,
    exp,
    if_less,
    load,
    maximum,
    minimum,
    rough_decay,
    rough_log,
    spread,
    store,
    total,
)
from postscen.solvers.kernels.trunk import Surcharges, Trunk
from postscen.solvers.search.kernels.anneal import signed

NEGLIGIBLE = 20.0  # temperatures, past which a pair of hubs carries none of a flow


class PathPrices(NamedTuple):
    first_path: np.ndarray  # by pair, and one past the last; none where the tables are exact
    arcs: np.ndarray  # [path, leg]
    via: np.ndarray  # by path; the number of hubs where it is direct
    hours: np.ndarray
    stop_price: np.ndarray  # by hub, for a unit; the last is 0
    least_rate: np.ndarray  # [i, j], as the tables have it
    price: np.ndarray  # [arc, s, t], for a unit; the last arc is none, and free


class PathScratch(NamedTuple):
    price: np.ndarray  # [arc, 8]
    share: np.ndarray  # [arc, 8]
    cost: np.ndarray  # [path of one pair, 8]


@part
def _fetch(paths: PathPrices, s: int, t: int, own: PathScratch) -> None:
    for arc in range(len(paths.price)):
        store(own.price, (arc, 0), load(paths.price, (arc, s, t)))
        store(own.share, (arc, 0), 1e-13)


@part
def _least_path(
    trunk: Trunk, paths: PathPrices, s: int, t: int, i: int, j: int, own: PathScratch
) -> Vector:
    """The price of a unit, without the lateness that even the quickest path has."""
    more, pair, least = trunk.surcharges, i * len(paths.least_rate) + j, spread(HUGE)
    for path in range(paths.first_path[pair], paths.first_path[pair + 1]):
        cost = load(own.price, (paths.arcs[path, 0], 0)) + load(own.price, (paths.arcs[path, 1], 0))
        cost += paths.stop_price[paths.via[path]]
        if more.late_cost:  # type: ignore[union-attr]
            cost += _later(more, paths.hours[path], s, t, i, j)  # type: ignore[arg-type]
        store(own.cost, (path - paths.first_path[pair], 0), cost)
        least = minimum(least, cost)
    return least


@part
def _later(more: Surcharges, hours: float, s: int, t: int, i: int, j: int) -> Vector:
    last = load(more.last_hours, (j, t))
    if_in_time = if_less(more.spare[s, i] - hours, last, more.late_cost, 0.0)
    return if_less(more.spare[s, i] - more.hours[i, j], last, 0.0, if_in_time)


@kernel
def price_pairs(
    trunk: Trunk, paths: PathPrices, extra: np.ndarray, first: int, last: int, own: PathScratch
) -> None:
    """extra[i, j, s, t]: what the cheapest path costs a unit beyond the tables, rounded down."""
    hubs = len(paths.least_rate)
    for s in range(first, last):
        for t in range(0, extra.shape[3], WIDTH):
            _fetch(paths, s, t, own)
            barred = trunk.barred / maximum(load(trunk.volume, (s, t)), trunk.barred * 1e-25)
            for pair in range(hubs * hubs):
                i, j = pair // hubs, pair % hubs
                if paths.first_path[pair] < paths.first_path[pair + 1]:
                    least, rate = _least_path(trunk, paths, s, t, i, j, own), paths.least_rate[i, j]
                    beyond = least * (1 - 2e-7) - rate * (1 + 2e-7)
                    store(extra, (i, j, s, t), if_less(least, HUGE / 2, beyond, barred))


@part
def _share_out(
    paths: PathPrices, pair: int, least: Vector, share: Vector, sharpness: float, own: PathScratch
) -> None:
    """Leaves each path's share in place of its cost."""
    first, mass = paths.first_path[pair], spread(0.0)
    for path in range(paths.first_path[pair + 1] - first):
        odds = rough_decay((load(own.cost, (path, 0)) - least) * sharpness)
        store(own.cost, (path, 0), odds)
        mass += odds
    share = share / mass
    for path in range(paths.first_path[pair + 1] - first):
        taken = load(own.cost, (path, 0)) * share
        store(own.cost, (path, 0), taken)
        for leg in range(2):
            arc = paths.arcs[first + path, leg]
            store(own.share, (arc, 0), load(own.share, (arc, 0)) + taken)


@kernel
def want_prices(
    flows: Flows,
    this: Multipliers,
    other: Multipliers,
    listed: np.ndarray,
    share: np.ndarray,
    paths: PathPrices,
    temperature: float,
    unit_temperature: float,
    step: float,
    wanted: np.ndarray,
    passing: np.ndarray,
    first: int,
    last: int,
    scratch: Scratch,
    own: PathScratch,
) -> None:
    """wanted[arc, s, t] is the price plus `step` × ln y, where y is the flow's share on the arc.

    `passing` gets the volume that each hub passes on.
    """
    values, hubs = scratch.values, len(paths.least_rate)
    for s in range(first, last):
        lanes = begin_office(this, listed, s, scratch)
        for block in range(len(other.reach)):
            t, slots = block * WIDTH, other.reach[block, 0]
            sharpness = 1.0 / (load(flows.weight, (s, t)) * temperature)
            begin_block(flows, other, s, block, scratch)
            _fetch(paths, s, t, own)
            for lane in range(lanes):
                i, mass = signed(scratch.hubs[0, lane]), spread(0.0)
                if share[s, i] < -NEGLIGIBLE:
                    continue
                best = cheapest(flows, other, s, block, i, scratch)
                for slot in range(slots):
                    mass += rough_decay((load(values, (slot, 0)) - best) * sharpness)
                top = share[s, i] - rough_log(mass)
                for slot in range(slots):
                    j = signed(other.reach[block, np.uint64(slot + 1)])
                    log_share = top - (load(values, (slot, 0)) - best) * sharpness
                    pair, count = i * hubs + j, 0
                    if any_less(spread(-NEGLIGIBLE), log_share):
                        count = paths.first_path[pair + 1] - paths.first_path[pair]
                    if count:
                        least = _least_path(flows.trunk, paths, s, t, i, j, own)
                        odds = exp(maximum(log_share, -60.0))
                        _share_out(paths, pair, least, odds, 1 / unit_temperature, own)
                    for path in range(count if len(passing) else 0):
                        carried = load(own.cost, (path, 0)) * load(flows.trunk.volume, (s, t))
                        passing[paths.via[paths.first_path[pair] + path]] += total(carried)
            for arc in range(len(wanted)):
                pull = rough_log(load(own.share, (arc, 0))) * step
                store(wanted, (arc, s, t), load(own.price, (arc, 0)) + pull)
