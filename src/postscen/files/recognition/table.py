"""A table inside a sheet: its heading row, its columns, and its cells as typed values."""

import difflib
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from postscen.files.choices import IGNORE
from postscen.files.containers.inspection import NO_STORED_VALUE
from postscen.files.containers.sheet import BLANK, Cell, Sheet, as_text, column_letters
from postscen.files.log import MOST_PER_KIND, Log
from postscen.files.recognition.headings import column_for, columns_of, is_total, word_for
from postscen.files.recognition.numbers import DASHES, parse_number
from postscen.model import words
from postscen.model.columns import Column
from postscen.model.errors import Fault
from postscen.model.validation import value_problem

HEADING_SEARCH_ROWS = 40
_NO_LIMIT = ("unlimited", "no limit", "∞", "без ограничений")


@dataclass
class Table:
    name: str  # which of the format's tables this is
    sheet: Sheet
    log: Log
    heading_row: int
    headings: dict[int, str]  # by position in the sheet
    columns: dict[str, int]  # the position of each recognised column
    rows: np.ndarray  # positions of the filled rows under the heading
    is_matrix: bool = False
    decimal: str | None = None  # what settles 1,234; None when nothing does
    repeated: list[str] = field(default_factory=list)

    def fault(self, message: str, row: int | None = None, column: str | None = None) -> None:
        """`row` is a position in the sheet."""
        self.log.fault(self.name, message, None if row is None else int(row) + 1, column)

    def heading(self, column: str) -> str:
        return self.headings[self.columns[column]] if column in self.columns else ""

    def require(self, *names: str) -> bool:
        missing = [name for name in names if name not in self.columns]
        for name in missing:
            found = words.listing([f'"{text}"' for text in self.headings.values()], 8)
            message = (
                f"there is no {name} column among {found}. Rename one to {name}, "
                f"or say which it is (--column {self.name}.HEADING={name})."
            )
            self.log.ask("columns", Fault(self.name, message, self.heading_row + 1))
        return not missing

    def check_shape(self) -> None:
        """Reports rows whose cells may have slipped, and mentions columns that are left out."""
        sheet, width = self.sheet, self.sheet.widths[self.heading_row]
        if sheet.delimiter and self.rows.size:
            longer = self.rows[sheet.codes[self.rows, width:].any(1)]
            for row in longer[:MOST_PER_KIND]:
                message = f"the row has {sheet.widths[row]} cells for {width} headings."
                self.fault(f'{message} Quote any value that holds "{sheet.delimiter}".', row)
            # Hand-typed rows often stop early, but among full rows a short last one was cut off.
            short = self.rows[sheet.widths[self.rows] <= max(self.headings)]
            cut_off = len(self.rows) > 2 and list(short) == [self.rows[-1]]
            for row in short[:MOST_PER_KIND] if cut_off or self.name == "flows" else ():
                if len(sheet.texts(row)) > 1 or not is_total(next(iter(sheet.texts(row).values()))):
                    message = f"the row stops after {sheet.widths[row]} of {width} cells."
                    self.fault(f"{message} The file may be cut off; complete the row.", row)
        if self.is_matrix:
            return
        for column in self.repeated:
            message = (
                f"more than one heading could be {column}. Keep one, "
                f"or say which it is (--column {self.name}.HEADING={column})."
            )
            self.log.ask("columns", Fault(self.name, message, self.heading_row + 1))
        unused = [name for name in columns_of(self.name) if name not in self.columns]
        for position in np.flatnonzero(sheet.codes[self.rows].any(0)).tolist():
            if position not in self.columns.values():
                heading = self.headings.get(position, column_letters(position))
                text = f'{sheet.name}: the column "{heading}" was left out.'
                if close := difflib.get_close_matches(heading.lower(), unused, 1, 0.75):
                    self.log.warnings.append(f"{text} If it is {close[0]}, rename it.")
                else:
                    self.log.note(text)

    def drop_totals(self, is_total_row: np.ndarray) -> None:
        if is_total_row.any():
            rows = words.listing([str(row + 1) for row in self.rows[is_total_row]])
            self.log.note(f"{self.sheet.name}: the totals in row {rows} were left out.")
            self.rows = self.rows[~is_total_row]

    def texts(self, column: str) -> list[str]:
        if column not in self.columns:
            return [""] * len(self.rows)
        values = self.sheet.values
        return [as_text(values[code]) for code in self.sheet.codes[self.rows, self.columns[column]]]

    def values(self, column: Column) -> list[Any]:
        """A column's typed values, with None for a blank or a fault."""
        if column.name not in self.columns:
            return [None] * len(self.rows)
        if column.kind == "number":
            numbers = self.numbers(column, self.rows, [self.columns[column.name]])[:, 0]
            return [None if value != value else value for value in numbers.tolist()]
        texts = self.texts(column.name)
        if column.kind not in ("choice", "flag"):
            return [text or None for text in texts]
        choices = column.choices or ("yes", "no")
        meant = {text: word_for(text, choices) for text in set(texts) if text}
        for row, text in zip(self.rows, texts):
            if text and not meant[text]:
                message = f'"{text}" is not known. Enter {" or ".join(choices)}.'
                self.fault(message, row, column.name)
        found = [meant.get(text) for text in texts]
        return found if column.choices else [word and word == "yes" for word in found]

    def numbers(self, column: Column, rows: np.ndarray, positions: list[int]) -> np.ndarray:
        """A block of cells as numbers, with NaN for a blank or a fault."""
        codes = self.sheet.codes[np.ix_(rows, np.array(positions, int))]
        present = np.zeros(len(self.sheet.values), bool)
        present[codes] = True
        present[BLANK] = False
        parsed, problems = np.full(len(present), np.nan), {}
        for code in np.flatnonzero(present).tolist():
            outcome = self._number(self.sheet.values[code], column)
            if isinstance(outcome, str):
                problems[code] = outcome
            else:
                parsed[code] = outcome
        if problems:
            wrong = np.argwhere(np.isin(codes, list(problems)))
            for row, at in wrong[:MOST_PER_KIND]:
                place = self.headings.get(positions[at], column.name)
                self.fault(problems[codes[row, at]], rows[row], place)
            if len(wrong) > MOST_PER_KIND:
                self.fault(f"{len(wrong) - MOST_PER_KIND:,} more cells have such problems.")
        return parsed[codes]

    def _number(self, cell: Cell, column: Column) -> float | str:
        """The value, or what is wrong with the cell."""
        number = parse_number(cell)
        if number is None:
            return _not_a_number(str(cell), column)
        value = number.value
        if number.doubtful and column.name not in ("lat", "lon", "exponent", "detour"):
            if self.decimal is None:
                self.log.questions.add("decimal")
                return (
                    f'"{cell}" could be {value:g} or {value * 1000:.0f}, and nothing else settles '
                    'it. Say which mark is the decimal one (--decimal "," or ".").'
                )
            value = number.settled(self.decimal)
            if number.doubtful != self.decimal:
                self.log.note(f'{self.sheet.name}: "{number.doubtful}" separates thousands.')
        if column.low <= value <= column.high:
            return value
        swapped = column.name == "lat" and abs(value) <= 180
        return f"{value_problem(column, value)}{' Are lat and lon swapped?' if swapped else ''}"


