"""Where a table lies in its sheet: its heading row, rows and columns."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TypeVar

import numpy as np

from postscen.files.containers.sheet import Sheet, column_letters
from postscen.files.log import Log, Question
from postscen.files.recognition.units import Unit
from postscen.model import words
from postscen.model.errors import Fault


@dataclass
class Block:
    name: str  # which of the format's tables this is
    sheet: Sheet
    log: Log
    heading_row: int
    headings: dict[int, str]  # by position in the sheet
    columns: dict[str, int]  # the position of each recognised column
    rows: np.ndarray  # positions of the filled rows under the heading
    is_matrix: bool = False
    decimal: str | None = None  # what settles 1,234; None when nothing does
    repeated: dict[str, list[str]] = field(default_factory=dict)  # rival headings, by column
    mapping: dict[str, str] = field(default_factory=dict)  # the user's columns, by lowered heading
    factors: dict[str, float] = field(default_factory=dict)  # to the scenario's units, by column
    row_factors: dict[str, np.ndarray] = field(default_factory=dict)  # by column and sheet row
    period_factor: float = 1.0  # the part of the volume's factor that changes its period
    footnotes: dict[int, str] = field(default_factory=dict)  # by row
    consulted: set[int] = field(default_factory=set)  # positions that are used, but as no column
    is_part: bool = False  # whether other sheets hold more of this table
    own_units: dict[str, Unit] = field(default_factory=dict)  # by column, in place of a heading's
    implied_unit: Unit = field(default_factory=Unit)  # of the volume, as its rows show it

    @property
    def remarks(self) -> list[str]:
        """The texts that may state a unit: titles, footnotes and the sheet's name."""
        filled = self.sheet.filled_rows
        rows = filled[: np.searchsorted(filled, self.heading_row)]
        above = [text for row in rows for text in self.sheet.texts(row).values()]
        return [*above[::-1], *self.footnotes.values(), self.sheet.title]

    def codes(self, position: int) -> np.ndarray:
        return self.sheet.codes[self.rows, position]

    def heading_at(self, position: int) -> str:
        return self.headings.get(position, column_letters(position))

    def leave_out(self, is_unwanted: np.ndarray, what: str) -> None:
        if is_unwanted.any():
            rows = words.rows((self.rows[is_unwanted] + 1).tolist())
            self.log.note(f"{self.sheet.name}: {what} in row {rows} were left out.")
            self.rows = self.rows[~is_unwanted]

    def scale(self, column: str, factor: float) -> None:
        self.factors[column] = self.factors.get(column, 1.0) * factor

    def decide(
        self, question: Question, doubt: str, row: int | None = None, column: str | None = None
    ) -> str | None:
        return self.log.decide(question, self._placed(doubt, row, column))

    def unused_positions(self) -> list[int]:
        """The filled ones."""
        used = self.consulted | set(self.columns.values())
        is_read = np.zeros((len(self.sheet.codes), 1), bool)
        is_read[self.rows] = True
        filled = np.flatnonzero(self.sheet.codes.any(0, where=is_read)).tolist()
        return [position for position in filled if position not in used]

    def unclaimed_positions(self) -> list[int]:
        """Those unused ones that the user has said nothing about."""
        unused = self.unused_positions()
        return [at for at in unused if self.heading_at(at).casefold() not in self.mapping]

    def fault(self, message: str, row: int | None = None, column: str | None = None) -> None:
        """`row` is a position in the sheet."""
        self.log.faults.append(self._placed(message, row, column))

    def _placed(self, message: str, row: int | None, column: str | None) -> Fault:
        message = f"in {self.sheet.name}, {message}" if self.is_part else message
        return Fault(self.name, message, None if row is None else int(row) + 1, column)

    def heading(self, column: str) -> str:
        return self.headings[self.columns[column]] if column in self.columns else ""

    def require(self, *names: str) -> bool:
        missing = [name for name in names if name not in self.columns]
        for name in missing:
            found = words.listing([f'"{text}"' for text in self.headings.values()], 8)
            free = [text for at, text in self.headings.items() if at not in self.columns.values()]
            self._ask_for_column(
                name, free, f"there is no {name} column among {found}. Rename one to {name}"
            )
        return not missing

    def _ask_for_column(self, column: str, headings: list[str], message: str) -> None:
        self.log.open_columns[self.name, column] = headings
        message += f", or say which it is (--column {self.name}.HEADING={column})."
        self.log.ask("columns", Fault(self.name, message, self.heading_row + 1))


Found = TypeVar("Found", bound=Block)


def parts_of(tables: Mapping[str, Found], name: str) -> list[Found]:
    """A table's first part stands under its name, and any others under numbered names."""
    return [table for table in tables.values() if table.name == name]
