"""How the sheets of an OpenDocument workbook look, from its XML."""

import zipfile
from datetime import date
from xml.etree import ElementTree

from postscen.files.containers.appearance import DAY_ZERO, NO_STORED_VALUE, Appearance, Block
from postscen.files.containers.sheet import MOST_CELLS, MOST_COLUMNS, too_large

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"


def appearances(name: str, archive: zipfile.ZipFile) -> dict[str, Appearance]:
    """By the sheet's name. Refuses a sheet whose extent is too large for calamine to allocate."""
    found: dict[str, Appearance] = {}
    title, row, column, widest, day_zero = "", 0, 0, 0, DAY_ZERO
    for event, element in ElementTree.iterparse(archive.open("content.xml"), ("start", "end")):
        if element.tag == f"{_TABLE}null-date":
            day_zero = date.fromisoformat(element.get(f"{_TABLE}date-value", str(DAY_ZERO))[:10])
        elif event == "start" and element.tag == f"{_TABLE}table":
            title, row, column, widest = element.get(f"{_TABLE}name", ""), 0, 0, 0
            found[title] = Appearance(day_zero=day_zero)
        elif event == "end" and element.tag == f"{_TABLE}table-column":
            first, column = column, column + _count(element, "columns-repeated")
            if _is_hidden(element):
                found[title].hidden_columns.update(range(first, min(column, MOST_COLUMNS)))
        elif event == "end" and element.tag == f"{_TABLE}table-row":
            first, row = row, row + _count(element, "rows-repeated")
            if width := _inspect_cells(element, first, found[title]):
                widest = max(widest, width)
                if widest * row > MOST_CELLS:
                    raise too_large(f"{name}, {title}")
                if _is_hidden(element):
                    found[title].hidden_rows.update(range(first, row))
            element.clear()
    return found


def _inspect_cells(element: ElementTree.Element, row: int, found: Appearance) -> int:
    """The row's width up to its last filled cell."""
    column = width = 0
    for cell in element:
        kinds = [value for key, value in cell.items() if key.endswith("}value-type")]
        is_bare_formula = cell.get(f"{_TABLE}formula") and not kinds and not len(cell)
        if "error" in kinds or is_bare_formula:
            found.broken[row, column] = "".join(cell.itertext()).strip() or NO_STORED_VALUE
        rows, columns = _count(cell, "rows-spanned"), _count(cell, "columns-spanned")
        if rows * columns > 1:
            found.merged.append(Block(row, column, row + rows - 1, column + columns - 1))
        column += _count(cell, "columns-repeated")
        if kinds:
            width = column
    return width


def _count(element: ElementTree.Element, what: str) -> int:
    return int(element.get(f"{_TABLE}number-{what}", 1))


def _is_hidden(element: ElementTree.Element) -> bool:
    return element.get(f"{_TABLE}visibility") in ("collapse", "filter")
