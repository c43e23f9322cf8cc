"""Scenarios in the clean format: a folder of CSV files, a zip of them, or a workbook."""

import csv
import io
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack
from pathlib import Path

import numpy as np
import xlsxwriter

from postscen.files.containers.sheet import as_text
from postscen.files.reader import BASE_PREFIX, CHANGE_HEADINGS
from postscen.files.recognition.headings import column_for
from postscen.files.writing.atomic import replacing, write_file
from postscen.model.columns import SETTINGS, TABLES
from postscen.model.errors import refusal
from postscen.model.scenario import FORMAT_VERSION, Scenario
from postscen.model.variant import Variant

Rows = Iterable[Sequence[object]]

_MOST_SHEET_ROWS = 1_048_576
_MOST_CELL_CHARACTERS = 30_000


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
    tables = _tables(variant)
    with ExitStack() as stack:  # no file is replaced until all are written
        for name, rows in tables.items():
            stack.enter_context(replacing(path / f"{name}.csv")).write_bytes(_as_csv(rows))
    for name in (*TABLES, "changes", *(BASE_PREFIX + table for table in TABLES)):
        if name not in tables:  # or an earlier scenario's table would be read as this one's
            (path / f"{name}.csv").unlink(missing_ok=True)


def as_zip(variant: Variant) -> bytes:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, rows in _tables(variant).items():
            archive.writestr(zipfile.ZipInfo(f"{name}.csv"), _as_csv(rows), zipfile.ZIP_DEFLATED, 3)
    return content.getvalue()


def as_workbook(variant: Variant, explained: bool = False) -> bytes:
    """`explained` makes a template: every column is there, with its meaning as a comment."""
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"constant_memory": True}) as book:
        bold = book.add_format({"bold": True, "bottom": 1})
        as_typed = book.add_format({"num_format": "@"})
        for name, rows in _tables(variant, explained).items():
            sheet = book.add_worksheet(name)
            sheet.freeze_panes(1, 0)
            columns = {column.name: column for column in TABLES.get(name, ())}
            for number, row in enumerate(rows):
                if number == _MOST_SHEET_ROWS:
                    raise refusal(name, "there are more rows than a sheet holds. Save as .zip.")
                for position, cell in enumerate(row):
                    if number == 0 and (column := columns.get(str(cell))):
                        style = None if column.kind == "number" else as_typed
                        sheet.set_column(position, position, 19, style)
                        if explained:
                            blank = f" Empty means {column.blank}." if column.blank else ""
                            sheet.write_comment(0, position, column.meaning + blank)
                    if isinstance(cell, str):
                        sheet.write_string(number, position, cell, None if number else bold)
                    elif isinstance(cell, int | float):
                        sheet.write_number(number, position, _Exact(cell))
    return content.getvalue()


def _as_csv(rows: Rows) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows(
        [as_text(float(cell)) if isinstance(cell, float) else cell for cell in row] for row in rows
    )
    return text.getvalue().encode()


def _tables(variant: Variant, every_column: bool = False) -> dict[str, Rows]:
    """The changed tables come first and alone make the scenario, for readers of format 1."""
    scenario = variant.scenario
    tables = {
        name: _rows(scenario, name, every_column)
        for name in TABLES
        if every_column or name not in ("lanes", "current") or getattr(scenario, name)
    }
    if variant.changes:
        tables["changes"] = _change_rows(variant)
        for name in variant.base.differing_tables(scenario):
            tables[BASE_PREFIX + name] = _rows(variant.base, name, False)
    return tables


def _change_rows(variant: Variant) -> Iterator[Sequence[object]]:
    yield CHANGE_HEADINGS
    for number, step in enumerate(variant.steps, 1):
        # Escaped spaces survive the trimming of cells wherever the text is split.
        text = step.change.model_dump_json().replace(" ", "\\u0020")
        for start in range(0, len(text), _MOST_CELL_CHARACTERS):
            part = text[start : start + _MOST_CELL_CHARACTERS]
            yield number, None if start else step.description, part


def _rows(scenario: Scenario, table: str, every_column: bool) -> Rows:
    if table == "flows":
        return _flow_rows(scenario, as_list=every_column)
    if table == "settings":
        values = {"format_version": FORMAT_VERSION} | vars(scenario.settings)
        pairs = [(column.name, values[column.name]) for column in SETTINGS]
        return [("key", "value"), *(p for p in pairs if every_column or p[1] not in (None, ""))]
    columns = TABLES[table]
    if table == "tariffs":
        records = [[t.name, *vars(band).values()] for t in scenario.tariffs for band in t.bands]
    else:
        records = [[getattr(r, c.attribute) for c in columns] for r in getattr(scenario, table)]
    # Readers of format 1 take a heading x to mean that places are planar.
    kept = [
        position
        for position, column in enumerate(columns)
        if column.name not in ("lat", "lon", "x", "y")
        or (column.name in ("x", "y")) == scenario.planar
        or (not scenario.planar and any(record[position] is not None for record in records))
    ]
    return [
        [columns[position].name for position in kept],
        *([_cell(record[position]) for position in kept] for record in records),
    ]


def _cell(value: object) -> object:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return None if value == "" else value


def _flow_rows(scenario: Scenario, as_list: bool) -> Iterator[Sequence[object]]:
    ids, flows = [office.id for office in scenario.offices], scenario.flows
    mistakable = len(ids) < 40 and any(column_for("flows", office) for office in ids)
    if as_list or mistakable or "volume" in ids or 0 < np.count_nonzero(flows) < flows.size / 30:
        yield "origin", "destination", "volume"
        for origin, destination in np.argwhere(flows).tolist() or [[0, 0]]:
            yield ids[origin], ids[destination], float(flows[origin, destination])
    else:
        yield "origin", *ids
        for office, row in zip(ids, flows):
            yield office, *row.tolist()
