"""A first guess at what a unit of hub capacity costs, until the user says."""

import numpy as np

from postscen.model.costs.network import network_of
from postscen.model.scenario import ROLES, Scenario

SHARE_OF_CARRYING = 0.25
OFFICES_SAMPLED = 100


def usual_capacity_price(scenario: Scenario) -> float:
    """A share of the cost of carrying a unit when each office uses its cheapest hub."""
    network, every_hub = network_of(scenario), np.arange(len(scenario.hubs))
    offices = np.arange(0, len(scenario.offices), len(scenario.offices) // OFFICES_SAMPLED + 1)
    per_unit, hubs = 0.0, []
    for role in ROLES:
        costs = network.access_cost(role, offices[:, None], every_hub)
        hubs.append(costs.argmin(1))
        per_unit += _per_unit(costs.min(1), network.volume[role][offices])
    flows = network.flows[np.ix_(offices, offices)]
    per_unit += _per_unit(network.lanes["trunk"].cost(hubs[0][:, None], hubs[1], flows), flows)
    return float(f"{SHARE_OF_CARRYING * per_unit:.2g}") or 1.0


def _per_unit(costs: np.ndarray, volumes: np.ndarray) -> float:
    usable = np.isfinite(costs)
    return float(costs[usable].sum() / (volumes[usable].sum() or 1.0))
