"""A page as a worksheet that prints on A4. Its tables share one set of columns."""

import textwrap
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import pandas as pd

from postscen.model.scenario import Settings
from postscen.reports.columns import Shown, shown_columns
from postscen.reports.hand_over.page import Block, Page
from postscen.reports.hand_over.runs import TRIPS

_LINE, _PADDING = 13.0, 2.0  # points
_NARROWEST, _WIDEST, _NARROWEST_PAGE = 10, 36, 160  # characters
_PAGE_SHAPE = 3.5  # the points of height that a landscape page has for each character of width
_SHORTEST_START = 120  # points of a long table at the foot of a page
_MOST_LINES = 25  # in a row, as Excel allows it 409 points
_A4 = 9
_LETTERS_A_DIGIT = 1.15  # widths are in digits, which are wider than most letters
FONT = {"font_name": "Arial", "font_size": 10}  # the widths and heights above are for this
_BLUE = "#0072B2"
_STYLES: dict[str, dict[str, object]] = {
    "title": {"bold": True, "font_size": 18},
    "heading": {"bold": True, "font_size": 13, "font_color": _BLUE, "valign": "bottom"},
    "text": {},
    "note": {"font_color": "#595959"},
    "column": {"bold": True, "font_color": "white", "bg_color": _BLUE, "indent": 1},
    "cell": {"bottom": 1, "bottom_color": "#D9D9D9", "indent": 1},
}
_HEIGHTS = {"title": 28.0, "heading": 28.0}


class Cell(NamedTuple):
    value: object
    style: str
    pattern: str = "@"
    link: str = ""  # a sheet's name


Row = list[Cell]  # a last cell of text runs to the edge of the page


class Layout:
    def __init__(self, book: Any, settings: Settings, sheet_names: Sequence[str]) -> None:
        self.book, self.settings, self.sheet_names = book, settings, sheet_names
        self._formats: dict[tuple[str, str, bool], Any] = {}

    def add(self, position: int, page: Page) -> None:
        sheet = self.book.add_worksheet(self.sheet_names[position])
        parts = [[[Cell(page.title, "title")], [Cell(page.lead, "text")]]]
        parts += [self._rows(block) for block in page.blocks]
        widths = _widths([row for part in parts for row in part], page.is_list)
        for column, width in enumerate(widths):
            sheet.set_column(column, column, width)
        number, used, breaks = 0, 0.0, []
        page_height = _PAGE_SHAPE * sum(widths)
        for part in parts:
            rows = [line for row in part for line in _fitted(row, widths, page.is_list)]
            height = sum(height for _, height in rows)
            is_long = height > page_height  # so that it is split wherever it starts
            if used + (_SHORTEST_START if is_long else height) > page_height:
                breaks.append(number)
                used = _HEIGHTS["title"]
            used = (used + height) % page_height
            for row, height in rows:
                sheet.set_row(number, height)
                self._write(sheet, number, row, len(widths), page.is_list)
                number += 1
        _set_up_printing(sheet, page, breaks)
        if page.is_list:
            sheet.autofilter(2, 0, number - 1, len(widths) - 1)

    def _rows(self, block: Block) -> list[Row]:
        texts = (block.title, "heading"), (block.note, "note")
        rows = [[Cell(text, style)] for text, style in texts if text]
        rows += [[Cell(f"•  {line}", "text")] for line in block.lines]
        return rows if block.table is None else rows + self._table_rows(block.table, block.links)

    def _table_rows(self, table: pd.DataFrame, links: Sequence[int]) -> list[Row]:
        columns = shown_columns(table, self.settings)
        patterns = [_pattern(replace(c, decimals=1) if c.heading == TRIPS else c) for c in columns]
        rows = [[Cell(c.heading, "column", pattern) for c, pattern in zip(columns, patterns)]]
        for values in table.astype(object).to_numpy().tolist():
            rows.append([Cell(value, "cell", pattern) for value, pattern in zip(values, patterns)])
        for row, position in zip(rows[1:], links):
            row[0] = row[0]._replace(link=self.sheet_names[position])
        return rows

    def _write(self, sheet: Any, number: int, row: Row, columns: int, is_list: bool) -> None:
        for column, cell in enumerate(row):
            style, value = self._format(cell), cell.value
            if _runs_to_edge(row, column, is_list) and column < columns - 1:
                sheet.merge_range(number, column, number, columns - 1, "", style)
            if cell.link:
                address = "internal:'{}'!A1".format(cell.link.replace("'", "''"))
                sheet.write_url(number, column, address, style)
            if isinstance(value, str) and value:
                # XlsxWriter takes text in <r> and </r> for its own markup.
                sheet.write_string(number, column, value + " " * value.endswith("</r>"), style)
            elif isinstance(value, int | float) and abs(value) < float("inf"):
                sheet.write_number(number, column, value, style)
            else:
                sheet.write_blank(number, column, None, style)

    def _format(self, cell: Cell) -> Any:
        key = cell.style, cell.pattern, bool(cell.link)
        if key not in self._formats:
            is_text = cell.pattern == "@"
            looks = {"valign": "top", "text_wrap": True} | _STYLES[cell.style]
            looks |= {"align": "left" if is_text else "right"}
            looks |= {} if is_text else {"num_format": cell.pattern}
            looks |= {"font_color": _BLUE, "underline": 1} if cell.link else {}
            self._formats[key] = self.book.add_format(looks)
        return self._formats[key]


