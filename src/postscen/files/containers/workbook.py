"""Sheets of xlsx, xls and ods workbooks."""

import io
from collections.abc import Iterator
from typing import Any

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum

from postscen.files.containers.inspection import unreadable_cells
from postscen.files.containers.sheet import MOST_CELLS, Sheet, make_sheet, too_large
from postscen.model.errors import ScenarioError, refusal

_ENCRYPTED = "EncryptedPackage".encode("utf-16-le")  # the stream of an xlsx with a password


def read_workbook(name: str, content: bytes, prefix: str = "") -> list[Sheet]:
    try:
        if not content.startswith(b"PK") and _ENCRYPTED in content:
            raise PasswordError
        unreadable: dict[str, dict[int, dict[int, str]]] = {}
        for title, row, column, text in unreadable_cells(name, content):
            unreadable.setdefault(title, {}).setdefault(row, {})[column] = text
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        sheets = []
        for about in book.sheets_metadata:
            if about.typ == SheetTypeEnum.WorkSheet:
                rows = _rows(book.get_sheet_by_name(about.name), unreadable.get(about.name, {}))
                sheets.append(make_sheet(prefix + about.name, about.name, rows))
        return sheets
    except (ScenarioError, MemoryError):
        raise
    except Exception as error:  # three parsers, each with many ways to fail on a damaged file
        if isinstance(error, PasswordError) or "encrypted" in str(error):
            raise refusal(name, "the workbook has a password. Save a copy without one.") from error
        message = "this is not a workbook, or it is damaged or cut off. Save it again as .xlsx."
        raise refusal(name, message) from error


def _rows(sheet: Any, unreadable: dict[int, dict[int, str]]) -> Iterator[list[object]]:
    if sheet.end and (sheet.end[0] + 1) * (sheet.end[1] + 1) > MOST_CELLS:
        raise too_large(sheet.name)
    rows = sheet.to_python(skip_empty_area=False)
    rows += [[] for _ in range(len(rows), max(unreadable, default=0) + 1)]
    for number, row in enumerate(rows):
        for column, text in unreadable.get(number, {}).items():
            row += [""] * (column + 1 - len(row))
            row[column] = text
        yield [("yes" if c else "no") if c.__class__ is bool else c for c in row]
