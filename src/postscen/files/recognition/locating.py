"""Finding a table in a sheet: its heading row, and which heading is which column."""

import re
from collections.abc import Mapping

from postscen.files.choices import IGNORE
from postscen.files.containers.sheet import Sheet
from postscen.files.log import Log
from postscen.files.recognition import as_seen
from postscen.files.recognition.details import ENDS, detail_for
from postscen.files.recognition.headings import column_for
from postscen.files.recognition.numbers import parse_number
from postscen.files.recognition.table import Table, number_columns
from postscen.model import words

HEADING_SEARCH_ROWS = 40
MOST_HEADINGS = 200  # of a row, to tell whether it is the heading row
_CHOSEN = -1  # the rank of a heading that the user has mapped
_DETAIL = 1000  # the rank of a heading that only says where something is
_COORDINATES = ("lat", "lon", "x", "y")
_TABLES_OF_NAMES = ("modes", "current_routes", "route_locks")  # no number marks their rows
_FOOTNOTE = re.compile(
    r"[*†©¹²³]|\(?\d\) \D|[^:]{2,30}: |page \d|end of (report|file|data)|\(?\d+ (rows|records)\b"
    r"|(all )?(figures|values|volumes|weights|rates|prices|capacit\w+) (are |is )?(in|per) "
    r"|(printed|generated|exported|created|as) (on|by|at|of|from) |источник|примечани",
    re.IGNORECASE,
)


def locate_table(name: str, sheet: Sheet, mapping: Mapping[str, str], log: Log) -> Table:
    """Takes as the heading the early row that names the most columns, or else the fullest."""
    filled = sheet.filled_rows
    chosen = {heading.strip().casefold(): column for heading, column in mapping.items()}

    def meaning(heading: str) -> tuple[str, float] | None:
        if column := chosen.get(heading.casefold()):
            return None if column == IGNORE else (column, _CHOSEN)
        detail = detail_for(name, heading)
        return column_for(name, heading) or ((detail, _DETAIL) if detail else None)

    def headings_of(row: int) -> dict[int, str]:
        """ "Outbound" under a merged "Capacity" is "Capacity Outbound"."""
        texts, groups = as_seen.headings_in(sheet, row)
        for position in groups.keys() & texts.keys():
            for grouped in (
                f"{groups[position]} {texts[position]}",
                f"{texts[position]} {groups[position]}",
            ):
                if meaning(grouped):
                    texts[position] = grouped
                    break
        return texts

    def merit(row: int) -> tuple[int, bool]:
        texts = list(headings_of(row).values())
        known = {found[0] for text in texts[:MOST_HEADINGS] if (found := meaning(text))}
        return len(known), len(texts) > 1

    heading_row = int(max(filled[:HEADING_SEARCH_ROWS], key=merit))
    rows = filled[filled > heading_row]
    table = Table(name, sheet, log, heading_row, headings_of(heading_row), {}, rows, mapping=chosen)
    # Printed reports repeat their heading on every page.
    same = (sheet.codes[:, :60] == sheet.codes[heading_row, :60]).all(1)[rows]
    if same.any():
        log.note(
            f"{sheet.name}: the headings again in row {words.rows(rows[same] + 1)} were left out."
        )
    table.rows = rows[~same]
    _set_footnotes_aside(table)
    candidates: dict[str, list[tuple[float, int]]] = {}
    for position, heading in table.headings.items():
        if found := meaning(heading):
            candidates.setdefault(found[0], []).append((found[1], position))
    for column, ranked in candidates.items():
        _take_column(table, column, sorted(ranked))
    _take_details(table)
    if name in ("offices", "hubs"):
        _take_id(table, [position for _, position in sorted(candidates.get("name", []))])
    return table


def _take_details(table: Table) -> None:
    """An end of a shipment that has no name of its own goes by its first detail."""
    for position, heading in table.headings.items():
        detail = detail_for(table.name, heading)
        if detail and table.mapping.get(heading.casefold()) in (None, "id", "name", *ENDS):
            table.columns.setdefault(detail, position)
    for end in ENDS:
        details = (f"{end}_{detail}" for detail in ("town", "postcode", "position", "lat"))
        if first := next((detail for detail in details if detail in table.columns), None):
            table.columns.setdefault(end, table.columns[first])


def _take_id(table: Table, name_positions: list[int]) -> None:
    """With no ids, the first column that tells the places apart serves."""
    if any(table.texts("id")):
        return
    town, postcode = table.columns.get("town"), table.columns.get("postcode")
    positions = [at for at in (postcode, *name_positions, town) if at is not None]
    cells = {at: table.codes(at) for at in positions}
    if apart := {at: len(table.sheet.distinct(codes)) for at, codes in cells.items()}:
        table.columns["id"] = max(apart, key=apart.__getitem__)


def _set_footnotes_aside(table: Table) -> None:
    if table.name == "settings":
        return
    is_all_names = table.name == table.sheet.title and table.name in _TABLES_OF_NAMES
    while len(table.rows) > 1:
        if is_all_names and table.sheet.codes[table.rows[-1], 1:].any():
            return
        texts = list(table.sheet.texts(table.rows[-1]).values())
        if not _is_footnote(texts, table.sheet.delimiter):
            return
        table.footnotes[int(table.rows[-1])] = ", ".join(texts)
        table.rows = table.rows[:-1]


def _is_footnote(texts: list[str], delimiter: str) -> bool:
    """In a text file, a sentence falls apart at its commas."""
    if len(texts) > 1 and not (delimiter and _FOOTNOTE.match(texts[0])):
        return False
    if any(map(parse_number, texts[1:])):
        return False
    return bool(_FOOTNOTE.match(texts[0])) or len(texts[0].split()) > 4


def _take_column(table: Table, column: str, ranked: list[tuple[float, int]]) -> None:
    """`ranked` has the rank and position of each heading that could be this column."""
    if len(ranked) > 1 and ranked[0][0] != _CHOSEN:
        ranked = [r for r in ranked if table.sheet.codes[table.rows, r[1]].any()] or ranked[:1]
    best, table.columns[column] = ranked[0]
    # An id and a code name the same place, but "Weight" beside "Volume" is a real choice.
    is_quantity = column in number_columns(table.name) and column not in _COORDINATES
    rivals = [at for rank, at in ranked if rank == best or (is_quantity and best != _CHOSEN)]
    if len(rivals) > 1 and (best != _DETAIL or column.endswith(("postcode", "lat", "lon"))):
        table.repeated[column] = [table.headings[at] for at in sorted(rivals)]
    elif best == _CHOSEN:
        table.mapping |= {table.headings[at].casefold(): IGNORE for _, at in ranked[1:]}
