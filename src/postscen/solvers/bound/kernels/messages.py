"""The flows' part of the bound: what each lane of an office is worth to the office's flows.

With multipliers a and b for the two sides, and crowding prices λ and λ', a flow pays

    c(s,t,i,j) + λ[s,i,j] × B[t] + λ'[t,j,i] × B[s] − a[s,t,i] − b[t,s,j]

where B is an office's volume and a[s,t,i] = message[s,t,i] + weight[s,t] × shift[s,i].
λ[s,i,j] prices the other side's capacity at j given that s is at i, and λ × capacity is taken
off the term of s.
"""

import math
from typing import NamedTuple

import numpy as np

from postscen.solvers.kernels.jit import kernel, part
from postscen.solvers.kernels.simd import (
    HUGE,
    WIDTH,
    Vector,
    any_less,
    element,
    if_less,
    load,
    minimum,
    rough_decay,
    rough_log,
    spread,
    store,
    total,
)
from postscen.solvers.kernels.trunk import Trunk, lane_cost, prepare_rates


class Flows(NamedTuple):
    """What one side's flows need, apart from multipliers."""

    trunk: Trunk
    weight: np.ndarray  # [s, t]: each flow's share of the temperature
    weight_sum: np.ndarray  # [s]
    volume: np.ndarray  # [s]
    other_volume: np.ndarray  # [t], padded with zeros
    other_capacity: np.ndarray  # [j]
    is_walked: np.ndarray  # [s, t // 8]. Without λ, a block with no mail has a = b = 0


class Multipliers(NamedTuple):
    """One side's on its short lists, laid out for the other side to read eight at once.

    Where blocks with no mail are skipped, `message` is [0, start[t, s // 8] + slot of i, s % 8].
    """

    message: np.ndarray  # [t // 8, first[s // 8] + slot of i, 8 × (t % 8) + s % 8]
    start: np.ndarray  # empty where no block is skipped
    first: np.ndarray
    reach: np.ndarray  # [s // 8]: a count, then the hub in each slot
    barrier: np.ndarray  # [i, s]: 0 for a lane on the short list, else HUGE
    shift: np.ndarray  # [i, s]
    crowding: np.ndarray  # λ, as [s // 8, j, i, s % 8]; one block of zeros when not in use
    capacity_term: np.ndarray  # [s, i]: Σ_j λ × capacity


class Scratch(NamedTuple):
    rates: np.ndarray
    hubs: np.ndarray  # [2, lane]: the office's hubs, and where their messages go
    minus_b: np.ndarray  # [slot, 8]: −b
    values: np.ndarray  # [slot, 8]
    sums: np.ndarray  # [lane, 8]
    extended: np.ndarray  # [lane, 8]: a
    floors: np.ndarray  # [lane, 8]: the least −a from this lane on
    prices: np.ndarray  # [i, j]: the office's λ
    loads: np.ndarray  # [i, j, 8]


HARD, SOFT, MEASURE = range(3)


