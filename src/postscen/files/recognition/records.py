"""The tables with a record to a row: tariffs, lanes, current, locks, products and actuals."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from postscen.files.plausibility.tariff_names import rival_spellings
from postscen.files.recognition.headings import is_total, word_for
from postscen.files.recognition.ids import Matcher
from postscen.files.recognition.shares import settle_rate
from postscen.files.recognition.table import Table
from postscen.geo.cities import fold
from postscen.model.products import HubProduct, Product
from postscen.model.result import COST_PARTS, NOT_MODELLED
from postscen.model.scenario import LEGS, Actual, Assignment, Lane, Lock, Office
from postscen.model.schema.columns import TABLES, WHOLE_TARIFF, Column
from postscen.model.tariff import Band, Tariff


def filled_records(
    table: Table, columns: Sequence[Column] = ()
) -> list[tuple[int, dict[str, Any]]]:
    """Each complete row's number in the file, and its filled cells by attribute."""
    columns = columns or TABLES[table.name]
    required = [column.name for column in columns if column.required]
    if not table.require(*required):
        return []
    if table.name != "tariffs":  # Total could be a tariff's name
        table.drop_totals(_total_rows(table, required))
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


def _total_rows(table: Table, required: list[str]) -> np.ndarray:
    """Those that say Total in any column, and lack a cell that every record has."""
    cells = zip(table.rows, zip(*map(table.texts, required)))
    found = [
        not all(texts) and any(map(is_total, table.sheet.texts(row).values()))
        for row, texts in cells
    ]
    return np.array(found, bool)


def read_tariffs(table: Table) -> tuple[list[Tariff], list[int]]:
    records = filled_records(table)
    names = {record["tariff"] for _, record in records}
    bands: dict[str, list[tuple[int, Band]]] = {}
    whole: dict[tuple[str, str], tuple[int, Any]] = {}  # by tariff and column: a row and its value
    for row, record in records:
        name = record.pop("tariff")
        leg = word_for(name, LEGS)
        name = leg if leg and leg not in names else name
        for column in record.keys() & WHOLE_TARIFF:
            value = record.pop(column)
            first_row, first = whole.setdefault((name, column), (row, value))
            if value != first:
                message = f'"{name}" has another value in row {first_row}, and it is for the whole'
                table.log.fault("tariffs", f"{message} tariff. Make them agree.", row, column)
        bands.setdefault(name, []).append((row, Band(**record)))
        if record.get("co2_per_km") and record.get("co2_per_unit_km"):
            message = (
                f'tariffs, row {row}: "{name}" has CO2 both per trip and per unit, which add up.'
            )
            table.log.warn(f"{message} If they are two figures for one vehicle, keep one.")
    table.log.warnings += rival_spellings({name: listed[0][0] for name, listed in bands.items()})
    for listed in bands.values():
        listed.sort(key=lambda pair: (pair[1].reach, pair[1].top))
    tariffs = []
    for name, listed in bands.items():
        of_tariff = {
            column: whole[name, column][1] for column in WHOLE_TARIFF if (name, column) in whole
        }
        tariffs.append(Tariff(name, tuple(band for _, band in listed), **of_tariff))
    return tariffs, [row for listed in bands.values() for row, _ in listed]


