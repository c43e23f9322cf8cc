"""Finding a table in a sheet: its heading row, and which heading is which column."""

from collections.abc import Mapping

from postscen.files.choices import IGNORE
from postscen.files.containers.sheet import Sheet
from postscen.files.log import Log
from postscen.files.recognition import as_seen
from postscen.files.recognition.headings import column_for
from postscen.files.recognition.table import Table, number_columns
from postscen.model import words

HEADING_SEARCH_ROWS = 40
MOST_HEADINGS = 200  # of a row, to tell whether it is the heading row
_CHOSEN = -1  # the rank of a heading that the user has mapped
_COORDINATES = ("lat", "lon", "x", "y")


def locate_table(name: str, sheet: Sheet, mapping: Mapping[str, str], log: Log) -> Table:
    """Takes as the heading the early row that names the most columns, or else the fullest."""
    filled = sheet.filled_rows
    chosen = {heading.strip().casefold(): column for heading, column in mapping.items()}

    def meaning(heading: str) -> tuple[str, int] | None:
        if column := chosen.get(heading.casefold()):
            return None if column == IGNORE else (column, _CHOSEN)
        return column_for(name, heading)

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
    same = (sheet.codes[rows, :60] == sheet.codes[heading_row, :60]).all(1)
    if same.any():
        log.note(
            f"{sheet.name}: the headings again in row {words.rows(rows[same] + 1)} were left out."
        )
    table.rows = rows[~same]
    candidates: dict[str, list[tuple[int, int]]] = {}
    for position, heading in table.headings.items():
        if found := meaning(heading):
            candidates.setdefault(found[0], []).append((found[1], position))
    for column, ranked in candidates.items():
        _take_column(table, column, sorted(ranked))
    return table


def _take_column(table: Table, column: str, ranked: list[tuple[int, int]]) -> None:
    """`ranked` has the rank and position of each heading that could be this column."""
    if len(ranked) > 1 and ranked[0][0] != _CHOSEN:
        ranked = [r for r in ranked if table.sheet.codes[table.rows, r[1]].any()] or ranked[:1]
    best, table.columns[column] = ranked[0]
    # An id and a code name the same place, but "Weight" beside "Volume" is a real choice.
    is_quantity = column in number_columns(table.name) and column not in _COORDINATES
    rivals = [at for rank, at in ranked if rank == best or (is_quantity and best != _CHOSEN)]
    if len(rivals) > 1:
        table.repeated[column] = [table.headings[at] for at in sorted(rivals)]
    elif best == _CHOSEN:
        table.mapping |= {table.headings[at].casefold(): IGNORE for _, at in ranked[1:]}
