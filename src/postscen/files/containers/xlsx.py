"""How the sheets of an xlsx workbook look, from their XML."""

import io
import re
import zipfile
from typing import Any

from lxml import etree

from postscen.files.containers.appearance import (
    DAY_ZERO,
    MAC_DAY_ZERO,
    NO_STORED_VALUE,
    Appearance,
    Block,
)
from postscen.files.containers.sheet import MOST_CELLS, MOST_COLUMNS, too_large
from postscen.files.containers.xlsx_parts import SAFE_XML, WORKBOOK, links_of, parsed

_ADDRESS = re.compile(r"\$?([A-Z]+)\$?([0-9]+)")
_TRUE = ("1", "true")

# These only rule things out, so that a large sheet of plain values need not be parsed twice.
# Each text stands under a byte of it that plain numbers lack, which is far quicker to look for.
_MAY_NOT_BE_PLAIN = {
    b"h": [b"hidden"],
    b"m": [b"mergeCell"],
    b"e": [b'"e"', b"'e'"],
    b"f": [opening + b"f" + bytes([end]) for opening in (b"<", b":") for end in b"> /\t\r\n"],
    b"&": [b"&#"],
    b"!": [b"<!"],
    b"\0": [b"\0"],
}
_BLOCK, _OVERLAP = 16_384, 16
_FIRST_CELL = re.compile(rb"<(?:\w+:)?c r=\"")
_FROM_COLUMN_27 = re.compile(rb"r\s*=\s*[\"'][A-Z]{2}")
_FROM_ROW_10000_OR_COLUMN_3900 = re.compile(
    rb"r\s*=\s*[\"'](?:[A-Z]{0,3}[0-9]{5}|(?:E[T-Z]|[F-Z][A-Z])[A-Z])"
)


def appearances(name: str, archive: zipfile.ZipFile) -> dict[str, Appearance]:
    """By the sheet's name. Refuses a sheet whose extent is too large for calamine to allocate."""
    book, links = parsed(archive, WORKBOOK), links_of(archive, WORKBOOK)
    properties = book.find("{*}workbookPr")
    is_from_1904 = properties is not None and properties.get("date1904") in _TRUE
    calculation = book.find("{*}calcPr")
    # A program that cannot calculate stores 0, and asks for a calculation on opening.
    uncalculated = calculation is not None and calculation.get("fullCalcOnLoad") in _TRUE
    found = {}
    for sheet in book.iterfind(".//{*}sheet"):
        link = next(value for key, value in sheet.items() if key.endswith("}id"))
        title, xml = sheet.get("name", ""), archive.read(links[link][1])
        found[title] = Appearance(day_zero=MAC_DAY_ZERO if is_from_1904 else DAY_ZERO)
        if not _is_plain(xml):
            _inspect(f"{name}, {title}", xml, found[title], uncalculated)
    return found


def _is_plain(xml: bytes) -> bool:
    """True only if the sheet certainly has nothing to report, and an extent within the limits."""
    for start in range(0, len(xml), _BLOCK):
        block = xml[start : start + _BLOCK + _OVERLAP]
        for byte, texts in _MAY_NOT_BE_PLAIN.items():
            if byte in block and any(text in block for text in texts):
                return False
    if not _FIRST_CELL.search(xml):
        return False
    return not _FROM_COLUMN_27.search(xml) or not _FROM_ROW_10000_OR_COLUMN_3900.search(xml)


def _inspect(name: str, xml: bytes, found: Appearance, uncalculated: bool) -> None:
    row, widest, tallest = -1, 0, 0
    tags = "{*}row", "{*}col", "{*}mergeCell"
    for _, element in etree.iterparse(io.BytesIO(xml), tag=tags, **SAFE_XML):
        kind, is_hidden = etree.QName(element).localname, element.get("hidden") in _TRUE
        if kind == "mergeCell":
            first, _, last = element.get("ref").partition(":")
            found.merged.append(Block(*_position(first), *_position(last or first)))
        elif kind == "col" and is_hidden:
            last = min(int(element.get("max")), MOST_COLUMNS)
            found.hidden_columns.update(range(int(element.get("min")) - 1, last))
        elif kind == "row":
            row = int(element.get("r", row + 2)) - 1
            if is_hidden:
                found.hidden_rows.add(row)
            _inspect_cells(element, row, found, uncalculated)
            if (last := _last_filled(element)) is not None:
                cell_row, column = _place(last, row)
                widest, tallest = max(widest, column + 1), max(tallest, cell_row + 1)
            if widest > MOST_COLUMNS or widest * tallest > MOST_CELLS:
                raise too_large(name)
            element.clear()


def _inspect_cells(element: Any, row: int, found: Appearance, uncalculated: bool) -> None:
    for cell in element.xpath("*[@t='e']"):
        found.broken[_place(cell, row)] = _stored(cell) or "#ERROR"
    for formula in element.iter("{*}f"):
        cell = formula.getparent()
        kind, stored = cell.get("t", "n"), _stored(cell)
        is_empty_text = kind == "str" and cell.find("{*}v") is not None
        if kind == "e" or cell.find("{*}is") is not None:
            continue
        if not stored and not is_empty_text:
            found.broken[_place(cell, row)] = NO_STORED_VALUE
        elif uncalculated and stored in ("0", "0.0"):
            found.placeholders.add(_place(cell, row))


def _stored(cell: Any) -> str:
    return str(cell.findtext("{*}v") or "").strip()


def _last_filled(row: Any) -> Any:
    return next((cell for cell in row.iterchildren("{*}c", reversed=True) if len(cell)), None)


def _place(cell: Any, row: int) -> tuple[int, int]:
    """A cell without an address follows the one before it."""
    if address := cell.get("r"):
        return _position(address)
    steps = 0
    for steps, earlier in enumerate(cell.itersiblings("{*}c", preceding=True), 1):
        if address := earlier.get("r"):
            return row, _position(address)[1] + steps
    return row, steps


def _position(address: str) -> tuple[int, int]:
    if not (match := _ADDRESS.fullmatch(address.upper())):
        raise ValueError(address)
    column = 0
    for letter in match[1]:
        column = 26 * column + ord(letter) - ord("A") + 1
    return int(match[2]) - 1, column - 1
