"""What lists and matrices of pairs share: their outcome, and finding the places that cells name."""

from dataclasses import dataclass

import numpy as np

from postscen.files.containers.sheet import column_letters
from postscen.files.log import MOST_PER_KIND
from postscen.files.recognition.headings import is_total
from postscen.files.recognition.ids import Matcher
from postscen.files.recognition.table import Table

UNKNOWN = -1


@dataclass(frozen=True)
class Pairs:
    """Arrays that broadcast together. A value is NaN where its cell is blank."""

    starts: np.ndarray
    ends: np.ndarray
    values: np.ndarray


def is_total_label(text: str, places: Matcher) -> bool:
    return is_total(text) and not places.candidates(text)


def resolve_places(
    table: Table, places: Matcher, cells: list[tuple[int, int]], column: str | None
) -> np.ndarray:
    indexes, failures = np.full(len(cells), UNKNOWN), 0
    for at, (row, position) in enumerate(cells):
        text = table.sheet.text(row, position)
        if failures < MOST_PER_KIND:
            where = column or f"column {column_letters(position)}"
            index = places.resolve(text, table.log, table.name, row + 1, where)
        else:
            index = places.find(text)
        failures += index is None
        indexes[at] = UNKNOWN if index is None else index
    if failures > MOST_PER_KIND:
        table.fault(f"{failures - MOST_PER_KIND:,} more places are not known.")
    return indexes
