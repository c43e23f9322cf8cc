"""A table that would be too small to read on one slide goes on over further ones."""

from dataclasses import replace

import pandas as pd

from postscen.charts.shapes import Heat
from postscen.model.scenario import Settings
from postscen.reports.columns import as_texts
from postscen.reports.deck.box import Box
from postscen.reports.deck.content import GAP, MOST_TABLE_ROWS, fitted_lead
from postscen.reports.deck.heat import heat_in_parts
from postscen.reports.deck.tables import column_groups
from postscen.reports.section import Section


def split_to_fit(section: Section, settings: Settings | None, box: Box) -> list[Section]:
    parts = [section]
    if isinstance(section.chart, Heat):
        room = box.below(box.top + fitted_lead(section, box)[2] + GAP)
        parts = [replace(section, chart=heat) for heat in heat_in_parts(section.chart, room)]
    elif section.table is not None:
        first, *others = _narrower_tables(section.table, settings, box.width)
        parts = [replace(section, table=first)]
        parts += [replace(section, table=table, chart=None) for table in others]
    if len(parts) == 1:
        return [section]
    return [
        replace(part, topic=f"{section.topic}, {number} of {len(parts)}")
        for number, part in enumerate(parts, 1)
    ]


def _narrower_tables(
    table: pd.DataFrame, settings: Settings | None, width: float
) -> list[pd.DataFrame]:
    columns, rows = as_texts(table.head(MOST_TABLE_ROWS), settings)
    headings, numeric = [c.heading for c in columns], [c.numeric for c in columns]
    keys = 2 if list(table.columns[:2]) == ["From", "To"] else 1
    return [table.iloc[:, at] for at in column_groups([headings, *rows], numeric, keys, width)]
