"""A look inside a workbook before calamine reads it.

Calamine reads error cells and formulas without a value as blanks, which would pass for zeros. It
also allocates a sheet's whole extent, so a stray far cell has to be refused first.
"""

import io
import posixpath
import re
import zipfile
from collections.abc import Iterator
from xml.etree import ElementTree

import xlrd

from postscen.files.containers.sheet import MOST_CELLS, MOST_COLUMNS, too_large
from postscen.model.errors import refusal

NO_STORED_VALUE = "a formula with no stored value"

Mark = tuple[str, int, int, str]  # a sheet, row and column, and what stands there

_CELL = re.compile(rb'<(?:\w+:)?c [^>]*?r="([A-Z]+)(\d+)"')
_ROW = re.compile(rb'<(?:\w+:)?row [^>]*?r="(\d+)"[^>]*(?<!/)>')
_FAR_CELL = re.compile(rb' r="([A-Z]{3})\d+"[^>]*(?<!/)>')
_ERROR = re.compile(rb' t="e"[^>]*>(?:<f[^>]*/>|<f.*?</f>)?<v>([^<]*)<')
_BARE_FORMULA = re.compile(rb"(?:</f>|<f [^>]*/>)(?:<v ?/>|<v></v>)?</c>")


def unreadable_cells(name: str, content: bytes) -> Iterator[Mark]:
    if not content.startswith(b"PK"):
        yield from _in_xls(content)
        return
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        members = archive.namelist()
        if "xl/workbook.bin" in members:
            raise refusal(name, "binary workbooks are not read. Save it as .xlsx.")
        if "xl/workbook.xml" in members:
            yield from _in_xlsx(name, archive)
        elif "content.xml" in members and b"encryption-data" not in archive.read(
            "META-INF/manifest.xml"
        ):
            yield from _in_ods(name, archive)


def _in_xls(content: bytes) -> Iterator[Mark]:
    for sheet in xlrd.open_workbook(file_contents=content, logfile=io.StringIO(), ragged_rows=True):
        for row in range(sheet.nrows):
            for column, kind in enumerate(sheet.row_types(row)):
                if kind == xlrd.XL_CELL_ERROR:
                    text = xlrd.error_text_from_code.get(sheet.cell_value(row, column), "#ERROR")
                    yield sheet.name, row, column, text


def _in_ods(name: str, archive: zipfile.ZipFile) -> Iterator[Mark]:
    table = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
    title, row, widest = "", 0, 0
    for event, element in ElementTree.iterparse(archive.open("content.xml"), ("start", "end")):
        if event == "start" and element.tag == f"{table}table":
            title, row, widest = element.get(f"{table}name", ""), 0, 0
        elif event == "end" and element.tag == f"{table}table-row":
            rows, column = int(element.get(f"{table}number-rows-repeated", 1)), 0
            for cell in element:
                kinds = [value for key, value in cell.items() if key.endswith("}value-type")]
                if "error" in kinds or (
                    cell.get(f"{table}formula") and not kinds and not len(cell)
                ):
                    yield title, row, column, "".join(cell.itertext()) or NO_STORED_VALUE
                column += int(cell.get(f"{table}number-columns-repeated", 1))
                if kinds and ((widest := max(widest, column)) * (row + rows) > MOST_CELLS):
                    raise too_large(f"{name}, {title}")
            row += rows
            element.clear()


def _in_xlsx(name: str, archive: zipfile.ZipFile) -> Iterator[Mark]:
    for title, path in _sheet_paths(archive).items():
        xml = archive.read(path)
        _check_extent(f"{name}, {title}", xml)
        marks = [(m.start(), m[1].decode(errors="replace")) for m in _ERROR.finditer(xml)]
        if b"<f" in xml:
            marks += [(m.start(), NO_STORED_VALUE) for m in _BARE_FORMULA.finditer(xml)]
        for position, text in marks:
            start = xml.rfind(b"<c ", 0, position)
            empty_text = text == NO_STORED_VALUE and b't="str"' in xml[start:position]
            if not empty_text and (cell := _CELL.match(xml, max(start, 0))):
                yield title, int(cell[2]) - 1, _column_number(cell[1]), text


def _sheet_paths(archive: zipfile.ZipFile) -> dict[str, str]:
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
