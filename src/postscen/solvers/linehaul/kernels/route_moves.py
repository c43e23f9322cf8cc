"""Moves that change how mail goes between hubs, with every office where it is."""

import numpy as np

from postscen.solvers.kernels.jit import kernel, part
from postscen.solvers.linehaul.kernels.prices import (
    is_idle,
    lane_price,
    late_price,
    site_price,
    unsigned,
    way_lane,
)
from postscen.solvers.linehaul.kernels.state import HOURS, MONEY, SITES, Prices, Tables, Walker
from postscen.solvers.linehaul.kernels.walking import allowance, draw, note_best


@part
def _change(
    prices: Prices, tables: Tables, walker: Walker, start: int, end: int, via: int, sign: float
) -> float:
    """What the lanes of this way would cost more, with the pair's mail added or taken off."""
    change, pair = 0.0, start * tables.hubs + end
    for number in range(1 if via < 0 else 3):
        lane = unsigned(way_lane(tables, start, end, via, number))
        walker.new_price[lane] = lane_price(prices, walker, lane, walker.pair, pair, sign)
        change += walker.new_price[lane] - walker.price[lane]
    return change


@part
def _carry(tables: Tables, walker: Walker, start: int, end: int, via: int, sign: float) -> None:
    """Makes the change that was last priced for this way."""
    pair = unsigned(start * tables.hubs + end)
    for number in range(1 if via < 0 else 3):
        lane = unsigned(way_lane(tables, start, end, via, number))
        walker.price[lane] = walker.new_price[lane]
        for channel in range(walker.lane.shape[1]):
            walker.lane[lane, channel] += sign * walker.pair[pair, channel]


@part
def _empty_lanes(tables: Tables, walker: Walker, start: int, end: int, via: int) -> int:
    count = 2 * is_idle(tables, walker, via)
    for number in range(1 if via < 0 else 2):
        count += walker.lane[way_lane(tables, start, end, via, number), 0] == 0
    return count


@kernel
def steer_idle_pairs(tables: Tables, walker: Walker) -> None:
    """A pair with no mail gets the way that opens the fewest lanes, in case an office comes."""
    for pair in range(len(walker.via)):
        start, end, fewest = pair // tables.hubs, pair % tables.hubs, 99
        for slot in range(1, tables.ways[pair, 0] + 1 if walker.pair[pair, 0] == 0 else 0):
            count = _empty_lanes(tables, walker, start, end, tables.ways[pair, slot])
            if count < fewest:
                fewest, walker.via[pair] = count, tables.ways[pair, slot]


@part
def _list_busy(tables: Tables, walker: Walker) -> int:
    count = 0
    for pair in range(len(walker.via)):
        if walker.pair[pair, 0] > 0 and tables.ways[pair, 0] > 1:
            walker.busy[count, 0], walker.busy[count, 1] = pair // tables.hubs, pair % tables.hubs
            count += 1
    return count


@kernel
def reroute_pairs(
    prices: Prices, tables: Tables, walker: Walker, moves_per_pair: float, temperature: float
) -> None:
    """Sends the mail of one pair of hubs another way."""
    busy = walker.busy[: _list_busy(tables, walker)]
    for _ in range(int(moves_per_pair * len(busy))):
        chosen = draw(walker, len(busy))
        start, end = busy[chosen, 0], busy[chosen, 1]
        pair = unsigned(start * tables.hubs + end)
        old, new = walker.via[pair], tables.ways[pair, 1 + draw(walker, tables.ways[pair, 0])]
        if old == new or is_idle(tables, walker, old) or is_idle(tables, walker, new):
            continue  # `rebuild_routes` prices the opening and closing of a hub
        change = _change(prices, tables, walker, start, end, old, -1.0) - walker.late[pair]
        change += _change(prices, tables, walker, start, end, new, 1.0)
        if change > 20 * temperature:  # hopeless, and a logarithm is slow
            continue
        most = allowance(walker, temperature)
        if change > most:
            continue
        late = late_price(tables, walker, start, end, new)
        if change + late <= most:
            _carry(tables, walker, start, end, old, -1.0)
            _carry(tables, walker, start, end, new, 1.0)
            walker.via[pair], walker.late[pair] = new, late
            walker.sums[MONEY] += change + late
            note_best(tables, walker)


@part
def _list_pair(walker: Walker, count: int, pair: int) -> int:
    """Keeps the list roughly largest first."""
    if walker.pair[pair, 0] == 0 or count == len(walker.lifted):
        return count
    for number in range(count):
        if walker.lifted[number, 0] == pair:
            return count
    key, at = walker.pair[pair, 0] * (64 + draw(walker, 128)) / 128, count
    while at and walker.pair[walker.lifted[at - 1, 0], 0] < key:
        walker.lifted[at, 0] = walker.lifted[at - 1, 0]
        at -= 1
    walker.lifted[at, 0] = pair
    return count + 1


@part
def _list_users(tables: Tables, walker: Walker, count: int, lane: int) -> int:
    hubs = tables.hubs
    start, end = lane // hubs, lane % hubs
    for hub in range(hubs):
        if walker.via[start * hubs + hub] == (-1 if hub == end else end):
            count = _list_pair(walker, count, start * hubs + hub)
        if walker.via[hub * hubs + end] == start:
            count = _list_pair(walker, count, hub * hubs + end)
    return count


