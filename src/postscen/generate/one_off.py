"""Building and closing costs for a synthetic network, and the years to weigh them over."""

from dataclasses import replace

import numpy as np

from postscen.generate.rounding import tidy
from postscen.model.scenario import Scenario
from postscen.model.suggestions.spreading import with_usual_spreading

# In years of the hub's fixed cost, at 250 days.
CLOSING_YEARS, BUILDING_YEARS = (0.8, 1.6), (2.5, 4.0)


def with_one_off_costs(scenario: Scenario, random: np.random.Generator) -> Scenario:
    hubs = []
    for hub in scenario.hubs:
        yearly = 250 * hub.fixed_cost
        if scenario.is_open_today(hub):
            hubs.append(replace(hub, closing_cost=tidy(yearly * random.uniform(*CLOSING_YEARS), 2)))
        else:
            hubs.append(
                replace(hub, opening_cost=tidy(yearly * random.uniform(*BUILDING_YEARS), 2))
            )
    scenario = with_usual_spreading(replace(scenario, hubs=tuple(hubs)))
    return scenario.with_settings(discount_rate=0.08, growth=0.02, max_opened=1, max_closed=2)
