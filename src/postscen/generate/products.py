"""Synthetic letters and parcels, each with sorters of its own."""

from dataclasses import replace

import numpy as np

from postscen.generate.rounding import tidy
from postscen.model.history import History
from postscen.model.products import HubProduct, Product
from postscen.model.scenario import ROLES, Scenario

LETTERS, PARCELS = Product("Letter", 0.035, -0.06), Product("Parcel", 3.5, 0.05)
LETTER_SHARE = 0.08  # of the weight
LETTER_HANDLING = 6.0  # a kg, in times that of parcels


def with_products(scenario: Scenario, random: np.random.Generator) -> Scenario:
    """Each hub's capacity and handling are split, so that today's plan fills both sorters alike."""
    leaning = random.lognormal(0, 0.3, (2, len(scenario.offices)))
    share = np.minimum(LETTER_SHARE * np.outer(*leaning), 0.9)

    def split(flows: np.ndarray) -> np.ndarray:
        letters = (flows * share).round(6)
        return np.array([letters, flows - letters])

    parts, history = split(scenario.flows), scenario.history
    names = LETTERS.id, PARCELS.id
    if history:
        history = History.of(((day, split(history.flows(day))) for day in history.days), names)
    rows = []
    for hub in scenario.hubs:
        own = np.array([row.outbound_hub == hub.id for row in scenario.current])
        served = own if own.any() else ~own
        for name, part, dearer in zip(names, parts, (LETTER_HANDLING, 1.0)):
            shares = (
                part.sum(axis)[served].sum() / scenario.flows.sum(axis)[served].sum()
                for axis in (1, 0)
            )
            sizes = [hub.capacity(role) * part_of * 1.0001 for role, part_of in zip(ROLES, shares)]
            outbound, inbound = (tidy(size, 5) if np.isfinite(size) else None for size in sizes)
            rows.append(
                HubProduct(hub.id, name, outbound, inbound, tidy(hub.handling_cost * dearer, 2))
            )
    hubs = (
        replace(hub, outbound_capacity=None, inbound_capacity=None, handling_cost=0.0)
        for hub in scenario.hubs
    )
    return replace(
        scenario,
        hubs=tuple(hubs),
        history=history,
        product_flows=dict(zip(names, parts)),
        products=(LETTERS, PARCELS),
        hub_products=tuple(rows),
    )
