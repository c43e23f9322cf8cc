"""Vehicles, zones, modes and routes that are allowed, but unlikely to be what was meant."""

from collections.abc import Iterator

import numpy as np

from postscen.model import words
from postscen.model.costs.linehaul import DIRECT, USUAL
from postscen.model.costs.network import network_of
from postscen.model.scenario import LEGS, Scenario

_MOST_TRIPS = 100  # of the largest vehicle, for a typical office's mail
_SLOWEST, _FASTEST = 3, 1100  # km an hour, from a barge to a jet


def linehaul_doubts(scenario: Scenario) -> Iterator[str]:
    yield from _odd_vehicles(scenario)
    yield from _lanes_past_zones(scenario)
    yield from _odd_modes(scenario)
    yield from _routes_not_on_offer(scenario)
    hubs = scenario.hubs
    if idle := [hub.label for hub in hubs if hub.transfer_capacity and hub.transfer_cost is None]:
        yield (
            f"hubs, transfer_cost: no mail is passed on at {words.listing(idle)}, as there is a "
            "transfer capacity but no cost. Enter a cost, or 0 if it is free."
        )


def _odd_vehicles(scenario: Scenario) -> Iterator[str]:
    sent, volume = scenario.planned_flows.sum(1), scenario.settings.volume
    typical = float(np.median(sent[sent > 0])) if sent.any() else 0.0
    used = {*LEGS, *(lane.tariff for lane in scenario.lanes)}
    used |= {mode.tariff for mode in scenario.modes}
    fleets = [tariff for tariff in scenario.tariffs if tariff.is_fleet]
    largest = {fleet.name: max(vehicle.size for vehicle in fleet.vehicles) for fleet in fleets}
    if small := [name for name, size in largest.items() if typical > _MOST_TRIPS * size]:
        yield (
            f'fleet, size: the largest vehicle of "{small[0]}" carries {volume(largest[small[0]])}'
            f", but a typical office sends {volume(typical)}. Check the unit, and the period."
        )
    vehicles = (vehicle for fleet in fleets for vehicle in fleet.vehicles)
    if free := {f'"{v.name}"': None for v in vehicles if not (v.fixed or v.per_km)}:
        yield (
            f"fleet: there is no price for {words.listing(list(free))}, so its trips are free. "
            "Enter a cost per trip or per km."
        )
    if unused := [f'"{fleet.name}"' for fleet in fleets if fleet.name not in used]:
        yield (
            f"fleet: no lane runs on {words.listing(unused, last='or')}. Name a fleet collection, "
            "trunk or delivery, or offer it in modes."
        )


def _lanes_past_zones(scenario: Scenario) -> Iterator[str]:
    """Far feeders are seldom wanted, so they count only where an office is left with none."""
    for tariff in (tariff for tariff in scenario.tariffs if tariff.has_zones):
        reach = tariff.bands[-1].reach
        for leg, lanes in network_of(scenario).lanes.items():
            is_past = (lanes.names == tariff.name) & (lanes.km > reach)
            lost = is_past if leg == "trunk" else is_past.all(1 if leg == "collection" else 0)
            if lost.any():
                what = "trunk lane" if leg == "trunk" else "office"
                yield (
                    f'tariffs, up_to_km: the last zone of "{tariff.name}" ends at '
                    f"{words.number(reach)} km, which leaves {words.count(int(lost.sum()), what)} "
                    "with no price. If longer lanes may be used, add a zone with no end."
                )


def _odd_modes(scenario: Scenario) -> Iterator[str]:
    """The first of them only, as one wrong unit spoils every row."""
    roads, index = network_of(scenario).linehaul.offers[USUAL].km, scenario.hub_index
    for mode in (mode for mode in scenario.modes if mode.start):
        start, end = index[mode.start], index[mode.end]
        road = float(roads[start, end])
        lane = f"{mode.tariff} from {scenario.hubs[start].label} to {scenario.hubs[end].label}"
        km = road if mode.km is None else mode.km
        if road > 20 and not road / 3 < km < road * 5:
            lengths = f"{words.number(km)} km, and the road {words.number(road)} km"
            yield f"modes, km: {lane} has {lengths}. Check the distance and its unit."
            return
        if km > 100 and mode.hours is not None and not km / _FASTEST < mode.hours < km / _SLOWEST:
            trip = f"{words.number(mode.hours)} hours for {words.number(km)} km"
            yield f"modes, hours: {lane} takes {trip}. Check the time and its unit."
            return


def _routes_not_on_offer(scenario: Scenario) -> Iterator[str]:
    linehaul = network_of(scenario).linehaul
    for table in ("current_routes", "route_locks"):
        routing, wrong = linehaul.read(getattr(scenario, table))
        stops = [scenario.hubs[at] for at in np.unique(routing.via) if at != DIRECT]
        if unpriced := [hub.label for hub in stops if hub.transfer_cost is None]:
            yield (
                f"{table}, via: mail cannot be passed on at {words.listing(unpriced)}. Give "
                "each such hub a transfer_cost, or 0 if it is free."
            )
        if wrong.tariff:
            (start, end), name = next(iter(wrong.tariff.items()))
            lane = f"from {scenario.hubs[start].label} to {scenario.hubs[end].label}"
            yield f'{table}, tariff: "{name}" is not on offer {lane}. Add it to modes.'
