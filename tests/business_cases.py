"""A business case small enough to work by hand."""

from dataclasses import replace

import numpy as np

from postscen import Assignment, Band, Hub, Office, Plan, Scenario, Settings, Tariff
from postscen.analysis.business_case import business_case
from postscen.analysis.case import Case, todays_case
from postscen.analysis.today import Today
from postscen.model.costs.pricing import price
from postscen.model.variants.variant import Variant


def depot_scenario(**settings):
    """Aden sends Bern, next door, 100 kg a day. A kg costs 0.01 a km to and from its hub.

    A day costs 400 + 100 through Far, as today, 200 + 100 through Mid and 0 + 50 through New.
    """
    hubs = [
        Hub("F", "Far", x=200, y=0, fixed_cost=100, status="optional", closing_cost=10_000),
        Hub("M", "Mid", x=100, y=0, fixed_cost=100, status="optional", open_today=True),
        Hub("N", "New", x=0, y=0, fixed_cost=50, status="optional", opening_cost=50_000),
    ]
    terms = {"years": 3, "periods_per_year": 100, "discount_rate": 0.1, "growth": 0.1} | settings
    return Scenario(
        offices=[Office("A", "Aden", x=0, y=0), Office("B", "Bern", x=0, y=0)],
        hubs=hubs,
        flows=np.array([[0, 100], [0, 0]]),
        tariffs=[
            Tariff("collection", [Band(per_unit_km=0.01)]),
            Tariff("trunk", [Band(per_unit_km=0.01)]),
            Tariff("delivery", [Band(per_unit_km=0.01)]),
        ],
        current=[Assignment("A", "F", "F"), Assignment("B", "F", "F")],
        settings=Settings(name="Depots", currency="EUR", unit="kg", period="day", **terms),
    )


def with_hub(scenario, hub_id, **fields):
    hubs = [replace(hub, **fields) if hub.id == hub_id else hub for hub in scenario.hubs]
    return replace(scenario, hubs=hubs)


def depot_case(scenario):
    """Through New, against today and against today's two hubs with the mail through Mid."""
    today = todays_case("Today", Variant(scenario))
    chosen = Case("New", Variant(scenario), price(scenario, Plan({"A": "N"}, {"B": "N"})))
    network = Today(today).network
    replanned = Case("Mid", network, price(network.scenario, Plan({"A": "M"}, {"B": "M"})))
    return business_case(today, chosen, replanned)
