"""What a move does to the price of pooled lanes. Offices are numbered as `Pairing` numbers them."""

from typing import NamedTuple

import numpy as np

from postscen.solvers.kernels.jit import part
from postscen.solvers.kernels.pooled_lanes import pooled_price
from postscen.solvers.kernels.simd import WIDTH, if_less, load, spread, store, total


class Pools(NamedTuple):
    """Arrays are by side first, and a hub's lanes are padded to whole vectors.

    Where days are priced one by one, "other hub" runs over all the hubs once for each day.
    """

    bands: np.ndarray
    linear: np.ndarray  # [side, hub, other hub]: the price of a unit that the tables hold
    flows: np.ndarray  # [side, office, office of the other side, day]
    to_hubs: np.ndarray  # [side, office, other hub]: its volume with that hub's offices
    volume: np.ndarray  # [side, hub, other hub]
    excess: np.ndarray  # [side, hub]: of its lanes over their linear price; NaN until worked out
    row: np.ndarray  # scratch, for one hub's volumes
    nothing: float  # a volume below this is rounding
    barred: float
    powers: bool  # whether any band has an exponent


@part
def _excess_of_row(pools: Pools, side: int, hub: int) -> float:
    excess = spread(0.0)
    for first in range(0, len(pools.row), WIDTH):
        volume = load(pools.row, (first,))
        cost = pooled_price(pools.bands, side, hub, first, volume, pools.barred, pools.powers)
        cost = cost - volume * load(pools.linear, (side, hub, first))
        excess += if_less(pools.nothing, volume, cost, 0.0)
    return total(excess)


@part
def _add_to_row(pools: Pools, side: int, office: int, sign: float) -> None:
    for first in range(0, len(pools.row), WIDTH):
        more = load(pools.to_hubs, (side, office, first)) * sign
        store(pools.row, (first,), load(pools.row, (first,)) + more)


@part
def _shift_in_row(
    pools: Pools, hub: np.ndarray, step: np.ndarray, first: int, volume: float
) -> None:
    """Moves a volume between two outbound hubs, in the day that starts at `first` of a row."""
    pools.row[first + hub[0, step[0]]] -= volume
    pools.row[first + step[1]] += volume


@part
def _change_at(
    pools: Pools, hub: np.ndarray, steps: np.ndarray, count: int, side: int, at: int, after: bool
) -> float:
    """Of one hub's lanes. With `after`, the outbound side's steps are taken to be made."""
    for first in range(0, len(pools.row), WIDTH):
        store(pools.row, (first,), load(pools.volume, (side, at, first)))
    before, hubs, days = pools.excess[side, at], pools.volume.shape[1], pools.flows.shape[3]
    for n in range(count if after else 0):
        for first in range(0, days * hubs if hub[0, steps[n, 0]] >= 0 else 0, hubs):
            _shift_in_row(pools, hub, steps[n], first, pools.to_hubs[0, steps[n, 0], first + at])
    if after or before != before:
        before = _excess_of_row(pools, side, at)
        if not after:
            pools.excess[side, at] = before
    for n in range(count):
        office = steps[n, 0]
        sign = (1.0 if steps[n, 1 + side] == at else 0.0) - (
            1.0 if hub[side, office] == at else 0.0
        )
        if sign:
            _add_to_row(pools, side, office, sign)
            for m in range(count if after else 0):
                for day in range(days if hub[0, steps[m, 0]] >= 0 else 0):
                    flow = sign * pools.flows[0, steps[m, 0], office, day]
                    _shift_in_row(pools, hub, steps[m], day * hubs, flow)
    return _excess_of_row(pools, side, at) - before


@part
def pooled_change(pools: Pools, hub: np.ndarray, steps: np.ndarray, count: int) -> float:
    """In the excess, for `count` steps of an office and its two new hubs."""
    change, after = 0.0, False
    for side in range(2):
        changed = False
        for end in range(2 * count):
            old, new = hub[side, steps[end // 2, 0]], steps[end // 2, 1 + side]
            at, is_new = new if end % 2 else old, old != new
            for earlier in range(end // 2 if is_new else 0):
                was, now = hub[side, steps[earlier, 0]], steps[earlier, 1 + side]
                if was != now and (at == was or at == now):  # noqa: SIM109
                    is_new = False
            if is_new:
                change += _change_at(pools, hub, steps, count, side, at, after)
                changed = True
        after = changed
    return change


@part
def shift_pooled(pools: Pools, side: int, office: int, old: int, new: int) -> None:
    other, hubs = 1 - side, pools.volume.shape[1]
    for day in range(pools.flows.shape[3]):
        first = day * hubs
        for hub in range(hubs):
            volume = pools.to_hubs[side, office, first + hub]
            pools.volume[side, old, first + hub] -= volume
            pools.volume[side, new, first + hub] += volume
            pools.volume[other, hub, first + old] = pools.volume[side, old, first + hub]
            pools.volume[other, hub, first + new] = pools.volume[side, new, first + hub]
            pools.excess[other, hub] = np.nan
        for partner in range(pools.flows.shape[2]):
            flow = pools.flows[side, office, partner, day]
            if flow:
                pools.to_hubs[other, partner, first + old] -= flow
                pools.to_hubs[other, partner, first + new] += flow
    pools.excess[side, old] = pools.excess[side, new] = np.nan
