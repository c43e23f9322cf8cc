"""Deciding which sheet holds which table."""

from collections.abc import Sequence

from postscen.files.choices import CARDS, IGNORE, Choices
from postscen.files.containers.sheet import Sheet
from postscen.files.ledger import LEDGER
from postscen.files.log import Log
from postscen.files.rate_cards.cells import take_units_from_cells
from postscen.files.recognition.as_seen import leave_out_hidden_rows, spread_merged_cells
from postscen.files.recognition.decimals import settle_decimals
from postscen.files.recognition.headings import COLUMN_NAMES, tables_mentioned
from postscen.files.recognition.leftovers import may_hold_a_table
from postscen.files.recognition.locating import locate_table
from postscen.files.recognition.sheet_claims import (
    claim,
    gives_offices_hubs,
    glance,
    holds_candidates,
    may_be_offices,
)
from postscen.files.recognition.table import Table
from postscen.files.shipments.parts import choose_parts
from postscen.model import words
from postscen.model.errors import Fault

TABLE_NAMES = tuple(COLUMN_NAMES)

_Claims = dict[str, list[tuple[int, Sheet]]]  # by table: the weakness of the evidence, the sheet
_HIDDEN = 10  # any sheet in view goes before a hidden one
_HINTED = 6  # by one heading, such as Town
_CHOSEN = 0  # the user's own word is the strongest


def find_tables(sheets: Sequence[Sheet], choices: Choices, log: Log) -> dict[str, Table]:
    chosen = {title.strip().casefold(): name for title, name in choices.tables.items()}
    claims: _Claims = {}
    for sheet in sheets:
        name = chosen.get(sheet.name.casefold()) or chosen.get(sheet.title.strip().casefold())
        if name and sheet.filled_rows.size:
            claims.setdefault(name, []).append((_CHOSEN, sheet))
        elif found := claim(sheet):
            weakness = found[1] + (_HIDDEN if sheet.appearance.is_hidden else 0)
            claims.setdefault(found[0], []).append((weakness, sheet))
    ignored = [sheet for _, sheet in claims.pop(IGNORE, [])]
    _tell_locks_from_current(claims, log)
    if "flows" not in claims and "history" in claims:  # the flows are then made from the days
        claims["flows"] = claims.pop("history")
    _tell_depots_from_hubs(claims)
    tables = {}
    for name, claimants in claims.items():
        parts = _sheets_of(name, claimants, log)
        for number, sheet in enumerate(parts, 1):
            table = locate_table(name, sheet, choices.columns.get(name, {}), log)
            table.is_part = len(parts) > 1 and (name == "flows" or number > 1)
            table.is_part |= name in CARDS and sheet.title != name
            tables[name if number == 1 else f"{name} {number}"] = table
    by_choice = [
        s
        for claimants in claims.values()
        for _, s in claimants
        if min(claimants, key=lambda c: c[0])[0] == _CHOSEN
    ]
    for sheet in sheets:
        if name := next((table.name for table in tables.values() if table.sheet is sheet), None):
            _report_used(sheet, name, sheet in by_choice, log)
        elif sheet.name not in log.undecided_sheets:
            _report_unused(sheet, sheet in ignored or sheet in by_choice, log)
    for table in (table for table in tables.values() if table.name != LEDGER):
        spread_merged_cells(table)
        leave_out_hidden_rows(table)
        if table.name in CARDS:
            take_units_from_cells(table)
    settle_decimals(list(tables.values()), choices.decimal)
    return tables


def _sheets_of(name: str, claimants: list[tuple[int, Sheet]], log: Log) -> list[Sheet]:
    best = min(rank for rank, _ in claimants)
    strongest = [sheet for rank, sheet in claimants if rank == best]
    weaker = [sheet for rank, sheet in claimants if best < rank < _HIDDEN]
    if name == "flows":
        return choose_parts(strongest, weaker if best != _CHOSEN else [], log)
    if name == LEDGER:  # its reader asks which, without holding up the network
        return strongest
    if name in CARDS:
        return strongest + weaker
    sites = [sheet for sheet in (*strongest, *weaker) if name == "hubs" and holds_candidates(sheet)]
    strongest = [sheet for sheet in strongest if sheet not in sites]
    if len(strongest) < 2:
        return strongest + sites
    names = words.listing([f'"{sheet.name}"' for sheet in strongest])
    message = f"{names} could each be this table. Say which (--sheet NAME={name})."
    log.ask("tables", Fault(name, message))
    log.rivals[name] = [sheet.name for sheet in strongest]
    log.undecided_sheets.update(log.rivals[name])
    return []


def _tell_depots_from_hubs(claims: _Claims) -> None:
    if any(rank < _HINTED for rank, _ in claims.get("offices", [])):
        return
    hubs = claims.get("hubs", [])
    has_rivals = sum(not holds_candidates(sheet) for _, sheet in hubs) > 1
    for rank, sheet in list(hubs):
        if rank != _CHOSEN and may_be_offices(sheet, has_rivals):
            hubs.remove((rank, sheet))
            claims.setdefault("offices", []).append((rank, sheet))
    if not hubs:
        claims.pop("hubs", None)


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


def _may_hold_locks(sheet: Sheet) -> bool:
    mentioned = tables_mentioned(sheet.title)
    if len(sheet.filled_rows) < 2:
        return False
    return "locks" in mentioned or (not mentioned and gives_offices_hubs(sheet))


def _tell_locks_from_current(claims: _Claims, log: Log) -> None:
    """The two tables share their headings. No guess may bind today's hubs, or drop a lock."""
    for rank, sheet in claims.pop("locks", []):
        has_flags = "locked" in glance("locks", sheet).columns
        if rank == _CHOSEN:
            claims.setdefault("locks", []).append((rank, sheet))
        elif has_flags and "current" not in claims:  # the column says which rows bind
            claims["current"] = [(rank, sheet)]
        elif "current" in tables_mentioned(sheet.title):
            message = f'"{sheet.name}" could be today\'s plan or locks. Say which '
            log.ask("tables", Fault("locks", f"{message}(--sheet NAME=current or NAME=locks)."))
        else:  # at one rank, so that two sheets of locks are rivals
            claims.setdefault("locks", []).append((_CHOSEN + 1, sheet))
