"""Heat maps as native PowerPoint tables, in as many parts as keep them readable."""

import math
from dataclasses import replace
from itertools import product
from typing import Any

import numpy as np
from pptx.enum.text import PP_ALIGN

from postscen.charts import palette
from postscen.charts.shapes import Heat
from postscen.reports.deck.box import Box
from postscen.reports.deck.look import Look
from postscen.reports.deck.tables import ROW, plain_table
from postscen.reports.deck.text import cut_to_fit

SMALLEST, LARGEST = 10, 14  # font sizes
NAMES = 115  # the least width of the first column
CAPTION = 24  # its height
_DIGIT, _TIGHT_ROW = 0.74, 1.7  # in font sizes; a digit has its share of the gap between columns
_LONGEST_WORD = 14  # characters; a longer one is a name, which is cut


def heat_in_parts(heat: Heat, box: Box) -> list[Heat]:
    """All parts share one scale of colours."""
    across = (box.width - NAMES) / (SMALLEST * _DIGIT * _longest_word(heat))
    down = (box.height - CAPTION) / (SMALLEST * _TIGHT_ROW) - 2
    values, labels = np.array(heat.values, float), np.array(heat.labels, object)
    return [
        replace(
            heat,
            rows=[heat.rows[row] for row in rows],
            columns=[heat.columns[column] for column in columns],
            values=values[np.ix_(rows, columns)].tolist(),
            labels=labels[np.ix_(rows, columns)].tolist(),
            darkest=_darkest(heat),
        )
        for rows, columns in product(_runs(len(heat.rows), down), _runs(len(heat.columns), across))
    ]


def add_heat(slide: Any, heat: Heat, box: Box, look: Look) -> None:
    caption = f"Across: {heat.x_axis}"
    if not heat.what:  # the slide's lead says anything else
        caption = f"{'Difference in cost' if heat.diverging else 'Cost'}. {caption}"
    caption = cut_to_fit(caption, 13, box.width, CAPTION)
    look.add_text(slide, box._replace(height=CAPTION - 2), caption, 13, palette.INK)
    box = box.below(box.top + CAPTION)
    first = max(box.width / (len(heat.columns) + 1), NAMES)
    width = (box.width - first) / len(heat.columns)
    height = min(LARGEST * ROW, box.height / (len(heat.rows) + 2))
    size = min(LARGEST, width / _longest_word(heat) / _DIGIT, height / _TIGHT_ROW)
    name_size = min(max(size, 11), height / _TIGHT_ROW)  # narrow columns do not shrink the names
    names = [cut_to_fit(name, name_size, first - size, height - 0.4 * size) for name in heat.rows]
    rows = [
        [f"{heat.y_axis} ↓", *(_heading(name, size, width, height) for name in heat.columns)],
        *([name, *line] for name, line in zip(names, heat.labels)),
    ]
    table = plain_table(slide, rows, [first, *[width] * len(heat.columns)], size, box, look)
    for line in table.rows:
        line.height = look.length(height)
        for run in line.cells[0].text_frame.paragraphs[0].runs:
            run.font.size = look.font_size(name_size)
    shares = np.nan_to_num(np.array(heat.values, float)) / _darkest(heat)
    for row, column in np.ndindex(len(rows), len(heat.columns)):
        cell = table.cell(row, column + 1)
        cell.margin_left = cell.margin_right = 0
        cell.text_frame.paragraphs[0].alignment = PP_ALIGN.CENTER
        if row and (share := shares[row - 1, column]):
            colour = palette.DEARER if share > 0 else palette.CHEAPER
            look.fill(cell, colour, 0.7 * abs(share), literally=True)


def _heading(name: str, size: float, width: float, height: float) -> str:
    return cut_to_fit(name, size, width, 2 * height) if len(name) > _LONGEST_WORD else name


def _darkest(heat: Heat) -> float:
    return heat.darkest or float(np.abs(np.nan_to_num(np.array(heat.values, float))).max()) or 1.0


def _longest_word(heat: Heat) -> int:
    cells = [*heat.columns, *(label for line in heat.labels for label in line)]
    return min(_LONGEST_WORD, max(len(word) for cell in cells for word in [*cell.split(), "0"]))


def _runs(count: int, most: float) -> list[np.ndarray]:
    return np.array_split(np.arange(count), math.ceil(count / max(1, int(most))))
