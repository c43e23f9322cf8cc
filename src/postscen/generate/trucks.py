"""Shared trucks, speeds and CO2 for a synthetic network."""

import math
from dataclasses import replace

import numpy as np

from postscen.generate.rounding import tidy
from postscen.model.costs.pricing import current_plan, price
from postscen.model.scenario import Scenario
from postscen.model.suggestions.vehicles import TONNES, VEHICLES
from postscen.model.tariff import Band, Tariff

ACCESS_SPEED, TRUNK_SPEED, DWELL_HOURS = 55.0, 70.0, 3.0
ON_TIME_TODAY = 0.88  # about, which sets the promise
LARGEST_TRUCK = 20_000.0  # kg
TRIP_COST, KM_COST = 60.0, 1.1  # euros, for the largest truck


def average_truck(scenario: Scenario, price_level: float) -> Tariff:
    """A truck takes about an average lane's volume, so that pooling matters."""
    used_hubs = len({row.outbound_hub for row in scenario.current})
    size = min(tidy(scenario.flows.sum() / used_hubs**2, 1), LARGEST_TRUCK)
    level = price_level * (size / LARGEST_TRUCK) ** 0.5
    truck = Band(
        fixed=tidy(TRIP_COST * level, 2), per_km=tidy(KM_COST * level, 2), vehicle_size=size
    )
    vehicle = VEHICLES[
        "articulated-truck" if size > 10_000 else "rigid-truck" if size > 1500 else "van"
    ]
    return Tariff("trunk", (vehicle.on(truck, TONNES["kg"]),), pooled=True, speed=TRUNK_SPEED)


def with_trucks(scenario: Scenario, trunk: Tariff) -> Scenario:
    """A fleet comes last, as it does when the scenario is read from its files."""
    tariffs = [trunk if t.name == "trunk" else _on_local_trucks(t) for t in scenario.tariffs]
    tariffs.sort(key=lambda tariff: tariff.is_fleet)
    hubs = tuple(replace(hub, dwell_hours=DWELL_HOURS) for hub in scenario.hubs)
    scenario = replace(scenario, tariffs=tuple(tariffs), hubs=hubs)
    hours = np.nan_to_num(price(scenario, current_plan(scenario)).hours)
    order = np.argsort(hours, axis=None)
    reached = np.searchsorted(
        scenario.flows.ravel()[order].cumsum(), ON_TIME_TODAY * scenario.flows.sum()
    )
    promise = 2.0 * math.ceil(hours.ravel()[order[reached]] / 2)
    return replace(scenario, settings=replace(scenario.settings, promise_hours=promise))


def _on_local_trucks(tariff: Tariff) -> Tariff:
    bands = tuple(VEHICLES["rigid-truck"].on(band, TONNES["kg"]) for band in tariff.bands)
    return replace(tariff, bands=bands, speed=ACCESS_SPEED)
