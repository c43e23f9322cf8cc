"""Rates and shares, which the format holds as fractions and people write in per cent."""

import re
from collections.abc import Iterable

from postscen.files.containers.sheet import Cell
from postscen.files.recognition.block import Block
from postscen.files.recognition.numbers import parse_number
from postscen.model import words

YEARLY_RATES = ("discount_rate", "growth")
SHARES = (*YEARLY_RATES, "max_fill")
LARGEST_LIKELY_RATE = 0.5

_PER_CENT = re.compile(
    r"(.*?)\s*(?:%|per ?cent)\s*(?:p\.? ?a\.?|(?:a|per|/) ?year)?", re.IGNORECASE
)
_SAYS_PER_CENT = re.compile(r"%|per ?cent|\bpct\b", re.IGNORECASE)


def per_cent_in(cell: Cell) -> float | None:
    """0.08 for "8%"."""
    match = _PER_CENT.fullmatch(cell) if isinstance(cell, str) else None
    number = parse_number(match[1]) if match else None
    return None if number is None else float(f"{number.value / 100:.15g}")


def settle_rate(table: Block, column: str, label: str, cells: Iterable[str]) -> None:
    """A spreadsheet stores the 8% that it shows as 0.08, so a label's % does not settle it."""
    sizes = [abs(number.value) for number in map(parse_number, cells) if number]
    largest, where = max(sizes, default=0.0), f'{table.sheet.name}: "{label}"'
    if _SAYS_PER_CENT.search(label) and largest >= LARGEST_LIKELY_RATE:
        table.scale(column, 0.01)
        table.log.note(f"{where} was read in per cent, so {largest:g} is {largest:g}%.")
    elif largest >= LARGEST_LIKELY_RATE or (largest and _SAYS_PER_CENT.search(label)):
        table.log.warn(
            f"{where} was read as a fraction, so {largest:g} is {words.percent(largest)} a year. "
            f"If it is {largest:g}%, write it with the % sign."
        )
