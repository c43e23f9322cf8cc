"""The rules that a scenario's values must meet, whether they came from a file or from code."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from postscen.model import words
from postscen.model.costs.lanes import MISSING, lane_ends
from postscen.model.costs.network import network_of
from postscen.model.errors import Fault, ScenarioError
from postscen.model.open_today import hubs_used_today
from postscen.model.scenario import LEGS, ROLES, Assignment, Lock, Office, Scenario
from postscen.model.schema.columns import (
    BAND_COLUMNS,
    LARGEST_NUMBER,
    MOST_HUBS,
    MOST_OFFICES,
    SETTINGS,
    TABLES,
    WHOLE_TARIFF,
    Column,
)
from postscen.model.schema.linehaul_faults import (
    fleet_faults,
    mode_faults,
    route_faults,
    untimed_modes,
)
from postscen.model.schema.money_faults import actual_faults, one_off_faults
from postscen.model.schema.product_faults import day_faults, product_faults
from postscen.model.schema.unknown import unknown

RowNumbers = Mapping[str, Sequence[int]]


def validate(scenario: Scenario) -> Scenario:
    if faults := find_faults(scenario):
        raise ScenarioError(faults)
    return scenario


def find_faults(scenario: Scenario, rows: RowNumbers | None = None) -> list[Fault]:
    """`rows` gives, by table, the file's row number of each record."""

    def numbered(table: str) -> Sequence[int]:
        return (rows or {}).get(table) or range(2, 2**31)

    bands = [band for tariff in scenario.tariffs for band in tariff.bands]
    vehicles = [vehicle for tariff in scenario.tariffs for vehicle in tariff.vehicles]
    today, fixed = scenario.current_routes, scenario.route_locks
    faults = [
        *size_faults(len(scenario.offices), len(scenario.hubs)),
        *_value_faults("offices", scenario.offices, numbered("offices")),
        *_value_faults("hubs", scenario.hubs, numbered("hubs")),
        *_value_faults("tariffs", bands, numbered("tariffs"), BAND_COLUMNS),
        *_value_faults("lanes", scenario.lanes, numbered("lanes")),
        *_place_faults(scenario, "offices", scenario.offices, numbered("offices")),
        *_place_faults(scenario, "hubs", scenario.hubs, numbered("hubs")),
        *_home_faults(scenario, numbered("hubs")),
        *_open_today_faults(scenario, numbered("hubs")),
        *_flow_faults(scenario),
        *_value_faults("products", scenario.products, numbered("products")),
        *_value_faults("hub_products", scenario.hub_products, numbered("hub_products")),
        *product_faults(scenario, numbered("products"), numbered("hub_products")),
        *day_faults(scenario),
        *one_off_faults(scenario),
        *_value_faults("actuals", scenario.actuals, numbered("actuals")),
        *actual_faults(scenario, numbered("actuals")),
        *_tariff_faults(scenario, numbered("tariffs")),
        *_lane_faults(scenario, numbered("lanes")),
        *_value_faults("fleet", vehicles, numbered("fleet")),
        *fleet_faults(scenario, numbered("fleet")),
        *_value_faults("modes", scenario.modes, numbered("modes")),
        *mode_faults(scenario, numbered("modes")),
        *route_faults(scenario, "current_routes", today, numbered("current_routes")),
        *route_faults(scenario, "route_locks", fixed, numbered("route_locks")),
        *_office_row_faults(scenario, "current", scenario.current, numbered("current")),
        *_office_row_faults(scenario, "locks", scenario.locks, numbered("locks")),
        *_postcode_faults(scenario),
        *_contradicted_locks(scenario, numbered("locks"), numbered("current")),
    ]
    for column in SETTINGS:
        if message := value_problem(column, getattr(scenario.settings, column.name, None)):
            faults.append(Fault("settings", message, column=column.name))
    faults += _missing_tariffs(scenario, sound=not faults)
    return faults or [*_untimed_lanes(scenario), *untimed_modes(scenario)]


def size_faults(offices: int = 0, hubs: int = 0) -> Iterator[Fault]:
    for table, size, most in (("offices", offices, MOST_OFFICES), ("hubs", hubs, MOST_HUBS)):
        if size > most:
            yield Fault(table, f"{size:,} {table} is over the limit of {most:,}. Merge some.")


