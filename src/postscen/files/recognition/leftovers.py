"""Reporting the sheets, columns and rows that are not used. Those that may matter are warnings."""

import difflib
import re
from typing import TYPE_CHECKING

import numpy as np

from postscen.files.choices import IGNORE
from postscen.files.containers.sheet import BLANK, Sheet, column_letters
from postscen.files.recognition.headings import columns_of, tables_mentioned
from postscen.files.recognition.numbers import parse_number
from postscen.files.recognition.units import Unit, unit_in_title
from postscen.model import words

if TYPE_CHECKING:
    from postscen.files.recognition.table import Table

_QUANTITY = re.compile(
    r"weigh|mass|\bwt\b|\bton|volume|\bvol\b|qty|quantit|amount|parcel|piece|letter|pallet|demand"
    r"|\bcap|limit|\bmax|\bmin(imum)?\b|throughput|cost|price|\brates?\b|\bfees?\b|charge|tariff|discount"
    r"|distance|\bdist\b|length|\bunits?\b|\buom\b|currency|status|closed|allowed"
    r"|вес|масс|объ[её]м|колич|мощн|стоим|цен|тариф|ставк|расст"
)
_LABEL = re.compile(
    r"\b(id|no|nr|number|row|index|code|zip|postcode|year|month|quarter|week|day|date|phone"
    r"|population|lat|lon|latitude|longitude|unnamed|год|месяц|дата|код|номер)\b|^[#№]$"
)
_SAMPLE = 200  # distinct values, which are enough to tell numbers from words
_MOST_NAMED = 50


def report_unused_columns(table: "Table", positions: list[int]) -> None:
    free = [name for name in columns_of(table.name) if name not in table.columns]
    harmless = []
    for position in positions:
        heading = table.headings.get(position, column_letters(position))
        start = f'{table.sheet.name}: the column "{heading}" was left out'
        if table.mapping.get(heading.casefold()) == IGNORE:
            harmless.append(heading)
        elif close := difflib.get_close_matches(heading.lower(), free, 1, 0.75):
            table.log.warn(f"{start}. If it is {close[0]}, rename it.")
        elif _may_hold_a_quantity(table, position, heading):
            table.log.warn(
                f"{start}, but may hold a volume, capacity, price or distance. Say what it is, or "
                f"that it is not needed (--column {table.name}.HEADING=COLUMN or ignore)."
            )
        else:
            harmless.append(heading)
    if harmless:
        names = words.listing([f'"{heading}"' for heading in harmless], _MOST_NAMED)
        columns = f"column {names} was" if len(harmless) == 1 else f"columns {names} were"
        table.log.note(f"{table.sheet.name}: the {columns} left out.")


def report_unused_rows(table: "Table", first_heading_row: int) -> None:
    """Those above the headings."""
    sheet = table.sheet
    above = sheet.filled_rows[sheet.filled_rows < first_heading_row]
    if not above.size:
        return
    text = f"{sheet.name}: row {words.rows(above + 1)}, above the headings, was left out."
    if any(len(sheet.texts(row)) > 2 and count_numbers(sheet, sheet.codes[row]) for row in above):
        table.log.warn(f"{text} If it is data, move it under the headings.")
    else:
        table.log.note(text)


def may_hold_a_table(sheet: Sheet) -> bool:
    if len(sheet.filled_rows) < 2:
        return False
    return bool(tables_mentioned(sheet.title)) or count_numbers(sheet, sheet.codes[:2000]) > 1


def count_numbers(sheet: Sheet, codes: np.ndarray) -> int:
    """Distinct ones, in a sample of these cells."""
    return sum(parse_number(sheet.values[code]) is not None for code in _sample(codes))


def holds_numbers(sheet: Sheet, codes: np.ndarray) -> bool:
    return count_numbers(sheet, codes) > len(_sample(codes)) / 2


def _sample(codes: np.ndarray) -> list[int]:
    distinct = np.unique(codes)
    distinct = distinct[distinct != BLANK]
    return list(distinct[:: len(distinct) // _SAMPLE + 1])


def _may_hold_a_quantity(table: "Table", position: int, heading: str) -> bool:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|_", " ", heading).casefold()
    if _QUANTITY.search(spaced) or unit_in_title(heading) != Unit():
        return True
    # Offices have no quantity of their own, so only a heading can raise the doubt there.
    if table.name in ("offices", "settings", "current", "locks") or _LABEL.search(spaced):
        return False
    return holds_numbers(table.sheet, table.sheet.codes[table.rows, position])
