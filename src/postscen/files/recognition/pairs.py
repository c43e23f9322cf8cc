"""Tables of a number per pair of places, flows and distances, as a list or as a matrix."""

from dataclasses import dataclass, replace

import numpy as np

from postscen.files.containers.sheet import as_text, column_letters
from postscen.files.log import MOST_PER_KIND
from postscen.files.recognition.headings import column_for, is_total
from postscen.files.recognition.ids import Matcher
from postscen.files.recognition.numbers import parse_number
from postscen.files.recognition.table import HEADING_SEARCH_ROWS, Table
from postscen.model import words
from postscen.model.columns import Column

UNKNOWN = -1


@dataclass(frozen=True)
class Pairs:
    """Arrays that broadcast together. A value is NaN where its cell is blank."""

    starts: np.ndarray
    ends: np.ndarray
    values: np.ndarray


def is_list(table: Table) -> bool:
    """Whether the headings name both ends, or an end and the value, rather than places."""
    return len(table.columns) > 1 and len(table.headings) < 40


def read_pairs(table: Table, places: Matcher, value: Column) -> Pairs | None:
    if len(table.columns) == 3 and len(table.headings) < 40:
        return _read_list(table, places, value)
    _put_origins_first(table, places)
    if _locate_matrix(table, places):
        return _read_matrix(table, places, value)
    table.require("origin", "destination", value.name)
    return None


def _read_list(table: Table, places: Matcher, value: Column) -> Pairs:
    ends = [table.sheet.codes[table.rows, table.columns[end]] for end in ("origin", "destination")]
    present = np.union1d(*ends)
    is_sum = np.zeros(len(table.sheet.values), bool)
    is_sum[present] = [_is_total(as_text(table.sheet.values[code]), places) for code in present]
    table.drop_totals(is_sum[ends[0]] | is_sum[ends[1]])
    table.check_shape()
    indexes = []
    for end in ("origin", "destination"):
        codes = table.sheet.codes[table.rows, table.columns[end]]
        distinct, first, inverse = np.unique(codes, return_index=True, return_inverse=True)
        cells = [(int(table.rows[at]), table.columns[end]) for at in first]
        indexes.append(_resolve(table, places, cells, end)[inverse] if distinct.size else codes)
    values = table.numbers(value, table.rows, [table.columns[value.name]])[:, 0]
    if value.name == "volume" and not table.log.faults and np.isnan(values).any():
        rows = words.listing([str(row + 1) for row in table.rows[np.isnan(values)][:1000]])
        table.log.note(f"flows: the empty volume in row {rows} was read as 0.")
    known = (indexes[0] >= 0) & (indexes[1] >= 0)
    return Pairs(indexes[0][known], indexes[1][known], values[known])


def _put_origins_first(table: Table, places: Matcher) -> None:
    """For a matrix whose origin column stands among the destinations."""
    position, codes = table.columns.get("origin", 0), table.sheet.codes
    if any(places.candidates(text) for c, text in table.headings.items() if c < position):
        order = [position, *(column for column in range(codes.shape[1]) if column != position)]
        table.sheet = replace(table.sheet, codes=codes[:, order])


def _locate_matrix(table: Table, places: Matcher) -> bool:
    """Finds the row of places along the top. Of two such rows, the one with ids is used."""
    sheet = table.sheet
    filled = sheet.filled_rows

    def top_labels(row: int) -> list[str]:
        return [text for column, text in sheet.texts(row).items() if column > corner]

    def names_places(row: int) -> bool:
        labels = [text for text in top_labels(row) if not _is_total(text, places)]
        found = sum(bool(places.candidates(text)) for text in labels)
        return found > 0 and found >= len(labels) / 2

    def starts_with_place(row: int) -> bool:
        texts = [sheet.text(row, column) for column in range(corner, sheet.codes.shape[1])[:2]]
        return any(map(places.candidates, texts[: 2 if not sheet.codes[row, corner + 1] else 1]))

    # A title may sit further left than the table, so rows of one cell do not count.
    wide = filled[np.count_nonzero(sheet.codes[filled], axis=1) > 1]
    if not wide.size:
        return False
    corner = int(sheet.codes[wide].any(0).argmax())
    top = next((int(row) for row in filled[:HEADING_SEARCH_ROWS] if names_places(row)), None)
    if top is None:
        return False
    if is_list(table) and len(table.headings) <= 4 and top > table.heading_row:
        return False  # a list with a heading missing, whose first row only looks like places
    heading_rows, below = [top], filled[filled > top]
    if below.size and not starts_with_place(below[0]):
        in_words = not any(map(parse_number, top_labels(below[0])))
        corner_text = sheet.text(below[0], corner)
        is_corner = not corner_text or any(column_for(t, corner_text) for t in ("offices", "flows"))
        if top_labels(below[0]) and (in_words or (is_corner and names_places(below[0]))):
            heading_rows.append(int(below[0]))
    table.heading_row = max(
        heading_rows, key=lambda row: sum(text in places.exact for text in top_labels(row))
    )
    table.headings = sheet.texts(table.heading_row)
    for row in heading_rows:  # "Total" may stand in only one of two heading rows
        table.headings |= {c: t for c, t in sheet.texts(row).items() if _is_total(t, places)}
    table.rows, table.is_matrix = filled[filled > heading_rows[-1]], True
    table.columns = {"origin": corner}
    return True


