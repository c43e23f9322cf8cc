"""The size of a map that has its data's shape, and where its legend goes."""

import math
import textwrap
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from postscen.charts.picture import Key, Picture

LEGEND_SIZE, LEGEND_ROW = 12, 18
LEGEND_GAP = 8
PAGE_LEGEND, PAGE_LEGEND_ROW = 170, 30  # its width beside a map, and its height below one
_MARK, _LETTER = 3.4, 0.56  # widths, in font sizes
_LEAST_HEIGHT = 80
_LETTERS_BESIDE = 20  # in a line of a legend beside its map


class MapLayout(NamedTuple):
    map_width: int
    map_height: int
    width: int  # with the legend
    height: int
    legend_columns: int

    @property
    def has_legend_beside(self) -> bool:
        return self.width > self.map_width and self.height == self.map_height


def map_layout(picture: Picture, width: float, height: float) -> MapLayout:
    """The largest map within that room. Its legend stands beside or below it."""
    keys, frame = picture.legend, picture.frame
    if not keys:
        size = frame.size_within(width, height)
        return MapLayout(*size, *size, 1)
    below = _with_legend_below(picture, width, height)
    lines = [key._replace(text=line) for key in keys for line in lines_beside(key.text)]
    legend_width = math.ceil(LEGEND_GAP + max(_widths(lines)))
    if legend_width > width / 2:
        return below
    across, down = frame.size_within(width - legend_width, height)
    if across <= below.map_width or down < LEGEND_ROW * len(lines):
        return below
    return MapLayout(across, down, across + legend_width, down, 1)


def lines_beside(text: str) -> list[str]:
    return textwrap.wrap(text, _LETTERS_BESIDE) or [""]


def page_layout(picture: Picture, width: float, height: float) -> MapLayout:
    """For an interactive map, whose legend the browser wraps. Below, it is not in `height`."""
    across, down = picture.frame.size_within(width - PAGE_LEGEND, height + PAGE_LEGEND_ROW)
    if down >= height:
        return MapLayout(across, down, across + PAGE_LEGEND, down, 1)
    down = picture.frame.size_within(width, height)[1]
    return MapLayout(round(width), down, round(width), down + PAGE_LEGEND_ROW, len(picture.legend))


def legend_layout(keys: Sequence[Key], width: float) -> MapLayout:
    """Of a legend in as few rows as fit, with no map above it."""
    columns = _most_columns(keys, width)
    height = LEGEND_GAP + LEGEND_ROW * math.ceil(len(keys) / columns)
    return MapLayout(0, 0, min(int(width), math.ceil(_width_in(keys, columns))), height, columns)


def _with_legend_below(picture: Picture, width: float, height: float) -> MapLayout:
    legend = legend_layout(picture.legend, width)
    across, down = picture.frame.size_within(width, max(height - legend.height, _LEAST_HEIGHT))
    whole = max(across, legend.width), down + legend.height
    return MapLayout(across, down, *whole, legend.legend_columns)


def _widths(keys: Sequence[Key]) -> list[float]:
    return [LEGEND_SIZE * (_MARK + _LETTER * len(key.text)) for key in keys]


def _width_in(keys: Sequence[Key], columns: int) -> float:
    """Matplotlib fills one column after the other."""
    return float(sum(column.max() for column in np.array_split(_widths(keys), columns)))


def _most_columns(keys: Sequence[Key], width: float) -> int:
    for rows in range(1, len(keys)):
        if _width_in(keys, columns := math.ceil(len(keys) / rows)) <= width:
            return columns
    return 1
