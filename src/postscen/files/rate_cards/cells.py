"""Cells that carry their unit, as on a card that was typed for people: 24 t, 0.62/km, 10:30."""

import re
from dataclasses import replace

import numpy as np

from postscen.files.containers.sheet import Cell
from postscen.files.recognition.card_headings import price_column
from postscen.files.recognition.numbers import parse_number
from postscen.files.recognition.table import Table
from postscen.files.recognition.units import KG, Unit, unit_in, without_unit

_NUMBER_AND_UNIT = re.compile(r"(.*?\d[\s$€£₽]*)([^\d.,\s].*)")
_CLOCK = re.compile(r"(?:(\d+) days?, )?(\d+) ?[:h] ?([0-5]\d)(?::00| ?h| ?m(?:in)?)?")
_PLAIN_UNITS = {"hours": r"h|hrs?|hours?|std|ч", "speed": r"km/h|kph|км/ч", "km": "km|км"}


def take_units_from_cells(table: Table) -> None:
    """Where cells and heading disagree, the cells stay as they are, and are refused later."""
    for column in table.columns.keys() & {"size", "fixed", "per_km", "per_unit", *_PLAIN_UNITS}:
        cells = {
            int(row): text
            for row, text in zip(table.rows, table.texts(column))
            if text and not parse_number(text)
        }
        if column == "size":
            _take_weights(table, _split(cells))
        elif column in _PLAIN_UNITS:
            _take_plain(table, column, cells)
        else:
            _take_rates(table, column, _split(cells))


def rewrite(table: Table, position: int, cells: dict[int, Cell]) -> None:
    """`cells` are by the sheet's row."""
    if not cells:
        return
    sheet, codes = table.sheet, table.sheet.codes.copy()
    for number, (row, cell) in enumerate(cells.items(), len(sheet.values)):
        codes[row, position] = 0 if cell == "" else number
    table.sheet = replace(sheet, codes=codes, values=[*sheet.values, *cells.values()])


def _split(cells: dict[int, str]) -> dict[int, tuple[str, str]]:
    matches = {row: _NUMBER_AND_UNIT.fullmatch(text) for row, text in cells.items()}
    return {
        row: (m[1].strip(), m[2]) for row, m in matches.items() if m and parse_number(m[1].strip())
    }


def _take_weights(table: Table, cells: dict[int, tuple[str, str]]) -> None:
    units = {
        row: unit_in(unit).amount for row, (_, unit) in cells.items() if not without_unit(unit)
    }
    units = {row: unit for row, unit in units.items() if unit in KG}
    stated = unit_in(table.heading("size")).amount
    has_bare_numbers = any(map(parse_number, table.texts("size")))
    if not units or (stated not in KG and has_bare_numbers):
        return
    factors = np.full(len(table.sheet.codes), KG.get(stated, 1.0))
    factors[list(units)] = [KG[unit] for unit in units.values()]
    table.row_factors["size"], table.own_units["size"] = factors, Unit("kg")
    rewrite(table, table.columns["size"], {row: cells[row][0] for row in units})


def _take_plain(table: Table, column: str, cells: dict[int, str]) -> None:
    if re.search(r"\b(min|day|mi\b|mile|mph|m\b)", table.heading(column).casefold()):
        return
    new: dict[int, Cell] = {
        row: number
        for row, (number, unit) in _split(cells).items()
        if re.fullmatch(_PLAIN_UNITS[column], unit.casefold())
    }
    for row, text in cells.items() if column == "hours" else ():
        if clock := _CLOCK.fullmatch(text):
            new[row] = 24 * int(clock[1] or 0) + int(clock[2]) + int(clock[3]) / 60
    rewrite(table, table.columns[column], new)


def _take_rates(table: Table, column: str, cells: dict[int, tuple[str, str]]) -> None:
    stated = unit_in(table.heading(column))
    new: dict[int, Cell] = {}
    for row, (number, text) in cells.items():
        unit = unit_in(text)
        agrees = replace(unit, currency=unit.currency or stated.currency) == stated
        if agrees and price_column(text) == column:
            new[row] = number
    rewrite(table, table.columns[column], new)
