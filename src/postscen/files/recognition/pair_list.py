"""Flows or distances as a list, with a row for each pair."""

import numpy as np

from postscen.files.containers.sheet import BLANK, as_text
from postscen.files.recognition.days import (
    Days,
    day_weights,
    find_day_column,
    history_of,
    read_days,
)
from postscen.files.recognition.ids import Matcher
from postscen.files.recognition.pair_places import Pairs, is_total_label, resolve_places
from postscen.files.recognition.repeats import settle_repeats
from postscen.files.recognition.table import Table
from postscen.model import words
from postscen.model.schema.columns import MOST_DAYS, Column

_ENDS = "origin", "destination"


def read_list(table: Table, places: Matcher, value: Column) -> Pairs:
    table.drop_totals(_total_rows(table, places))
    if value.name == "volume":
        find_day_column(table)
    table.check_shape()
    indexes = []
    for end in _ENDS:
        codes = table.sheet.codes[table.rows, table.columns[end]]
        distinct, first, inverse = np.unique(codes, return_index=True, return_inverse=True)
        cells = [(int(table.rows[at]), table.columns[end]) for at in first]
        indexes.append(
            resolve_places(table, places, cells, end)[inverse] if distinct.size else codes
        )
    starts, ends = indexes
    values = table.numbers(value, table.rows, [table.columns[value.name]])[:, 0]
    kept = (starts >= 0) & (ends >= 0)
    if value.name != "volume" or not kept.all():
        return Pairs(starts[kept], ends[kept], values[kept])
    if not table.log.faults and np.isnan(values).any():
        rows = words.rows(table.rows[np.isnan(values)] + 1)
        table.log.note(f"{table.name}: the empty volume in row {rows} was read as 0.")
    return _volumes(table, starts, ends, values, len(places.places))


def _volumes(
    table: Table, starts: np.ndarray, ends: np.ndarray, values: np.ndarray, offices: int
) -> Pairs:
    """Settles the rows that repeat a pair: first totals and classes of mail, and then days."""
    days = read_days(table) if "day" in table.columns else None
    cells = starts * offices + ends
    if table.unused_positions():
        weights = settle_repeats(
            table, cells + offices**2 * (days.of_row + 1) if days else cells, values
        )
        kept = weights > 0
        starts, ends, cells, values = (
            starts[kept],
            ends[kept],
            cells[kept],
            (values * weights)[kept],
        )
        table.rows, days = table.rows[kept], days and days.at(kept)
    if days is None:
        return Pairs(starts, ends, values)
    history = None
    if table.name == "history" or _keeps_days(table, days):
        history = history_of(table, days, cells, values, offices)
    if table.name == "flows":
        values = values * day_weights(table, days, values)
    return Pairs(starts, ends, values, history)


def _keeps_days(table: Table, days: Days) -> bool:
    if len(days.names) > MOST_DAYS:
        message = f"{len(days.names):,} days is over the limit of {MOST_DAYS:,} for a history"
        table.log.warn(f"{table.sheet.name}: {message}, so none was kept.")
    return 1 < len(days.names) <= MOST_DAYS


def _total_rows(table: Table, places: Matcher) -> np.ndarray:
    """Those that say Total in place of an end, or in any column while an end is blank."""
    codes, values = table.sheet.codes, table.sheet.values

    def says_total(cells: np.ndarray) -> np.ndarray:
        is_sum = np.zeros(len(values), bool)
        is_sum[cells] = True
        present = np.flatnonzero(is_sum)
        is_sum[present] = [is_total_label(as_text(values[code]), places) for code in present]
        return np.asarray(is_sum[cells].any(1))

    ends = codes[table.rows[:, None], [table.columns[end] for end in _ENDS]]
    found, partial = says_total(ends), (ends == BLANK).any(1)
    found[partial] |= says_total(codes[table.rows[partial]])
    return found
