"""Fleets: from the clean table, or from a haulier's list of vehicles."""

from collections.abc import Iterator, Sequence

import numpy as np

from postscen.files.plausibility.tariff_names import rival_spellings
from postscen.files.rate_cards.legs import legs_named
from postscen.files.recognition.card_headings import CARD_COLUMNS
from postscen.files.recognition.headings import is_total, word_for
from postscen.files.recognition.records import filled_records
from postscen.files.recognition.table import Table
from postscen.model.fleet import Vehicle
from postscen.model.scenario import LEGS
from postscen.model.schema.columns import TABLES

_VEHICLE = TABLES["fleet"][1:]
_LEGS = CARD_COLUMNS["fleet"][0]


def tariffs_named(table: Table) -> set[str]:
    """By a column of tariffs or of legs."""
    named = {word_for(text, LEGS) or text for text in table.texts("tariff") if text}
    return named.union(*map(legs_named, table.texts("legs")))


def read_vehicles(table: Table, legs: Sequence[str]) -> Iterator[tuple[str, int, Vehicle]]:
    """Each with a tariff that it belongs to, and its row. `legs` are for rows that name none."""
    has_tariffs = "tariff" in table.columns
    if not has_tariffs:
        table.drop_totals(np.array([is_total(name) for name in table.texts("vehicle")], bool))
    records = filled_records(table, TABLES["fleet"] if has_tariffs else (*_VEHICLE, _LEGS))
    first_rows: dict[str, int] = {}
    for row, record in records:
        first_rows.setdefault(record.get("tariff", ""), row)
    for row, record in records:
        names = legs
        if has_tariffs:
            name = record.pop("tariff")
            leg = word_for(name, LEGS)
            names = [leg if leg and leg not in first_rows else name]
        elif "legs" in table.columns:
            text = record.pop("legs", "all")
            if not (names := legs_named(text)):
                message = f'"{text}" is not a leg. Enter collection, trunk, delivery or all.'
                table.fault(message, row - 1, table.heading("legs"))
        yield from ((name, row, Vehicle(**record)) for name in names)
    table.log.warnings += rival_spellings(first_rows, "fleet")
