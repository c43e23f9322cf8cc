"""Moves of offices, whose mail then takes the ways of their new hubs."""

import numpy as np

from postscen.solvers.kernels.jit import kernel, part
from postscen.solvers.linehaul.kernels.prices import (
    lane_price,
    site_price,
    unsigned,
    way_hours,
    way_lane,
)
from postscen.solvers.linehaul.kernels.state import (
    MONEY,
    MOVE_PENALTY,
    MOVES,
    SITES,
    Prices,
    Tables,
    Walker,
)
from postscen.solvers.linehaul.kernels.walking import (
    allowance,
    draw,
    excess_of,
    has_moved,
    note_best,
)

SIDE, OFFICE, OLD, NEW = range(4)
_IMPOSSIBLE = 99  # in place of a count of steps


@part
def _list_steps(
    tables: Tables, walker: Walker, count: int, side: int, office: int, hub: int, both: bool
) -> int:
    for own in range(2):
        old = walker.hub[own, office]
        if (own == side or both or tables.tied[office]) and 0 <= old != hub:
            if count == _IMPOSSIBLE or not walker.allowed[own, office, hub]:
                return _IMPOSSIBLE
            walker.steps[count, SIDE], walker.steps[count, OFFICE] = own, office
            walker.steps[count, OLD], walker.steps[count, NEW] = old, hub
            count += 1
    return count


@part
def _any_option(walker: Walker, side: int, office: int) -> int:
    return walker.options[side, office, 1 + draw(walker, walker.options[side, office, 0])]


@part
def _propose(tables: Tables, walker: Walker) -> int:
    """One office goes to another hub. One from there may take its place, or go on to a third."""
    chosen = draw(walker, len(walker.movable))
    side, office = walker.movable[chosen, 0], walker.movable[chosen, 1]
    old, new = walker.hub[side, office], _any_option(walker, side, office)
    kind, both = draw(walker, 8), draw(walker, 8) == 0
    if old == new:
        return _IMPOSSIBLE
    count = _list_steps(tables, walker, 0, side, office, new, both)
    if kind >= 3 and walker.members[side, new, 0]:
        other = walker.members[side, new, 1 + draw(walker, walker.members[side, new, 0])]
        onward = old if kind < 6 else _any_option(walker, side, other)
        count = _list_steps(tables, walker, count, side, other, onward, both)
    return count


@part
def _shift(tables: Tables, walker: Walker, side: int, office: int, new: int) -> float:
    """Moves an office, but not yet its mail. Returns the change in the penalty on loads."""
    old, change = walker.hub[side, office], 0.0
    walker.sums[MOVES] -= has_moved(tables, walker, office)
    walker.hub[side, office] = new
    walker.sums[MOVES] += has_moved(tables, walker, office)
    for hub, sign in ((old, -1.0), (new, 1.0)):
        for row in range(walker.load.shape[2]):
            walker.load[side, hub, row] += sign * tables.rows[side, office, row]
        excess = excess_of(tables, walker, side, hub)
        change += (excess - walker.excess[side, hub]) * walker.penalty[side, hub]
        walker.excess[side, hub] = excess
    members, slot = walker.members, walker.slot[side, office]
    last = members[side, old, members[side, old, 0]]
    members[side, old, slot], walker.slot[side, last] = last, slot
    members[side, old, 0] -= 1
    members[side, new, 0] += 1
    members[side, new, members[side, new, 0]] = office
    walker.slot[side, office] = members[side, new, 0]
    return change


@part
def _send(
    tables: Tables, walker: Walker, start: int, end: int, mail: np.ndarray, sign: float, keep: bool
) -> None:
    """Adds mail between two hubs: to the pair if it is kept, and else to the trial's lanes."""
    pair = unsigned(start * tables.hubs + end)
    if keep:
        for channel in range(len(mail)):
            walker.pair[pair, channel] += sign * mail[channel]
        return
    via = walker.via[pair]
    for number in range(1 if via < 0 else 3):
        lane = unsigned(way_lane(tables, start, end, via, number))
        if not walker.is_touched[lane]:
            walker.is_touched[lane] = True
            walker.touched[0] += 1
            walker.touched[unsigned(walker.touched[0])] = lane
        for channel in range(len(mail)):
            walker.added[lane, channel] += sign * mail[channel]


