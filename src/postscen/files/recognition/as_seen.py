"""Reading a table as its owner sees it: merged and hidden cells, errors, and doubtful formulas."""

from dataclasses import replace

import numpy as np

from postscen.files.containers.appearance import NO_STORED_VALUE
from postscen.files.containers.sheet import BLANK, Sheet, column_letters
from postscen.files.log import MOST_PER_KIND, Question
from postscen.files.recognition.block import Block
from postscen.model import words

RECALCULATE = "Open the workbook in a spreadsheet program, recalculate and save it."

# Shared by several rows, one of these could be their sum. A rate or a position could not.
_SUMMABLE = {"volume", "fixed_cost", "opening_cost", "closing_cost"}
_SUMMABLE |= {"capacity", "outbound_capacity", "inbound_capacity", "transfer_capacity"}
_BOTH_WAYS = ({"outbound_capacity", "inbound_capacity"}, {"outbound_hub", "inbound_hub"})


def headings_in(sheet: Sheet, row: int) -> tuple[dict[int, str], dict[int, str]]:
    """A row's texts with those merged down into it, and the merged group heading above each."""
    texts, groups = sheet.texts(row), dict[int, str]()
    for block in sheet.appearance.merged:
        if block.top < row <= block.bottom + 1 and (text := _anchor_text(sheet, *block[:2])):
            if row <= block.bottom:
                texts[block.left] = text
            elif block.right > block.left:
                groups |= dict.fromkeys(range(block.left, block.right + 1), text)
    return dict(sorted(texts.items())), groups


def spread_merged_cells(table: Block) -> None:
    """Gives every row of a merged cell its value. `numbers_as_seen` asks where that is in doubt."""
    sheet = table.sheet
    blocks = [block for block in sheet.appearance.merged if block.top > table.heading_row]
    if not blocks:
        return
    codes, filled = sheet.codes.copy(), sheet.filled_rows
    names = {position: column for column, position in table.columns.items()}
    for top, left, bottom, right in blocks:
        if _anchor_text(sheet, top, left):
            both_ways = {names.get(left), names.get(right)} in _BOTH_WAYS and right == left + 1
            rows = filled[slice(*np.searchsorted(filled, (top, bottom + 1)))]
            codes[rows, left : (right if both_ways else left) + 1] = codes[top, left]
    if not np.array_equal(codes, sheet.codes):
        table.sheet = replace(sheet, codes=codes)
        table.log.note(f"{sheet.name}: merged cells were read as holding their value throughout.")


def leave_out_hidden_rows(table: Block) -> None:
    sheet = table.sheet
    hidden = table.rows[np.isin(table.rows, list(sheet.appearance.hidden_rows))]
    if hidden.size and not _counts_hidden(table, f"row {words.rows(hidden + 1)}"):
        codes = sheet.codes.copy()
        codes[hidden] = BLANK
        table.sheet, table.rows = replace(sheet, codes=codes), np.setdiff1d(table.rows, hidden)


def visible_matrix_columns(table: Block, positions: list[int]) -> list[int]:
    hidden = [
        position for position in positions if position in table.sheet.appearance.hidden_columns
    ]
    letters = words.listing([column_letters(position) for position in hidden])
    if hidden and not _counts_hidden(table, f"column {letters}"):
        return [position for position in positions if position not in hidden]
    return positions


def check_used_columns(table: Block, numeric: set[str]) -> None:
    """Warns of hidden ones, and refuses errors in text, which would pass for names."""
    look, name = table.sheet.appearance, table.sheet.name
    for column, position in table.columns.items():
        if position in look.hidden_columns and column in numeric:
            table.log.warn(
                f'{name}: the hidden column "{table.heading(column)}" was read as {column}. '
                f"If it is not in use, leave it out (--column {table.name}.HEADING=ignore)."
            )
    texts = {
        position: column for column, position in table.columns.items() if column not in numeric
    }
    rows = set(table.rows.tolist()) if look.broken else set()
    broken = [(at, text) for at, text in look.broken.items() if at[1] in texts and at[0] in rows]
    for (row, position), text in broken[:MOST_PER_KIND]:
        table.fault(broken_cell_message(text), row, texts[position])
    _ask_about_placeholders(table, table.rows, list(texts))


def numbers_as_seen(
    table: Block, column: str, rows: np.ndarray, positions: list[int]
) -> np.ndarray:
    """The codes of a block of number cells."""
    sheet = table.sheet
    _ask_about_placeholders(table, rows, positions)
    codes = sheet.codes[np.ix_(rows, np.array(positions, int))]
    names = {position: name for name, position in table.columns.items()}
    for top, left, bottom, right in sheet.appearance.merged:
        covered = [at for at, position in enumerate(positions) if left <= position <= right]
        if top <= table.heading_row or not covered or not _anchor_text(sheet, top, left):
            continue
        inside = np.arange(*np.searchsorted(rows, (top, bottom + 1)))
        is_shared = len(inside) > 1 and column in _SUMMABLE
        others = [names.get(position) for position in range(left + 1, right + 1)]
        is_spread = len(covered) > 1 or (any(others) and left in names)
        if {names.get(left), *others} in _BOTH_WAYS:
            is_spread = False
        if inside.size and (is_shared or is_spread):
            each = _holds_for_each(table, top, left)
            codes[inside[:, None], covered] = sheet.codes[top, left] if each else BLANK
            if top in rows and left in positions:
                codes[inside[0], covered[0]] = sheet.codes[top, left]
    return codes


def broken_cell_message(text: str) -> str:
    if text == NO_STORED_VALUE:
        return f"this is {text}. {RECALCULATE}"
    return (
        f'"{text}" is not a number or a name, but an error. Correct the formula, or type a value.'
    )


def _anchor_text(sheet: Sheet, row: int, column: int) -> str:
    inside = row < sheet.codes.shape[0] and column < sheet.codes.shape[1]
    return sheet.text(row, column) if inside else ""


def _counts_hidden(table: Block, which: str) -> bool:
    options = {"count": "Count them", "leave-out": "Leave them out"}
    question = Question(
        f"{table.name}.hidden", f"Do the hidden cells of {table.name} count?", options
    )
    answer = table.decide(question, f"there are hidden cells in {which}.")
    if answer == "leave-out":
        table.log.note(f"{table.sheet.name}: what is hidden in {which} was left out.")
    return answer != "leave-out"


def _holds_for_each(table: Block, row: int, column: int) -> bool:
    options = {"each": "Each of its cells has that value", "first": "Only its first cell has it"}
    question = Question(
        f"{table.name}.merged", f"What does a merged number in {table.name} mean?", options
    )
    message = f"{table.sheet.text(row, column)} stands in merged cells."
    return table.decide(question, message, row, table.headings.get(column)) != "first"


def _ask_about_placeholders(table: Block, rows: np.ndarray, positions: list[int]) -> None:
    doubtful = table.sheet.appearance.placeholders
    if not doubtful:
        return
    used_rows, used_columns = set(rows.tolist()), set(positions)
    if cells := sorted(at for at in doubtful if at[0] in used_rows and at[1] in used_columns):
        options = {"keep": "Yes, they are 0"}
        question = Question("formula-zeros", "Or do these formulas really give 0?", options)
        message = (
            f"a formula's stored 0 may be a placeholder, in {words.count(len(cells), 'cell')} "
            f"from here: the workbook was saved without being calculated. {RECALCULATE}"
        )
        table.decide(question, message, cells[0][0], table.headings.get(cells[0][1]))
