"""A plan held as it is through a peak season, in which every day of the history has more mail.

The peak is what `max_fill` keeps room for, so here hubs may use their whole capacity."""

import math
from functools import lru_cache

from postscen.analysis.days import DayRecord, record_of
from postscen.model.changes import ScaleVolume
from postscen.model.costs.pricing import PricedPlan, price
from postscen.model.scenario import Scenario


@lru_cache(maxsize=16)
def peak_record(held: PricedPlan, extra: float) -> DayRecord:
    """`extra` is a fraction of the mail."""
    in_peak = ScaleVolume(factor=1 + extra).apply(_at_whole_capacity(held.scenario))
    return record_of(in_peak, held.plan)


@lru_cache(maxsize=16)
def spare_share(held: PricedPlan) -> float:
    """How much more mail every day could have. Below zero where a day does not fit as it is."""
    priced = price(_at_whole_capacity(held.scenario), held.plan)
    limits = (limit for rule in priced.rules for limit in rule.limits(priced))
    return min((limit.growth for limit in limits if not limit.is_soft), default=math.inf)


def fill_with_room_for(extra: float) -> float:
    """Rounded down to the tenth of a per cent that pages show."""
    return math.floor(1000 / (1 + extra)) / 1000


def _at_whole_capacity(scenario: Scenario) -> Scenario:
    return scenario.with_settings(plan_for="days", max_fill=1.0)
