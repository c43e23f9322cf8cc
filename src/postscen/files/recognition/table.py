"""A table inside a sheet, with its cells as typed values."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from postscen.files.containers.appearance import NO_STORED_VALUE
from postscen.files.containers.sheet import Cell, as_text
from postscen.files.log import MOST_PER_KIND
from postscen.files.recognition import as_seen
from postscen.files.recognition.block import Block
from postscen.files.recognition.card_headings import all_columns
from postscen.files.recognition.headings import is_total, word_for
from postscen.files.recognition.leftovers import Leftovers
from postscen.files.recognition.numbers import (
    DASHES,
    NO_LIMIT,
    NOT_AVAILABLE,
    parse_number,
    upper_end,
    without_noise,
)
from postscen.files.recognition.shares import SHARES, per_cent_in
from postscen.files.recognition.totals import check_totals
from postscen.model import words
from postscen.model.schema.columns import Column
from postscen.model.schema.validation import value_problem

_NEVER_THOUSANDS = ("lat", "lon", "exponent", "detour", *SHARES)


class Table(Block):
    def check_shape(self) -> None:
        """Reports rows whose cells may have slipped, and whatever is left out."""
        sheet, width = self.sheet, self.sheet.widths[self.heading_row]
        if sheet.delimiter and self.rows.size:
            longer = self.rows[sheet.codes[self.rows, width:].any(1)]
            for row in longer[:MOST_PER_KIND]:
                message = f"the row has {sheet.widths[row]} cells for {width} headings."
                self.fault(f'{message} Quote any value that holds "{sheet.delimiter}".', row)
            # Hand-typed rows often stop early, but among full rows a short last one was cut off.
            short = self.rows[sheet.widths[self.rows] <= max(self.headings)]
            cut_off = len(self.rows) > 2 and list(short) == [self.rows[-1]]
            must_be_full = cut_off or self.name in ("flows", "history")
            suspect = short[:MOST_PER_KIND] if must_be_full else ()
            for row in suspect:
                if len(sheet.texts(row)) > 1 or not is_total(next(iter(sheet.texts(row).values()))):
                    message = f"the row stops after {sheet.widths[row]} of {width} cells."
                    self.fault(f"{message} The file may be cut off; complete the row.", row)
        if self.footnotes:
            rows = words.rows(sorted(row + 1 for row in self.footnotes))
            self.log.note(f"{sheet.name}: row {rows}, under the table, was left out.")
        if self.is_matrix:
            return
        for column, rivals in self.repeated.items():
            names = words.listing([f'"{heading}"' for heading in rivals])
            self._ask_for_column(
                column, rivals, f"more than one heading could be {column}: {names}. Keep one"
            )
        asked = {heading for rivals in self.repeated.values() for heading in rivals}
        unused = [at for at in self.unused_positions() if self.headings.get(at) not in asked]
        self.report_unused_columns(unused)
        self.leftovers.report_rows_above(self.heading_row)
        as_seen.check_used_columns(self, number_columns(self.name))

    @property
    def leftovers(self) -> Leftovers:
        return Leftovers(self.name, self.sheet, self.rows, self.log)

    def report_unused_columns(self, positions: list[int]) -> None:
        headings = {at: self.heading_at(at) for at in positions}
        self.leftovers.report_columns(headings, self.columns.keys(), self.mapping)

    def drop_totals(self, is_total_row: np.ndarray, summed: Sequence[list[int]] = ()) -> None:
        """Each of `summed` is a block of columns whose totals are held against their parts."""
        totals = self.rows[is_total_row]
        self.leave_out(is_total_row, "the totals")
        for positions in summed if totals.size else ():
            check_totals(self, totals, positions)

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
        codes = as_seen.numbers_as_seen(self, column.name, rows, positions)
        parsed, problems = np.full(len(self.sheet.values), np.nan), {}
        for code in self.sheet.distinct(codes).tolist():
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
        if column.name in self.row_factors:
            return without_noise(parsed[codes] * self.row_factors[column.name][rows, None])
        return parsed[codes]

    def _number(self, cell: Cell, column: Column) -> float | str:
        """The value, or what is wrong with the cell."""
        if column.name in SHARES and (share := per_cent_in(cell)) is not None:
            return value_problem(column, share) or share
        number = parse_number(cell)
        if number is None:
            return self._not_a_number(str(cell), column)
        value = number.value
        if number.doubtful and column.name not in _NEVER_THOUSANDS:
            if self.decimal is None:
                self.log.open_choices.add("decimal")
                return (
                    f'"{cell}" could be {value:g} or {value * 1000:.0f}, and nothing else settles '
                    'it. Say which mark is the decimal one (--decimal "," or ".").'
                )
            value = number.settled(self.decimal)
            if number.doubtful != self.decimal:
                self.log.note(f'{self.sheet.name}: "{number.doubtful}" separates thousands.')
        if column.name in self.factors:
            value = float(f"{value * self.factors[column.name]:.15g}")  # 0.3 t is 300 kg, exactly
        if column.low <= value <= column.high:
            return value
        swapped = column.name == "lat" and abs(value) <= 180
        return f"{value_problem(column, value)}{' Are lat and lon swapped?' if swapped else ''}"

    def _not_a_number(self, text: str, column: Column) -> float | str:
        """NaN where the word plainly stands for an empty cell."""
        word = text.casefold()
        if column.name == "up_to" and (upper := upper_end(text)) is not None:
            self.log.note(f"{self.sheet.name}: each range was read as its upper end.")
            return self._number(upper, column) if upper else np.nan
        if text == NO_STORED_VALUE or text.startswith("#"):
            return as_seen.broken_cell_message(text)
        if word in NO_LIMIT:
            if column.blank in ("unlimited", "no end", "no limit", "one trip"):
                return np.nan
            if column.name == "km":
                return f'"{text}" is not a distance. To bar a lane, set allowed to no in lanes.'
        if (text in DASHES or word in NOT_AVAILABLE) and column.blank == "unlimited":
            return f'"{text}" could mean none or unlimited. Enter 0, or leave the cell empty.'
        if word in NOT_AVAILABLE and column.blank == "0":
            return f'"{text}" is not a number. Enter the price, or 0 if there is no such charge.'
        if word in NOT_AVAILABLE and column.name == "volume":
            self.log.warn(
                f'{self.sheet.name}: "{text}" was read as no mail. Enter any that is known.'
            )
        if text in DASHES or word in NOT_AVAILABLE:
            if column.required and column.name != "volume":
                return f'"{text}" is not a number. Enter one, or delete the row.'
            return np.nan
        return f'"{text}" is not a number. Enter a plain number, without its unit.'


def number_columns(table: str) -> set[str]:
    declared = all_columns("hubs" if table == "offices" else table)
    return {column.name for column in declared if column.kind == "number"} | {"capacity", "km"}
