"""A ledger's lines with their amounts, from the column or the months that the user means."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

from postscen.files.containers.appearance import NO_STORED_VALUE
from postscen.files.containers.sheet import Sheet
from postscen.files.ledger import LEDGER
from postscen.files.ledger.layout import Layout, amount_in
from postscen.files.ledger.spans import Span, of_months, span_in, without_span
from postscen.files.ledger.wording import is_called_total, proposal
from postscen.files.log import Question
from postscen.files.recognition.as_seen import broken_cell_message, numbers_as_seen
from postscen.files.recognition.block import Block
from postscen.files.recognition.numbers import DASHES
from postscen.model import words

_NOT_SPENT = re.compile(
    r"budget|\bplan\b|forecast|target|\bsoll\b|prior|previous|last year"
    r"|\b[pl]y\b|\bfc(st)?\b|outlook|estimate|prognose|vorjahr|план|бюджет",
    re.IGNORECASE,
)
_MARKS = {".": "A point: 1,234 is over a thousand", ",": "A comma: 1,234 is a little over one"}


@dataclass(frozen=True)
class Column:
    """In a list with a row for each line and month, a column is the rows of one month."""

    title: str
    position: int
    key: str = ""


@dataclass(frozen=True)
class Selection:
    """One column, or several months that are added up."""

    title: str
    columns: tuple[Column, ...]
    span: Span


@dataclass(frozen=True)
class Figure:
    value: float
    column: Column
    unit_text: str  # what its own cell and row say of its unit


@dataclass(frozen=True)
class Row:
    number: int  # in the sheet, from 1
    name: str
    group: str  # the heading or category that it stands under
    figures: tuple[Figure, ...]
    is_called_total: bool


def choose_amounts(layout: Layout, table: Block) -> Selection | None:
    columns = list(_filled_columns(layout, table))
    if not columns:
        table.fault("every amount is empty or 0. Enter what was spent.")
        return None
    sums = list(_months_together(columns))
    options = {
        s.title: s for s in (*sums, *(Selection(c.title, (c,), span_in(c.title)) for c in columns))
    }
    usual = _usual(list(options.values()), layout)
    if len(options) == 1 and usual:
        return usual
    text = "Which amounts are the actuals?"
    titles = {title: title for title in options}
    question = Question(f"{LEDGER}.amounts", text, titles, default=usual.title if usual else None)
    names = words.listing([f'"{column.title}"' for column in columns])
    taken = f', and "{usual.title}" was taken' if usual else ""
    answer = table.decide(question, f"there are amounts for {names}{taken}.")
    return options[answer] if answer else None


def read_rows(layout: Layout, table: Block, chosen: Selection, decimal: str | None) -> list[Row]:
    sheet, rows, heading, above = layout.sheet, [], "", dict[int, str]()
    positions = sorted({column.position for column in chosen.columns})
    numbers_as_seen(table, "cost", table.rows, positions)  # asks about doubtful formulas
    decimal = decimal or _decimal_mark(layout, table, positions)
    _check_widths(layout, table)
    for row in table.rows.tolist():
        name, own = sheet.text(row, layout.names), [sheet.text(row, at) for at in layout.groups]
        if not sheet.codes[row, layout.amounts].any():
            heading = _heading_or_blank(name or " ".join(own).strip(), row, layout, table)
            continue
        is_sum = any(map(is_called_total, filter(None, (name, *own))))
        above |= {at: text for at, text in zip(layout.groups, own) if text and not is_sum}
        unit = " ".join(sheet.text(row, at) for at in layout.units)
        if not (columns := [c for c in chosen.columns if c.key == layout.key(row)]):
            continue
        figures = tuple(
            Figure(_value(table, row, c, decimal), c, f"{_beside_number(sheet, row, c)} {unit}")
            for c in columns
        )
        name = name or " ".join(own).strip() or f"Row {row + 1}"
        group = " ".join(filter(None, (heading, *above.values())))
        rows.append(Row(row + 1, name, group, figures, is_sum))
        heading = "" if is_sum else heading
    return rows


def _beside_number(sheet: Sheet, row: int, column: Column) -> str:
    """Such as the $ of $1,200."""
    return re.sub(r"[\d.,'()\s+−-]|(?<=\d)[eE]", "", sheet.text(row, column.position))


def _heading_or_blank(name: str, row: int, layout: Layout, table: Block) -> str:
    """A row without amounts heads those under it, unless it is a line that lacks its amount."""
    later = table.rows[table.rows > row]
    below = proposal(layout.sheet.text(later[0], layout.names)) if later.size else "nothing"
    if (own := proposal(name)) and below not in (own, None):
        table.log.warn(f'{layout.sheet.name}: "{name}" in row {row + 1} has no amount.')
        return ""
    return name


def _check_widths(layout: Layout, table: Block) -> None:
    """An unquoted 1,234 falls into two cells."""
    sheet = layout.sheet
    if sheet.delimiter and layout.heading_row >= 0:
        width = sheet.widths[layout.heading_row]
        for row in table.rows[sheet.codes[table.rows, width:].any(1)][:5]:
            message = f"the row has {sheet.widths[row]} cells for {width} headings."
            table.fault(f'{message} Quote any value that holds "{sheet.delimiter}".', row)


def _value(table: Block, row: int, column: Column, decimal: str) -> float:
    sheet = table.sheet
    cell, text = sheet.values[sheet.codes[row, column.position]], sheet.text(row, column.position)
    if not text or text in DASHES:
        return 0.0
    if (number := amount_in(cell)) and abs(number.value) < 1e18:
        return number.settled(decimal)
    is_broken = text == NO_STORED_VALUE or text.startswith("#")
    plain = f'"{text}" is not an amount. Enter a plain number, or 0.'
    table.fault(broken_cell_message(text) if is_broken else plain, row, column.title)
    return 0.0


def _decimal_mark(layout: Layout, table: Block, positions: list[int]) -> str:
    sheet = layout.sheet

    def cells(positions: list[int]) -> list[str]:
        codes = sheet.distinct(sheet.codes[table.rows][:, positions])
        return [cell for code in codes if isinstance(cell := sheet.values[code], str)]

    numbers = filter(None, map(amount_in, cells(layout.amounts)))
    marks = {number.decimal for number in numbers} - {""}
    doubtful = [text for text in cells(positions) if (n := amount_in(text)) and n.doubtful]
    if len(marks) == 1 or not doubtful:
        return next(iter(marks), ".")
    question = Question(f"{LEDGER}.decimal", "Which is the ledger's decimal mark?", _MARKS)
    return table.decide(question, f'"{doubtful[0]}" can be read in two ways.') or "."


def _filled_columns(layout: Layout, table: Block) -> Iterator[Column]:
    """Months that have yet to come are empty, and must not count as months."""
    sheet, titles = layout.sheet, list[str]()
    rows_by_key: dict[str, list[int]] = {}
    for row in table.rows.tolist():
        rows_by_key.setdefault(layout.key(row), []).append(row)
    for position in layout.amounts:
        for key, rows in rows_by_key.items():
            numbers = (amount_in(sheet.values[code]) for code in sheet.codes[rows, position])
            if any(number and number.value for number in numbers):
                title = f"{layout.heading(position)} {key}".strip()
                titles.append(title)
                repeat = f" #{titles.count(title)}" if titles.count(title) > 1 else ""
                yield Column(title + repeat, position, key)


def _months_together(columns: list[Column]) -> Iterator[Selection]:
    """The latest year's worth of each run of months or quarters, and each calendar year of it."""
    runs: dict[tuple[str, str], list[tuple[Span, Column]]] = {}
    for column in columns:
        span = span_in(column.title)
        if span.month and span.length in ("month", "3-months"):
            runs.setdefault((span.length, without_span(column.title)), []).append((span, column))
    for run in runs.values():
        step = run[0][0].months
        if all(span.year for span, _ in run):
            run.sort(key=lambda pair: (pair[0].year, pair[0].month))
        years = dict.fromkeys(span.year for span, _ in run)
        by_year = ([pair for pair in run if pair[0].year == year] for year in years)
        for part in (run[-12 // step :], *(by_year if len(run) * step > 12 else ())):
            months = [span.month or 0 for span, _ in part]
            is_unbroken = all((b - a) % 12 == step for a, b in pairwise(months))
            is_distinct = len(set(months)) == len(months) and not part[0][0].is_vague
            if 1 < len(part) <= 12 // step and (is_unbroken or is_distinct):
                title = f"{part[0][1].title} to {part[-1][1].title}, added up"
                span = replace(Span(of_months(len(part) * step)), year=part[-1][0].year)
                yield Selection(title, tuple(column for _, column in part), span)


def _usual(options: list[Selection], layout: Layout) -> Selection | None:
    """Months together, a total over sites, or else the latest year. None if it is still open."""
    hidden = layout.sheet.appearance.hidden_columns
    spent = [s for s in options if not _NOT_SPENT.search(s.title)]
    spent = [s for s in spent if not any(column.position in hidden for column in s.columns)]
    if sums := [s for s in spent if len(s.columns) > 1]:
        is_one_run = len({without_span(s.columns[0].title) for s in sums}) == 1
        return sums[0] if is_one_run else None
    spent = [s for s in spent if is_called_total(s.title)] or spent
    if len(spent) > 1 and all(s.span.year and s.span.length == "year" for s in spent):
        latest = max(s.span.year or 0 for s in spent)
        spent = [s for s in spent if s.span.year == latest]
    return spent[0] if len(spent) == 1 else None
