"""What offices put on hubs, and what hubs can take: by day, in all and by product."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from postscen.model.scenario import ROLES, Role, Scenario
from postscen.model.tariff import SLACK

ALL_MAIL = 0  # the first layer


@dataclass(frozen=True)
class Loads:
    """In one role. A layer is all mail, or a product that some hub has a row for."""

    products: tuple[str, ...]  # by layer, with "" for all mail
    volume: np.ndarray  # [day, layer, office]; one day where the plan is for the flows
    capacity: np.ndarray  # [layer, hub]; 0 when closed
    handling: np.ndarray  # [layer, hub]
    overflow_price: np.ndarray  # by hub; infinite where its capacities are hard
    max_fill: float

    @property
    def are_several(self) -> bool:
        return self.volume.shape[:2] != (1, 1)

    @cached_property
    def mean(self) -> np.ndarray:
        """[layer, office]"""
        return np.asarray(self.volume.mean(0))

    @cached_property
    def soft(self) -> np.ndarray:
        """[layer, hub]: the capacities that may be passed at a price."""
        is_limited = (self.capacity > 0) & np.isfinite(self.capacity)
        return np.asarray(np.isfinite(self.overflow_price) & is_limited)

    @cached_property
    def limit(self) -> np.ndarray:
        """[layer, hub]: the load that no plan may pass."""
        return np.where(self.soft, np.inf, self.capacity * self.max_fill)

    def at_hubs(self, hub: np.ndarray) -> np.ndarray:
        """[day, layer, hub], given each office's hub. An office with a negative one is left out."""
        (days, layers, _), hubs, served = self.volume.shape, self.capacity.shape[1], hub >= 0
        cells = np.arange(days * layers)[:, None] * hubs + hub[served]
        sums = np.bincount(cells.ravel(), self.volume[..., served].ravel(), days * layers * hubs)
        return sums.astype(float, copy=False).reshape(days, layers, hubs)

    def is_over(self, loads: np.ndarray) -> np.ndarray:
        """Which of these loads pass their hard limit."""
        return np.asarray(loads > self.limit * (1 + SLACK))

    def overflow(self, loads: np.ndarray) -> np.ndarray:
        """The part of each that is above a capacity, and paid for."""
        is_paid = self.soft & (loads > self.capacity * (1 + SLACK))
        return np.where(is_paid, loads - self.capacity, 0.0)


def loads_of(scenario: Scenario) -> dict[Role, Loads]:
    hubs, planned = scenario.hubs, scenario.planned_products
    with_rows = {row.product for row in scenario.hub_products}
    products = [name for name in planned if name in with_rows]
    available = np.array([hub.status != "closed" for hub in hubs])
    price = np.array([np.inf if h.overflow_cost is None else h.overflow_cost for h in hubs], float)
    handling = np.zeros((1 + len(products), len(hubs)))
    handling[ALL_MAIL] = [hub.handling_cost for hub in hubs]
    found = {}
    for role, by_product in zip(ROLES, office_volumes(scenario)):
        capacity = np.full(handling.shape, np.inf)
        capacity[ALL_MAIL] = np.where(available, [hub.capacity(role) for hub in hubs], 0.0)
        for row in scenario.hub_products:
            if row.product in products:
                at = 1 + products.index(row.product), scenario.hub_index[row.hub]
                capacity[at], handling[at] = row.capacity(role), row.handling_cost
        own = by_product[:, [planned.index(name) for name in products]]
        total = by_product.sum(1) if scenario.planned_days else _flow_totals(scenario.flows, role)
        volume = np.concatenate([total.reshape(len(own), 1, -1), own], axis=1)
        fill = scenario.settings.max_fill
        found[role] = Loads(("", *products), volume, capacity, handling, price, fill)
    return found


def office_volumes(scenario: Scenario) -> np.ndarray:
    """[sent or received, day, product, office], for what the plan is for."""
    if days := scenario.planned_days:
        return days.office_volumes
    parts = list(scenario.product_flows.values()) or [scenario.flows]
    return np.array([[[_flow_totals(part, role) for part in parts]] for role in ROLES])


def _flow_totals(flows: np.ndarray, role: Role) -> np.ndarray:
    return np.asarray(flows.sum(1 if role == "outbound" else 0))
