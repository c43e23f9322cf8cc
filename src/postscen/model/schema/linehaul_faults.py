"""What fleets, modes and routes need of a scenario."""

from collections.abc import Iterator, Sequence

import numpy as np

from postscen.model.costs.network import network_of
from postscen.model.errors import Fault
from postscen.model.routes import Mode, Route
from postscen.model.scenario import Scenario
from postscen.model.schema.columns import MOST_VEHICLES
from postscen.model.schema.unknown import unknown


def fleet_faults(scenario: Scenario, rows: Sequence[int]) -> Iterator[Fault]:
    numbers = iter(rows)
    for tariff in scenario.tariffs:
        first_row: dict[str, int] = {}
        for vehicle, row in zip(tariff.vehicles, numbers):
            if not isinstance(vehicle.name, str) or not vehicle.name.strip():
                yield Fault("fleet", "the cell is empty. Enter a name.", row, "vehicle")
            elif (first := first_row.setdefault(vehicle.name, row)) != row:
                message = f'"{vehicle.name}" of "{tariff.name}" is also in row {first}. Keep one.'
                yield Fault("fleet", message, row, "vehicle")
            if vehicle.size is None:
                yield Fault("fleet", "the cell is empty. Enter what it carries.", row, "size")
        if tariff.vehicles and tariff.bands:
            message = f'"{tariff.name}" is also in tariffs. Keep it in one of the two tables.'
            yield Fault("fleet", message, column="tariff")
        if len(tariff.vehicles) > MOST_VEHICLES:
            message = f'"{tariff.name}" has {len(tariff.vehicles):,} vehicles, and the limit is'
            yield Fault("fleet", f"{message} {MOST_VEHICLES}. Remove some.", column="vehicle")


def mode_faults(scenario: Scenario, rows: Sequence[int]) -> Iterator[Fault]:
    first_row: dict[tuple[str, ...], int] = {}
    for mode, row in zip(scenario.modes, rows):
        if mode.start or mode.end:
            yield from _end_faults(scenario, "modes", mode, row)
        if mode.tariff not in scenario.tariff_index:
            yield Fault("modes", _unknown_tariff(scenario, mode.tariff), row, "tariff")
        if (first := first_row.setdefault((mode.start, mode.end, mode.tariff), row)) != row:
            where = f"from {mode.start} to {mode.end}" if mode.start else "on every lane"
            yield Fault("modes", f"{mode.tariff} {where} is also in row {first}. Keep one.", row)


def route_faults(
    scenario: Scenario, table: str, routes: Sequence[Route], rows: Sequence[int]
) -> Iterator[Fault]:
    """A transfer or mode that is not on offer is no fault here, as a what-if may withdraw it."""
    first_row: dict[tuple[str, str], int] = {}
    for route, row in zip(routes, rows):
        yield from _end_faults(scenario, table, route, row)
        if route.via and route.via not in scenario.hub_index:
            yield Fault(table, unknown("hub", route.via, scenario.hub_index), row, "via")
        elif route.via and route.via in (route.start, route.end):
            message = f'"{route.via}" is an end of this route. Enter a third hub, or none.'
            yield Fault(table, message, row, "via")
        if route.tariff and route.tariff not in scenario.tariff_index:
            yield Fault(table, _unknown_tariff(scenario, route.tariff), row, "tariff")
        if (first := first_row.setdefault((route.start, route.end), row)) != row:
            message = f"{route.start} to {route.end} is also in row {first}. Keep one row."
            yield Fault(table, message, row)


def untimed_modes(scenario: Scenario) -> Iterator[Fault]:
    """A promise needs the time of every mode that can be used."""
    if scenario.settings.promise_hours is None:
        return
    network = network_of(scenario)
    for lanes in network.linehaul.offers[1:]:
        if len(untimed := np.argwhere(network.trunk_ends & lanes.allowed & np.isnan(lanes.hours))):
            start, end = untimed[0]
            name, hubs = lanes.names[start, end], scenario.hubs
            lane = f"{name} from {hubs[start].label} to {hubs[end].label}"
            message = f'no time is known for {lane}. Give "{name}" a speed, or the mode its hours.'
            yield Fault("modes", message, column="hours")


def _end_faults(scenario: Scenario, table: str, record: Mode | Route, row: int) -> Iterator[Fault]:
    for column, hub in (("from", record.start), ("to", record.end)):
        if not hub:
            remedy = ", or leave both ends blank for every lane" if table == "modes" else ""
            yield Fault(table, f"the cell is empty. Enter a hub{remedy}.", row, column)
        elif hub not in scenario.hub_index:
            yield Fault(table, unknown("hub", hub, scenario.hub_index), row, column)
    if record.start and record.start == record.end:
        yield Fault(table, f'"{record.end}" is at both ends. Enter two hubs.', row, "to")


def _unknown_tariff(scenario: Scenario, name: str) -> str:
    message = unknown("tariff", name, scenario.tariff_index)
    return message.replace("the tariffs table", "the tariffs or the fleet table")
