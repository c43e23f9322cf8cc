"""A plan that stays as it is while the volumes grow."""

from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from postscen.analysis.business_case.volumes import grown_network
from postscen.model.costs.pricing import PricedPlan, price
from postscen.model.costs.transport import transport
from postscen.model.growth import Growth
from postscen.model.rules.lanes import LastBands
from postscen.model.rules.rule import Limit
from postscen.model.scenario import ROLES, Scenario
from postscen.model.tariff import SLACK


@dataclass(frozen=True)
class Period:
    """One period of some year. It has no cost if the plan cannot carry its mail."""

    cost: float | None  # without one-off costs
    passed: tuple[Limit, ...] = ()  # the hard limits, the one passed by most first


def period_in(priced: PricedPlan, growth: Growth, year: int) -> Period:
    factors = tuple(growth.factor(product, year) for product in growth.rates(priced.scenario))
    known = _known_periods(priced.scenario, _plan_key(priced))
    if factors not in known:
        known[factors] = _period(_grown(priced, np.array(factors)))
    return known[factors]


@lru_cache(maxsize=8)
def without_limit_on_fill(priced: PricedPlan) -> PricedPlan:
    if priced.scenario.settings.max_fill == 1:
        return priced
    return price(priced.scenario.with_settings(max_fill=1.0), priced.plan)


@lru_cache(maxsize=16)
def _known_periods(scenario: Scenario, plan: object) -> dict[tuple[float, ...], Period]:
    """By the products' factors. Pages price the same plans again each time they are drawn."""
    return {}


def _plan_key(priced: PricedPlan) -> object:
    return *(priced.hub[role].tobytes() for role in ROLES), priced.plan.routes


def _grown(priced: PricedPlan, factors: np.ndarray) -> PricedPlan:
    """Its hubs stay open, even where their mail dies out."""
    network = grown_network(priced.scenario, priced.network, factors)
    network = replace(network, available=priced.open, optional=np.zeros_like(priced.open))
    return replace(priced, network=network, money=transport(network, priced.hub))


def _period(priced: PricedPlan) -> Period:
    # Finding the fullest lane is slow, and one that is past its last band has no price.
    rules = (r for r in priced.rules if not (isinstance(r, LastBands) and priced.priceable))
    limits = (limit for rule in rules for limit in rule.limits(priced) if not limit.is_soft)
    passed = [limit for limit in limits if (1 + limit.growth) * (1 + SLACK) < 1]
    if passed or not priced.priceable:
        return Period(None, tuple(sorted(passed, key=lambda limit: limit.growth)))
    return Period(priced.running_cost)
