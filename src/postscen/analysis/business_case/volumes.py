"""A network with each product's volumes multiplied. A history is unpacked once for all years."""

from dataclasses import dataclass, field, replace
from functools import lru_cache

import numpy as np

from postscen.model.costs.days import Days
from postscen.model.costs.loads import office_volumes
from postscen.model.costs.network import Network
from postscen.model.history import Consignments, History, Scaling
from postscen.model.scenario import ROLES, Scenario


@dataclass(frozen=True, eq=False, kw_only=True)
class _GrownHistory(History):
    """It is given the consignments that its scalings come to."""

    grown: Consignments = field(repr=False)

    @property
    def consignments(self) -> Consignments:
        return self.grown


def grown_network(scenario: Scenario, network: Network, factors: np.ndarray) -> Network:
    """`factors` has one for each planned product, or a single one where there are none."""
    products, loads = scenario.planned_products, {}
    for role, by_product in zip(ROLES, office_volumes(scenario) * factors[:, None]):
        layers = [products.index(name) for name in network.loads[role].products[1:]]
        volume = np.concatenate([by_product.sum(1, keepdims=True), by_product[:, layers]], axis=1)
        loads[role] = replace(network.loads[role], volume=volume)
    if scenario.planned_days:
        history = _grown_history(scenario.planned_days, factors)
        return replace(network, loads=loads, flows=history.mean, days=Days(history))
    parts = list(scenario.product_flows.values()) or [scenario.flows]
    flows = np.sum([part * factor for part, factor in zip(parts, factors)], axis=0)
    return replace(network, loads=loads, flows=flows)


def _grown_history(history: History, factors: np.ndarray) -> History:
    day, cell, volume = history.consignments
    is_even = (factors == factors[0]).all()
    grown = volume * factors[0] if is_even else factors @ _volumes_by_product(history)
    everywhere = np.ones(history.offices, bool)
    scalings = (
        Scaling(everywhere, everywhere, float(factor), product)
        for product, factor in zip(history.products or ("",), factors)
    )
    return _GrownHistory(
        history.offices,
        history.stored,
        (*history.scalings, *scalings),
        history.products,
        grown=Consignments(day, cell, grown),
    )


@lru_cache(maxsize=2)
def _volumes_by_product(history: History) -> np.ndarray:
    """[product, consignment]"""
    days = (history.by_product(day).reshape(len(history.products), -1) for day in history.days)
    return np.concatenate([parts[:, parts.any(0)] for parts in days], axis=1)
