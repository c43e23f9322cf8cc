"""A map as a pydeck chart that calls no server unless street tiles are asked for."""

import json
from typing import Any
from urllib.parse import quote

import pydeck
from pydeck.types import String

from postscen.charts import palette
from postscen.charts.picture import Frame, Picture

# With no style at all, Streamlit would fetch Carto's.
_EMPTY_STYLE = "data:application/json," + quote('{"version":8,"sources":{},"layers":[]}')


class _CompactDeck(pydeck.Deck):
    """Pydeck indents its JSON, which takes seconds for a large network and triples its size."""

    def to_json(self) -> str:
        return json.dumps(self, default=pydeck.bindings.json_tools.default_serialize)


def deck_of(
    picture: Picture, width: int, height: int, streets: bool = False, label_size: int = 13
) -> pydeck.Deck:
    """Colours are translucent greys or solid hues, so that one map suits both themes."""
    picture = picture.fitted(width)
    frame = picture.frame
    streets = streets and not frame.planar
    longitude, latitude, zoom = frame.view(width, height)
    links = [
        link._asdict() | {"colour": [*palette.rgb(link.colour), round(255 * link.opacity)]}
        for link in picture.links
    ]
    spots = [
        spot._asdict()
        | {
            "colour": [*palette.rgb(spot.colour), 30 if spot.hollow else 240],
            "edge": palette.rgb(spot.colour) if spot.hollow else [255, 255, 255],
            "edge_width": 3 if spot.hollow else 1.5 if spot.kind == "hub" else 0.6,
        }
        for spot in picture.spots
    ]
    labels = [
        {"position": spot.position, "label": spot.label, "offset": [right, -up]}
        for spot, (right, up) in picture.labels(zoom, label_size)
    ]
    pixels = String("pixels")
    layers = [
        _layer(
            "LineLayer",
            "links",
            links,
            get_source_position="start",
            get_target_position="end",
            get_color="colour",
            get_width="width",
            pickable=True,
        ),
        _layer(
            "ScatterplotLayer",
            "places",
            spots,
            get_position="position",
            get_radius="radius",
            radius_units=pixels,
            get_fill_color="colour",
            stroked=True,
            get_line_color="edge",
            get_line_width="edge_width",
            line_width_units=pixels,
            pickable=True,
        ),
        _layer(
            "TextLayer",
            "labels",
            labels,
            get_position="position",
            get_text="label",
            get_pixel_offset="offset",
            get_size=label_size,
            get_color=palette.rgb(palette.INK),
            character_set=String("auto"),
            font_family=String("Source Sans, Segoe UI, Arial, sans-serif"),
            font_weight=600,
            font_settings={"fontSize": 2 * label_size},
            background=True,
            get_background_color=[255, 255, 255, 205],
            background_padding=[3, 1],
        ),
    ]
    return _CompactDeck(
        layers=layers if streets else _background(frame) + layers,
        initial_view_state=pydeck.ViewState(longitude=longitude, latitude=latitude, zoom=zoom),
        map_provider="carto",
        map_style="light" if streets else _EMPTY_STYLE,
        tooltip={"text": "{tip}", "style": {"whiteSpace": "pre-line", "fontSize": "14px"}},
    )


def _background(frame: Frame) -> list[pydeck.Layer]:
    """Land, or a plane's grid."""
    grey, pixels = palette.rgb(palette.GREY), String("pixels")
    if frame.planar:
        lines = [{"path": line} for line in frame.grid]
        return [
            _layer(
                "PathLayer",
                "grid",
                lines,
                get_path="path",
                get_color=[*grey, 60],
                get_width=1,
                width_units=pixels,
            )
        ]
    rings = [{"ring": ring.tolist()} for ring in frame.land]
    return [
        _layer(
            "PolygonLayer",
            "land",
            rings,
            get_polygon="ring",
            get_fill_color=[*grey, 42],
            get_line_color=[*grey, 130],
            get_line_width=0.8,
            line_width_units=pixels,
        )
    ]


def _layer(kind: str, name: str, data: list[dict[str, Any]], **options: Any) -> pydeck.Layer:
    return pydeck.Layer(kind, data, id=name, **options)
