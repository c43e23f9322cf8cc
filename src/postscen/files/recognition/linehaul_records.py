"""The tables of the linehaul: fleet, modes, current_routes and route_locks."""

from collections.abc import Iterator, Sequence
from typing import Any

from postscen.files.plausibility.tariff_names import rival_spellings
from postscen.files.recognition.headings import word_for
from postscen.files.recognition.ids import Matcher
from postscen.files.recognition.records import exact_id, filled_records
from postscen.files.recognition.table import Table
from postscen.model.fleet import Vehicle
from postscen.model.routes import Mode, Route
from postscen.model.scenario import LEGS, Office
from postscen.model.tariff import Tariff

_HUB_COLUMNS = {"start": "from", "end": "to", "via": "via"}


def read_fleet(table: Table) -> tuple[list[Tariff], list[int]]:
    records = filled_records(table)
    names = {record["tariff"] for _, record in records}
    fleets: dict[str, list[tuple[int, Vehicle]]] = {}
    for row, record in records:
        name = record.pop("tariff")
        leg = word_for(name, LEGS)
        name = leg if leg and leg not in names else name
        fleets.setdefault(name, []).append((row, Vehicle(**record)))
    first_rows = {name: listed[0][0] for name, listed in fleets.items()}
    table.log.warnings += rival_spellings(first_rows, "fleet")
    tariffs = [
        Tariff(name, vehicles=tuple(vehicle for _, vehicle in listed))
        for name, listed in fleets.items()
    ]
    return tariffs, [row for listed in fleets.values() for row, _ in listed]


def read_modes(
    table: Table, hubs: Matcher, tariffs: Sequence[Tariff]
) -> tuple[list[Mode], list[int]]:
    records = list(_lane_records(table, hubs, tariffs))
    every_lane: dict[str, Any] = {"start": "", "end": ""}
    modes = [Mode(**every_lane | record) for _, record in records]
    return modes, [row for row, _ in records]


def read_routes(
    table: Table, hubs: Matcher, tariffs: Sequence[Tariff]
) -> tuple[list[Route], list[int]]:
    records = list(_lane_records(table, hubs, tariffs))
    return [Route(**record) for _, record in records], [row for row, _ in records]


def _lane_records(
    table: Table, hubs: Matcher, tariffs: Sequence[Tariff]
) -> Iterator[tuple[int, dict[str, Any]]]:
    """The rows whose hubs are all known, with exact ids. Validation reports unknown tariffs."""
    names = Matcher("tariff", [Office(tariff.name) for tariff in tariffs])
    for row, record in filled_records(table):
        named = [attribute for attribute in _HUB_COLUMNS if attribute in record]
        for attribute in named:
            column = _HUB_COLUMNS[attribute]
            record[attribute] = exact_id(table, hubs, record[attribute], row, column)
        if "tariff" in record and (index := names.find(record["tariff"])) is not None:
            record["tariff"] = tariffs[index].name
        if all(record[attribute] for attribute in named):
            yield row, record
