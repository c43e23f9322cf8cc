"""The average day of a scenario that plans for its days, to say what fitting all of them costs."""

from dataclasses import replace

from postscen.model.scenario import Scenario

TIME_FRACTION = 0.08
MOST_SECONDS = 3.0
GAP = 0.002


def average_day(scenario: Scenario) -> Scenario:
    history = scenario.planned_days
    assert history
    parts = dict(zip(history.products, history.mean_by_product)) if scenario.hub_products else {}
    mean = replace(scenario, flows=history.mean, product_flows=parts, history=None)
    return mean.with_settings(plan_for="flows")