def _not_a_number(text: str, column: Column) -> float | str:
    is_limit = column.blank in ("unlimited", "no end", "no limit")
    if text in DASHES and column.blank == "unlimited":
        return f'"{text}" could mean none or unlimited. Enter 0, or leave the cell empty.'
    if text in DASHES or (is_limit and text.casefold() in _NO_LIMIT):
        return np.nan
    if text == NO_STORED_VALUE:
        return f"this is {text}. Open the workbook in a spreadsheet program and save it."
    return f'"{text}" is not a number. Enter a plain number, without its unit.'


def locate_table(name: str, sheet: Sheet, mapping: Mapping[str, str], log: Log) -> Table:
    """Takes as the heading the early row that names the most columns, or else the fullest."""
    filled = sheet.filled_rows
    chosen = {heading.strip().casefold(): column for heading, column in mapping.items()}

    def meaning(heading: str) -> tuple[str, int] | None:
        if column := chosen.get(heading.casefold()):
            return None if column == IGNORE else (column, -1)
        return column_for(name, heading)

    def merit(row: int) -> tuple[int, bool]:
        texts = list(sheet.texts(row).values())
        known = {found[0] for text in texts[:60] if (found := meaning(text))}
        return len(known), len(texts) > 1

    heading_row = int(max(filled[:HEADING_SEARCH_ROWS], key=merit))
    table = Table(
        name, sheet, log, heading_row, sheet.texts(heading_row), {}, filled[filled > heading_row]
    )
    ranks: dict[str, int] = {}
    for position, heading in table.headings.items():
        if found := meaning(heading):
            column, rank = found
            # "Weight" beside "Quantity" is a real choice, unless one is the format's own name.
            if column in ranks and (
                ranks[column] == rank or (column == "volume" and min(ranks[column], rank) > 0)
            ):
                table.repeated.append(column)
            if rank < ranks.get(column, 99):
                table.columns[column], ranks[column] = position, rank
    table.repeated = [c for c in table.repeated if ranks[c] >= 0 or [*chosen.values()].count(c) > 1]
    # Printed reports repeat their heading on every page.
    same = (sheet.codes[table.rows, :60] == sheet.codes[heading_row, :60]).all(1)
    table.rows = table.rows[~same]
    return table