@part
def begin_office(this: Multipliers, chosen: np.ndarray, s: int, scratch: Scratch) -> int:
    """Lists the office's chosen hubs and fetches their crowding prices."""
    lanes, block = 0, min(s // WIDTH, len(this.crowding) - 1)
    for i in range(chosen.shape[1]):
        if chosen[s, i]:
            scratch.hubs[0, lanes] = i
            store(scratch.sums, (lanes, 0), 0.0)
            lanes += 1
            for j in range(chosen.shape[1]):
                scratch.prices[i, j] = 0.0
            for j in range(chosen.shape[1] if this.capacity_term[s, i] else 0):
                scratch.prices[i, j] = this.crowding[block, j, i, s % WIDTH]
    return lanes


@part
def begin_block(flows: Flows, other: Multipliers, s: int, block: int, scratch: Scratch) -> None:
    """Fetches the rates and −b of the flows from s to a block of the other side."""
    t = block * WIDTH
    prepare_rates(flows.trunk, s, t, scratch.rates)
    page, row, cell = s // WIDTH, other.first[block], s % WIDTH * WIDTH
    if len(other.start):
        page, row, cell = 0, other.start[s, block], 0
    for slot in range(other.reach[block, 0]):
        j = other.reach[block, slot + 1]
        message = load(other.message, (page, row + slot, cell))
        b = message + load(flows.weight, (s, t)) * load(other.shift, (j, t))
        store(scratch.minus_b, (slot, 0), load(other.barrier, (j, t)) - b)


@part
def _crowded_cost(
    flows: Flows, other: Multipliers, s: int, block: int, i: int, j: int, scratch: Scratch
) -> Vector:
    return (
        lane_cost(flows.trunk, s, block * WIDTH, i, j, scratch.rates)
        + load(other.crowding, (min(block, len(other.crowding) - 1), i, j, 0)) * flows.volume[s]
        + load(flows.other_volume, (block * WIDTH,)) * scratch.prices[i, j]
    )


@part
def cheapest(
    flows: Flows, other: Multipliers, s: int, block: int, i: int, scratch: Scratch
) -> Vector:
    """The least that the flows pay, without a, over the other side's short lists."""
    best = spread(HUGE)
    for slot in range(other.reach[block, 0]):
        j = other.reach[block, np.uint64(slot + 1)]
        cost = _crowded_cost(flows, other, s, block, i, j, scratch)
        value = cost + load(scratch.minus_b, (slot, 0))
        store(scratch.values, (slot, 0), value)
        best = minimum(best, value)
    return best


@part
def _accumulate(array: np.ndarray, index: tuple[int, ...], more: Vector) -> None:
    store(array, index, load(array, index) + more)


@part
def _scan(
    flows: Flows,
    this: Multipliers,
    other: Multipliers,
    s: int,
    lanes: int,
    temperature: float,
    mode: int,
    scratch: Scratch,
) -> None:
    """HARD sums the flows' minima by lane. SOFT sums soft minima and keeps them as messages.
    MEASURE sums the load that the flows would put on each hub of the other side."""
    values = scratch.values
    for block in range(len(other.reach)):
        if not flows.is_walked[s, block]:
            continue
        t, slots = block * WIDTH, other.reach[block, 0]
        other_volume = load(flows.other_volume, (t,))
        flow_temperature = load(flows.weight, (s, t)) * temperature
        sharpness = 1.0 / flow_temperature
        begin_block(flows, other, s, block, scratch)
        for lane in range(lanes):
            i = scratch.hubs[0, lane]
            best = cheapest(flows, other, s, block, i, scratch)
            if mode != HARD:
                mass = spread(0.0)
                for slot in range(slots):
                    odds = rough_decay((load(values, (slot, 0)) - best) * sharpness)
                    store(values, (slot, 0), odds)
                    mass += odds
                if mode == MEASURE:
                    portion = other_volume / mass
                    for slot in range(slots):
                        j = other.reach[block, np.uint64(slot + 1)]
                        _accumulate(scratch.loads, (i, j, 0), load(values, (slot, 0)) * portion)
                    continue
                best = best - flow_temperature * rough_log(mass)
            best = if_less(0.0, other_volume, best, 0.0)
            _accumulate(scratch.sums, (lane, 0), best)
            if mode == SOFT and len(this.start):
                row = scratch.hubs[1, lane] - this.first[s // WIDTH]
                for place in range(WIDTH):
                    if flows.trunk.volume[s, t + place] > 0:
                        start = this.start[t + place, s // WIDTH]
                        this.message[0, start + row, s % WIDTH] = element(best, place)
            elif mode == SOFT:
                for place in range(WIDTH):
                    cell = np.uint64(place * WIDTH + s % WIDTH)
                    this.message[block, scratch.hubs[1, lane], cell] = element(best, place)


@part
def _reprice(
    flows: Flows, this: Multipliers, s: int, i: int, step: float, scratch: Scratch
) -> None:
    """A Sinkhorn step on λ[s,i,·], which raises the price of hubs that the flows overfill."""
    capacity_term = 0.0
    for j in range(len(flows.other_capacity)):
        capacity, price = flows.other_capacity[j], scratch.prices[i, j]
        if 0 < capacity < HUGE:
            fill = total(load(scratch.loads, (i, j, 0))) / capacity
            if price > 0 or fill > 1:
                price = np.float64(np.float32(max(0.0, price + step * math.log(max(fill, 0.05)))))
                scratch.prices[i, j] = this.crowding[s // WIDTH, j, i, s % WIDTH] = price
                capacity_term += price * capacity
    this.capacity_term[s, i] = capacity_term


@kernel
def pass_messages(
    flows: Flows,
    this: Multipliers,
    other: Multipliers,
    chosen: np.ndarray,
    temperature: float,
    crowding_step: float,
    sums: np.ndarray,
    first: int,
    last: int,
    scratch: Scratch,
) -> None:
    """Fills `sums[s, i]` for the chosen lanes of offices first to last.

    At temperature 0 the minima are hard and no multiplier changes. Above it, the chosen lanes
    must be the side's short lists.
    """
    for s in range(first, last):
        lanes = begin_office(this, chosen, s, scratch)
        mode = MEASURE if crowding_step > 0 else SOFT if temperature > 0 else HARD
        slot = 0
        for lane in range(lanes if mode != HARD else 0):
            i = scratch.hubs[0, lane]
            while this.reach[s // WIDTH, slot + 1] != i:
                slot += 1
            scratch.hubs[1, lane] = this.first[s // WIDTH] + slot
            for j in range(chosen.shape[1] if mode == MEASURE else 0):
                store(scratch.loads, (i, j, 0), 0.0)
        while True:
            _scan(flows, this, other, s, lanes, temperature, mode, scratch)
            if mode != MEASURE:
                break
            step = crowding_step * temperature * flows.weight_sum[s]
            for lane in range(lanes):
                _reprice(flows, this, s, scratch.hubs[0, lane], step, scratch)
            mode = SOFT
        for lane in range(lanes):
            sums[s, scratch.hubs[0, lane]] = total(load(scratch.sums, (lane, 0)))


@part
def _sort_by_shift(hubs: np.ndarray, lanes: int, shift: np.ndarray, s: int) -> None:
    for lane in range(1, lanes):
        hub, at = hubs[lane], lane
        while at and shift[hubs[at - 1], s] < shift[hub, s]:
            hubs[at] = hubs[at - 1]
            at -= 1
        hubs[at] = hub


@kernel
def extend_multipliers(
    flows: Flows,
    this: Multipliers,
    other: Multipliers,
    live: np.ndarray,
    other_reach: np.ndarray,
    sums: np.ndarray,
    other_sums: np.ndarray,
    first: int,
    last: int,
    scratch: Scratch,
) -> None:
    """The proof's pass over all live lanes, in float64 and with hard minima.

    It makes up a[s,t,i] for every live lane from the other side's short lists, and takes for
    b[t,s,j] the most that leaves no flow paying less than 0. Neither is stored: Σ_t a goes to
    `sums[s, i]`, and Σ_s b is added to `other_sums[j, t]`.

    Lanes are tried from the highest shift down. No cost is negative, so the search for b ends
    once no lane that is left has −a below the best so far.
    """
    extended, floors = scratch.extended, scratch.floors
    for s in range(first, last):
        lanes = begin_office(this, live, s, scratch)
        _sort_by_shift(scratch.hubs[0], lanes, this.shift, s)
        for block in range(len(other_reach)):
            if not flows.is_walked[s, block]:
                continue
            t = block * WIDTH
            other_volume, floor = load(flows.other_volume, (t,)), spread(HUGE)
            begin_block(flows, other, s, block, scratch)
            for lane in range(lanes - 1, -1, -1):
                i = scratch.hubs[0, lane]
                a = cheapest(flows, other, s, block, i, scratch)
                a += load(flows.weight, (s, t)) * this.shift[i, s]
                a = if_less(0.0, other_volume, a, -HUGE)
                floor = minimum(floor, 0.0 - a)
                store(extended, (lane, 0), a)
                store(floors, (lane, 0), floor)
                _accumulate(scratch.sums, (lane, 0), if_less(0.0, other_volume, a, 0.0))
            for slot in range(other_reach[block, 0]):
                j, b = other_reach[block, np.uint64(slot + 1)], spread(HUGE)
                for lane in range(lanes):
                    if lane % 4 == 3 and not any_less(load(floors, (lane, 0)), b):
                        break
                    cost = _crowded_cost(flows, other, s, block, scratch.hubs[0, lane], j, scratch)
                    b = minimum(b, cost - load(extended, (lane, 0)))
                _accumulate(other_sums, (j, t), b)
        for lane in range(lanes):
            sums[s, scratch.hubs[0, lane]] = total(load(scratch.sums, (lane, 0)))
