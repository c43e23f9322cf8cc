"""Candidate sites for a synthetic network."""

from dataclasses import replace

import numpy as np

from postscen.generate.rounding import tidy
from postscen.model.changes.sites import offices_without_hub, site_at
from postscen.model.costs.pricing import current_plan, price
from postscen.model.scenario import Scenario

FIXED_SHARE = 0.3  # of what transport and handling cost today
SIZE_EXPONENT = 0.6  # a hub twice as large costs about half as much again


def with_candidates(scenario: Scenario, count: int, random: np.random.Generator) -> Scenario:
    """Every hub becomes optional, with a fixed cost that makes the choice matter."""
    today = price(scenario, current_plan(scenario))
    sizes = np.array([hub.capacity("outbound") for hub in scenario.hubs])
    rate = FIXED_SHARE * (today.cost - today.breakdown.fixed) / (sizes**SIZE_EXPONENT).sum()

    def fixed_cost(size: float) -> float:
        return tidy(rate * size**SIZE_EXPONENT * random.uniform(0.8, 1.2), 2)

    hubs = [
        replace(hub, status="optional", fixed_cost=fixed_cost(size))
        for hub, size in zip(scenario.hubs, sizes)
    ]
    for office in offices_without_hub(scenario)[:count]:
        size = tidy(float(sizes.mean()) * random.uniform(0.8, 2), 2)
        capacities = {"outbound_capacity": size, "inbound_capacity": size}
        model = scenario.hubs[random.integers(len(sizes))]
        terms = {"handling_cost": model.handling_cost, "dwell_hours": model.dwell_hours}
        place = scenario.offices[scenario.office_index[office]]
        hubs.append(site_at(place, **capacities, **terms, fixed_cost=fixed_cost(size)))
    return replace(scenario, hubs=tuple(hubs))
