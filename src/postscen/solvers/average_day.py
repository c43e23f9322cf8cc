"""The average day of a scenario that plans for its days, to say what fitting all of them costs."""

from dataclasses import replace

from postscen.model.scenario import Scenario
from postscen.solvers.methods import Options

TIME_FRACTION = 0.08
MOST_SECONDS = 3.0
GAP = 0.0005


def average_day(scenario: Scenario) -> Scenario:
    history = scenario.planned_days
    assert history
    parts = dict(zip(history.products, history.mean_by_product)) if scenario.hub_products else {}
    mean = replace(scenario, flows=history.mean, product_flows=parts, history=None)
    return mean.with_settings(plan_for="flows")


def seconds_for(scenario: Scenario, options: Options, time_limit: float) -> float:
    is_wanted = scenario.planned_days and options.compares_average_day
    return min(TIME_FRACTION * time_limit, MOST_SECONDS) if is_wanted else 0.0
