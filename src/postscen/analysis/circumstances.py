"""Telling what an operator chooses from what happens to it."""

from dataclasses import replace
from typing import Any

from postscen.analysis.inputs import inputs_differ
from postscen.analysis.one_off_inputs import with_shared_one_off_costs
from postscen.model.products import HubProduct
from postscen.model.routes import Mode
from postscen.model.scenario import Hub, Lane, Scenario
from postscen.model.tariff import Tariff

_CHOSEN_SETTINGS = ("max_moves", "max_hubs", "max_collection_km", "max_trunk_km", "max_delivery_km")


def only_choices_differ(old: Scenario, new: Scenario) -> bool:
    """Whether all that differs is what an operator chooses: hubs, capacities, rules, and which
    vehicles, modes and transfers it has. Their prices happen to it."""
    old, new = with_shared_one_off_costs(old, new), with_shared_one_off_costs(new, old)
    shared = old.hub_index.keys() & new.hub_index.keys()
    always_soft = _with_price(old, "overflow_cost") & _with_price(new, "overflow_cost")
    always_passing = _with_price(old, "transfer_cost") & _with_price(new, "transfer_cost")
    shared_modes = set(map(_mode_key, old.modes)) & set(map(_mode_key, new.modes))
    shared_vehicles = _vehicle_keys(old) & _vehicle_keys(new)
    shared_tariffs = old.tariff_index.keys() & new.tariff_index.keys()
    prices_time = old.prices_lateness or new.prices_lateness
    prices_co2 = bool(old.settings.carbon_price or new.settings.carbon_price)

    def circumstances(scenario: Scenario) -> Scenario:
        hubs = tuple(
            Hub(
                hub.id,
                lat=hub.lat,
                lon=hub.lon,
                x=hub.x,
                y=hub.y,
                handling_cost=hub.handling_cost,
                fixed_cost=hub.fixed_cost,
                overflow_cost=hub.overflow_cost if hub.id in always_soft else None,
                dwell_hours=hub.dwell_hours if prices_time else 0.0,
                transfer_cost=hub.transfer_cost if hub.id in always_passing else None,
                open_today=hub.open_today,
                opening_cost=hub.opening_cost,
                closing_cost=hub.closing_cost,
            )
            for hub in scenario.hubs
            if hub.id in shared
        )
        lanes = tuple(
            lane._replace(allowed=True, hours=lane.hours if prices_time else None)
            for lane in scenario.lanes
            if all(end in shared for end in _hub_ends(lane))
        )
        tariffs = tuple(
            _as_priced(_with_only(shared_vehicles, tariff), prices_time, prices_co2)
            for tariff in scenario.tariffs
            if tariff.name in shared_tariffs
        )
        modes = tuple(
            mode if prices_time else replace(mode, hours=None)
            for mode in scenario.modes
            if _mode_key(mode) in shared_modes
        )
        free: dict[str, Any] = dict.fromkeys(_CHOSEN_SETTINGS)
        if not prices_time:
            free |= {"promise_hours": None, "late_cost": 0.0}
        settings = replace(scenario.settings, same_hub=False, max_fill=1.0, **free)
        handling = tuple(
            HubProduct(row.hub, row.product, handling_cost=row.handling_cost)
            for row in scenario.hub_products
            if row.hub in shared
        )
        return replace(
            scenario,
            current=(),
            locks=(),
            settings=settings,
            hubs=hubs,
            tariffs=tariffs,
            lanes=lanes,
            hub_products=handling,
            modes=modes,
            current_routes=(),
            route_locks=(),
        )

    return not inputs_differ(circumstances(old), circumstances(new))


def _with_price(scenario: Scenario, price: str) -> set[str]:
    return {hub.id for hub in scenario.hubs if getattr(hub, price) is not None}


def _mode_key(mode: Mode) -> tuple[str, str, str]:
    return mode.start, mode.end, mode.tariff


def _vehicle_keys(scenario: Scenario) -> set[tuple[str, str]]:
    return {(t.name, vehicle.name) for t in scenario.tariffs for vehicle in t.vehicles}


def _with_only(vehicles: set[tuple[str, str]], tariff: Tariff) -> Tariff:
    """A fleet that has none of them is another price list, and stays whole."""
    kept = tuple(v for v in tariff.vehicles if (tariff.name, v.name) in vehicles)
    return replace(tariff, vehicles=kept) if kept else tariff


def _hub_ends(lane: Lane) -> tuple[str, ...]:
    return {"collection": (lane.end,), "delivery": (lane.start,)}.get(lane.leg, lane[1:3])


def _as_priced(tariff: Tariff, prices_time: bool, prices_co2: bool) -> Tariff:
    """Without the speed and the CO2, where they cost nothing."""
    bands, vehicles, speed = tariff.bands, tariff.vehicles, tariff.speed
    if not prices_co2:
        bands = tuple(replace(band, co2_per_km=0.0, co2_per_unit_km=0.0) for band in bands)
        vehicles = tuple(replace(vehicle, co2_per_km=0.0) for vehicle in vehicles)
    if not prices_time:
        vehicles, speed = tuple(replace(vehicle, speed=None) for vehicle in vehicles), None
    return Tariff(tariff.name, bands, pooled=tariff.pooled, speed=speed, vehicles=vehicles)
