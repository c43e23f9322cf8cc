"""Tables and heat maps as native PowerPoint tables."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from pptx.enum.text import MSO_ANCHOR, PP_ALIGN

from postscen.charts import palette
from postscen.charts.shapes import Heat
from postscen.reports.deck.look import Box, Look, printable

PANEL = 0.06  # the opacity of the text colour, as a background
LONGEST_CELL = 30  # characters; longer texts wrap
CHARACTER = 0.54  # its width, in font sizes
ROW = 2.3  # its height, in font sizes
_NO_STYLE = "{2D5ABB26-0587-4C30-8999-92F81FD0307C}"  # PowerPoint's "No Style, No Grid"


def add_table(
    slide: Any, rows: Sequence[Sequence[str]], numeric: Sequence[bool], box: Box, look: Look
) -> None:
    # Words may wrap, but numbers must not.
    lengths = [
        min(LONGEST_CELL, max(8, _width_of_heading(heading), *map(len, cells)))
        + (5 if is_number else 3)
        for (heading, *cells), is_number in zip(zip(*rows), numeric)
    ]
    size = min(15 if len(rows) <= 5 else 13, box.width / sum(lengths) / CHARACTER)
    size = max(6, min(size, box.height / len(rows) / ROW))
    table = _table(slide, rows, _widths(rows, lengths, size, box), size, box, look)
    for row, column in np.ndindex(len(rows), len(numeric)):
        cell = table.cell(row, column)
        if numeric[column]:
            cell.text_frame.paragraphs[0].alignment = PP_ALIGN.RIGHT
        if row and row % 2 == 0:
            look.fill(cell, palette.INK, PANEL)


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
    return max(0.8 * len(heading), *(1.3 * len(word) for word in ["", *heading.split()]))


def add_heat(slide: Any, heat: Heat, box: Box, look: Look) -> None:
    corner = f"{heat.y_axis} ↓"
    rows = [[corner, *heat.columns], *([name, *line] for name, line in zip(heat.rows, heat.labels))]
    caption = f"Across: {heat.x_axis}"
    if not heat.what:  # the slide's lead says anything else
        caption = f"{'Difference in cost' if heat.diverging else 'Cost'}. {caption}"
    look.add_text(slide, box._replace(height=22), caption, 13, palette.INK)
    box = box.below(box.top + 24)
    first = max(box.width / len(rows[0]), 115)
    width = (box.width - first) / len(heat.columns)
    longest = max(len(word) for row in rows for cell in row[1:] for word in [*cell.split(), "0"])
    size = max(5, min(13, width / longest / 0.62, box.height / (len(rows) + 1) / ROW))
    table = _table(slide, rows, [first, *[width] * len(heat.columns)], size, box, look)
    height = min(13 * ROW, box.height / (len(rows) + 1))
    for line in table.rows:  # narrow columns need small type, but the rows and their names do not
        line.height = look.length(height)
        for run in line.cells[0].text_frame.paragraphs[0].runs:
            run.font.size = look.font_size(max(size, min(11, height / ROW)))
    values = np.nan_to_num(np.array(heat.values, float))
    for row, column in np.ndindex(len(rows), len(heat.columns)):
        cell = table.cell(row, column + 1)
        cell.margin_left = cell.margin_right = 0
        cell.text_frame.paragraphs[0].alignment = PP_ALIGN.CENTER
        if row and (share := values[row - 1, column] / (np.abs(values).max() or 1)):
            colour = palette.DEARER if share > 0 else palette.CHEAPER
            look.fill(cell, colour, 0.7 * abs(share), literally=True)


def _table(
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
