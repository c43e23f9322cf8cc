"""A grid of cells from any source. Cells are codes into a list of distinct values, so a matrix
of millions of cells is parsed once per distinct value."""

from array import array
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import count

import numpy as np

from postscen.files.containers.appearance import Appearance
from postscen.model.errors import ScenarioError, refusal
from postscen.model.schema.columns import MOST_HISTORY_ROWS, MOST_OFFICES

MOST_UPLOAD_BYTES = 500 * 2**20
MOST_UNPACKED_BYTES = 2**30
MOST_FILES = 200
MOST_CELLS = 40_000_000
MOST_COLUMNS = MOST_OFFICES + 100
BLANK = 0

Cell = str | float

_PADDING = " \t\r\n\u00a0\u202f\u2009\u200b\ufeff"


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

    def text(self, row: int, column: int) -> str:
        return as_text(self.values[self.codes[row, column]])

    def texts(self, row: int) -> dict[int, str]:
        """The row's filled cells by column."""
        return {c: self.text(row, c) for c in np.flatnonzero(self.codes[row]).tolist()}

    @property
    def filled_rows(self) -> np.ndarray:
        return np.flatnonzero(self.codes.any(1))


def as_text(cell: Cell) -> str:
    """A spreadsheet's 12.0 is the text 12."""
    if isinstance(cell, str):
        return cell
    return str(int(cell)) if cell.is_integer() and abs(cell) < 1e16 else repr(cell)


def too_large(name: str) -> ScenarioError:
    return refusal(
        name,
        f"the table is over the limit of {MOST_CELLS:,} cells or {MOST_COLUMNS:,} columns. "
        f"Delete stray cells, give flows as a matrix, and keep to {MOST_OFFICES:,} offices "
        f"and {MOST_HISTORY_ROWS:,} rows of history.",
    )


def make_sheet(name: str, title: str, rows: Iterable[Sequence[object]]) -> Sheet:
    index: defaultdict[object, int] = defaultdict(count(1).__next__, {"": BLANK})
    in_order, widths, widest = array("i"), [], 0
    for row in rows:
        widths.append(len(row))
        widest = max(widest, len(row))
        if widest > MOST_COLUMNS or widest * len(widths) > MOST_CELLS:
            raise too_large(name)
        in_order.fromlist(list(map(index.__getitem__, row)))
    values = [_clean(cell) for cell in index]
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
