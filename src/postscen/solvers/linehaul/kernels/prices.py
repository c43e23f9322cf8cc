"""The true price of a lane, of late mail, and of the hubs in use."""

import numpy as np

from postscen.solvers.kernels import trunk as band
from postscen.solvers.kernels.jit import kernel, part
from postscen.solvers.linehaul.kernels.state import (
    ALONE,
    BANDS,
    BARRED,
    CELLS_PER_UNIT,
    FIRST,
    FLEET,
    HOURS,
    KIND,
    KM,
    LAST,
    LIMIT,
    MAIN_PRICE,
    MAIN_SIZE,
    NO_WAY,
    RATE,
    SPAN,
    TRANSFER,
    Prices,
    Tables,
    Walker,
)


@part
def unsigned(number: int | float) -> int:
    """An index of this kind needs no test for being negative."""
    return np.uint64(number)  # type: ignore[return-value]


@part
def _fleet_price(prices: Prices, arc: int, volume: float) -> float:
    """Past its staircase, a load takes as many more of the main vehicle as it needs."""
    figure, cost = prices.figure, 0.0
    if volume > figure[arc, SPAN]:
        mains = np.ceil((volume - figure[arc, SPAN]) / figure[arc, MAIN_SIZE])
        cost, volume = mains * figure[arc, MAIN_PRICE], volume - mains * figure[arc, MAIN_SIZE]
    if volume <= 0:
        return cost
    step = prices.cell[prices.arc[arc, FIRST], unsigned(volume * figure[arc, CELLS_PER_UNIT])]
    while prices.step[step, 0] < volume:
        step += np.uint32(1)
    return cost + prices.step[step, 1]


@part
def _band_price(prices: Prices, arc: int, volume: float) -> float:
    if volume <= 0:
        return 0.0
    bands, km = prices.bands, prices.figure[arc, KM]
    for n in range(prices.arc[arc, FIRST], prices.arc[arc, LAST]):
        if volume <= bands[n, band.TOP]:
            trips = max(np.ceil(volume * bands[n, band.TRIPS_PER_UNIT]), 1.0)
            units = volume if bands[n, band.EXPONENT] == 1 else volume ** bands[n, band.EXPONENT]
            cost = trips * (bands[n, band.FIXED] + bands[n, band.PER_KM] * km)
            cost += units * (bands[n, band.PER_UNIT] + bands[n, band.PER_UNIT_KM] * km)
            return cost + volume * bands[n, band.CARBON] * km
    return np.inf


@part
def arc_price(
    prices: Prices, arc: int, held: np.ndarray, lane: int, more: np.ndarray, row: int, sign: float
) -> float:
    """For held[lane] + sign × more[row]. Infinite past a limit."""
    kind, cost = prices.arc[arc, KIND], 0.0
    if kind in (FLEET, BANDS):
        for day in range(unsigned(prices.first_day), unsigned(prices.last_day)):
            volume = held[lane, day] + sign * more[row, day]
            if kind == FLEET:
                cost += _fleet_price(prices, arc, volume)
            else:
                cost += _band_price(prices, arc, volume)
        cost *= prices.figure[arc, RATE]
    elif kind == TRANSFER:
        cost = (held[lane, 0] + sign * more[row, 0]) * prices.figure[arc, RATE]
        if prices.figure[arc, LIMIT] < np.inf:
            for day in range(unsigned(prices.first_day), unsigned(prices.last_day)):
                if held[lane, day] + sign * more[row, day] > prices.figure[arc, LIMIT]:
                    cost = np.inf
    elif kind == ALONE:
        flat, per_km = prices.arc[arc, FIRST], prices.arc[arc, LAST]
        cost = held[lane, flat] + sign * more[row, flat]
        cost += (held[lane, per_km] + sign * more[row, per_km]) * prices.figure[arc, KM]
    return cost


