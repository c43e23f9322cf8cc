"""What would be too small to read on one slide goes on over further ones."""

from dataclasses import replace

from postscen.charts.shapes import Heat
from postscen.model.scenario import Settings
from postscen.reports.deck.box import Box
from postscen.reports.deck.content import GAP, TABLE_SHARE, below_lead
from postscen.reports.deck.heat import heat_in_parts
from postscen.reports.deck.stacked_tables import Grid, grids_of, height_of
from postscen.reports.section import Section

FEWEST_ROWS = 6  # that a slide makes room for, before it shares it with further columns


def split_to_fit(section: Section, settings: Settings | None, box: Box) -> list[Section]:
    room = below_lead(section, box)
    if isinstance(section.chart, Heat):
        first, *others = heat_in_parts(section.chart, room)
        further = (
            replace(_continued(section, _span(heat, section.chart)), chart=heat) for heat in others
        )
        return [replace(section, chart=first), *further]
    if section.table is None or section.maps:
        return [section]
    grids = grids_of(section.table, settings, room.width)
    if section.chart:
        if len(grids) == 1 and height_of(grids, room) <= TABLE_SHARE * room.height:
            return [section]
        figures = replace(_continued(section, "the figures"), chart=None)
        return [replace(section, table=None), *split_to_fit(figures, settings, box)]
    pages = _pages([grid.first(FEWEST_ROWS) for grid in grids], room)
    parts = []
    for number, page in enumerate(pages):
        columns = list(dict.fromkeys(column for grid in page for column in grid.columns))
        table = section.table.iloc[:, columns]
        start = section.table.columns[page[0].columns[page[0].keys]] if number else ""
        parts.append(
            replace(_continued(section, f"from “{start}”") if number else section, table=table)
        )
    return parts


def _pages(grids: list[Grid], room: Box) -> list[list[Grid]]:
    pages = [grids[:1]]
    for grid in grids[1:]:
        if height_of([*pages[-1], grid], room) + GAP <= room.height:
            pages[-1].append(grid)
        else:
            pages.append([grid])
    return pages


def _continued(section: Section, what: str) -> Section:
    return replace(section, title=f"{section.topic}, continued: {what}", bullets=())


def _span(part: Heat, whole: Heat) -> str:
    pairs = (part.rows, whole.rows), (part.columns, whole.columns)
    return ", ".join(f"{some[0]} to {some[-1]}" for some, every in pairs if len(some) < len(every))
