"""A grid of cells from any source. Cells are codes into a list of distinct values, so a matrix
of millions of cells is parsed once per distinct value."""

import re
from array import array
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import count

import numpy as np
import pandas as pd

from postscen.files.containers.appearance import Appearance
from postscen.model.errors import ScenarioError, refusal
from postscen.model.schema.columns import MOST_HISTORY_ROWS, MOST_OFFICES

MOST_UPLOAD_BYTES = 500 * 2**20
MOST_UNPACKED_BYTES = 2**30
MOST_FILES = 200
MOST_CELLS = 60_000_000
MOST_COLUMNS = MOST_OFFICES + 100
BLANK = 0

Cell = str | float

_PADDING = " \t\r\n\u00a0\u202f\u2009\u200b\ufeff"
_TEXT_FORMULA = re.compile(r'="([\w ./-]*)"')


@dataclass(frozen=True, eq=False)
class Sheet:
    name: str  # as shown to the user
    title: str  # the sheet's name, or the file's without its ending
    codes: np.ndarray
    values: list[Cell]
    widths: np.ndarray  # the cells that each row really had
    encoding: str = ""
    delimiter: str = ""
    encoding_guessed: bool = False
    appearance: Appearance = field(default_factory=Appearance)
    file_title: str = ""  # of a workbook with one sheet

    def text(self, row: int, column: int) -> str:
        return as_text(self.values[self.codes[row, column]])

    def texts(self, row: int) -> dict[int, str]:
        """The row's filled cells by column."""
        return {c: self.text(row, c) for c in np.flatnonzero(self.codes[row]).tolist()}

    @cached_property
    def filled_rows(self) -> np.ndarray:
        return np.flatnonzero(self.codes.any(1))

    def head(self, rows: int) -> "Sheet":
        end = self.filled_rows[:rows].max(initial=0) + 1
        return replace(self, codes=self.codes[:end], widths=self.widths[:end])

    def distinct(self, codes: np.ndarray) -> np.ndarray:
        """These codes once each, in order and without the blank. Far quicker than sorting."""
        present = np.zeros(len(self.values), bool)
        present[codes] = True
        present[BLANK] = False
        return np.flatnonzero(present)

    def sample(self, codes: np.ndarray, most: int = 200) -> list[Cell]:
        """Distinct values from all over these cells."""
        distinct = self.distinct(codes)
        return [self.values[code] for code in distinct[:: len(distinct) // most + 1]]

    def marked(self, codes: np.ndarray, test: Callable[[str], object]) -> np.ndarray:
        """Whether each of these cells is filled and passes the test."""
        distinct, passes = self.distinct(codes), np.zeros(len(self.values), bool)
        passes[distinct] = [bool(test(as_text(self.values[code]))) for code in distinct]
        return np.asarray(passes[codes])


def as_text(cell: Cell) -> str:
    """A spreadsheet's 12.0 is the text 12."""
    if isinstance(cell, str):
        return cell
    return str(int(cell)) if cell.is_integer() and abs(cell) < 1e16 else repr(cell)


def without_formula(text: str) -> str:
    """Exports write ="0012", so that a spreadsheet keeps the zeros."""
    match = _TEXT_FORMULA.fullmatch(text)
    return match[1].strip() if match else text


def too_large(name: str) -> ScenarioError:
    return refusal(
        name,
        f"the table is over the limit of {MOST_CELLS:,} cells or {MOST_COLUMNS:,} columns. "
        f"Delete stray cells, give flows as a matrix, and keep to {MOST_OFFICES:,} offices "
        f"and {MOST_HISTORY_ROWS:,} rows of history.",
    )


def make_sheet(name: str, title: str, rows: Iterable[Sequence[object]]) -> Sheet:
    index: defaultdict[object, int] = defaultdict(count(1).__next__, {"": BLANK})
    in_order, widths, widest = array("i"), array("i"), 0
    for row in rows:
        widths.append(len(row))
        widest = max(widest, len(row))
        if widest > MOST_COLUMNS or widest * len(widths) > MOST_CELLS:
            raise too_large(name)
        in_order.fromlist(list(map(index.__getitem__, row)))
    values = [_clean(cell) for cell in index]
    index.clear()
    if sum(cell[:2] == '="' for cell in values if isinstance(cell, str)) > 1:  # one may be a name
        values = [without_formula(cell) if isinstance(cell, str) else cell for cell in values]
    flat = np.frombuffer(in_order, np.intc)
    flat[np.array([value == "" for value in values])[flat]] = BLANK
    codes = np.zeros((len(widths), widest), np.int32)
    codes[np.arange(widest) < np.array(widths, int)[:, None]] = flat
    return Sheet(name, title, codes, values, np.array(widths, int))


def _clean(cell: object) -> Cell:
    if isinstance(cell, str):
        return cell.strip(_PADDING)
    return float(cell) if isinstance(cell, int | float) else str(cell)


def column_letters(column: int) -> str:
    before, last = divmod(column, 26)
    return (column_letters(before - 1) if before else "") + chr(ord("A") + last)


def combinations(columns: Sequence[np.ndarray]) -> tuple[np.ndarray, np.ndarray]:
    """Where each distinct row of these columns first comes, and which one each row is."""
    numbers = np.zeros(len(columns[0]), np.int64)
    for column in columns:
        own, distinct = pd.factorize(column, use_na_sentinel=False)
        numbers = pd.factorize(numbers * len(distinct) + own)[0]
    is_first = np.diff(np.maximum.accumulate(numbers), prepend=-1) > 0
    return np.flatnonzero(is_first), numbers
