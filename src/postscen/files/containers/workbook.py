"""Sheets of xlsx, xls and ods workbooks.

Calamine reads error cells and formulas without a value as blanks, which would pass for zeros, and
knows nothing of hidden rows. So each format has a module that finds how its sheets look.
"""

import io
import zipfile
from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import PurePosixPath

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from postscen.files.containers import ods, xlsx
from postscen.files.containers.appearance import Appearance
from postscen.files.containers.sheet import MOST_CELLS, Sheet, make_sheet, too_large
from postscen.files.containers.xls import read_xls
from postscen.files.containers.xlsx_parts import with_usual_names
from postscen.files.log import Log
from postscen.model.errors import ScenarioError, refusal

_ENCRYPTED = "EncryptedPackage".encode("utf-16-le")  # the stream of an xlsx with a password

_Found = Iterable[tuple[str, list[list[object]], Appearance]]


def read_workbook(name: str, content: bytes, log: Log, prefix: str = "") -> list[Sheet]:
    try:
        found = _zipped(name, content) if content.startswith(b"PK") else _old(name, content, log)
        sheets = [
            replace(make_sheet(prefix + title, title, _as_seen(rows, look)), appearance=look)
            for title, rows, look in found
        ]
    except (ScenarioError, MemoryError):
        raise
    except Exception as error:  # several parsers, each with many ways to fail on a damaged file
        if isinstance(error, PasswordError) or "encrypted" in str(error):
            raise refusal(name, "the workbook has a password. Save a copy without one.") from error
        message = "this is not a workbook, or it is damaged or cut off. Save it again as .xlsx."
        raise refusal(name, message) from error
    if sum(sheet.filled_rows.size > 0 for sheet in sheets) == 1:
        return [replace(sheet, file_title=PurePosixPath(name).stem) for sheet in sheets]
    return sheets


def _zipped(name: str, content: bytes) -> _Found:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if "content.xml" in archive.namelist():
            if b"encryption-data" in archive.read("META-INF/manifest.xml"):
                raise PasswordError
            return _by_calamine(content, ods.appearances(name, archive))
        if "xl/workbook.bin" in archive.namelist():
            raise refusal(name, "binary workbooks are not read. Save it as .xlsx.")
    content = with_usual_names(content)
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return _by_calamine(content, xlsx.appearances(name, archive))


def _old(name: str, content: bytes, log: Log) -> _Found:
    if _ENCRYPTED in content:
        raise PasswordError
    try:
        return list(read_xls(content))
    except Exception:  # xlrd is the stricter about records that hold no cells
        found = list(_by_calamine(content, {}))
    log.warn(
        f"{name} is not a regular .xls file. Its error cells were read as empty, and hidden and "
        "merged cells as plain ones. Check the totals, or save it as .xlsx."
    )
    return found


def _by_calamine(content: bytes, looks: dict[str, Appearance]) -> _Found:
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    for about in book.sheets_metadata:
        if about.typ == SheetTypeEnum.WorkSheet:
            sheet = book.get_sheet_by_name(about.name)
            if sheet.end and (sheet.end[0] + 1) * (sheet.end[1] + 1) > MOST_CELLS:
                raise too_large(about.name)
            look = looks.get(about.name, Appearance())
            look.is_hidden = about.visible != SheetVisibleEnum.Visible
            yield about.name, list(map(list, sheet.to_python(skip_empty_area=False))), look


def _as_seen(rows: list[list[object]], look: Appearance) -> Iterator[list[object]]:
    for (number, column), text in look.broken.items():
        rows += [[] for _ in range(len(rows), number + 1)]
        rows[number] += [""] * (column + 1 - len(rows[number]))
        rows[number][column] = text
    for row in rows:
        yield [("yes" if c else "no") if c.__class__ is bool else c for c in row]