@part
def _send_all(tables: Tables, walker: Walker, count: int, keep: bool) -> None:
    steps = walker.steps
    for step in range(count):
        side, office = steps[step, SIDE], steps[step, OFFICE]
        for other in range(tables.hubs):
            mail = walker.towards[side, office, other]
            for turn in range(2 if mail[0] else 0):
                own = steps[step, OLD + turn]
                start, end = (other, own) if side else (own, other)
                _send(tables, walker, start, end, mail, 2.0 * turn - 1, keep)
        # That took the other end of each flow to be where it was, which is wrong if both move.
        for second in range(count if side == 0 else 0):
            mail = tables.flow[0, office, steps[second, OFFICE]]
            for turn in range(4 if steps[second, SIDE] and mail[0] else 0):
                start, end = steps[step, OLD + turn // 2], steps[second, OLD + turn % 2]
                _send(tables, walker, start, end, mail, 1.0 if turn % 3 == 0 else -1.0, keep)


@part
def _late_change(tables: Tables, walker: Walker, count: int, keep: bool) -> float:
    """Takes the steps one after another, from the old hubs."""
    steps, change = walker.steps, 0.0
    for step in range(count):
        walker.hub[steps[step, SIDE], steps[step, OFFICE]] = steps[step, OLD]
    for step in range(count):
        side, office = steps[step, SIDE], steps[step, OFFICE]
        for turn in range(2):
            own = steps[step, OLD + turn]
            for hub in range(tables.hubs):
                start, end = (hub, own) if side else (own, hub)
                trunk = way_hours(tables, walker, start, end, walker.via[start * tables.hubs + end])
                walker.spare[hub] = tables.promise - tables.access_hours[side, office, own] - trunk
            for other in range(walker.hub.shape[1]):
                hub = walker.hub[1 - side, other]
                if hub >= 0 and tables.access_hours[1 - side, other, hub] > walker.spare[hub]:
                    late = (2 * turn - 1) * tables.flow[side, office, other, 0] * tables.late_cost
                    change += late
                    if keep:
                        start, end = (hub, own) if side else (own, hub)
                        walker.late[start * tables.hubs + end] += late
        walker.hub[side, office] = steps[step, NEW]
    return change


@part
def _keep(tables: Tables, walker: Walker, count: int) -> None:
    for step in range(count):
        side, office = walker.steps[step, SIDE], walker.steps[step, OFFICE]
        old, new = unsigned(walker.steps[step, OLD]), unsigned(walker.steps[step, NEW])
        for other in range(walker.hub.shape[1]):
            for channel in range(walker.lane.shape[1]):
                volume = tables.flow[side, office, other, channel]
                walker.towards[1 - side, other, old, channel] -= volume
                walker.towards[1 - side, other, new, channel] += volume


@part
def _end_trial(walker: Walker, keep: bool) -> None:
    for number in range(1, walker.touched[0] + 1):
        lane = unsigned(walker.touched[number])
        walker.is_touched[lane] = False
        if keep:
            walker.price[lane] = walker.new_price[lane]
        for channel in range(walker.lane.shape[1]):
            if keep:
                walker.lane[lane, channel] += walker.added[lane, channel]
            walker.added[lane, channel] = 0.0
    walker.touched[0] = 0


@part
def _adapt_penalties(tables: Tables, walker: Walker, step: float) -> None:
    """Each limit is then passed in about a tenth of the rounds."""
    easing = step**-0.1
    for side in range(2):
        for hub in range(tables.hubs):
            penalty = walker.penalty[side, hub] * (step if walker.excess[side, hub] else easing)
            most = min(tables.overflow_price[side, hub], 1e100)
            walker.penalty[side, hub] = min(max(penalty, 1e-100), most)
    factor = step if walker.sums[MOVES] > tables.max_moves else easing
    walker.sums[MOVE_PENALTY] = min(max(walker.sums[MOVE_PENALTY] * factor, 1e-100), 1e100)


@kernel
def move_offices(
    prices: Prices,
    tables: Tables,
    walker: Walker,
    moves: int,
    temperature: float,
    penalty_step: float,
) -> None:
    steps, sums = walker.steps, walker.sums
    for _ in range(moves):
        count = _propose(tables, walker)
        if count == _IMPOSSIBLE:
            continue
        money = gain = penalty = 0.0
        moved, most = sums[MOVES], allowance(walker, temperature)
        for step in range(count):
            side, office, new = steps[step, SIDE], steps[step, OFFICE], steps[step, NEW]
            money += (
                tables.access[side, office, new] - tables.access[side, office, steps[step, OLD]]
            )
            gain += tables.greatest_gain[side, office]
            penalty += _shift(tables, walker, side, office, new)
        money += (sums[MOVES] - moved) * tables.move_cost
        over = max(sums[MOVES], tables.max_moves) - max(moved, tables.max_moves)
        most -= penalty + over * sums[MOVE_PENALTY]
        is_kept = False
        if money - gain <= most or not walker.members[steps[0, SIDE], steps[0, OLD], 0]:
            for keep in (False, True):  # first as a trial
                _send_all(tables, walker, count, keep)
                late = _late_change(tables, walker, count, keep) if tables.late_cost else 0.0
                if keep:
                    break
                for number in range(1, walker.touched[0] + 1):
                    lane = unsigned(walker.touched[number])
                    walker.new_price[lane] = lane_price(
                        prices, walker, lane, walker.added, lane, 1.0
                    )
                    money += walker.new_price[lane] - walker.price[lane]
                sites = site_price(tables, walker)
                money += late + sites - sums[SITES]
                is_kept = money <= most
                if not is_kept:
                    break
                sums[MONEY], sums[SITES] = sums[MONEY] + money, sites
            _end_trial(walker, is_kept)
        if is_kept:
            _keep(tables, walker, count)
            note_best(tables, walker)
        for step in range(0 if is_kept else count):
            _shift(tables, walker, steps[step, SIDE], steps[step, OFFICE], steps[step, OLD])
    _adapt_penalties(tables, walker, penalty_step)
