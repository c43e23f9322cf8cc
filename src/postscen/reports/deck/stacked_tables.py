"""A table too wide to read, as narrower ones below each other."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import pandas as pd

from postscen.model.scenario import Settings
from postscen.reports.columns import as_texts
from postscen.reports.deck.box import Box
from postscen.reports.deck.look import MUTED, Look
from postscen.reports.deck.tables import add_table, column_groups, least_height
from postscen.reports.tidying import rows_as_notes

MOST_ROWS = 10
BETWEEN = 10
FOOTNOTE, FOOTNOTE_SIZE = 18, 12  # its height, and its font's


class Grid(NamedTuple):
    rows: list[list[str]]  # the headings first
    numeric: list[bool]
    columns: list[int]  # of the whole table
    keys: int  # columns that each grid starts with

    def first(self, count: int) -> "Grid":
        return self._replace(rows=self.rows[: count + 1])


def grids_of(table: pd.DataFrame, settings: Settings | None, width: float) -> list[Grid]:
    columns, cells = as_texts(table.head(MOST_ROWS), settings)
    rows, numeric = [[c.heading for c in columns], *cells], [c.numeric for c in columns]
    keys = 2 if list(table.columns[:2]) == ["From", "To"] else 1
    return [
        Grid(
            [[row[at] for at in group] for row in rows], [numeric[at] for at in group], group, keys
        )
        for group in column_groups(rows, numeric, keys, width)
    ]


def height_of(grids: Sequence[Grid], box: Box) -> float:
    """In the smallest type."""
    return sum(least_height(g.rows, g.numeric, box) + BETWEEN for g in grids) - BETWEEN


def add_stacked_tables(
    slide: Any, table: pd.DataFrame, settings: Settings | None, box: Box, look: Look
) -> list[str]:
    """Returns the rows that have no room, in words."""
    grids, count = grids_of(table, settings, box.width), min(len(table), MOST_ROWS)

    def room() -> float:
        return box.height - FOOTNOTE * (count < len(table))

    while count > 1 and height_of([grid.first(count) for grid in grids], box) > room():
        count -= 1
    grids, top = [grid.first(count) for grid in grids], box.top
    stretch = room() / height_of(grids, box)
    for grid in grids:
        place = Box(box.left, top, box.width, stretch * height_of([grid], box))
        add_table(slide, grid.rows, grid.numeric, place, look)
        top += slide.shapes[-1].height / look.unit + stretch * BETWEEN
    if count < len(table):
        text = f"{count} of {len(table):,} rows. The notes have more."
        place = Box(box.left, top - stretch * BETWEEN + 3, box.width, FOOTNOTE - 3)
        look.add_text(slide, place, text, FOOTNOTE_SIZE, MUTED)
    return rows_as_notes(table, settings)[count:]
