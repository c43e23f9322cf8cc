"""The pooled lanes' part of the bound: a price for each flow on each lane.

A lane's true price is at least g(V), the least of its bands' formulas, each made concave. Its flows
pay (rate + extra) for each unit, and the lane's own term is the least of g less what any set of
them pays. A vehicle band counts `whole` × (the trips that are certain) + (1 − `whole`) × V / size.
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
from postscen.solvers.kernels.jit import allocating_kernel, kernel, part
from postscen.solvers.kernels.pooled_lanes import CARBON, EXPONENT, TOP, TRIP, TRIPS_PER_UNIT, UNIT
from postscen.solvers.kernels.simd import (
    WIDTH,
    load,
    maximum,
    rough_decay,
    rough_log,
    spread,
    store,
)

DEPTH = 14.0  # temperatures, below which a flow gets no extra price
WHOLE_STEP = 3.0  # temperatures by which a step of `whole` may move the price of a full load


class Lane(NamedTuple):
    """What the kernels need of every pooled lane. Lists are a count followed by positions."""

    bands: np.ndarray  # [i, band, field, j]
    pooled: np.ndarray  # [i, j]
    flows: np.ndarray  # [s, t]
    most: np.ndarray  # [i, j]: volume
    origins: np.ndarray  # [i]: a list of the offices to visit
    destinations: np.ndarray  # [j]
    origin_state: np.ndarray  # [i, s]: OFF, OPEN or SETTLED
    destination_state: np.ndarray  # [j, t]
    whole: np.ndarray  # [i, j]
    rate: np.ndarray  # [i, j], without the linear price of the tables
    linear: np.ndarray
    extra: np.ndarray  # [i, j, s, t]
    mirrored: np.ndarray  # [j, i, t, s]
    least_trips: float  # of a lane in use, as a mean over the days
    by_days: bool  # then volumes are means, and any band may apply on some day


OFF, OPEN, SETTLED = range(3)


@kernel
def add_log_shares(
    flows: Flows,
    this: Multipliers,
    other: Multipliers,
    listed: np.ndarray,
    share: np.ndarray,
    pooled: np.ndarray,
    temperature: float,
    step: float,
    extra: np.ndarray,
    first: int,
    last: int,
    scratch: Scratch,
) -> None:
    """Adds `step` × ln y to the extra prices of the listed lanes, where y is a flow's share."""
    values = scratch.values
    for s in range(first, last):
        lanes = begin_office(this, listed, s, scratch)
        for block in range(len(other.reach)):
            t, slots = block * WIDTH, other.reach[block, 0]
            sharpness = 1.0 / (load(flows.weight, (s, t)) * temperature)
            begin_block(flows, other, s, block, scratch)
            for lane in range(lanes):
                i, mass = scratch.hubs[0, lane], spread(0.0)
                best = cheapest(flows, other, s, block, i, scratch)
                for slot in range(slots):
                    mass += rough_decay((load(values, (slot, 0)) - best) * sharpness)
                top = share[s, i] - rough_log(mass)
                for slot in range(slots):
                    j = other.reach[block, np.uint64(slot + 1)]
                    if pooled[i, j]:
                        log_share = maximum(
                            top - (load(values, (slot, 0)) - best) * sharpness, -1e4
                        )
                        store(extra, (i, j, s, t), load(extra, (i, j, s, t)) + log_share * step)


@part
def _certain_trips(lane: Lane, loads: float) -> float:
    loads *= 1 - 1e-12
    return max(loads if lane.by_days else np.ceil(loads), lane.least_trips)


@part
def _concave(lane: Lane, i: int, j: int, certain: float, volume: float) -> float:
    """g, for a lane that carries at least the `certain` volume."""
    if volume <= 0:
        return 0.0
    least, low, bands = np.inf, 0.0, lane.bands
    for band in range(bands.shape[1]):
        top, exponent = bands[i, band, TOP, j], bands[i, band, EXPONENT, j]
        if lane.by_days or (top >= certain * (1 - 1e-12) and low <= lane.most[i, j]):
            trips, units = 1.0, volume
            per_unit = bands[i, band, TRIPS_PER_UNIT, j]
            if per_unit > 0:
                sure = _certain_trips(lane, certain * per_unit)
                trips = lane.whole[i, j] * sure + (1 - lane.whole[i, j]) * volume * per_unit
            if exponent < 1:
                units = volume**exponent
            elif exponent > 1:
                units = volume * max(low, certain) ** (exponent - 1)
            cost = trips * bands[i, band, TRIP, j] + units * bands[i, band, UNIT, j]
            least = min(least, cost + volume * bands[i, band, CARBON, j])
        low = top
    return min(least, 1e30)


@part
def _settled_volume(lane: Lane, i: int, j: int) -> float:
    volume = 0.0
    for s in lane.origins[i, 1 : lane.origins[i, 0] + 1]:
        if lane.origin_state[i, s] == SETTLED:
            for t in lane.destinations[j, 1 : lane.destinations[j, 0] + 1]:
                if lane.destination_state[j, t] == SETTLED:
                    volume += lane.flows[s, t]
    return volume


@part
def _gather(
    lane: Lane, i: int, j: int, floor: float, keys: np.ndarray, cells: np.ndarray, clear: bool
) -> int:
    """Lists the flows that are neither off nor settled, and whose extra is above the floor."""
    count, extra = 0, lane.extra[i, j]
    for s in lane.origins[i, 1 : lane.origins[i, 0] + 1]:
        for t in lane.destinations[j, 1 : lane.destinations[j, 0] + 1]:
            if extra[s, t] > floor and lane.flows[s, t] > 0:
                state = lane.origin_state[i, s] * lane.destination_state[j, t]
                if OFF < state < SETTLED * SETTLED:
                    keys[count], cells[count, 0], cells[count, 1] = -extra[s, t], s, t
                    count += 1
        if clear:
            extra[s] = 0.0
    return count