def _pattern(column: Shown) -> str:
    return f"#,##0.{'0' * column.decimals}".rstrip(".") if column.numeric else "@"


def _runs_to_edge(row: Row, column: int, is_list: bool) -> bool:
    """Merged cells would keep a list from being sorted."""
    is_last_text = column == len(row) - 1 and row[column].pattern == "@"
    return is_last_text and not (is_list and len(row) > 1)


def _widths(rows: list[Row], is_list: bool) -> list[float]:
    widths = [float(_NARROWEST)] * max(map(len, rows))
    for row in rows:
        for column, (value, style, *_) in enumerate(row):
            if _runs_to_edge(row, column, is_list):
                continue
            text = value if isinstance(value, str) else f"{value:,.1f}"
            needed = len(text) / _LETTERS_A_DIGIT
            if style == "column":  # it may take two lines
                needed = max(needed / 2 + 1, *map(len, text.split()))
            widths[column] = max(widths[column], min(needed + 3, _WIDEST))
    spare = 0 if is_list else max(_NARROWEST_PAGE - sum(widths), 0)
    widths[-1] += spare / 2
    return [width + spare / 2 / len(widths) for width in widths]


def _fitted(row: Row, widths: list[float], is_list: bool) -> list[tuple[Row, float]]:
    """With its height, which Excel does not find for merged cells. A last cell that is too long
    for one row goes on in further ones."""
    lines = [[""]] * len(row)
    for column, cell in enumerate(row):
        room = sum(widths[column:]) if _runs_to_edge(row, column, is_list) else widths[column]
        room *= _LETTERS_A_DIGIT * 10 / int(str(_STYLES[cell.style].get("font_size", 10)))
        if isinstance(cell.value, str) and len(cell.value) > room - 2:
            lines[column] = textwrap.wrap(cell.value, int(room - 2)) or [""]
    if len(lines[-1]) <= _MOST_LINES:
        count = min(max(map(len, lines)), _MOST_LINES)
        if row[0].style in _HEIGHTS:
            return [(row, min(_HEIGHTS[row[0].style] * count, _LINE * _MOST_LINES))]
        return [(row, _LINE * count + _PADDING)]
    fitted, first = [], row[:-1]
    for start in range(0, len(lines[-1]), _MOST_LINES):
        part = lines[-1][start : start + _MOST_LINES]
        last = row[-1]._replace(value=" ".join(part))
        fitted.append(([*first, last], _LINE * len(part) + _PADDING))
        first = [cell._replace(value="") for cell in first]
    return fitted


def _set_up_printing(sheet: Any, page: Page, breaks: list[int]) -> None:
    sheet.hide_gridlines(2)
    sheet.set_paper(_A4)
    sheet.set_margins(0.5, 0.5, 0.5, 0.7)
    sheet.fit_to_pages(1, 0)
    sheet.set_footer("&L&A&RPage &P of &N")
    last_repeated = 2 if page.is_list else 0
    sheet.repeat_rows(0, last_repeated)
    sheet.freeze_panes(last_repeated + 1, 0)
    if not page.is_list:
        sheet.set_landscape()
        sheet.set_h_pagebreaks(breaks)
    if page.colour:
        sheet.set_tab_color(page.colour)
