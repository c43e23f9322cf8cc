"""A map as a PNG picture, drawn without a browser."""

import io
import math
import re
import warnings
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.patheffects import withStroke

from postscen.charts import palette
from postscen.charts.picture import TILE, Key, Picture, mercator
from postscen.model.direction import in_reading_order

LABEL_SIZE = 12
LEGEND_SIZE, LEGEND_ROW = 11, 16
_POINTS_PER_INCH = 72  # so that a point here is a pixel of the interactive map


class _Colours(NamedTuple):
    page: str
    sea: str
    land: str
    borders: str
    lines: str  # the frame and the grid
    text: str


_LIGHT = _Colours("white", "#F4F8FB", "#E6E9ED", "#B9C0C9", "#D9DEE5", palette.INK)
_DARK = _Colours("#11161D", "#11161D", "#262C34", "#505862", "#363C45", "white")


def png_of(picture: Picture, width: int, height: int, dark: bool = False) -> bytes:
    colours, picture = (_DARK, picture.on_dark()) if dark else (_LIGHT, picture)
    figure = Figure((width / _POINTS_PER_INCH, height / _POINTS_PER_INCH), facecolor=colours.page)
    keys, columns = picture.legend, _legend_columns(picture.legend, width)
    legend = 10 + LEGEND_ROW * math.ceil(len(keys) / columns)
    share = legend / height
    axes = figure.add_axes((0, share, 1, 1 - share), facecolor=colours.sea, xticks=[], yticks=[])
    axes.spines[:].set_color(colours.lines)
    longitude, latitude, zoom = picture.frame.view(width, height - legend)
    centre = mercator(np.array([[longitude, latitude]]))[0]
    half = np.array([width, height - legend]) * 180 / (TILE * 2**zoom)
    _draw(axes, picture.fitted(width, height - legend), width, height - legend, colours)
    axes.set(
        xlim=centre[0] + half[0] * np.array([-1, 1]), ylim=centre[1] + half[1] * np.array([-1, 1])
    )
    texts = [_one_line(key.text).replace("$", r"\$") for key in keys]  # or two start a formula
    figure.legend(
        list(map(_handle, keys)),
        texts,
        loc="lower left",
        ncols=columns,
        frameon=False,
        fontsize=LEGEND_SIZE,
        labelcolor=colours.text,
        columnspacing=1.2,
        borderaxespad=0.2,
    )
    content = io.BytesIO()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # scripts that the font lacks
        figure.savefig(content, format="png", dpi=2 * _POINTS_PER_INCH)
    return content.getvalue()


def _one_line(text: str) -> str:
    return re.sub(r"[\x00-\x1f]", " ", in_reading_order(text))


def _legend_columns(keys: list[Key], width: int) -> int:
    """As many as fit. Matplotlib fills one column after the other."""
    widths = [LEGEND_SIZE * (4 + 0.54 * len(key.text)) for key in keys]
    for columns in range(len(keys), 1, -1):
        if sum(column.max() for column in np.array_split(widths, columns)) <= width:
            return math.ceil(len(keys) / math.ceil(len(keys) / columns))
    return 1


def _draw(axes: Axes, picture: Picture, width: int, height: int, colours: _Colours) -> None:
    land = [mercator(ring) for ring in picture.frame.land]
    axes.add_collection(
        PolyCollection(land, facecolors=colours.land, edgecolors=colours.borders, lw=0.6)
    )
    axes.add_collection(LineCollection(picture.frame.grid, colors=colours.lines, lw=0.7))
    for area in picture.areas:
        # A hole has to run against its outline.
        rings = [_ring(ring, clockwise=number > 0) for number, ring in enumerate(area.rings)]
        look = {
            "facecolor": to_rgba(area.colour, area.opacity),
            "edgecolor": colours.page,
            "lw": 0.7,
        }
        axes.add_artist(PathPatch(Path.make_compound_path(*rings), **look))
    links, spots = picture.links, picture.spots
    axes.add_collection(
        LineCollection(
            [mercator(np.array([link.start, link.end])) for link in links],
            colors=[to_rgba(link.colour, link.opacity) for link in links],
            linewidths=[link.width for link in links],
        )
    )
    points = mercator(np.array([spot.position for spot in spots]).reshape(-1, 2))
    axes.scatter(
        points[:, 0],
        points[:, 1],
        s=[(2 * spot.radius) ** 2 for spot in spots],
        facecolors=[to_rgba(spot.colour, 0.1 if spot.hollow else 0.95) for spot in spots],
        edgecolors=[spot.colour if spot.hollow else "white" for spot in spots],
        linewidths=[2.5 if spot.hollow else 1.2 if spot.kind == "hub" else 0.5 for spot in spots],
        zorder=3,
    )
    for spot, offset in picture.labels(width, height, LABEL_SIZE * 1.15):
        axes.annotate(
            _one_line(spot.label),
            tuple(mercator(np.array([spot.position]))[0]),
            (offset[0], offset[1]),
            textcoords="offset points",
            ha="center",
            va="center",
            size=LABEL_SIZE - 1.5,
            color=colours.text,
            parse_math=False,
            path_effects=[withStroke(linewidth=3, foreground=colours.page)],
        )


def _ring(ring: list[list[float]], clockwise: bool) -> Path:
    points = mercator(np.array(ring))
    is_clockwise = np.diff(points[:, 0]) @ (points[1:, 1] + points[:-1, 1]) > 0
    return Path(points if is_clockwise == clockwise else points[::-1], closed=True)


def _handle(key: Key) -> Line2D:
    if key.mark == "area":
        return Line2D([], [], color=key.colour, alpha=0.6, marker="s", ms=10, mew=0, ls="")
    if key.mark == "line":
        return Line2D([], [], color=key.colour, lw=2.5)
    face, size = "none" if key.mark == "ring" else key.colour, 6 if key.mark == "dot" else 11
    return Line2D([], [], color=key.colour, marker="o", ms=size, mfc=face, mew=1.5, ls="")
