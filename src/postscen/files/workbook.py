"""Sheets of xlsx, xls and ods workbooks."""

import io
import posixpath
import re
import zipfile
from collections.abc import Iterator
from typing import Any
from xml.etree import ElementTree

from python_calamine import CalamineError, CalamineWorkbook, PasswordError, SheetTypeEnum

from postscen.files.sheet import MOST_CELLS, MOST_COLUMNS, Sheet, make_sheet, too_large
from postscen.model.errors import refusal

NO_STORED_VALUE = "a formula with no stored value"

_CELL = re.compile(rb'<(?:\w+:)?c [^>]*?r="([A-Z]+)(\d+)"')
_ROW = re.compile(rb'<(?:\w+:)?row [^>]*?r="(\d+)"[^>]*(?<!/)>')
_FAR_CELL = re.compile(rb' r="([A-Z]{3})\d+"[^>]*(?<!/)>')
_ERROR = re.compile(rb' t="e"[^>]*>(?:<f[^>]*/>|<f.*?</f>)?<v>([^<]*)<')
_BARE_FORMULA = re.compile(rb"(?:</f>|<f [^>]*/>)(?:<v ?/>|<v></v>)?</c>")


def read_workbook(name: str, content: bytes, prefix: str = "") -> list[Sheet]:
    try:
        unreadable = _inspect_xlsx(name, content) if content.startswith(b"PK") else {}
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        sheets = []
        for about in book.sheets_metadata:
            if about.typ == SheetTypeEnum.WorkSheet:
                rows = _rows(book.get_sheet_by_name(about.name), unreadable.get(about.name, {}))
                sheets.append(make_sheet(prefix + about.name, about.name, rows))
        return sheets
    except PasswordError as error:
        raise refusal(name, "the workbook has a password. Save a copy without one.") from error
    except (CalamineError, ElementTree.ParseError, KeyError) as error:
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


def _inspect_xlsx(name: str, content: bytes) -> dict[str, dict[int, dict[int, str]]]:
    """Error cells and formulas without a value, by sheet, row and column.

    Calamine reads both as blanks, which would pass for zeros. It also allocates a sheet's whole
    extent, so a stray far cell is refused here first.
    """
    found: dict[str, dict[int, dict[int, str]]] = {}
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        for title, path in _sheet_paths(archive).items():
            xml = archive.read(path)
            _check_extent(f"{name}, {title}", xml)
            marks = [(m.start(), m[1].decode(errors="replace")) for m in _ERROR.finditer(xml)]
            if b"<f" in xml:
                marks += [(m.start(), NO_STORED_VALUE) for m in _BARE_FORMULA.finditer(xml)]
            for position, text in marks[:10_000]:
                start = xml.rfind(b"<c ", 0, position)
                empty_text = text == NO_STORED_VALUE and b't="str"' in xml[start:position]
                if not empty_text and (cell := _CELL.match(xml, max(start, 0))):
                    row = found.setdefault(title, {}).setdefault(int(cell[2]) - 1, {})
                    row[_column_number(cell[1])] = text
    return found


def _sheet_paths(archive: zipfile.ZipFile) -> dict[str, str]:
    if "xl/workbook.xml" not in archive.namelist():
        return {}
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    paths = {}
    for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
        link = next((value for key, value in sheet.items() if key.endswith("}id")), None)
        paths[sheet.get("name", "")] = posixpath.join("xl", targets[link]).lstrip("/")
    return paths


def _check_extent(name: str, xml: bytes) -> None:
    end = max(xml.rfind(b"<v>"), xml.rfind(b"<is>"), 0)
    last_row = _ROW.match(xml, max(xml.rfind(b"<row ", 0, end), 0))
    rows = int(last_row[1]) if last_row else 0
    # Only a very tall sheet can pass the limit within the 702 two-letter columns.
    pattern = _FAR_CELL if rows * 702 <= MOST_CELLS else re.compile(rb' r="([A-Z]+)\d+"[^>]*"?><')
    letters = {match[1] for match in pattern.finditer(xml) if not match[0].endswith(b"/><")}
    columns = max(map(_column_number, letters), default=0) + 1
    if columns > MOST_COLUMNS or rows * columns > MOST_CELLS:
        raise too_large(name)


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**power for power, letter in enumerate(letters[::-1])) - 1
