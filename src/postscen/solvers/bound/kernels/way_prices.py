"""The bound's part for routes: each flow has a price on each arc, and takes its cheapest path.

In tables of prices, s and t are groups of offices. On all but large networks each is one office.
"""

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
    element,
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
from postscen.solvers.kernels.trunk import Surcharges

NEGLIGIBLE = 20.0  # temperatures, past which a pair of hubs carries none of a flow


class PathPrices(NamedTuple):
    first_path: np.ndarray  # by pair, and one past the last; none where the tables are exact
    arcs: np.ndarray  # [path, leg]
    via: np.ndarray  # by path; the number of hubs where it is direct
    hours: np.ndarray
    stop_price: np.ndarray  # by hub, for a unit; the last is 0
    least_rate: np.ndarray  # [i, j], as the tables have it
    price: np.ndarray  # [arc, s, t], for a unit; the last arc is none, and free
    volume: np.ndarray  # [s, t]
    lateness: Surcharges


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
def _least_path(paths: PathPrices, s: int, t: int, i: int, j: int, own: PathScratch) -> Vector:
    """The price of a unit, without the lateness that even the quickest path has."""
    more, pair, least = paths.lateness, i * len(paths.least_rate) + j, spread(HUGE)
    for path in range(paths.first_path[pair], paths.first_path[pair + 1]):
        cost = load(own.price, (paths.arcs[path, 0], 0)) + load(own.price, (paths.arcs[path, 1], 0))
        cost += paths.stop_price[paths.via[path]]
        if more.late_cost:
            cost += _later(more, paths.hours[path], s, t, i, j)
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
    paths: PathPrices,
    barred_price: float,
    extra: np.ndarray,
    first: int,
    last: int,
    own: PathScratch,
) -> None:
    """extra[i, j, s, t]: what the cheapest path costs a unit beyond the tables, rounded down."""
    hubs = len(paths.least_rate)
    for s in range(first, last):
        for t in range(0, extra.shape[3], WIDTH):
            _fetch(paths, s, t, own)
            barred = barred_price / maximum(load(paths.volume, (s, t)), barred_price * 1e-25)
            for pair in range(hubs * hubs):
                i, j = pair // hubs, pair % hubs
                if paths.first_path[pair] < paths.first_path[pair + 1]:
                    least, rate = _least_path(paths, s, t, i, j, own), paths.least_rate[i, j]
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
def add_carried(
    flows: Flows,
    this: Multipliers,
    other: Multipliers,
    listed: np.ndarray,
    share: np.ndarray,
    temperature: float,
    groups: tuple[np.ndarray, np.ndarray],
    carried: np.ndarray,
    scratch: Scratch,
) -> None:
    """Adds each flow's shares of the pairs of hubs to carried[i, j, s, t], as volumes."""
    values = scratch.values
    for s in range(len(listed)):
        lanes = begin_office(this, listed, s, scratch)
        for block in range(len(other.reach)):
            t, slots = block * WIDTH, other.reach[block, 0]
            sharpness = 1.0 / (load(flows.weight, (s, t)) * temperature)
            begin_block(flows, other, s, block, scratch)
            for lane in range(lanes):
                i, mass = scratch.hubs[0, lane], spread(0.0)
                if share[s, i] < -NEGLIGIBLE:
                    continue
                best = cheapest(flows, other, s, block, i, scratch)
                for slot in range(slots):
                    mass += rough_decay((load(values, (slot, 0)) - best) * sharpness)
                top = share[s, i] - rough_log(mass)
                for slot in range(slots):
                    j = other.reach[block, np.uint64(slot + 1)]
                    log_share = top - (load(values, (slot, 0)) - best) * sharpness
                    if any_less(spread(-NEGLIGIBLE), log_share):
                        volume = exp(maximum(log_share, -40.0)) * load(flows.trunk.volume, (s, t))
                        for place in range(min(WIDTH, len(groups[1]) - t)):
                            carried[i, j, groups[0][s], groups[1][t + place]] += element(
                                volume, place
                            )


@kernel
def want_prices(
    paths: PathPrices,
    carried: np.ndarray,
    pooled: np.ndarray,
    temperature: float,
    step: float,
    passing: np.ndarray,
    first: int,
    last: int,
    own: PathScratch,
) -> None:
    """Adds `step` × ln y to the prices on the `pooled` arcs, where y is the flow's share there.

    It clears `carried`. passing[s, hub] gets the volume that each hub passes on.
    """
    hubs = len(paths.least_rate)
    for s in range(first, last):
        for t in range(0, carried.shape[3], WIDTH):
            _fetch(paths, s, t, own)
            volume = load(paths.volume, (s, t))
            for pair in range(hubs * hubs):
                i, j = pair // hubs, pair % hubs
                share = load(carried, (i, j, s, t)) / maximum(volume, 1e-300)
                start, count = paths.first_path[pair], paths.first_path[pair + 1]
                count -= start
                if any_less(spread(0.0), share):
                    store(carried, (i, j, s, t), 0.0)
                    _share_out(
                        paths,
                        pair,
                        _least_path(paths, s, t, i, j, own),
                        share,
                        1 / temperature,
                        own,
                    )
                    for path in range(count if passing.shape[1] else 0):
                        passing[s, paths.via[start + path]] += total(
                            load(own.cost, (path, 0)) * volume
                        )
            for arc in pooled:
                pull = rough_log(load(own.share, (arc, 0))) * step
                store(paths.price, (arc, s, t), load(own.price, (arc, 0)) + pull)
