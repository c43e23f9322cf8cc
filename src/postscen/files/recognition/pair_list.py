"""Tables with a row for each pair of places."""

import numpy as np

from postscen.files.containers.sheet import BLANK, combinations
from postscen.files.recognition.details import ENDS
from postscen.files.recognition.ids import Matcher
from postscen.files.recognition.pair_places import Pairs, is_total_label, resolve_places
from postscen.files.recognition.table import Table
from postscen.model.schema.columns import Column


def read_list(table: Table, places: Matcher, value: Column) -> Pairs:
    """For distances. Lists of flows have far more to them: see `shipments`."""
    table.drop_totals(total_rows(table, places))
    table.check_shape()
    indexes = []
    for end in ENDS:
        first, inverse = combinations([table.codes(table.columns[end])])
        cells = [(int(table.rows[at]), table.columns[end]) for at in first]
        indexes.append(resolve_places(table, places, cells, end)[inverse])
    starts, ends = indexes
    values = table.numbers(value, table.rows, [table.columns[value.name]])[:, 0]
    kept = (starts >= 0) & (ends >= 0)
    return Pairs(starts[kept], ends[kept], values[kept])


def total_rows(table: Table, places: Matcher) -> np.ndarray:
    """Those that say Total in place of an end, or in any column while an end is blank."""

    def says_total(codes: np.ndarray) -> np.ndarray:
        return np.asarray(table.sheet.marked(codes, lambda t: is_total_label(t, places)).any(1))

    ends = np.column_stack([table.codes(table.columns[end]) for end in ENDS])
    found, partial = says_total(ends), (ends == BLANK).any(1)
    found[partial] |= says_total(table.sheet.codes[table.rows[partial]])
    return found
