"""Flows or distances as a list, with a row for each pair."""

import numpy as np

from postscen.files.containers.sheet import BLANK, as_text
from postscen.files.recognition.ids import Matcher
from postscen.files.recognition.pair_places import Pairs, is_total_label, resolve_places
from postscen.files.recognition.repeats import settle_repeats
from postscen.files.recognition.table import Table
from postscen.model import words
from postscen.model.columns import Column

_ENDS = "origin", "destination"


def read_list(table: Table, places: Matcher, value: Column) -> Pairs:
    table.drop_totals(_total_rows(table, places))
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
    if value.name == "volume":
        if not table.log.faults and np.isnan(values).any():
            rows = words.rows(table.rows[np.isnan(values)] + 1)
            table.log.note(f"flows: the empty volume in row {rows} was read as 0.")
        if kept.all() and table.unused_positions():
            weights = settle_repeats(table, starts * len(places.places) + ends, values)
            values, kept = values * weights, weights > 0
            table.rows = table.rows[kept]
    return Pairs(starts[kept], ends[kept], values[kept])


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
