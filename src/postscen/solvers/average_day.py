"""The average day of a scenario that plans for its days, to say what fitting all of them costs."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from postscen.model.costs.pricing import cost_if_feasible
from postscen.model.result import Plan
from postscen.model.scenario import Scenario

TIME_FRACTION = 0.08
MOST_SECONDS = 3.0
GAP = 0.0005


def average_day(scenario: Scenario) -> Scenario:
    history = scenario.planned_days
    assert history
    parts = dict(zip(history.products, history.mean_by_product)) if scenario.hub_products else {}
    mean = replace(scenario, flows=history.mean, product_flows=parts, history=None)
    return mean.with_settings(plan_for="flows")


def best_for_average_day(scenario: Scenario, plans: Sequence[Plan]) -> Plan:
    """The first of these, unless a later one is cheaper on that day."""
    mean = average_day(scenario)
    costs = [cost_if_feasible(mean, plan) for plan in plans]
    return plans[int(np.argmin([np.inf if cost is None else cost for cost in costs]))]