@part
def lane_price(
    prices: Prices, walker: Walker, lane: int, more: np.ndarray, row: int, sign: float
) -> float:
    """With sign × more[row] added to what the lane holds."""
    lane, row = unsigned(lane), unsigned(row)
    volume = walker.lane[lane, 0] + sign * more[row, 0]
    if volume <= 0:
        return 0.0
    least = walker.sums[BARRED] * (1.0 + volume * prices.per_volume)
    for arc in range(prices.first_arc[lane], prices.first_arc[lane + np.uint64(1)]):
        if prices.figure[arc, HOURS] <= walker.lane_hours[lane]:
            least = min(least, arc_price(prices, arc, walker.lane, lane, more, row, sign))
    return least


@part
def way_lane(tables: Tables, start: int, end: int, via: int, number: int) -> int:
    """A direct way has one lane. A transfer has two, and then its hub's."""
    if via < 0:
        return tables.hubs * (tables.hubs + 1) if via == NO_WAY else start * tables.hubs + end
    if number == 0:
        return start * tables.hubs + via
    return via * tables.hubs + end if number == 1 else tables.hubs * tables.hubs + via


@part
def way_hours(tables: Tables, walker: Walker, start: int, end: int, via: int) -> float:
    hours = walker.lane_hours[way_lane(tables, start, end, via, 0)]
    if via >= 0:
        hours += tables.dwell[via] + walker.lane_hours[via * tables.hubs + end]
    return hours


@part
def late_price(tables: Tables, walker: Walker, start: int, end: int, via: int) -> float:
    """Of all mail between two hubs, if it went this way."""
    if not tables.late_cost:
        return 0.0
    members, late = walker.members, 0.0
    trunk = way_hours(tables, walker, start, end, via)
    for first in range(1, members[0, start, 0] + 1):
        origin = unsigned(members[0, start, first])
        spare = tables.promise - tables.access_hours[0, origin, start] - trunk
        for second in range(1, members[1, end, 0] + 1):
            destination = unsigned(members[1, end, second])
            if tables.access_hours[1, destination, end] > spare:
                late += tables.flow[0, origin, destination, 0]
    return late * tables.late_cost


@part
def is_idle(tables: Tables, walker: Walker, hub: int) -> bool:
    """Whether it is an optional hub that sorts nothing."""
    if hub < 0 or not tables.optional[hub]:
        return False
    return bool(walker.members[0, hub, 0] + walker.members[1, hub, 0] == 0)


@part
def site_price(tables: Tables, walker: Walker) -> float:
    """Of the optional hubs in use, and of the rules on them that are broken."""
    if not tables.has_sites:
        return 0.0
    cost, count, new, broken = 0.0, 0, 0, 0
    for hub in range(tables.hubs):
        lane = tables.hubs * tables.hubs + hub
        passes_on = walker.lane[lane, 0] + walker.added[lane, 0] > 0
        if tables.optional[hub] and (passes_on or not is_idle(tables, walker, hub)):
            cost, count, new = cost + tables.fixed[hub], count + 1, new + tables.is_new[hub]
            for side in range(2):
                home = tables.home[side, hub]
                broken += home >= 0 and walker.hub[side, home] != hub
    broken += max(count - tables.most_open, 0) + max(new - tables.most_new, 0)
    return cost + walker.sums[BARRED] * (broken + max(tables.fewest_kept - (count - new), 0))


@kernel
def build_staircases(
    size: np.ndarray, trip: np.ndarray, span: float, steps: np.ndarray, behind: np.ndarray
) -> None:
    """For each row of trip prices: the mixes that no cheaper one holds as much as, up to `span`.

    `steps` is [row, step, top or price], and starts with no vehicle. Each next step is an earlier
    one plus a vehicle; `behind` has the first for each vehicle that then holds more than the last.
    """
    for row in range(len(trip)):
        behind[:] = 0
        for step in range(1, steps.shape[1]):
            last, top, price = steps[row, step - 1, 0], 0.0, np.inf
            if last >= span:
                break
            for kind in range(len(size)):
                while steps[row, behind[kind], 0] + size[kind] <= last * (1 + 1e-12):
                    behind[kind] += 1
                own_top = steps[row, behind[kind], 0] + size[kind]
                own_price = steps[row, behind[kind], 1] + trip[row, kind]
                if own_price < price or (own_price == price and own_top > top):
                    top, price = own_top, own_price
            steps[row, step, 0], steps[row, step, 1] = top, price
