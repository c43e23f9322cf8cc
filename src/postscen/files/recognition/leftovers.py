"""Reporting the sheets, columns and rows that are not used. Those that may matter are warnings."""

import difflib
import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass

import numpy as np

from postscen.files.choices import IGNORE
from postscen.files.containers.sheet import Sheet
from postscen.files.log import Log
from postscen.files.recognition.details import spaced
from postscen.files.recognition.headings import columns_of, tables_mentioned
from postscen.files.recognition.numbers import parse_number
from postscen.files.recognition.units import Unit, unit_in_title
from postscen.model import words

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
_MOST_NAMED = 50


@dataclass(frozen=True)
class Leftovers:
    """What one table leaves out of its sheet."""

    table_name: str
    sheet: Sheet
    rows: np.ndarray  # those that the table reads
    log: Log

    def report_columns(
        self, headings: Mapping[int, str], found: Collection[str], mapping: Mapping[str, str]
    ) -> None:
        """`headings` are the unused ones by position, and `found` the table's own columns."""
        free = [name for name in columns_of(self.table_name) if name not in found]
        harmless = []
        for position, heading in headings.items():
            start = f'{self.sheet.name}: the column "{heading}" was left out'
            if mapping.get(heading.casefold()) == IGNORE:
                harmless.append(heading)
            elif close := difflib.get_close_matches(heading.lower(), free, 1, 0.75):
                self.log.warn(f"{start}. If it is {close[0]}, rename it.")
            elif self._may_hold_a_quantity(position, heading):
                self.log.warn(
                    f"{start}, but may hold a volume, capacity, price or distance. Say what it is, "
                    f"or that it is not needed (--column {self.table_name}.HEADING=COLUMN or "
                    "ignore)."
                )
            else:
                harmless.append(heading)
        if harmless:
            names = words.listing([f'"{heading}"' for heading in harmless], _MOST_NAMED)
            columns = f"column {names} was" if len(harmless) == 1 else f"columns {names} were"
            self.log.note(f"{self.sheet.name}: the {columns} left out.")

    def report_rows_above(self, first_heading_row: int) -> None:
        sheet = self.sheet
        above = sheet.filled_rows[sheet.filled_rows < first_heading_row]
        if not above.size:
            return
        text = f"{sheet.name}: row {words.rows(above + 1)}, above the headings, was left out."
        if any(len(sheet.texts(at)) > 2 and count_numbers(sheet, sheet.codes[at]) for at in above):
            self.log.warn(f"{text} If it is data, move it under the headings.")
        else:
            self.log.note(text)

    def _may_hold_a_quantity(self, position: int, heading: str) -> bool:
        if _QUANTITY.search(spaced(heading)) or unit_in_title(heading) != Unit():
            return True
        # Offices have no quantity of their own, so only a heading can raise the doubt there.
        if self.table_name in ("offices", "settings", "current", "locks") or is_label(heading):
            return False
        return holds_numbers(self.sheet, self.sheet.codes[self.rows, position])


def may_hold_a_table(sheet: Sheet) -> bool:
    if len(sheet.filled_rows) < 2:
        return False
    return bool(tables_mentioned(sheet.title)) or count_numbers(sheet, sheet.codes[:2000]) > 1


def count_numbers(sheet: Sheet, codes: np.ndarray) -> int:
    """Distinct ones, in a sample of these cells."""
    return sum(parse_number(cell) is not None for cell in sheet.sample(codes))


def holds_numbers(sheet: Sheet, codes: np.ndarray) -> bool:
    return count_numbers(sheet, codes) > len(sheet.sample(codes)) / 2


def is_label(heading: str) -> bool:
    """Whether numbers under it name something, and measure nothing."""
    return bool(_LABEL.search(spaced(heading)))