def _read_matrix(table: Table, places: Matcher, value: Column) -> Pairs:
    sheet, corner = table.sheet, table.columns["origin"]
    labels = [corner]
    if _is_second_label_column(table, places, corner):
        labels.append(corner + 1)
    sums = [any(_is_total(sheet.text(row, c), places) for c in labels) for row in table.rows]
    table.drop_totals(np.array(sums, bool))
    table.check_shape()
    label = max(labels, key=lambda c: sum(sheet.text(r, c) in places.exact for r in table.rows))
    positions = []
    for position in range(labels[-1] + 1, sheet.codes.shape[1]):
        heading = table.headings.get(position, "")
        if _is_total(heading, places) or (
            heading and not places.candidates(heading) and _holds_only_words(table, position)
        ):
            table.log.note(f'{sheet.name}: the column "{heading}" was left out.')
        elif heading or sheet.codes[table.rows, position].any():
            positions.append(position)
    starts = _resolve(table, places, [(int(row), label) for row in table.rows], "origin")
    ends = _resolve(table, places, [(table.heading_row, position) for position in positions], None)
    if len(set(ends[ends >= 0])) < np.count_nonzero(ends >= 0):
        twice = np.flatnonzero(np.bincount(ends[ends >= 0]) > 1).tolist()
        names = words.listing([places.places[index].label for index in twice])
        table.fault(f"{names} heads more than one column. Keep one each.", table.heading_row)
    values = table.numbers(value, table.rows, positions)
    if (starts < 0).any() or (ends < 0).any():
        values = values[np.ix_(starts >= 0, ends >= 0)]
    rows, columns = starts[starts >= 0, None], ends[None, ends >= 0]
    for line, fewer, more in (("row", set(starts), set(ends)), ("column", set(ends), set(starts))):
        if value.name == "volume" and fewer < more and UNKNOWN not in more:
            names = words.listing([places.places[index].label for index in sorted(more - fewer)])
            table.log.warnings.append(f"flows: there is no {line} for {names}. Is it cut off?")
    meaning = column_for(table.name, table.headings.get(corner, ""))
    if meaning and meaning[0] == "destination":
        table.log.note(f"{sheet.name}: rows were read as destinations, and columns as origins.")
        return Pairs(columns, rows, values)
    return Pairs(rows, columns, values)


def _is_second_label_column(table: Table, places: Matcher, corner: int) -> bool:
    """Whether ids and names stand side by side, as the first two columns."""
    if places.candidates(table.headings.get(corner + 1, "")):
        return False
    pairs = [[table.sheet.text(row, corner + step) for step in (0, 1)] for row in table.rows[:200]]
    agreeing = sum(bool(places.candidates(a) & places.candidates(b)) for a, b in pairs)
    named = column_for("offices", table.headings.get(corner + 1, ""))
    return bool(named) or agreeing > len(pairs) / 2 or _holds_only_words(table, corner + 1)


def _holds_only_words(table: Table, position: int) -> bool:
    cells = [table.sheet.values[code] for code in set(table.sheet.codes[table.rows, position])]
    return any(cells) and not any(map(parse_number, cells))


def _is_total(text: str, places: Matcher) -> bool:
    return is_total(text) and not places.candidates(text)


def _resolve(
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
