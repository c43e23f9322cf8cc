"""No section is nearly empty, and none repeats another's title."""

from collections.abc import Sequence
from dataclasses import replace

import pandas as pd

from postscen.analysis.case import distinct
from postscen.analysis.claims.claim import joined
from postscen.model.scenario import Settings
from postscen.reports.columns import as_texts
from postscen.reports.section import METHOD, Section

FEWEST_LINES = 5  # on a slide without a picture
_LINE = 85  # characters
_MOST_ROWS_TOLD = 30


def is_thin(section: Section) -> bool:
    if section.chart or section.maps or section.figures:
        return False
    lines = sum(len(text) / _LINE + 0.3 for text in (section.lead, *section.bullets) if text)
    if section.table is not None:
        lines += 1 + len(section.table)
    return lines < FEWEST_LINES


def without_thin(sections: Sequence[Section], settings: Settings | None) -> list[Section]:
    """A thin one goes into the notes of the last on its topic, or else of the summary."""
    kept: list[Section] = []
    for section in sections:
        is_the_proof = section.topic == METHOD and not section.in_appendix
        if is_the_proof or not is_thin(section):
            kept.append(section)
            continue
        host = max((n for n, other in enumerate(kept) if other.topic == section.topic), default=0)
        kept[host] = replace(kept[host], notes=[*kept[host].notes, *as_notes(section, settings)])
    return kept


def as_notes(section: Section, settings: Settings | None) -> list[str]:
    rows = [] if section.table is None else rows_as_notes(section.table, settings)
    texts = f"{section.topic}: {section.title}", section.lead, *section.bullets, *rows
    return [*filter(None, texts), *section.notes]


def rows_as_notes(table: pd.DataFrame, settings: Settings | None) -> list[str]:
    columns, rows = as_texts(table.head(_MOST_ROWS_TOLD), settings)
    return [
        "; ".join(f"{column.heading}: {cell}" for column, cell in zip(columns, row) if cell)
        for row in rows
    ]


def with_own_titles(sections: Sequence[Section]) -> list[Section]:
    """A repeat names its topic, and a further one gets a number too."""
    titles: list[str] = []
    for section in sections:
        is_repeat = section.title.rstrip(".") in (title.rstrip(".") for title in titles)
        titles.append(joined(f"{section.topic}:" if is_repeat else "", section.title))
    return [replace(section, title=title) for section, title in zip(sections, distinct(titles))]
