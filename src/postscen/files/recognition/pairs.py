"""Tables of a number per pair of places, flows and distances: is each a list or a matrix?"""

import numpy as np

from postscen.files.containers.sheet import column_letters
from postscen.files.log import Question
from postscen.files.recognition.ids import Matcher
from postscen.files.recognition.leftovers import holds_numbers
from postscen.files.recognition.numbers import parse_number
from postscen.files.recognition.pair_list import read_list
from postscen.files.recognition.pair_matrix import Matrix
from postscen.files.recognition.pair_places import Pairs
from postscen.files.recognition.table import Table
from postscen.model.schema.columns import Column

_ROWS_SAMPLED = 200
_LAYOUTS = {
    "list": "A list: a row for each pair",
    "matrix": "A matrix, with places along the top and side",
    "bare-matrix": "A matrix without labels, in the order of the offices",
}


def read_pairs(table: Table, places: Matcher, value: Column) -> Pairs | None:
    """None only after a fault."""
    layout = layout_of(table, places)
    if layout != "list":
        return read_matrix(table, places, value, layout) if layout else None
    if table.require("origin", "destination", value.name):
        return read_list(table, places, value)
    return None


def read_matrix(table: Table, places: Matcher, value: Column, layout: str) -> Pairs:
    if layout == "bare-matrix":
        return _read_bare_matrix(table, value)
    return Matrix(table, places).read(value)


def layout_of(table: Table, places: Matcher) -> str | None:
    """None only after a fault."""
    matrix = Matrix(table, places)
    sheet, top = table.sheet, matrix.top
    if set(table.headings.values()) - {"product"} == {"origin", "destination", "volume"}:
        return "list"  # the clean format, whatever the offices are called
    if _is_square_of_numbers(table, places):
        layouts = ["bare-matrix", "matrix"] if top == matrix.filled[0] else ["bare-matrix"]
        return _ask(table, "the numbers have no labels along the top and side.", layouts)
    if top is None:
        return "list"
    ends = [table.columns.get(end) for end in ("origin", "destination")]
    if None not in ends and top > table.heading_row:
        return "list"
    listed = _place_columns(table, places, matrix.filled[matrix.filled > top])
    if (
        None not in ends
        and ends[1] in listed
        and not places.candidates(table.heading("destination"))
    ):
        return _ask(
            table, "the headings name both ends of a pair, and also places.", ["list", "matrix"]
        )
    # A matrix has a place at the start of every row but its top one.
    is_heading = not places.candidates(sheet.text(top, matrix.corner))
    if is_heading and (matrix.corner in listed or len(listed) < 2):
        return "matrix"
    width = len(sheet.texts(top))
    has_headings = top > table.heading_row and len(table.headings) >= min(width, 3)
    if has_headings and (len(listed) > 1 or table.columns):
        return "list"
    if len(listed) < 2:
        return "matrix"
    layout = _ask(table, "there are no headings.", ["list", "matrix"])
    if layout == "list":
        _take_as_bare_list(table, top, listed)
    return layout


def _ask(table: Table, doubt: str, layouts: list[str]) -> str | None:
    options = {layout: _LAYOUTS[layout] for layout in layouts}
    text = f"How is the table of {table.name} laid out?"
    if layouts == ["bare-matrix"]:
        text = "Add the ids, or say that rows are origins and both follow the order of the offices."
    return table.decide(Question(f"{table.name}.layout", text, options), doubt, table.heading_row)


def _place_columns(table: Table, places: Matcher, rows: np.ndarray) -> list[int]:
    """The first few columns in which nearly every cell names a place."""
    rows, found = rows[:_ROWS_SAMPLED], []
    if not rows.size:
        return []
    for position in range(min(table.sheet.codes.shape[1], 60)):
        named = sum(bool(places.candidates(table.sheet.text(row, position))) for row in rows)
        if named >= 0.7 * len(rows):
            found.append(position)
    return found


def _is_square_of_numbers(table: Table, places: Matcher) -> bool:
    sheet, rows = table.sheet, table.sheet.filled_rows
    if len(rows) != len(places.places) or len(texts := sheet.texts(rows[0])) != len(rows):
        return False
    return all(parse_number(text) or text == "-" for text in texts.values())


def _take_as_bare_list(table: Table, top: int, listed: list[int]) -> None:
    """Columns go by their letters. Unless chosen, the ends are the first two of places."""
    sheet, value = table.sheet, "volume" if table.name == "flows" else "km"
    table.heading_row, table.rows = top, sheet.filled_rows[sheet.filled_rows >= top]
    filled = np.flatnonzero(sheet.codes[table.rows].any(0)).tolist()
    table.headings = {c: column_letters(c) for c in filled}
    table.columns, table.repeated = dict(zip(("origin", "destination"), listed)), {}
    others = [
        c for c in table.unused_positions() if holds_numbers(sheet, sheet.codes[table.rows, c])
    ]
    if len(others) == 1:
        table.columns[value] = others[0]
    for position, letter in table.headings.items():
        if (column := table.mapping.get(letter.casefold())) in ("origin", "destination", value):
            table.columns[column] = position


def _read_bare_matrix(table: Table, value: Column) -> Pairs:
    sheet, table.is_matrix = table.sheet, True
    table.rows, table.columns = sheet.filled_rows, {}
    positions = list(sheet.texts(table.rows[0]))
    table.headings = {position: f"column {column_letters(position)}" for position in positions}
    table.heading_row = int(table.rows[0])
    table.check_shape()
    order = np.arange(len(positions))
    return Pairs(order[:, None], order[None], table.numbers(value, table.rows, positions))
