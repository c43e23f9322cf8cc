"""Deciding which sheet holds which table."""

from collections.abc import Sequence

import numpy as np

from postscen.files.choices import IGNORE, Choices
from postscen.files.containers.sheet import Sheet
from postscen.files.log import Log
from postscen.files.recognition.headings import COLUMN_NAMES, table_named
from postscen.files.recognition.numbers import decimal_marks
from postscen.files.recognition.table import Table, locate_table
from postscen.model import words
from postscen.model.columns import TABLES
from postscen.model.errors import Fault

ROLES_OF_SHEETS = tuple(COLUMN_NAMES)

# Columns that give a table away when its sheet's name does not; the first match counts.
_TELLTALES = (
    ("lanes", {"leg", "from", "to"}),
    ("flows", {"origin", "destination", "volume"}),
    ("distances", {"origin", "destination", "km"}),
    ("current", {"office", "outbound_hub"}),
    ("tariffs", {"tariff", "up_to"}),
    ("settings", {"key", "value"}),
    ("hubs", {"capacity"}),
    ("hubs", {"outbound_capacity"}),
    ("offices", {"lat", "lon"}),
    ("offices", {"x", "y"}),
)


def find_tables(sheets: Sequence[Sheet], choices: Choices, log: Log) -> dict[str, Table]:
    chosen = {name.strip().casefold(): role for name, role in choices.tables.items()}
    claims: dict[str, list[tuple[int, Sheet]]] = {}
    for sheet in sheets:
        role = chosen.get(sheet.name.casefold()) or chosen.get(sheet.title.strip().casefold())
        if role and sheet.filled_rows.size:
            claims.setdefault(role, []).append((0, sheet))
        elif claim := _claim(sheet):
            claims.setdefault(claim[0], []).append((claim[1], sheet))
    claims.pop(IGNORE, None)
    tables = {}
    for role, claimants in claims.items():
        strongest = [sheet for rank, sheet in claimants if rank == min(r for r, _ in claimants)]
        if len(strongest) > 1:
            names = words.listing([f'"{sheet.name}"' for sheet in strongest])
            message = f"{names} could each be this table. Say which (--sheet NAME={role})."
            log.ask("tables", Fault(role, message))
            log.rivals[role] = [sheet.name for sheet in strongest]
        else:
            tables[role] = locate_table(role, strongest[0], choices.columns.get(role, {}), log)
    used = [table.sheet for table in tables.values()]
    for sheet in sheets:
        if sheet not in used:
            log.note(f"{sheet.name} was left out{'' if sheet.codes.any() else ': it is empty'}.")
        elif sheet.encoding_guessed:
            log.note(f"{sheet.name} was read as {sheet.encoding}. Check the names (--encoding).")
    _settle_decimals(list(tables.values()), choices.decimal)
    return tables


def _claim(sheet: Sheet) -> tuple[str, int] | None:
    """The table that the sheet seems to hold, and the weakness of the evidence."""
    if not sheet.filled_rows.size:
        return None
    named = table_named(sheet.title)
    if named and named[1]:
        return named[0], 1 if sheet.title.strip().lower() == named[0] else 2
    for role, columns in _TELLTALES:
        if columns <= locate_table(role, sheet, {}, Log()).columns.keys():
            if named and {role, named[0]} == {"offices", "hubs"}:
                role = named[0]
            return role, 3 if named and named[0] == role else 4
    if named:
        return named[0], 3 if named[0] in ("flows", "distances") else 5
    bare_matrix = locate_table("flows", sheet, {}, Log()).columns.keys() == {"origin"}
    return ("flows", 5) if bare_matrix else None


def _settle_decimals(tables: list[Table], chosen: str | None) -> None:
    """A table's own numbers settle 1,234. Failing that, tables saved the same way do."""
    marks = [decimal_marks(_numeric_cells(table)) for table in tables]
    for table, own in zip(tables, marks):
        delimiter = table.sheet.delimiter
        alike = (found for t, found in zip(tables, marks) if t.sheet.delimiter == delimiter)
        evidence = own or set().union(*alike)
        if chosen:
            table.decimal = chosen
        elif delimiter == "," and "," not in own and not _has_comma_numbers(table):
            table.decimal = "."  # the clean format
        elif len(evidence) == 1:
            table.decimal = next(iter(evidence))


def _has_comma_numbers(table: Table) -> bool:
    cells = (str(cell) for cell in _numeric_cells(table))
    return any("," in cell and cell[-1].isdigit() for cell in cells)


def _numeric_cells(table: Table) -> list[str | float]:
    kinds = {column.name: column.kind for column in TABLES.get(table.role, ())}
    is_numeric = np.ones(table.sheet.codes.shape[1], bool)
    if table.role not in ("flows", "distances") or len(table.columns) == 3:
        is_numeric[:] = False
    for name, position in table.columns.items():
        is_numeric[position] = kinds.get(name) == "number" or name in ("capacity", "km", "value")
    present = np.zeros(len(table.sheet.values), bool)
    present[table.sheet.codes[table.rows][:, is_numeric]] = True
    # A sample is evidence enough, and keeps millions of distinct volumes from being parsed twice.
    return [table.sheet.values[code] for code in np.flatnonzero(present)[:100_000]]
