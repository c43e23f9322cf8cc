"""A map as a PNG picture, drawn without a browser."""

import io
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
from postscen.charts.map_layout import (
    LEGEND_GAP,
    LEGEND_SIZE,
    MapLayout,
    legend_layout,
    lines_beside,
    map_layout,
)
from postscen.charts.picture import TILE, Key, Picture, mercator
from postscen.model.direction import in_reading_order

LABEL_SIZE = 13
_POINTS_PER_INCH = 72  # so that a point here is a pixel of the interactive map


class _Colours(NamedTuple):
    page: str
    sea: str
    land: str
    borders: str
    lines: str  # the frame and the grid
    text: str


_LIGHT = _Colours("white", "#F4F8FB", palette.LAND, "#B9C0C9", "#D9DEE5", palette.INK)
_DARK = _Colours("#11161D", "#11161D", palette.DARK_LAND, "#505862", "#363C45", "white")


def png_of(picture: Picture, most_width: float, most_height: float, dark: bool = False) -> bytes:
    """Of the size that `map_layout` gives."""
    colours, picture = (_DARK, picture.on_dark()) if dark else (_LIGHT, picture)
    layout = map_layout(picture, most_width, most_height)
    width, height = layout.map_width, layout.map_height
    figure = _figure(layout, colours)
    across, down = width / layout.width, height / layout.height
    left = 0 if layout.has_legend_beside else (1 - across) / 2
    axes = figure.add_axes((left, 1 - down, across, down), xticks=[], yticks=[])
    axes.set_facecolor(colours.sea)
    axes.spines[:].set_color(colours.lines)
    longitude, latitude, zoom = picture.frame.view(width, height)
    centre = mercator(np.array([[longitude, latitude]]))[0]
    half = np.array([width, height]) * 180 / (TILE * 2**zoom)
    _draw(axes, picture.fitted(width, height), width, height, colours)
    axes.set(
        xlim=centre[0] + half[0] * np.array([-1, 1]), ylim=centre[1] + half[1] * np.array([-1, 1])
    )
    if picture.legend:
        _add_legend(figure, picture.legend, layout, colours)
    return _png(figure)


def legend_png(keys: list[Key], most_width: float, dark: bool = False) -> bytes:
    """Of the size that `legend_layout` gives."""
    layout, colours = legend_layout(keys, most_width), _DARK if dark else _LIGHT
    _add_legend(figure := _figure(layout, colours), keys, layout, colours)
    return _png(figure)


def _figure(layout: MapLayout, colours: _Colours) -> Figure:
    inches = layout.width / _POINTS_PER_INCH, layout.height / _POINTS_PER_INCH
    return Figure(inches, facecolor=colours.page)


def _png(figure: Figure) -> bytes:
    content = io.BytesIO()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # scripts that the font lacks
        figure.savefig(content, format="png", dpi=2 * _POINTS_PER_INCH)
    return content.getvalue()


def _one_line(text: str) -> str:
    return re.sub(r"[\x00-\x1f]", " ", in_reading_order(text))


def _add_legend(figure: Figure, keys: list[Key], layout: MapLayout, colours: _Colours) -> None:
    texts, left = [_one_line(key.text) for key in keys], 0.0
    if layout.has_legend_beside:
        texts = ["\n".join(lines_beside(text)) for text in texts]
        left = (layout.map_width + LEGEND_GAP) / layout.width
    figure.legend(
        list(map(_handle, keys)),
        [text.replace("$", r"\$") for text in texts],  # or two start a formula
        loc="lower left",
        bbox_to_anchor=(left, 0),
        ncols=layout.legend_columns,
        frameon=False,
        fontsize=LEGEND_SIZE,
        labelcolor=colours.text,
        handlelength=1.4,
        handletextpad=0.6,
        labelspacing=0.45,
        columnspacing=1.2,
        borderpad=0.1,
        borderaxespad=0.1,
    )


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
            "lw": 1.2,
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
    # A halo shows a ring on a territory of its own colour.
    halos = [(2 * spot.radius) ** 2 * spot.hollow for spot in spots]
    widths = [4.5 * spot.hollow for spot in spots]
    axes.scatter(points[:, 0], points[:, 1], halos, fc="none", ec=colours.page, lw=widths, zorder=3)
    axes.scatter(
        points[:, 0],
        points[:, 1],
        s=[(2 * spot.radius) ** 2 for spot in spots],
        facecolors=[to_rgba(spot.colour, 0.1 if spot.hollow else 0.95) for spot in spots],
        edgecolors=[spot.edge for spot in spots],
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