def value_problem(column: Column, value: object) -> str | None:
    if column.kind == "choice" and value not in column.choices:
        return f'"{value}" is not known. Enter {words.listing(column.choices, last="or")}.'
    if column.kind == "flag" and not isinstance(value, bool):
        return f'"{value}" is not a flag. Enter True or False.'
    if column.kind != "number" or value is None:
        return None
    if not isinstance(value, int | float | np.number) or not np.isfinite(value):
        return f'"{value}" is not a finite number. Enter a number.'
    if value < 0 and column.low == 0:
        return f"{value:.10g} is negative. Enter 0 or more."
    if not column.low <= value <= column.high:
        hint = " A share is a fraction, so 90% is 0.9." if column.high == 1 < value else ""
        return f"{value:.10g} is out of range. Enter {column.low:g} to {column.high:g}.{hint}"
    if column.whole and float(value) % 1:
        return f"{value:.10g} is not a whole number. Enter one."
    return None


def _value_faults(
    table: str, records: Sequence[object], rows: Sequence[int], columns: Sequence[Column] = ()
) -> Iterator[Fault]:
    for column in columns or TABLES[table]:
        if column.kind in ("number", "choice"):
            values = [getattr(record, column.attribute) for record in records]
            wrong = {v: message for v in set(values) if (message := value_problem(column, v))}
            for value, row in zip(values if wrong else (), rows):
                if value in wrong:
                    yield Fault(table, wrong[value], row, column.name)


def _place_faults(
    scenario: Scenario, table: str, places: Sequence[Office], rows: Sequence[int]
) -> Iterator[Fault]:
    if not places:
        yield Fault(table, "the table has no rows. Add at least one.")
    planar = bool(scenario.offices) and all(office.lat is None for office in scenario.offices)
    wanted = ("x", "y") if planar else ("lat", "lon")
    first_row: dict[str, int] = {}
    for place, row in zip(places, rows):
        if not isinstance(place.id, str) or not place.id or place.id != place.id.strip():
            message = f'"{place.id}" cannot be an id. Enter text, with no spaces around it.'
            yield Fault(
                table, message if place.id else "the cell is empty. Enter an id.", row, "id"
            )
            continue
        if first_row.setdefault(place.id, row) != row:
            message = f'"{place.id}" is also in row {first_row[place.id]}. Make each id unique.'
            yield Fault(table, message, row, "id")
        for column in wanted:
            if getattr(place, column) is None:
                message = f"{place.label} has no {column}. Give every place {' and '.join(wanted)}."
                yield Fault(table, message, row, column)
        if planar and place.lat is not None:
            yield Fault(table, "the offices use x and y. Leave lat and lon out.", row, "lat")


def _home_faults(scenario: Scenario, rows: Sequence[int]) -> Iterator[Fault]:
    for hub, row in zip(scenario.hubs, rows):
        if hub.home_office and hub.home_office not in scenario.office_index:
            message = unknown("office", hub.home_office, scenario.office_index)
            yield Fault("hubs", message, row, "home_office")


def _open_today_faults(scenario: Scenario, rows: Sequence[int]) -> Iterator[Fault]:
    used = hubs_used_today(scenario)
    for hub, row in zip(scenario.hubs, rows):
        if hub.open_today is not None and not isinstance(hub.open_today, bool):
            message = f'"{hub.open_today}" is not a flag. Enter True, False or None.'
            yield Fault("hubs", message, row, "open_today")
        elif hub.open_today is False and hub.id in used:
            message = (
                f"it says no, but today's plan uses {hub.label}. Enter yes, or correct current."
            )
            yield Fault("hubs", message, row, "open_today")


def _flow_faults(scenario: Scenario) -> Iterator[Fault]:
    flows, offices = scenario.flows, scenario.offices
    if scenario.history and scenario.history.offices != len(offices):
        yield Fault("history", "its days do not fit the offices. Give a row and column for each.")
    if flows.shape != (len(offices),) * 2:
        yield Fault("flows", f"the shape is {flows.shape}. Give a row and column per office.")
        return
    for origin, destination in np.argwhere(~((flows >= 0) & (flows <= LARGEST_NUMBER)))[:100]:
        message = value_problem(TABLES["flows"][2], flows[origin, destination])
        route = f"{offices[origin].label} to {offices[destination].label}"
        yield Fault("flows", str(message), column=route)


def _tariff_faults(scenario: Scenario, rows: Sequence[int]) -> Iterator[Fault]:
    numbers = iter(rows)
    for index, tariff in enumerate(scenario.tariffs):
        has_prices = tariff.bands or tariff.vehicles
        if not has_prices or not tariff.name or scenario.tariff_index[tariff.name] != index:
            yield Fault("tariffs", f'"{tariff.name}" needs a name of its own and a band.')
        for column in () if tariff.is_fleet else TABLES["tariffs"]:
            if column.name in WHOLE_TARIFF and (
                problem := value_problem(column, getattr(tariff, column.name))
            ):
                yield Fault("tariffs", f"{tariff.name}: {problem}", column=column.name)
        previous = None
        for band, row in zip(tariff.bands, numbers):
            if (band.reach, band.top) == previous:
                end = "have no end" if band.up_to is None else f"end at {words.exact(band.top)}"
                message = f'two bands of "{tariff.name}" {end}. Change or remove one.'
                yield Fault("tariffs", message, row, "up_to")
            previous = band.reach, band.top


