"""What the search for routes reads and changes.

A pair or a lane is start × hubs + end. Each hub's transfers count as one more lane, at hubs² + hub.
After them comes a barred lane, for pairs that have no way.
Volumes are vectors of channels, which all add up: the mean volume first, then each day's, and then
the flat and per-km parts of each unpooled tariff's price. They are whole multiples of a power of
two, so sums are exact and an emptied lane holds 0.
"""

from typing import NamedTuple

import numpy as np

FLEET, BANDS, ALONE, TRANSFER, FREE_OF_CHARGE = range(5)  # the kinds of arc
KIND, FIRST, LAST = range(3)  # of `arc`: its staircase, bands or first channel
KM, HOURS, SPAN, CELLS_PER_UNIT, MAIN_SIZE, MAIN_PRICE, RATE, LIMIT, FIGURES = range(9)
MONEY, BEST, SITES, MOVES, MOVE_PENALTY, BARRED, SUMS = range(7)
MOST_STEPS = 4
NO_WAY = -2  # in place of a stop


class Prices(NamedTuple):
    first_arc: np.ndarray  # by lane, and one past the last
    arc: np.ndarray
    figure: np.ndarray  # [arc, figure]
    cell: np.ndarray  # [staircase, cell]: the first step that could hold a volume in this cell
    step: np.ndarray  # [step, top or price]
    bands: np.ndarray
    first_day: int  # the channels of the days
    last_day: int
    per_volume: float  # by which a barred lane's price rises, so that a search can empty it


class Tables(NamedTuple):
    """Offices are those with any mail, as `Pairing` numbers them."""

    hubs: int
    flow: np.ndarray  # [side, office, other office, channel]
    access: np.ndarray  # [side, office, hub]
    rows: np.ndarray  # [side, office, row]
    threshold: np.ndarray  # [side, hub, row]
    overflow_price: np.ndarray  # [side, hub]
    greatest_gain: np.ndarray  # [side, office]: a guess at the most that moving saves on the trunk
    tied: np.ndarray
    today: np.ndarray  # [side, office]
    move_cost: float
    max_moves: int
    has_sites: bool
    optional: np.ndarray
    fixed: np.ndarray
    home: np.ndarray  # [side, hub]
    is_new: np.ndarray
    most_open: int
    most_new: int
    fewest_kept: int
    least_sites: float  # that the optional hubs can cost, as some may be dearer closed
    ways: np.ndarray  # [pair]: a count, then the stops worth trying; -1 is direct
    late_cost: float
    promise: float
    access_hours: np.ndarray  # [side, office, hub]
    dwell: np.ndarray


class Walker(NamedTuple):
    allowed: np.ndarray  # [side, office, hub]
    options: np.ndarray  # [side, office]: a count, then the hubs worth trying
    movable: np.ndarray  # pairs of a side and an office
    hub: np.ndarray  # [side, office]; -1 where it has no mail
    via: np.ndarray  # by pair
    lane_hours: np.ndarray  # a lane runs on its cheapest arc that is no slower than this
    members: np.ndarray  # [side, hub]: a count, then its offices
    slot: np.ndarray  # [side, office]: its position there
    load: np.ndarray  # [side, hub, row]
    excess: np.ndarray  # [side, hub]
    penalty: np.ndarray
    towards: np.ndarray  # [side, office, hub of the other side, channel]
    pair: np.ndarray  # [pair, channel]
    late: np.ndarray  # by pair: the cost of its late mail
    lane: np.ndarray  # [lane, channel]
    price: np.ndarray  # by lane
    sums: np.ndarray
    random: np.ndarray
    best_hub: np.ndarray
    best_via: np.ndarray
    best_hours: np.ndarray
    added: np.ndarray  # scratch from here on; [lane, channel]
    new_price: np.ndarray  # by lane
    is_touched: np.ndarray
    spare: np.ndarray  # by hub: hours
    touched: np.ndarray  # a count, then lanes
    steps: np.ndarray  # [step, side or office or old hub or new hub]
    busy: np.ndarray  # [number, start or end]: the pairs that have mail and a choice
    lifted: np.ndarray  # [number, pair or its old stop]
    lifted_late: np.ndarray
