"""Rows of flows that belong to no office."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from postscen.files.containers.sheet import Cell
from postscen.files.places.ends import LEFT_OUT, Ends
from postscen.files.recognition.table import Table
from postscen.files.writing.guarded_csv import guarded_csv
from postscen.model import words
from postscen.model.scenario import Settings


@dataclass(frozen=True)
class LeftOut:
    parts: list[tuple[Table, np.ndarray]]  # each table with its rows

    def as_csv(self) -> bytes:
        return guarded_csv(self._rows())

    def _rows(self) -> Iterator[Sequence[Cell | int]]:
        """As they were read, under their headings, and each with its place in the source."""
        last_headings = None
        for table, rows in self.parts:
            sheet, positions = table.sheet, sorted(table.headings)
            if (headings := [table.headings[at] for at in positions]) != last_headings:
                yield ["Source", "Row", *headings]
            last_headings = headings
            for row in rows.tolist():
                yield [sheet.name, row + 1, *(sheet.text(row, at) for at in positions)]


def leave_out_unmatched(ends: Ends, office_of: np.ndarray, settings: Settings) -> LeftOut | None:
    """Takes those rows from their tables, with a warning."""
    parts, places, volume, total = [], Counter[str](), 0.0, 0.0
    for one, of_row in zip(ends.lists, ends.of_row):
        table = one.table
        addresses = of_row[table.rows]
        is_lost = office_of[addresses] == LEFT_OUT
        rows = table.rows[is_lost.any(1)]
        total += one.volumes[table.rows].sum() / table.period_factor
        if not rows.size:
            continue
        volume += one.volumes[rows].sum() / table.period_factor
        for address, count in zip(*np.unique(addresses[is_lost], return_counts=True)):
            places[ends.addresses[address].label] += int(count)
        parts.append((table, rows))
        table.rows = table.rows[~is_lost.any(1)]
    if not parts:
        return None
    count = words.count(sum(len(rows) for _, rows in parts), "row")
    commonest = [
        f'"{name}" ({times:,})' if name else f"an empty cell ({times:,})"
        for name, times in places.most_common(5)
    ]
    ends.table.log.warn(
        f"{ends.table.name}: left out, as they match no office: {count} with "
        f"{settings.volume(volume)}, {words.percent(volume / (total or 1))} of the volume. The "
        f"commonest places: {', '.join(commonest)}. Place them (--place NAME=WHERE), or get the "
        "rows (--left-out FILE.csv)."
    )
    return LeftOut(parts)