@part
def _step_whole(
    lane: Lane, i: int, j: int, certain: float, chance: float, volume: float, step: float
) -> None:
    """Towards whole trips if those that are certain outnumber the expected full loads."""
    for band in range(lane.bands.shape[1]):
        per_unit, trip = lane.bands[i, band, TRIPS_PER_UNIT, j], lane.bands[i, band, TRIP, j]
        if per_unit * trip > 0:
            sure = _certain_trips(lane, certain * per_unit) * (1.0 if certain else chance)
            odds = np.log((sure + 1e-9) / (volume * per_unit + 1e-9))
            change = WHOLE_STEP * step * min(max(odds, -1.0), 1.0) / (trip * per_unit)
            lane.whole[i, j] = min(max(lane.whole[i, j] + change, 0.0), 1.0)
            return


@allocating_kernel
def reprice_lanes(lane: Lane, step: float, first: int, last: int) -> None:
    """After `add_log_shares`, takes the nearest prices at which no set of flows pays more than g.

    In the order of their keys z, flows form blocks that each pay their part of g, at z − level.
    Blocks are pooled until the levels fall.
    """
    size = lane.flows.size
    keys, cells = np.empty(size, np.float32), np.empty((size, 2), np.int32)
    ends, volumes, surplus = np.empty(size, np.int64), np.empty(size), np.empty(size)
    for i in range(first, last):
        for j in range(len(lane.pooled)):
            if not lane.pooled[i, j]:
                continue
            certain, most = _settled_volume(lane, i, j), lane.most[i, j]
            count = _gather(lane, i, j, -DEPTH * step, keys, cells, True)
            order, chance, expected = np.argsort(keys[:count]), 0.0, certain
            for n in range(count):
                s, t = cells[n]
                share = np.exp(min((-keys[n] - lane.mirrored[j, i, t, s]) / step, 0.0))
                chance, expected = max(chance, share), expected + share * lane.flows[s, t]
            _step_whole(lane, i, j, certain, chance, expected, step)
            for t in lane.destinations[j, 1 : lane.destinations[j, 0] + 1]:
                lane.mirrored[j, i, t] = 0.0
            if most <= 0:
                continue
            rate = (
                _concave(lane, i, j, certain, most) - _concave(lane, i, j, certain, 0.999 * most)
            ) / (0.001 * most)
            lane.rate[i, j] = min(max(rate, 0.0), 1e20) - lane.linear[i, j]
            blocks, volume = 0, certain
            paid = _concave(lane, i, j, certain, volume) - rate * volume
            for n in range(count):
                flow = lane.flows[cells[order[n], 0], cells[order[n], 1]]
                volume, before = min(volume + flow, most), paid
                paid = _concave(lane, i, j, certain, volume) - rate * volume
                ends[blocks], volumes[blocks] = n + 1, flow
                surplus[blocks] = -keys[order[n]] * flow - max(paid - before, 0.0)
                while (
                    blocks
                    and surplus[blocks] * volumes[blocks - 1]
                    >= surplus[blocks - 1] * volumes[blocks]
                ):
                    blocks -= 1
                    ends[blocks] = n + 1
                    volumes[blocks] += volumes[blocks + 1]
                    surplus[blocks] += surplus[blocks + 1]
                blocks += 1
            for block in range(blocks):
                level = surplus[block] / volumes[block]
                for n in range(ends[block - 1] if block else 0, ends[block]):
                    s, t = cells[order[n]]
                    extra = -keys[order[n]] - level
                    if extra > 1e-6 * step:
                        lane.extra[i, j, s, t] = lane.mirrored[j, i, t, s] = extra


@allocating_kernel
def lane_terms(lane: Lane, terms: np.ndarray, first: int, last: int) -> None:
    """Each lane's own term, for any prices. The flows that pay most for their volume come first,
    and g is concave, so the least is after a whole number of them, or at the most volume."""
    size = lane.flows.size
    keys, cells = np.empty(size, np.float32), np.empty((size, 2), np.int32)
    for i in range(first, last):
        for j in range(len(lane.pooled)):
            if not lane.pooled[i, j]:
                continue
            certain, most, paid = _settled_volume(lane, i, j), lane.most[i, j], 0.0
            for s in lane.origins[i, 1 : lane.origins[i, 0] + 1 if certain else 1]:
                for t in lane.destinations[j, 1 : lane.destinations[j, 0] + 1]:
                    if lane.origin_state[i, s] * lane.destination_state[j, t] == SETTLED * SETTLED:
                        paid += lane.flows[s, t] * lane.extra[i, j, s, t]
            count, volume = _gather(lane, i, j, 0.0, keys, cells, False), certain
            rate = lane.rate[i, j] + lane.linear[i, j]
            least = _concave(lane, i, j, certain, volume) - rate * volume - paid
            for n in np.argsort(keys[:count]):
                flow = max(min(lane.flows[cells[n, 0], cells[n, 1]], most - volume), 0.0)
                volume, paid = volume + flow, paid - flow * keys[n]
                least = min(least, _concave(lane, i, j, certain, volume) - rate * volume - paid)
            volume = max(volume, most)
            terms[i, j] = min(least, _concave(lane, i, j, certain, volume) - rate * volume - paid)
