"""Telling what an operator chooses from what happens to it."""

from dataclasses import replace
from typing import Any

from postscen.analysis.inputs import inputs_differ
from postscen.model.products import HubProduct
from postscen.model.scenario import Hub, Lane, Scenario
from postscen.model.tariff import Tariff

_CHOSEN_SETTINGS = ("max_moves", "max_hubs", "max_collection_km", "max_trunk_km", "max_delivery_km")


def only_choices_differ(old: Scenario, new: Scenario) -> bool:
    """Whether all that differs is hubs, capacities and rules, which an operator chooses."""
    shared = old.hub_index.keys() & new.hub_index.keys()
    always_soft = {
        hub
        for hub in shared
        if all(
            network.hubs[network.hub_index[hub]].overflow_cost is not None for network in (old, new)
        )
    }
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
            )
            for hub in scenario.hubs
            if hub.id in shared
        )
        lanes = tuple(
            lane._replace(allowed=True, hours=lane.hours if prices_time else None)
            for lane in scenario.lanes
            if all(end in shared for end in _hub_ends(lane))
        )
        tariffs = tuple(_as_priced(tariff, prices_time, prices_co2) for tariff in scenario.tariffs)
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
        )

    return not inputs_differ(circumstances(old), circumstances(new))


def _hub_ends(lane: Lane) -> tuple[str, ...]:
    return {"collection": (lane.end,), "delivery": (lane.start,)}.get(lane.leg, lane[1:3])


def _as_priced(tariff: Tariff, prices_time: bool, prices_co2: bool) -> Tariff:
    """Without the speed and the CO2, where they cost nothing."""
    bands = tariff.bands
    if not prices_co2:
        bands = tuple(replace(band, co2_per_km=0.0, co2_per_unit_km=0.0) for band in bands)
    return Tariff(
        tariff.name, bands, pooled=tariff.pooled, speed=tariff.speed if prices_time else None
    )