def _lane_faults(scenario: Scenario, rows: Sequence[int]) -> Iterator[Fault]:
    ends = {leg: lane_ends(scenario, leg) for leg in LEGS}
    first_row: dict[tuple[str, ...], int] = {}
    for lane, row in zip(scenario.lanes, rows):
        for column, value, known in zip(("from", "to"), lane[1:3], ends.get(lane.leg, ())):
            if value not in known:
                kind = "hub" if known is scenario.hub_index else "office"
                yield Fault("lanes", unknown(kind, value, known), row, column)
        if lane.tariff and lane.tariff not in scenario.tariff_index:
            message = unknown("tariff", lane.tariff, scenario.tariff_index)
            yield Fault("lanes", message, row, "tariff")
        if (first := first_row.setdefault(lane[:3], row)) != row:
            message = f"{lane.start} to {lane.end} is also in row {first}. Keep one row."
            yield Fault("lanes", message, row)


def _office_row_faults(
    scenario: Scenario, table: str, records: Sequence[Assignment | Lock], rows: Sequence[int]
) -> Iterator[Fault]:
    first_row: dict[str, int] = {}
    for record, row in zip(records, rows):
        office = record.office
        if office not in scenario.office_index:
            yield Fault(table, unknown("office", office, scenario.office_index), row, "office")
        elif first_row.setdefault(office, row) != row:
            message = f'"{office}" is also in row {first_row[office]}. Keep one row.'
            yield Fault(table, message, row, "office")
        for role in ROLES:
            if (hub := record.hub(role)) and hub not in scenario.hub_index:
                yield Fault(table, unknown("hub", hub, scenario.hub_index), row, f"{role}_hub")


def _postcode_faults(scenario: Scenario) -> Iterator[Fault]:
    for row, record in enumerate(scenario.postcodes, 2):
        if record.office not in scenario.office_index:
            message = unknown("office", record.office, scenario.office_index)
            yield Fault("postcodes", message, row, "office")
        elif not (record.postcode and isinstance(record.postcode, str)):
            message = f'"{record.postcode}" is not a postcode. Enter it as text.'
            yield Fault("postcodes", message, row, "postcode")


def _contradicted_locks(
    scenario: Scenario, rows: Sequence[int], current_rows: Sequence[int]
) -> Iterator[Fault]:
    """Both tables bind, so neither may overrule the other."""
    locked = {a.office: (a, row) for a, row in zip(scenario.current, current_rows) if a.locked}
    for lock, row in zip(scenario.locks, rows):
        if lock.office not in locked:
            continue
        assignment, current_row = locked[lock.office]
        for role in ROLES:
            hub, other = lock.hub(role), assignment.hub(role)
            if hub and other and hub != other:
                message = (
                    f'"{lock.office}" is locked to "{hub}" here, and to "{other}" in row '
                    f"{current_row} of current. Remove one of the two locks."
                )
                yield Fault("locks", message, row, f"{role}_hub")


def _missing_tariffs(scenario: Scenario, sound: bool) -> Iterator[Fault]:
    """A leg needs its own tariff unless every lane that can be used names another."""
    for leg in LEGS:
        if leg in scenario.tariff_index:
            continue
        if sound:
            network = network_of(scenario)
            needed = bool((network.usable(leg) & (network.lanes[leg].tariff == MISSING)).any())
        else:
            needed = not any(lane.leg == leg and lane.tariff for lane in scenario.lanes)
        if needed:
            yield Fault("tariffs", f'there is no "{leg}" tariff. Add a row for it.', None, "tariff")


def _untimed_lanes(scenario: Scenario) -> Iterator[Fault]:
    """A promise needs the time of every lane that can be used."""
    if scenario.settings.promise_hours is None:
        return
    network = network_of(scenario)
    for leg, lanes in network.lanes.items():
        if len(untimed := np.argwhere(network.usable(leg) & np.isnan(lanes.hours))):
            starts = scenario.offices if leg == "collection" else scenario.hubs
            ends = scenario.offices if leg == "delivery" else scenario.hubs
            start, end = untimed[0]
            more = f" and {len(untimed) - 1:,} more" if len(untimed) > 1 else ""
            lane = f"the {leg} lane from {starts[start].label} to {ends[end].label}{more}"
            remedy = f'Give the tariff "{lanes.names[start, end]}" a speed'
            message = f"no time is known for {lane}. {remedy}, or the lanes their hours."
            yield Fault("settings", message, column="promise_hours")
