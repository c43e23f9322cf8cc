"""The tables with a record to a row: tariffs, lanes, current and settings."""

import difflib
from collections.abc import Sequence
from typing import Any

import numpy as np

from postscen.files.recognition.headings import word_for
from postscen.files.recognition.ids import Matcher
from postscen.files.recognition.table import Table
from postscen.geo.cities import fold
from postscen.model.columns import SETTINGS, TABLES
from postscen.model.errors import refusal
from postscen.model.scenario import FORMAT_VERSION, LEGS, Assignment, Lane, Office, Settings
from postscen.model.tariff import Band, Tariff


def _records(table: Table) -> list[tuple[int, dict[str, Any]]]:
    """Each complete row's number in the file, and its filled cells by attribute."""
    columns = TABLES[table.role]
    required = [column.name for column in columns if column.required]
    if not table.require(*required):
        return []
    table.check_shape()
    for name in required:
        for row, text in zip(table.rows, table.texts(name)):
            if not text:
                table.fault("the cell is empty. Fill it, or delete the row.", row, name)
    return [
        (row + 1, {c.attribute: cell for c, cell in zip(columns, cells) if cell is not None})
        for row, cells in zip(table.rows.tolist(), zip(*map(table.values, columns)))
        if not any(c.required and cell is None for c, cell in zip(columns, cells))
    ]


def read_tariffs(table: Table) -> tuple[list[Tariff], list[int]]:
    records = _records(table)
    names = {record["tariff"] for _, record in records}
    bands: dict[str, list[tuple[int, Band]]] = {}
    for row, record in records:
        name = record.pop("tariff")
        leg = word_for(name, LEGS)
        bands.setdefault(leg if leg and leg not in names else name, []).append(
            (row, Band(**record))
        )
    spellings: dict[str, str] = {}
    for name, listed in bands.items():
        first = spellings.setdefault(word_for(name, LEGS) or name.casefold().strip(" .,;:"), name)
        if first != name:
            message = f'"{first}" and "{name}" are two different tariffs. If not, spell them alike.'
            table.log.warnings.append(f"tariffs, row {listed[0][0]}: {message}")
        listed.sort(key=lambda pair: pair[1].top)
    tariffs = [Tariff(name, tuple(band for _, band in listed)) for name, listed in bands.items()]
    return tariffs, [row for listed in bands.values() for row, _ in listed]


def read_lanes(
    table: Table, offices: Matcher, hubs: Matcher, tariffs: Sequence[Tariff]
) -> list[Lane]:
    names = Matcher("tariff", [Office(tariff.name) for tariff in tariffs])
    lanes: dict[tuple[str, ...], tuple[int, Lane]] = {}
    for row, record in _records(table):
        leg = record["leg"]
        ends = (
            ("start", "from", offices if leg == "collection" else hubs),
            ("end", "to", offices if leg == "delivery" else hubs),
            *([("tariff", "tariff", names)] if "tariff" in record else []),
        )
        for attribute, column, matcher in ends:
            record[attribute] = _id(table, matcher, record[attribute], row, column)
        if not (record["start"] and record["end"]):
            continue
        lane = Lane(**record)
        first_row, first = lanes.setdefault(lane[:3], (row, lane))
        merged = first._replace(
            km=lane.km if first.km is None else first.km, tariff=first.tariff or lane.tariff
        )
        if any(getattr(merged, name) != record[name] for name in record) or (
            merged.allowed != lane.allowed
        ):
            message = f"{lane.start} to {lane.end} differs from row {first_row}. Keep one row."
            table.log.fault("lanes", message, row)
        lanes[lane[:3]] = first_row, merged
    return [lane for _, lane in lanes.values()]


def read_current(
    table: Table, offices: Matcher, hubs: Matcher
) -> tuple[list[Assignment], list[int]]:
    for column in ("outbound_hub", "inbound_hub"):
        if "hub" in table.columns:
            table.columns.setdefault(column, table.columns["hub"])
    assignments, rows = [], []
    for row, record in _records(table):
        for column in record.keys() - {"locked"}:
            matcher = offices if column == "office" else hubs
            record[column] = _id(table, matcher, record[column], row, column)
        if record["office"]:
            assignments.append(Assignment(**record))
            rows.append(row)
    return assignments, rows


def read_settings(table: Table) -> Settings:
    known = {fold(column.name): column for column in SETTINGS}
    values: dict[str, Any] = {}
    for row, record in _records(table):
        column = known.get(fold(record["key"]))
        if column is None:
            close = difflib.get_close_matches(record["key"], [c.name for c in SETTINGS], 1)
            hint = f" If it is {close[0]}, rename it." if close else ""
            table.log.warnings.append(f'settings: "{record["key"]}" was left out.{hint}')
        elif column.name in values:
            table.log.fault("settings", f"{column.name} is set twice. Keep one.", row, "key")
        elif "value" in record and column.kind == "number":
            number = table.numbers(column, np.array([row - 1]), [table.columns["value"]])[0, 0]
            if not np.isnan(number):
                values[column.name] = float(number)
        elif "value" in record:
            values[column.name] = record["value"]
    if (version := values.pop("format_version", FORMAT_VERSION)) > FORMAT_VERSION:
        message = f"format_version {version:g} is from a newer postscen. Upgrade to open it."
        raise refusal("settings", message)
    return Settings(**values)


def _id(table: Table, matcher: Matcher, text: str, row: int, column: str) -> str:
    index = matcher.resolve(text, table.log, table.role, row, column)
    return "" if index is None else matcher.places[index].id
