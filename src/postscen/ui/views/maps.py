"""A map on a page: interactive where the browser can draw one, and otherwise a picture."""

import hashlib
from typing import Any

import streamlit as st

from postscen.charts.interactive_map import deck_of
from postscen.charts.picture import Picture
from postscen.reports import markup
from postscen.ui.state.screen import PAGE_WIDTH, scaled
from postscen.ui.state.session import session


def show_map(
    picture: Picture,
    share: float = 1.0,
    height: int = 480,
    streets: bool = False,
    click_key: str = "",
) -> dict[str, Any] | None:
    """`share` is the part of the page's width that the map has. With a `click_key` the map can be
    clicked, and the place clicked is returned."""
    width, height = scaled(PAGE_WIDTH * share), scaled(height)
    if session().still_maps or not session().webgl:
        show_still_map(picture, width, height + 40)
        if not session().webgl:
            st.caption("This browser has no WebGL, so maps cannot be zoomed or clicked.")
        return None
    dark, clicked = st.context.theme.type == "dark", None
    deck = deck_of(picture, width, height, streets, 4 + scaled(9), dark)
    if click_key:
        # A selection is a position among the places, so other places need another chart.
        key = f"{click_key} {hash(tuple(spot.id for spot in picture.spots))}"
        event = st.pydeck_chart(deck, height=height, key=key, on_select="rerun")
        clicked = next(iter(event["selection"]["objects"].get("places", [])), None)
    else:
        st.pydeck_chart(deck, height=height)
    st.html(markup.legend(picture.legend))
    return clicked


def show_still_map(picture: Picture, width: int, height: int) -> None:
    digest = hashlib.sha256(repr(picture).encode()).hexdigest()
    st.image(_png(digest, picture, width, height), width="stretch", output_format="PNG")


@st.cache_resource(max_entries=24, show_spinner=False)
def _png(digest: str, _picture: Picture, width: int, height: int) -> bytes:
    from postscen.charts.still_map import png_of  # slow to import

    return png_of(_picture, width, height)