@part
def _list_around(tables: Tables, walker: Walker, lane: int, lanes: int) -> int:
    """The users of this lane, and of some that share an end with it."""
    hubs, count, other = tables.hubs, 0, lane
    for _ in range(lanes):
        count = _list_users(tables, walker, count, other)
        hub = draw(walker, hubs)
        start, end = (lane // hubs, hub) if draw(walker, 2) else (hub, lane % hubs)
        other = way_lane(
            tables, start, end, max(walker.via[start * hubs + end], -1), draw(walker, 2)
        )
    return count


@kernel
def rebuild_routes(
    prices: Prices,
    tables: Tables,
    walker: Walker,
    moves_per_pair: float,
    temperature: float,
    most_lanes: int,
) -> None:
    """Takes all mail off a few lanes, and puts each pair back where it adds least.

    One lane is meanwhile either shunned, so that it closes, or cheaper, so that it opens.
    """
    hubs, lifted, busy = tables.hubs, walker.lifted, walker.busy[: _list_busy(tables, walker)]
    for _ in range(int(moves_per_pair * len(busy))):
        chosen = draw(walker, len(busy))
        start, end = busy[chosen, 0], busy[chosen, 1]
        pivot = start * hubs + end
        weight = draw(walker, 4) / 4 if walker.lane[pivot, 0] == 0 else 1.0 + 3 * draw(walker, 2)
        listed = _list_around(tables, walker, pivot, 1 + draw(walker, most_lanes))
        if weight < 1:
            via = walker.via[pivot]
            listed = _list_users(
                tables, walker, listed, way_lane(tables, start, end, via, draw(walker, 2))
            )
        change, most = 0.0, allowance(walker, temperature)
        for number in range(listed):
            pair = lifted[number, 0]
            lifted[number, 1], walker.lifted_late[number] = walker.via[pair], walker.late[pair]
        placed = 0
        for turn in range(2 * listed):
            sign, pair = (-1.0 if turn < listed else 1.0), lifted[turn % listed, 0]
            start, end = pair // hubs, pair % hubs
            if turn >= listed:
                if change + tables.least_sites - walker.sums[SITES] > most:
                    break
                walker.via[pair] = _cheapest_way(prices, tables, walker, pair, pivot, weight)
                walker.late[pair] = late_price(tables, walker, start, end, walker.via[pair])
                placed += 1
            change += _change(prices, tables, walker, start, end, walker.via[pair], sign)
            change += sign * walker.late[pair]
            _carry(tables, walker, start, end, walker.via[pair], sign)
        sites = site_price(tables, walker)
        change += sites - walker.sums[SITES]
        if placed == listed and change <= most:
            walker.sums[MONEY] += change
            walker.sums[SITES] = sites
            note_best(tables, walker)
        else:
            _put_back(prices, tables, walker, listed, placed)


@part
def _cheapest_way(
    prices: Prices, tables: Tables, walker: Walker, pair: int, pivot: int, weight: float
) -> int:
    start, end = pair // tables.hubs, pair % tables.hubs
    least, best = np.inf, walker.via[pair]
    for slot in range(1, tables.ways[pair, 0] + 1):
        via, cost = tables.ways[pair, slot], 0.0
        if is_idle(tables, walker, via) and walker.lane[tables.hubs**2 + via, 0] == 0:
            cost = tables.fixed[via] * draw(walker, 2)
        for number in range(1 if via < 0 else 3):
            lane = unsigned(way_lane(tables, start, end, via, number))
            more = lane_price(prices, walker, lane, walker.pair, pair, 1.0) - walker.price[lane]
            cost += more * weight if lane == unsigned(pivot) else more
            if cost >= least:
                break
        if cost < least:
            cost += late_price(tables, walker, start, end, via)
            if cost < least:
                least, best = cost, via
    return best


@part
def _put_back(prices: Prices, tables: Tables, walker: Walker, listed: int, placed: int) -> None:
    for turn in range(placed + listed):
        number, sign = (turn, -1.0) if turn < placed else (turn - placed, 1.0)
        pair = walker.lifted[number, 0]
        if turn >= placed:
            walker.via[pair] = walker.lifted[number, 1]
            walker.late[pair] = walker.lifted_late[number]
        start, end = pair // tables.hubs, pair % tables.hubs
        _change(prices, tables, walker, start, end, walker.via[pair], sign)
        _carry(tables, walker, start, end, walker.via[pair], sign)


@kernel
def switch_modes(
    prices: Prices, tables: Tables, walker: Walker, lanes: np.ndarray, temperature: float
) -> None:
    """Tries another speed on each of these lanes."""
    hubs = tables.hubs
    for lane in lanes:
        first, old = prices.first_arc[lane], walker.lane_hours[lane]
        arc = first + unsigned(draw(walker, prices.first_arc[lane + 1] - first))
        walker.lane_hours[lane] = prices.figure[arc, HOURS]
        price = lane_price(prices, walker, lane, walker.lane, lane, 0.0)
        change, listed = price - walker.price[lane], _list_users(tables, walker, 0, lane)
        for number in range(listed):
            pair = walker.lifted[number, 0]
            late = late_price(tables, walker, pair // hubs, pair % hubs, walker.via[pair])
            walker.lifted_late[number], change = late, change + late - walker.late[pair]
        if change > allowance(walker, temperature):
            walker.lane_hours[lane] = old
            continue
        for number in range(listed):
            walker.late[walker.lifted[number, 0]] = walker.lifted_late[number]
        walker.price[lane] = price
        walker.sums[MONEY] += change
        note_best(tables, walker)