def read_lanes(
    table: Table, offices: Matcher, hubs: Matcher, tariffs: Sequence[Tariff]
) -> list[Lane]:
    names = Matcher("tariff", [Office(tariff.name) for tariff in tariffs])
    lanes: dict[tuple[str, ...], tuple[int, Lane]] = {}
    for row, record in filled_records(table):
        leg = record["leg"]
        ends = (
            ("start", "from", offices if leg == "collection" else hubs),
            ("end", "to", offices if leg == "delivery" else hubs),
            *([("tariff", "tariff", names)] if "tariff" in record else []),
        )
        for attribute, column, matcher in ends:
            record[attribute] = exact_id(table, matcher, record[attribute], row, column)
        if not (record["start"] and record["end"]):
            continue
        lane = Lane(**record)
        first_row, first = lanes.setdefault(lane[:3], (row, lane))
        merged = first._replace(
            km=lane.km if first.km is None else first.km,
            tariff=first.tariff or lane.tariff,
            hours=lane.hours if first.hours is None else first.hours,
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
    records = _office_records(table, offices, hubs)
    return [Assignment(**record) for _, record in records], [row for row, _ in records]


def read_locks(table: Table, offices: Matcher, hubs: Matcher) -> tuple[list[Lock], list[int]]:
    """An office may have a row for each direction."""
    if not table.columns.keys() & {"hub", "outbound_hub", "inbound_hub"}:
        table.require("outbound_hub")
    if "locked" in table.columns:
        for row, text in zip(table.rows, table.texts("locked")):
            if word_for(text, ("yes",)) is None:
                message = f'"{text}" is not yes, but every row of locks binds.'
                table.fault(f"{message} Delete the row, or move it to current.", row, "locked")
    locks: dict[str, tuple[int, dict[str, Any]]] = {}
    for row, record in _office_records(table, offices, hubs):
        _, merged = locks.setdefault(record["office"], (row, {}))
        for column, value in record.items():
            if value and merged.setdefault(column, value) != value:
                message = f'"{record["office"]}" is locked to "{value}" here, and to '
                message += f'"{merged[column]}" above. Keep one lock.'
                table.log.fault("locks", message, row, column)
    return [Lock(**record) for _, record in locks.values()], [row for row, _ in locks.values()]


def _office_records(
    table: Table, offices: Matcher, hubs: Matcher
) -> list[tuple[int, dict[str, Any]]]:
    """The rows that name a known office and its hubs, with exact ids."""
    if {"outbound_hub", "inbound_hub"} <= table.columns.keys():
        table.columns.pop("hub", None)  # so that it is reported as left out
    for column in ("outbound_hub", "inbound_hub"):
        if "hub" in table.columns:
            table.columns.setdefault(column, table.columns["hub"])
    matchers = {"office": offices, "outbound_hub": hubs, "inbound_hub": hubs}
    records = filled_records(table)
    for row, record in records:
        for column, matcher in matchers.items():
            if column in record:
                record[column] = exact_id(table, matcher, record[column], row, column)
    return [(row, record) for row, record in records if record["office"]]


def read_products(table: Table) -> tuple[list[Product], list[int]]:
    table.drop_totals(np.array([is_total(text) for text in table.texts("id")], bool))
    settle_rate(table, "growth", table.heading("growth"), table.texts("growth"))
    records = filled_records(table)
    return [Product(**record) for _, record in records], [row for row, _ in records]


def read_hub_products(table: Table, hubs: Matcher) -> tuple[list[HubProduct], list[int]]:
    found, rows = [], []
    for row, record in filled_records(table):
        if hub := exact_id(table, hubs, record.pop("hub"), row, "hub"):
            found.append(HubProduct(hub, **record))
            rows.append(row)
    return found, rows


def read_actuals(table: Table) -> tuple[list[Actual], list[int]]:
    summed = [[table.columns["cost"]]] if "cost" in table.columns else []
    table.drop_totals(np.array([is_total(text) for text in table.texts("item")], bool), summed)
    records = filled_records(table)
    actuals = [Actual(cost_part(r["item"]) or r["item"], r["cost"]) for _, r in records]
    return actuals, [row for row, _ in records]


def cost_part(text: str) -> str | None:
    return next((part for part in (*COST_PARTS, NOT_MODELLED) if fold(part) == fold(text)), None)


def exact_id(table: Table, matcher: Matcher, text: str, row: int, column: str) -> str:
    index = matcher.resolve(text, table.log, table.name, row, column)
    return "" if index is None else matcher.places[index].id
