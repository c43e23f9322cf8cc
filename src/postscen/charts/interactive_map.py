"""A map as a pydeck chart that calls no server unless street tiles are asked for.

Without a graphics card, a browser compiles each kind of layer anew for every map. Paths and label
backgrounds take it longest, so outlines are plain lines and labels have a halo.
"""

import json
from itertools import pairwise
from typing import Any
from urllib.parse import quote

import pydeck
from pydeck.types import String

from postscen.charts import palette
from postscen.charts.picture import Frame, Picture

# With no style at all, Streamlit would fetch Carto's.
_EMPTY_STYLE = "data:application/json," + quote('{"version":8,"sources":{},"layers":[]}')
_HALO_FONT = {"sdf": True, "fontSize": 48, "buffer": 14, "radius": 18, "smoothing": 0.12}
_WHITE, _NIGHT = [255, 255, 255], [17, 22, 29]


class _CompactDeck(pydeck.Deck):
    """Streamlit's page takes about a second to parse a megabyte, so rows have short keys too."""

    def to_json(self) -> str:
        serialize = pydeck.bindings.json_tools.default_serialize
        return json.dumps(self, default=serialize, separators=(",", ":"), ensure_ascii=False)


def deck_of(
    picture: Picture, width: int, height: int, streets: bool, label_size: int, dark: bool
) -> pydeck.Deck:
    """Only labels and links depend on the theme: the rest is in translucent greys or solid hues."""
    picture, frame = picture.fitted(width, height), picture.frame
    streets = streets and not frame.planar
    dark = dark and not streets
    picture = picture.on_dark() if dark else picture
    longitude, latitude, zoom = frame.view(width, height)
    labels = _labels(picture, width, height, label_size, dark)
    background = [] if streets else _background(frame)
    return _CompactDeck(
        layers=[
            *background,
            *_areas(picture),
            _links(picture),
            _places(picture),
            labels,
        ],
        initial_view_state=pydeck.ViewState(longitude=longitude, latitude=latitude, zoom=zoom),
        map_provider="carto",
        map_style="light" if streets else _EMPTY_STYLE,
        tooltip={
            "text": "{tip}",
            "style": {"whiteSpace": "pre-line", "fontSize": "14px", "color": "white"},
        },
    )


def _background(frame: Frame) -> list[pydeck.Layer]:
    """Land, or a plane's grid."""
    grey, rings = palette.rgb(palette.GREY), [ring.tolist() for ring in frame.land]
    pieces = [{"a": a, "b": b} for line in rings or frame.grid for a, b in pairwise(line)]
    edges = _lines("edges", pieces, get_color=[*grey, 130 if rings else 60], get_width=0.8)
    shapes = [{"ring": ring} for ring in rings]
    land = pydeck.Layer(
        "SolidPolygonLayer", shapes, id="land", get_polygon="ring", get_fill_color=[*grey, 42]
    )
    return [land, edges] if rings else [edges]


def _areas(picture: Picture) -> list[pydeck.Layer]:
    rows = [
        {"rings": area.rings, "c": [*palette.rgb(area.colour), round(255 * area.opacity)]}
        for area in picture.areas
    ]
    style = {"get_polygon": "rings", "get_fill_color": "c"}
    return [pydeck.Layer("SolidPolygonLayer", rows, id="areas", **style)] if rows else []


def _links(picture: Picture) -> pydeck.Layer:
    rows = [
        {
            "a": link.start,
            "b": link.end,
            "c": [*palette.rgb(link.colour), round(255 * link.opacity)],
            "w": round(link.width, 1),
            "tip": link.tip,
            **({"hubs": link.hubs} if link.hubs else {}),
        }
        for link in picture.links
    ]
    return _lines("links", rows, get_color="c", get_width="w", pickable=True)


def _lines(name: str, rows: list[dict[str, Any]], **style: Any) -> pydeck.Layer:
    ends = {"get_source_position": "a", "get_target_position": "b"}
    return pydeck.Layer("LineLayer", rows, id=name, **ends, **style)


def _places(picture: Picture) -> pydeck.Layer:
    rows = [
        {
            "at": spot.position,
            "r": round(spot.radius, 1),
            "c": [*palette.rgb(spot.colour), 30 if spot.hollow else 240],
            "e": palette.rgb(spot.edge),
            "w": 3 if spot.hollow else 1.5 if spot.kind == "hub" else 0.6,
            "tip": spot.tip,
            "kind": spot.kind,
            "id": spot.id,
        }
        for spot in picture.spots
    ]
    return pydeck.Layer(
        "ScatterplotLayer",
        rows,
        id="places",
        get_position="at",
        get_radius="r",
        radius_units=String("pixels"),
        get_fill_color="c",
        stroked=True,
        get_line_color="e",
        get_line_width="w",
        line_width_units=String("pixels"),
        pickable=True,
    )


def _labels(picture: Picture, width: int, height: int, size: int, dark: bool) -> pydeck.Layer:
    rows = [
        {"at": spot.position, "label": spot.label, "offset": [right, -up]}
        for spot, (right, up) in picture.labels(width, height, size)
    ]
    return pydeck.Layer(
        "TextLayer",
        rows,
        id="labels",
        get_position="at",
        get_text="label",
        get_pixel_offset="offset",
        get_size=size,
        get_color=_WHITE if dark else palette.rgb(palette.INK),
        character_set=String("auto"),
        font_family=String("Source Sans, Segoe UI, Arial, sans-serif"),
        font_weight=600,
        font_settings=_HALO_FONT,
        outline_width=10,
        outline_color=[*(_NIGHT if dark else _WHITE), 235],
    )
