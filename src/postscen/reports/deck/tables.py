"""Tables as native PowerPoint tables."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from pptx.enum.text import MSO_ANCHOR, PP_ALIGN

from postscen.charts import palette
from postscen.reports.deck.box import Box
from postscen.reports.deck.look import Look
from postscen.reports.deck.text import cut_to_fit, printable, text_height

PANEL = 0.06  # the opacity of the text colour, as a background
LONGEST_CELL = 30  # characters; longer texts wrap
CHARACTER = 0.54  # its width, in font sizes
ROW = 2.3  # its height, in font sizes
TIGHT_ROW, ROOMY_ROW = 1.7, 2.8
SMALLEST, LARGEST = 11, 17  # font sizes
_PADDING = 0.4  # above and below a text together, in font sizes
_WITH_THE_ONE_BEFORE = "At most", "Outbound new", "Inbound new"
_NO_STYLE = "{2D5ABB26-0587-4C30-8999-92F81FD0307C}"  # PowerPoint's "No Style, No Grid"


def add_table(
    slide: Any, rows: Sequence[Sequence[str]], numeric: Sequence[bool], box: Box, look: Look
) -> None:
    lengths = _lengths(rows, numeric)
    size = min(LARGEST, box.width / sum(lengths) / CHARACTER)
    while size > SMALLEST and _height(rows, lengths, size, box) > box.height:
        size = max(size - 0.5, SMALLEST)
    widths = _widths(rows, lengths, size, box)
    if _height(rows, lengths, size, box) > box.height:
        rows = _with_long_texts_cut(rows, widths, size, box)
    table = plain_table(slide, rows, widths, size, box, look)
    heights = _row_heights(rows, widths, size)
    spare = min((ROOMY_ROW - TIGHT_ROW) * size, max(box.height - sum(heights), 0) / len(rows))
    for line, height in zip(table.rows, heights):
        line.height = look.length(height + spare)
    for row, column in np.ndindex(len(rows), len(numeric)):
        cell = table.cell(row, column)
        if numeric[column]:
            cell.text_frame.paragraphs[0].alignment = PP_ALIGN.RIGHT
        if row and row % 2 == 0:
            look.fill(cell, palette.INK, PANEL)


def least_height(rows: Sequence[Sequence[str]], numeric: Sequence[bool], box: Box) -> float:
    return _height(rows, _lengths(rows, numeric), SMALLEST, box)


def column_groups(
    rows: Sequence[Sequence[str]], numeric: Sequence[bool], keys: int, width: float
) -> list[list[int]]:
    """As few as can be read in that width. Each starts with the first `keys` columns."""
    lengths, units = np.array(_lengths(rows, numeric)), list[list[int]]()
    for column in range(keys, len(numeric)):
        if units and rows[0][column].startswith(_WITH_THE_ONE_BEFORE):
            units[-1].append(column)
        else:
            units.append([column])
    groups = [list(range(len(numeric)))]
    for count in range(1, len(units) + 1):
        runs = np.array_split(range(len(units)), count)
        groups = [[*range(keys), *(c for unit in run for c in units[unit])] for run in runs]
        if all(lengths[group].sum() * CHARACTER * SMALLEST <= width for group in groups):
            break
    return groups


def _lengths(rows: Sequence[Sequence[str]], numeric: Sequence[bool]) -> list[float]:
    # Words may wrap, but numbers must not.
    return [
        min(LONGEST_CELL, max(8, _width_of_heading(heading), *map(len, cells)))
        + (4 if is_number else 3)
        for (heading, *cells), is_number in zip(zip(*rows), numeric)
    ]


def _height(
    rows: Sequence[Sequence[str]], lengths: Sequence[float], size: float, box: Box
) -> float:
    return sum(_row_heights(rows, _widths(rows, lengths, size, box), size))


def _row_heights(
    rows: Sequence[Sequence[str]], widths: Sequence[float], size: float
) -> list[float]:
    """A row grows with the text that wraps in it."""
    heights = (
        max(text_height(text, size, width - size, not number) for text, width in zip(row, widths))
        for number, row in enumerate(rows)
    )
    return [max(TIGHT_ROW * size, height + _PADDING * size) for height in heights]


def _with_long_texts_cut(
    rows: Sequence[Sequence[str]], widths: Sequence[float], size: float, box: Box
) -> list[Sequence[str]]:
    height = box.height / len(rows) - _PADDING * size

    def cut(text: str, width: float) -> str:
        return cut_to_fit(text, size, width - size, height) if len(text) > LONGEST_CELL else text

    return [rows[0], *(list(map(cut, row, widths)) for row in rows[1:])]


def _widths(
    rows: Sequence[Sequence[str]], lengths: Sequence[float], size: float, box: Box
) -> list[float]:
    """Spare room goes to the columns that wrap, or without any to all."""
    wraps = [max(map(len, cells), default=0) > LONGEST_CELL for _, *cells in zip(*rows)]
    spare = box.width - sum(lengths) * size * CHARACTER
    if spare <= 0 or not any(wraps):
        return [box.width * length / sum(lengths) for length in lengths]
    extras = [spare / sum(wraps) if is_wrapped else 0.0 for is_wrapped in wraps]
    return [length * size * CHARACTER + extra for length, extra in zip(lengths, extras)]


def _width_of_heading(heading: str) -> float:
    """In characters of the cells. It is bold, and may wrap between its words."""
    return max(0.65 * len(heading), *(1.3 * len(word) for word in ["", *heading.split()]))


def plain_table(
    slide: Any,
    rows: Sequence[Sequence[str]],
    widths: list[float],
    size: float,
    box: Box,
    look: Look,
) -> Any:
    box = box._replace(height=min(box.height, size * ROW * len(rows)))
    table = slide.shapes.add_table(len(rows), len(widths), *look.lengths(box)).table
    table.horz_banding, table._tbl.tblPr[0].text = False, _NO_STYLE
    for column, width in zip(table.columns, widths):
        column.width = look.length(width)
    for (row, column), text in np.ndenumerate(np.array(rows, object)):
        cell = table.cell(row, column)
        cell.text, cell.vertical_anchor = printable(text), MSO_ANCHOR.MIDDLE
        cell.margin_left = cell.margin_right = look.length(size / 2)
        cell.margin_top = cell.margin_bottom = look.length(size / 5)
        paragraph = cell.text_frame.paragraphs[0]
        for font in (paragraph.font, *(run.font for run in paragraph.runs)):
            font.size, font.bold = look.font_size(size), row == 0
            look.paint(font.color, palette.INK if row else look.text_on(palette.BLUE))
        if row == 0:
            look.fill(cell, palette.BLUE)
    return table
