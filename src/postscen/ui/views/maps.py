"""A map on a page: interactive where the browser can draw one, and otherwise a picture."""

import hashlib
from base64 import b64encode
from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from postscen.charts.interactive_map import deck_of
from postscen.charts.map_layout import map_layout, page_layout
from postscen.charts.picture import Picture
from postscen.reports import markup
from postscen.ui.state.place import Place
from postscen.ui.state.screen import PAGE_WIDTH, scaled
from postscen.ui.state.session import session

LEAST_COLUMN = 480  # pixels
STILL_LEGEND = 40  # pixels of height that a picture has more, as it holds its legend


def map_columns(picture: Picture, share: float, height: int) -> list[DeltaGenerator]:
    """One for a map that `show_map` gets these sizes for, and one with all the width left."""
    room = PAGE_WIDTH * share
    if maps_are_interactive():
        width = page_layout(picture, room, height).width
    else:
        width = map_layout(picture, room, height + STILL_LEGEND).width
    width = max(width, LEAST_COLUMN) + 20
    return list(st.columns([width, PAGE_WIDTH - width], gap="medium"))


def show_map(
    picture: Picture,
    share: float = 1.0,
    height: int = 480,
    streets: bool = False,
    click_key: str = "",
    on_click: Callable[[Place], None] | None = None,
    on_lane: Callable[[str, str], None] | None = None,
) -> dict[str, Any] | None:
    """The map takes its data's shape, within `share` of the page's width. With a `click_key` it
    can be clicked. The place clicked last is returned, and `on_click` hears of each. `on_lane`
    hears the ids of the two hubs of a trunk lane that is clicked."""
    if not maps_are_interactive():
        show_still_map(picture, round(PAGE_WIDTH * share), height + STILL_LEGEND)
        if not session().webgl:
            st.caption("This browser has no WebGL, so maps cannot be zoomed or clicked.")
        return None
    layout, clicked = page_layout(picture, PAGE_WIDTH * share, height), None
    width, height = scaled(layout.map_width), scaled(layout.map_height)
    is_beside = layout.has_legend_beside
    deck = deck_of(picture, width, height, streets, 4 + scaled(9), _is_dark())
    size: dict[str, Any] = {"width": width if is_beside else "stretch", "height": height}
    beside: dict[str, Any] = {"horizontal": True, "vertical_alignment": "bottom", "wrap": False}
    with st.container(**beside if is_beside else {}):
        if click_key:
            # A selection is a position among the places, so other places need another chart.
            lanes = [link.hubs for link in picture.links] if on_lane else []
            key = f"{click_key} {hash((*(spot.id for spot in picture.spots), *lanes))}"
            on_select = partial(_report_click, key, on_click, on_lane)
            clicked = _selected(st.pydeck_chart(deck, key=key, on_select=on_select, **size))
        else:
            st.pydeck_chart(deck, **size)
        st.html(markup.legend(picture.legend, upright=is_beside))
    return clicked


def maps_are_interactive() -> bool:
    return session().webgl and not session().still_maps


def _is_dark() -> bool:
    return st.context.theme.type == "dark"


def _selected(event: Any, layer: str = "places") -> dict[str, Any] | None:
    return next(iter(event["selection"]["objects"].get(layer, [])), None)


def _report_click(
    key: str,
    on_click: Callable[[Place], None] | None,
    on_lane: Callable[[str, str], None] | None,
) -> None:
    if key not in st.session_state:
        return
    if on_click and (spot := _selected(st.session_state[key])):
        on_click(Place(spot["kind"], spot["id"]))
    elif on_lane and (link := _selected(st.session_state[key], "links")) and "hubs" in link:
        on_lane(*link["hubs"])


def show_still_map(picture: Picture, width: int, height: int, stretch: bool = False) -> None:
    """Within that size, unless it is stretched to its column's width."""
    digest = hashlib.sha256(repr(picture).encode()).hexdigest()
    image = _inline_png(digest, picture, width, height, _is_dark())
    own_width = scaled(map_layout(picture, width, height).width)
    st.image(image, width="stretch" if stretch else own_width)


@st.cache_resource(max_entries=24, show_spinner=False)
def _inline_png(digest: str, _picture: Picture, width: int, height: int, dark: bool) -> str:
    """A rerun can drop a served file before the browser has fetched it, and it never asks again."""
    from postscen.charts.still_map import png_of  # slow to import

    return f"data:image/png;base64,{b64encode(png_of(_picture, width, height, dark)).decode()}"
