"""The sheets of an xls workbook. Unlike calamine, xlrd tells error cells from empty ones."""

import io
from collections.abc import Iterator
from typing import Any

import xlrd

from postscen.files.containers.appearance import DAY_ZERO, MAC_DAY_ZERO, Appearance, Block


def read_xls(content: bytes) -> Iterator[tuple[str, list[list[object]], Appearance]]:
    # Several export libraries let two streams share a sector, which Excel accepts.
    options = {"logfile": io.StringIO(), "ragged_rows": True, "ignore_workbook_corruption": True}
    book = xlrd.open_workbook(file_contents=content, formatting_info=True, **options)
    for sheet in book:
        found = Appearance(
            is_hidden=bool(sheet.visibility),
            day_zero=MAC_DAY_ZERO if book.datemode else DAY_ZERO,
            hidden_rows={row for row, about in sheet.rowinfo_map.items() if about.hidden},
            hidden_columns={column for column, about in sheet.colinfo_map.items() if about.hidden},
            merged=[Block(a, c, b - 1, d - 1) for a, b, c, d in sheet.merged_cells],
        )
        rows = [_row(book, sheet, row, found) for row in range(sheet.nrows)]
        yield sheet.name, rows, found


def _row(book: Any, sheet: Any, row: int, found: Appearance) -> list[object]:
    cells = sheet.row_values(row)
    for column, kind in enumerate(sheet.row_types(row)):
        if kind == xlrd.XL_CELL_ERROR:
            found.broken[row, column] = xlrd.error_text_from_code.get(cells[column], "#ERROR")
        elif kind == xlrd.XL_CELL_BOOLEAN:
            cells[column] = bool(cells[column])
        elif kind == xlrd.XL_CELL_DATE:
            cells[column] = xlrd.xldate_as_datetime(cells[column], book.datemode)
    return list(cells)
