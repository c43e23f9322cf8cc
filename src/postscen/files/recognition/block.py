"""Where a table lies in its sheet: its heading row, rows and columns."""

from dataclasses import dataclass, field

import numpy as np

from postscen.files.containers.sheet import Sheet
from postscen.files.log import Log, Question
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

    @property
    def titles(self) -> list[str]:
        """The texts outside the columns that may state a unit: corner, titles and sheet name."""
        filled = self.sheet.filled_rows
        above = [
            t for row in filled[filled < self.heading_row] for t in self.sheet.texts(row).values()
        ]
        return [*list(self.headings.values())[:1], *above[::-1], self.sheet.title]

    def scale(self, column: str, factor: float) -> None:
        self.factors[column] = self.factors.get(column, 1.0) * factor

    def decide(
        self, question: Question, doubt: str, row: int | None = None, column: str | None = None
    ) -> str | None:
        return self.log.decide(
            question, Fault(self.name, doubt, None if row is None else int(row) + 1, column)
        )

    def unused_positions(self) -> list[int]:
        filled = np.flatnonzero(self.sheet.codes[self.rows].any(0)).tolist()
        return [position for position in filled if position not in self.columns.values()]

    def fault(self, message: str, row: int | None = None, column: str | None = None) -> None:
        """`row` is a position in the sheet."""
        self.log.fault(self.name, message, None if row is None else int(row) + 1, column)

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
