"""Deciding which sheet holds which table."""

import re
from collections.abc import Sequence

import numpy as np

from postscen.files.choices import IGNORE, Choices
from postscen.files.containers.sheet import Sheet
from postscen.files.log import Log
from postscen.files.recognition.as_seen import leave_out_hidden_rows, spread_merged_cells
from postscen.files.recognition.headings import COLUMN_NAMES, table_named, tables_mentioned
from postscen.files.recognition.leftovers import may_hold_a_table
from postscen.files.recognition.locating import locate_table
from postscen.files.recognition.numbers import decimal_marks
from postscen.files.recognition.table import Table
from postscen.model import words
from postscen.model.errors import Fault
from postscen.model.schema.columns import TABLES

TABLE_NAMES = tuple(COLUMN_NAMES)

_Claims = dict[str, list[tuple[int, Sheet]]]  # by table: the weakness of the evidence, the sheet
_HISTORY = re.compile("history|истори", re.IGNORECASE)
_HIDDEN = 10  # any sheet in view goes before a hidden one
_CHOSEN = 0  # the user's own word is the strongest

# Columns that give a table away when its sheet's name does not; the first match counts.
_TELLTALES = (
    ("lanes", {"leg", "from", "to"}),
    ("flows", {"origin", "destination", "volume"}),
    ("distances", {"origin", "destination", "km"}),
    ("current", {"office", "outbound_hub"}),
    *(("tariffs", {"tariff", price}) for price in ("per_km", "per_unit", "per_unit_km")),
    ("settings", {"key", "value"}),
    ("hubs", {"capacity"}),
    ("hubs", {"outbound_capacity"}),
    ("offices", {"lat", "lon"}),
    ("offices", {"x", "y"}),
    ("tariffs", {"tariff", "up_to", "fixed"}),
)


def find_tables(sheets: Sequence[Sheet], choices: Choices, log: Log) -> dict[str, Table]:
    chosen = {title.strip().casefold(): name for title, name in choices.tables.items()}
    claims: _Claims = {}
    for sheet in sheets:
        name = chosen.get(sheet.name.casefold()) or chosen.get(sheet.title.strip().casefold())
        if name and sheet.filled_rows.size:
            claims.setdefault(name, []).append((_CHOSEN, sheet))
        elif claim := _claim(sheet):
            weakness = claim[1] + (_HIDDEN if sheet.appearance.is_hidden else 0)
            claims.setdefault(claim[0], []).append((weakness, sheet))
    ignored = [sheet for _, sheet in claims.pop(IGNORE, [])]
    _tell_locks_from_current(claims, log)
    if "flows" not in claims and "history" in claims:  # the flows are then made from the days
        claims["flows"] = claims.pop("history")
    tables = {}
    for name, claimants in claims.items():
        strongest = [sheet for rank, sheet in claimants if rank == min(r for r, _ in claimants)]
        if len(strongest) > 1:
            names = words.listing([f'"{sheet.name}"' for sheet in strongest])
            message = f"{names} could each be this table. Say which (--sheet NAME={name})."
            log.ask("tables", Fault(name, message))
            log.rivals[name] = [sheet.name for sheet in strongest]
        else:
            tables[name] = locate_table(name, strongest[0], choices.columns.get(name, {}), log)
    by_choice = [
        s
        for claimants in claims.values()
        for _, s in claimants
        if min(claimants, key=lambda c: c[0])[0] == _CHOSEN
    ]
    waiting = [name for names in log.rivals.values() for name in names]
    for sheet in sheets:
        if name := next((name for name, table in tables.items() if table.sheet is sheet), None):
            _report_used(sheet, name, sheet in by_choice, log)
        elif sheet.name not in waiting:
            _report_unused(sheet, sheet in ignored or sheet in by_choice, log)
    for table in tables.values():
        spread_merged_cells(table)
        leave_out_hidden_rows(table)
    _settle_decimals(list(tables.values()), choices.decimal)
    return tables


def _report_used(sheet: Sheet, table: str, is_by_choice: bool, log: Log) -> None:
    if sheet.encoding_guessed:
        log.note(f"{sheet.name} was read as {sheet.encoding}. Check the names (--encoding).")
    if sheet.appearance.is_hidden and not is_by_choice:
        message = f"{sheet.name} is a hidden sheet, and was read as {table}."
        log.warn(f"{message} If it is not in use, leave it out (--sheet NAME=ignore).")


def _report_unused(sheet: Sheet, is_by_choice: bool, log: Log) -> None:
    if not is_by_choice and _may_hold_locks(sheet):
        message = f"{sheet.name} was left out, so nothing in it binds. If it holds locks, "
        log.warn(f"{message}say so (--sheet NAME=locks).")
    elif not is_by_choice and may_hold_a_table(sheet):
        message = (
            f"{sheet.name} was left out, but may hold volumes, capacities, prices or distances."
        )
        log.warn(
            f"{message} Say what it is, or that it is not needed (--sheet NAME=TABLE or ignore)."
        )
    else:
        log.note(f"{sheet.name} was left out{'' if sheet.codes.any() else ': it is empty'}.")


