"""Vans and trucks of real sizes, transfers and rail for a synthetic network."""

from dataclasses import replace

import numpy as np

from postscen.generate.rounding import tidy
from postscen.model.costs.pricing import current_plan, price
from postscen.model.fleet import Vehicle
from postscen.model.routes import Mode
from postscen.model.scenario import Scenario
from postscen.model.suggestions.vehicles import VEHICLES
from postscen.model.tariff import Tariff

# Payloads are in kg, and prices in euros.
ROAD = (
    Vehicle("Van", 1200, 35, 0.55, 80, VEHICLES["van"].per_km or 0),
    Vehicle("Rigid truck", 9000, 70, 1.0, 70, VEHICLES["rigid-truck"].per_km or 0),
    Vehicle("Articulated truck", 24_000, 110, 1.4, 70, VEHICLES["articulated-truck"].per_km or 0),
)
SWAP_BODY = Vehicle("Swap body", 13_000, 220, 0.6, 55, round(13 * VEHICLES["rail"].per_tonne_km, 3))
TRANSFER_COST = 0.012  # euros a kg
LATE_COST = 0.05  # euros a kg; without it, the solver would give up any time to fill a truck
RAIL_PAIRS = 3


def road_fleet(price_level: float) -> Tariff:
    return Tariff("trunk", vehicles=tuple(_priced(vehicle, price_level) for vehicle in ROAD))


def with_transfers(scenario: Scenario, price_level: float) -> Scenario:
    """Every hub may pass mail on. Today none does."""
    cost = tidy(TRANSFER_COST * price_level, 2)
    hubs = tuple(replace(hub, transfer_cost=cost) for hub in scenario.hubs)
    return replace(scenario, hubs=hubs).with_settings(late_cost=tidy(LATE_COST * price_level, 2))


def with_rail(scenario: Scenario, price_level: float) -> Scenario:
    """Both ways between the hubs that today have the most kg-km between them."""
    today = price(scenario, current_plan(scenario))
    work = today.trunk_volume * today.network.lanes["trunk"].km
    work = np.triu(work + work.T, 1)
    busiest = np.unravel_index(np.argsort(-work, axis=None, kind="stable")[:RAIL_PAIRS], work.shape)
    pairs = [(scenario.hubs[a].id, scenario.hubs[b].id) for a, b in zip(*busiest) if work[a, b]]
    if not pairs:
        return scenario
    rail = Tariff("Rail", vehicles=(_priced(SWAP_BODY, price_level),))
    modes = tuple(Mode(*ends, rail.name) for pair in pairs for ends in (pair, pair[::-1]))
    return replace(scenario, tariffs=(*scenario.tariffs, rail), modes=modes)


def _priced(vehicle: Vehicle, price_level: float) -> Vehicle:
    fixed, per_km = (round(cost * price_level, 2) for cost in (vehicle.fixed, vehicle.per_km))
    return replace(vehicle, fixed=float(fixed), per_km=per_km)
