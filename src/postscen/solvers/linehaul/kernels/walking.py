"""What every kind of move needs: chance, the test of a change, and the best plan so far."""

import math

import numpy as np

from postscen.solvers.kernels.jit import kernel, part
from postscen.solvers.linehaul.kernels.prices import (
    arc_price,
    lane_price,
    late_price,
    site_price,
    way_lane,
)
from postscen.solvers.linehaul.kernels.state import (
    BEST,
    HOURS,
    MONEY,
    MOVES,
    SITES,
    Prices,
    Tables,
    Walker,
)
from postscen.solvers.search.kernels.anneal import next_random, pick, signed


@part
def draw(walker: Walker, count: int) -> int:
    walker.random[0] = next_random(walker.random[0])
    return signed(pick(walker.random[0], count))


@part
def allowance(walker: Walker, temperature: float) -> float:
    """The most that the next move may add to the cost."""
    return -temperature * math.log((draw(walker, 2**30) + 1) / 2**30)


@part
def note_best(tables: Tables, walker: Walker) -> None:
    cost = walker.sums[MONEY]
    if cost >= walker.sums[BEST] or walker.sums[MOVES] > tables.max_moves:
        return
    for side in range(2):
        for hub in range(tables.hubs):
            if walker.excess[side, hub] > 0:
                cost += walker.excess[side, hub] * tables.overflow_price[side, hub]
    if cost < walker.sums[BEST]:
        walker.sums[BEST] = cost * (1 - 1e-12)
        for office in range(walker.hub.shape[1]):
            for side in range(2):
                walker.best_hub[side, office] = walker.hub[side, office]
        for lane in range(len(walker.via)):
            walker.best_via[lane] = walker.via[lane]
            walker.best_hours[lane] = walker.lane_hours[lane]


@part
def excess_of(tables: Tables, walker: Walker, side: int, hub: int) -> float:
    excess = 0.0
    for row in range(walker.load.shape[2]):
        excess += max(walker.load[side, hub, row] - tables.threshold[side, hub, row], 0.0)
    return excess


@part
def has_moved(tables: Tables, walker: Walker, office: int) -> bool:
    first, second = tables.today[0, office], tables.today[1, office]
    return bool(0 <= first != walker.hub[0, office] or 0 <= second != walker.hub[1, office])


@kernel
def take_up(tables: Tables, walker: Walker) -> None:
    """Works out all volumes from the hubs and the routes."""
    hubs, offices, channels = tables.hubs, walker.hub.shape[1], walker.pair.shape[1]
    walker.members[:, :, 0] = 0
    walker.load[:] = walker.towards[:] = walker.pair[:] = walker.lane[:] = 0.0
    for side in range(2):
        for office in range(offices):
            hub = walker.hub[side, office]
            if hub < 0:
                continue
            walker.members[side, hub, 0] += 1
            walker.slot[side, office] = walker.members[side, hub, 0]
            walker.members[side, hub, walker.slot[side, office]] = office
            for row in range(walker.load.shape[2]):
                walker.load[side, hub, row] += tables.rows[side, office, row]
            for other in range(offices):
                for channel in range(channels):
                    volume = tables.flow[side, office, other, channel]
                    walker.towards[1 - side, other, hub, channel] += volume
    for office in range(offices):
        for end in range(hubs if walker.hub[0, office] >= 0 else 0):
            pair = walker.hub[0, office] * hubs + end
            for channel in range(channels):
                walker.pair[pair, channel] += walker.towards[0, office, end, channel]
    for pair in range(hubs * hubs):
        for number in range(1 if walker.via[pair] < 0 else 3):
            lane = way_lane(tables, pair // hubs, pair % hubs, walker.via[pair], number)
            for channel in range(channels):
                walker.lane[lane, channel] += walker.pair[pair, channel]


@kernel
def reprice(prices: Prices, tables: Tables, walker: Walker) -> None:
    """Works out all costs from the volumes."""
    hubs, money = tables.hubs, 0.0
    for lane in range(len(walker.price)):
        walker.price[lane] = lane_price(prices, walker, lane, walker.lane, lane, 0.0)
        money += walker.price[lane]
    for pair in range(hubs * hubs):
        walker.late[pair] = late_price(tables, walker, pair // hubs, pair % hubs, walker.via[pair])
        money += walker.late[pair]
    walker.sums[MOVES] = 0
    for office in range(walker.hub.shape[1]):
        walker.sums[MOVES] += has_moved(tables, walker, office)
    for side in range(2):
        for office in range(walker.hub.shape[1]):
            if walker.hub[side, office] >= 0:
                money += tables.access[side, office, walker.hub[side, office]]
        for hub in range(hubs):
            walker.excess[side, hub] = excess_of(tables, walker, side, hub)
    walker.sums[SITES] = site_price(tables, walker)
    walker.sums[MONEY] = money + walker.sums[SITES] + walker.sums[MOVES] * tables.move_cost
    note_best(tables, walker)


@kernel
def choose_arcs(prices: Prices, walker: Walker, chosen: np.ndarray) -> None:
    """By lane: the arc that it runs on. Where they tie, the first."""
    for lane in range(len(chosen)):
        least = np.inf
        for arc in range(prices.first_arc[lane], prices.first_arc[lane + 1]):
            if prices.figure[arc, HOURS] <= walker.lane_hours[lane]:
                price = arc_price(prices, arc, walker.lane, lane, walker.lane, lane, 0.0)
                if price < least:
                    least, chosen[lane] = price, arc