def _claim(sheet: Sheet) -> tuple[str, int] | None:
    """The table that the sheet seems to hold, and the weakness of the evidence."""
    if not sheet.filled_rows.size:
        return None
    if _HISTORY.search(sheet.title) and _has_history_columns(sheet):
        return "history", 1 if sheet.title == "history" else 2
    named = table_named(sheet.title)
    if named and named[1]:
        return named[0], 1 if sheet.title.strip().lower() == named[0] else 2
    if "locks" in tables_mentioned(sheet.title) and _gives_offices_hubs(sheet):
        return "locks", 3
    for name, columns in _TELLTALES:
        if columns <= locate_table(name, sheet, {}, Log()).columns.keys():
            if named and {name, named[0]} == {"offices", "hubs"}:
                name = named[0]
            return name, 3 if named and named[0] == name else 4
    if named:
        return named[0], 3 if named[0] in ("flows", "distances") else 5
    bare_matrix = locate_table("flows", sheet, {}, Log()).columns.keys() == {"origin"}
    return ("flows", 5) if bare_matrix else None


def _has_history_columns(sheet: Sheet) -> bool:
    found = locate_table("history", sheet, {}, Log()).columns
    return all(column.name in found for column in TABLES["history"])


def _gives_offices_hubs(sheet: Sheet) -> bool:
    columns = locate_table("locks", sheet, {}, Log()).columns
    return "office" in columns and bool(columns.keys() & {"hub", "outbound_hub", "inbound_hub"})


def _may_hold_locks(sheet: Sheet) -> bool:
    mentioned = tables_mentioned(sheet.title)
    if len(sheet.filled_rows) < 2:
        return False
    return "locks" in mentioned or (not mentioned and _gives_offices_hubs(sheet))


def _tell_locks_from_current(claims: _Claims, log: Log) -> None:
    """The two tables share their headings. No guess may bind today's hubs, or drop a lock."""
    for rank, sheet in claims.pop("locks", []):
        has_flags = "locked" in locate_table("locks", sheet, {}, Log()).columns
        if rank == _CHOSEN:
            claims.setdefault("locks", []).append((rank, sheet))
        elif has_flags and "current" not in claims:  # the column says which rows bind
            claims["current"] = [(rank, sheet)]
        elif "current" in tables_mentioned(sheet.title):
            message = f'"{sheet.name}" could be today\'s plan or locks. Say which '
            log.ask("tables", Fault("locks", f"{message}(--sheet NAME=current or NAME=locks)."))
        else:  # at one rank, so that two sheets of locks are rivals
            claims.setdefault("locks", []).append((_CHOSEN + 1, sheet))


def _settle_decimals(tables: list[Table], chosen: str | None) -> None:
    """A table's own numbers settle 1,234. Failing that, tables saved the same way do."""
    marks = [decimal_marks(_numeric_cells(table)) for table in tables]
    for table, table_marks in zip(tables, marks):
        delimiter = table.sheet.delimiter
        alike = (found for t, found in zip(tables, marks) if t.sheet.delimiter == delimiter)
        evidence = table_marks or set().union(*alike)
        if chosen:
            table.decimal = chosen
            if table_marks and chosen not in table_marks:
                message = (
                    f'{table.sheet.name} has numbers with the decimal mark "{min(table_marks)}",'
                )
                table.log.warn(
                    f'{message} but "{chosen}" was chosen. Check the choice (--decimal).'
                )
        elif delimiter == "," and "," not in table_marks and not _has_comma_numbers(table):
            table.decimal = "."  # the clean format
        elif len(evidence) == 1:
            table.decimal = next(iter(evidence))


def _has_comma_numbers(table: Table) -> bool:
    cells = (str(cell) for cell in _numeric_cells(table))
    return any("," in cell and cell[-1].isdigit() for cell in cells)


def _numeric_cells(table: Table) -> list[str | float]:
    kinds = {column.name: column.kind for column in TABLES.get(table.name, ())}
    is_numeric = np.ones(table.sheet.codes.shape[1], bool)
    if table.name not in ("flows", "distances") or len(table.columns) == 3:
        is_numeric[:] = False
    for name, position in table.columns.items():
        is_numeric[position] = kinds.get(name) == "number" or name in ("capacity", "km", "value")
    present = np.zeros(len(table.sheet.values), bool)
    present[table.sheet.codes[table.rows][:, is_numeric]] = True
    # A sample is evidence enough, and keeps millions of distinct volumes from being parsed twice.
    return [table.sheet.values[code] for code in np.flatnonzero(present)[:100_000]]
