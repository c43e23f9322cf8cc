"""Scenarios in the clean format: a folder of CSV files, a zip of them, or a workbook."""

import codecs
import csv
import io
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from pathlib import Path

import xlsxwriter

from postscen.files.containers.sheet import as_text
from postscen.files.exported_variant import BASE_PREFIX
from postscen.files.writing.atomic import check_not_held, replacing, write_file
from postscen.files.writing.tables import Rows, tables_of
from postscen.model.errors import refusal
from postscen.model.progress import OnProgress, unheard
from postscen.model.schema.columns import TABLES
from postscen.model.variants.variant import Variant

MOST_SHEET_ROWS = 1_048_576
MOST_CELL_CHARACTERS = 32_767


class _Exact(float):
    """XlsxWriter formats numbers with 16 digits, one short of what a float needs."""

    def __format__(self, spec: str) -> str:
        return repr(float(self))


def write_variant(variant: Variant, path: Path) -> None:
    """The ending picks the container; anything but .zip and .xlsx is a folder."""
    ending = path.suffix.lower()
    if ending in (".zip", ".xlsx"):
        write_file(path, as_zip(variant) if ending == ".zip" else as_workbook(variant))
        return
    if ending in (".csv", ".xls", ".ods", ".json", ".mps", ".txt") or path.is_file():
        raise refusal(path.name, "a scenario cannot be saved so. Use a folder, .zip or .xlsx.")
    tables = tables_of(variant)
    known = (*TABLES, "changes", *(BASE_PREFIX + table for table in TABLES))
    for name in known:
        check_not_held(path / f"{name}.csv")
    with ExitStack() as stack:  # no file is replaced until all are written
        for name, rows in tables.items():
            stack.enter_context(replacing(path / f"{name}.csv")).write_bytes(_as_csv(rows))
    for name in known:
        if name not in tables:  # or an earlier scenario's table would be read as this one's
            (path / f"{name}.csv").unlink(missing_ok=True)


def as_zip(variant: Variant, on_progress: OnProgress = unheard, for_excel: bool = False) -> bytes:
    """Excel reads a CSV file as UTF-8 only after a byte-order mark, which scripts do not expect."""
    content, mark = io.BytesIO(), codecs.BOM_UTF8 if for_excel else b""
    with zipfile.ZipFile(content, "w") as archive:
        for name, rows in _counted(variant, False, on_progress):
            member = zipfile.ZipInfo(f"{name}.csv")
            archive.writestr(member, mark + _as_csv(rows), zipfile.ZIP_DEFLATED, 3)
    return content.getvalue()


def as_workbook(
    variant: Variant, on_progress: OnProgress = unheard, explained: bool = False
) -> bytes:
    """`explained` makes a template: every column is there, with its meaning as a comment."""
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"constant_memory": True}) as book:
        bold = book.add_format({"bold": True, "bottom": 1})
        as_typed = book.add_format({"num_format": "@"})
        for name, rows in _counted(variant, explained, on_progress):
            sheet = book.add_worksheet(name)
            sheet.freeze_panes(1, 0)
            columns = {column.name: column for column in TABLES.get(name, ())}
            for number, row in enumerate(rows):
                if number == MOST_SHEET_ROWS:
                    raise refusal(name, "there are more rows than a sheet holds. Save as .zip.")
                for position, cell in enumerate(row):
                    if number == 0 and (column := columns.get(str(cell))):
                        style = None if column.kind == "number" else as_typed
                        sheet.set_column(position, position, 19, style)
                        if explained:
                            blank = f" Empty means {column.blank}." if column.blank else ""
                            sheet.write_comment(0, position, column.meaning + blank)
                    if isinstance(cell, str):
                        if len(cell) > MOST_CELL_CHARACTERS:
                            message = f"row {number + 1} has more text than a cell holds."
                            raise refusal(name, f"{message} Save as .zip.")
                        sheet.write_string(number, position, cell, None if number else bold)
                    elif isinstance(cell, int | float):
                        sheet.write_number(number, position, _Exact(cell))
    return content.getvalue()


def _counted(
    variant: Variant, every_column: bool, on_progress: OnProgress
) -> Iterator[tuple[str, Rows]]:
    """The tables, which tell of their progress as they are read. Only flows and days take long."""
    scenario, written = variant.scenario, 0
    cells = scenario.flows.size * (1 + 4 * len(scenario.history.days) if scenario.history else 1)

    def counted(name: str, rows: Rows) -> Iterator[Sequence[object]]:
        nonlocal written
        for number, row in enumerate(rows):
            written += len(row)
            if number % 50 == 0:
                on_progress(min(0.9, written / (cells + 1)), f"Table {name}, row {number + 1:,}")
            yield row

    for name, rows in tables_of(variant, every_column).items():
        yield name, counted(name, rows)
    on_progress(0.9, "Saving")


def _as_csv(rows: Rows) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows(
        [as_text(float(cell)) if isinstance(cell, float) else cell for cell in row] for row in rows
    )
    return text.getvalue().encode()
