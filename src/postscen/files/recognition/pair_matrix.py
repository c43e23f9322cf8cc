"""Flows or distances as a matrix, with places along the top and the side."""

import re

import numpy as np

from postscen.files.log import Question
from postscen.files.recognition.as_seen import visible_matrix_columns
from postscen.files.recognition.headings import column_for
from postscen.files.recognition.ids import Matcher
from postscen.files.recognition.locating import HEADING_SEARCH_ROWS
from postscen.files.recognition.numbers import parse_number
from postscen.files.recognition.pair_places import UNKNOWN, Pairs, is_total_label, resolve_places
from postscen.files.recognition.table import Table
from postscen.model import words
from postscen.model.schema.columns import Column


class Matrix:
    """`top` is the first row that names places, or None if there is no such row."""

    def __init__(self, table: Table, places: Matcher) -> None:
        self.table, self.places, self.sheet = table, places, table.sheet
        self.filled = filled = self.sheet.filled_rows
        # A title may sit further left than the table, so rows of one cell do not count.
        wide = filled[np.count_nonzero(self.sheet.codes[filled], axis=1) > 1]
        self.left = int(self.sheet.codes[wide[:1000]].any(0).argmax()) if wide.size else 0
        self.corner = self.left
        origin = table.columns.get("origin", 0)
        if any(places.candidates(text) for c, text in table.headings.items() if c < origin):
            self.corner = origin  # it stands among the destinations
        early = filled[:HEADING_SEARCH_ROWS] if wide.size else ()
        self.top = next((int(row) for row in early if self._names_places(row)), None)

    def read(self, value: Column) -> Pairs:
        table, sheet, places = self.table, self.sheet, self.places
        self._take_headings()
        labels = [self.corner]
        if self._has_second_label_column():
            labels.append(self.corner + 1)
        sums = [any(is_total_label(sheet.text(r, c), places) for c in labels) for r in table.rows]
        summed = [at for at, text in table.headings.items() if places.candidates(text)]
        table.drop_totals(np.array(sums, bool), [summed] if value.name == "volume" else [])
        table.check_shape()
        label = max(labels, key=lambda c: sum(sheet.text(r, c) in places.exact for r in table.rows))
        positions = self._value_columns(labels)
        starts = resolve_places(table, places, [(int(row), label) for row in table.rows], "origin")
        ends = resolve_places(table, places, [(table.heading_row, c) for c in positions], None)
        if twice := self._repeated(ends):
            table.fault(f"{twice} heads more than one column. Keep one each.", table.heading_row)
        if value.name == "volume":
            starts = self._without_repeated_rows(starts)
            self._warn_if_cut_off(starts, ends)
        values = table.numbers(value, table.rows, positions)
        if (starts < 0).any() or (ends < 0).any():
            values = values[np.ix_(starts >= 0, ends >= 0)]
        rows, columns = starts[starts >= 0, None], ends[None, ends >= 0]
        if value.name == "volume":
            self._note_empty_lines(rows.ravel(), columns.ravel(), np.isnan(values))
        if self._rows_are_destinations(rows, columns, values):
            table.log.note(f"{sheet.name}: rows were read as destinations, and columns as origins.")
            return Pairs(columns, rows, values)
        return Pairs(rows, columns, values)

    def _top_labels(self, row: int) -> list[str]:
        texts = self.sheet.texts(row)
        return [text for c, text in texts.items() if c >= self.left and c != self.corner]

    def _names_places(self, row: int) -> bool:
        labels = [text for text in self._top_labels(row) if not is_total_label(text, self.places)]
        found = sum(bool(self.places.candidates(text)) for text in labels)
        return found > 0 and found >= len(labels) / 2

    def _starts_with_place(self, row: int) -> bool:
        return bool(self.places.candidates(self.sheet.text(row, self.corner)))

    def _take_headings(self) -> None:
        """Of two rows of places along the top, the one with ids is used."""
        assert self.top is not None
        table, sheet, filled = self.table, self.sheet, self.filled
        heading_rows, below = [self.top], filled[filled > self.top]
        if below.size and not self._starts_with_place(below[0]):
            labels, corner = self._top_labels(below[0]), sheet.text(below[0], self.corner)
            in_words = not any(map(parse_number, labels))
            is_corner = not corner or any(column_for(t, corner) for t in ("offices", "flows"))
            if labels and (in_words or (is_corner and self._names_places(below[0]))):
                heading_rows.append(int(below[0]))
        table.heading_row = max(
            heading_rows, key=lambda r: sum(t in self.places.exact for t in self._top_labels(r))
        )
        table.headings = sheet.texts(table.heading_row)
        for row in heading_rows:  # "Total" may stand in only one of two heading rows
            texts = sheet.texts(row)
            table.headings |= {c: t for c, t in texts.items() if is_total_label(t, self.places)}
        table.rows, table.is_matrix = filled[filled > heading_rows[-1]], True
        table.columns = {"origin": self.corner}
        table.leftovers.report_rows_above(self.top)

    def _has_second_label_column(self) -> bool:
        """Whether ids and names stand side by side, as the first two columns."""
        table, second, candidates = self.table, self.corner + 1, self.places.candidates
        if self.corner != self.left or candidates(table.headings.get(second, "")):
            return False
        pairs = [
            [self.sheet.text(row, c) for c in (self.corner, second)] for row in table.rows[:200]
        ]
        agreeing = sum(bool(candidates(a) & candidates(b)) for a, b in pairs)
        named = column_for("offices", table.headings.get(second, ""))
        return bool(named) or agreeing > len(pairs) / 2 or self._holds_only_words(second)

    def _value_columns(self, labels: list[int]) -> list[int]:
        table, positions, unused = self.table, [], []
        for position in range(self.left, self.sheet.codes.shape[1]):
            heading = table.headings.get(position, "")
            if position in labels:
                continue
            if is_total_label(heading, self.places):
                table.log.note(f'{self.sheet.name}: the column "{heading}" was left out.')
            elif (
                heading and not self.places.candidates(heading) and self._holds_only_words(position)
            ):
                unused.append(position)
            elif heading or self.sheet.codes[table.rows, position].any():
                positions.append(position)
        table.report_unused_columns(unused)
        return visible_matrix_columns(table, positions)

    def _holds_only_words(self, position: int) -> bool:
        cells = [
            self.sheet.values[code] for code in set(self.sheet.codes[self.table.rows, position])
        ]
        return any(cells) and not any(map(parse_number, cells))

    def _repeated(self, indexes: np.ndarray) -> str:
        twice = np.flatnonzero(np.bincount(indexes[indexes >= 0]) > 1).tolist()
        found = [self.places.places[index] for index in twice]
        return words.listing([p.id if p.id == p.label else f"{p.label} ({p.id})" for p in found])

    def _without_repeated_rows(self, starts: np.ndarray) -> np.ndarray:
        table = self.table
        if not (twice := self._repeated(starts)):
            return starts
        kept = np.zeros(len(starts), bool)
        kept[np.unique(starts, return_index=True)[1]] = True
        options = {"add": "Add them up", "first": "Use the first", "last": "Use the last"}
        question = Question("flows.repeated-rows", "How are its rows to be used?", options)
        answer = table.decide(question, f"{twice} has more than one row.", table.rows[~kept][0])
        if answer not in ("first", "last"):
            return starts
        if answer == "last":
            kept[:] = False
            kept[len(starts) - 1 - np.unique(starts[::-1], return_index=True)[1]] = True
        rows = words.rows(table.rows[~kept] + 1)
        table.log.note(f"{self.sheet.name}: the repeats in row {rows} were left out.")
        table.rows = table.rows[kept]
        return starts[kept]

    def _warn_if_cut_off(self, starts: np.ndarray, ends: np.ndarray) -> None:
        rows, columns = set(starts), set(ends)
        for line, fewer, more in (("row", rows, columns), ("column", columns, rows)):
            if fewer < more and UNKNOWN not in more:
                names = words.listing([self.places.places[n].label for n in sorted(more - fewer)])
                self.table.log.warn(f"flows: there is no {line} for {names}. Is it cut off?")

    def _note_empty_lines(self, rows: np.ndarray, columns: np.ndarray, empty: np.ndarray) -> None:
        for line, places in (("row", rows[empty.all(1)]), ("column", columns[empty.all(0)])):
            if names := words.listing([self.places.places[n].label for n in places]):
                self.table.log.note(f"flows: the {line} for {names} is empty, and read as no mail.")

    def _rows_are_destinations(
        self, rows: np.ndarray, columns: np.ndarray, values: np.ndarray
    ) -> bool:
        """A corner's To may head the column below it, or the row beside it."""
        table = self.table
        corner = table.headings.get(self.corner, "")
        if corner.casefold() == "destination":
            return True
        ends = self._ends_named(corner)
        above = [
            t for r in self.filled[self.filled < table.heading_row] for t in self._top_labels(r)
        ]
        if ends[:1] != ["destination"] and (
            ends or self._ends_named(" ".join(above)) != ["origin"]
        ):
            return False
        if np.array_equal(rows.ravel(), columns.ravel()) and np.array_equal(
            values, values.T, equal_nan=True
        ):
            return False
        options = {"origins": "Origins", "destinations": "Destinations"}
        question = Question(
            f"{table.name}.rows", f"Are the rows of {table.name} origins or destinations?", options
        )
        message = f'"{corner or above[0]}" leaves it open which way the matrix reads.'
        return table.decide(question, message, table.heading_row) == "destinations"

    def _ends_named(self, text: str) -> list[str]:
        meanings = (column_for("flows", word) for word in re.split(r"[\W_]+", text))
        return [meaning[0] for meaning in meanings if meaning and meaning[0] != "volume"]
