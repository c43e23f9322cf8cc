"""The building cost and the growth at which an NPV turns to zero, with both plans held fixed.

The growth is sought in steps around the given one, until a plan runs out of room. Bands and whole
vehicles can make the NPV cross zero more than once. Every crossing found is listed, but two that
lie between the same steps are missed.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from itertools import pairwise

import numpy as np

from postscen.analysis.business_case.cash_flow import CashFlow

STEPS_TRIED = (-0.2, -0.15, -0.1, -0.06, -0.03, -0.01, 0.0, 0.01, 0.03, 0.06, 0.1, 0.15, 0.2)
PRECISION = 0.0004  # of a step, which is shown to a tenth of a point
MOST_CONSIGNMENT_YEARS = 3_000_000  # each step prices them all, for both plans


@dataclass(frozen=True)
class GrowthBreakEven:
    """Steps are added to the yearly growth of every product."""

    zeros: tuple[float, ...]  # those at which the NPV was seen to change its sign
    lowest: float  # of those tried
    highest: float
    runs_out_of_room: bool  # whether that is why no higher one was tried


def building_cost(flow: CashFlow) -> float:
    priced = flow.chosen.priced
    return float(priced.one_off[priced.opened].sum())


def break_even_building_cost(flow: CashFlow) -> float | None:
    """For all the new hubs together. None if none is built, or if even free ones would not pay."""
    cost = building_cost(flow) + flow.npv
    return cost if flow.reach and flow.chosen.priced.opened.any() and cost >= 0 else None


def break_even_investment(flow: CashFlow) -> float | None:
    """None if the plan would not pay even with no one-off costs."""
    cost = flow.investment + flow.npv
    return cost if flow.reach and cost >= 0 else None


def break_even_growth(flow: CashFlow) -> GrowthBreakEven | None:
    """None where it is not sought: growth plays no part in one year, or the network is vast."""
    if flow.reach < 2 or is_too_large(flow):
        return None

    @cache
    def npv(step: float) -> float | None:
        shifted = flow.with_growth_shifted(step)
        fits_last_year = shifted.saving(flow.reach) is not None  # the likeliest to fail
        return shifted.npv if fits_last_year and shifted.is_whole else None

    def pays(step: float) -> bool:
        return (npv(step) or 0.0) >= 0

    steps = [step for step in STEPS_TRIED if npv(step) is not None]
    too_high = [step for step in STEPS_TRIED if step > steps[-1]]
    if too_high:
        steps.append(_edge(lambda step: npv(step) is not None, steps[-1], too_high[0])[0])
    turns = [(low, high) for low, high in pairwise(steps) if pays(low) != pays(high)]
    zeros = tuple(sum(_edge(pays, low, high)) / 2 for low, high in turns)
    return GrowthBreakEven(zeros, steps[0], steps[-1], bool(too_high))


def is_too_large(flow: CashFlow) -> bool:
    scenario = flow.chosen.scenario
    days = scenario.planned_days
    consignments = len(days.consignments.volume) if days else np.count_nonzero(scenario.flows)
    return bool(consignments * flow.reach > MOST_CONSIGNMENT_YEARS)


def _edge(test: Callable[[float], bool], low: float, high: float) -> tuple[float, float]:
    """Two close steps between which the test changes. It must differ at the two given."""
    at_low = test(low)
    while high - low > PRECISION:
        middle = (low + high) / 2
        low, high = (middle, high) if test(middle) == at_low else (low, middle)
    return low, high
