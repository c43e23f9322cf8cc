"""Maps on a slide: each in its data's shape, and as large as the text beside it allows."""

import io
from dataclasses import replace
from typing import Any

from postscen.charts import palette
from postscen.charts.map_layout import legend_layout, map_layout
from postscen.charts.picture import Key, Picture
from postscen.charts.still_map import legend_png, png_of
from postscen.reports.deck.box import Box
from postscen.reports.deck.look import Look
from postscen.reports.deck.text import cut_to_fit, printable, text_height
from postscen.reports.section import Section

BETWEEN = 20
CAPTION_SIZE = 13


def map_place(section: Section, room: Box) -> Box:
    """What a single map takes of that room with its caption, at its top right."""
    caption = _caption_height(section.map_caption, room.width)
    layout = map_layout(section.maps[0], room.width, room.height - caption)
    if (wrapped := _caption_height(section.map_caption, layout.width)) > caption:
        caption, layout = wrapped, map_layout(section.maps[0], room.width, room.height - wrapped)
    return Box(room.right - layout.width, room.top, layout.width, layout.height + caption)


def add_maps(slide: Any, section: Section, box: Box, look: Look) -> None:
    """Several share the first one's legend."""
    pictures, captions, count = section.maps, [section.map_caption], len(section.maps)
    if count > 1:
        box = _add_legend(slide, pictures[0].legend, box, look)
        captions = [picture.title for picture in pictures]
        pictures = [replace(picture, has_legend=False) for picture in pictures]
    most = (box.width - BETWEEN * (count - 1)) / count
    sizes = (map_layout(picture, most, box.height - CAPTION_SIZE) for picture in pictures)
    width = max(size.width for size in sizes) if count > 1 else most
    height = max(_caption_height(caption, width) for caption in captions)
    left = box.left + (most - width) * count / 2
    for number, (picture, caption) in enumerate(zip(pictures, captions)):
        place = box._replace(left=left + number * (width + BETWEEN), width=width)
        if caption:
            text = cut_to_fit(caption, CAPTION_SIZE, width, height)
            look.add_text(slide, place._replace(height=height), text, CAPTION_SIZE, palette.INK)
        _add_map(slide, picture, place.below(place.top + height), look, caption or picture.title)


def _add_legend(slide: Any, keys: list[Key], box: Box, look: Look) -> Box:
    """At the bottom. Returns the room that is left."""
    size, image = legend_layout(keys, box.width), legend_png(keys, box.width, look.is_dark)
    left, top = box.left + (box.width - size.width) / 2, box.bottom - size.height
    _add_picture(slide, image, Box(left, top, size.width, size.height), look, "The maps' legend")
    return box._replace(height=box.height - size.height)


def _add_picture(slide: Any, image: bytes, place: Box, look: Look, description: str) -> None:
    shape = slide.shapes.add_picture(io.BytesIO(image), *look.lengths(place))
    shape._element.nvPicPr.cNvPr.set("descr", printable(description))


def _add_map(slide: Any, picture: Picture, room: Box, look: Look, description: str) -> None:
    size = room.width + 0.5, room.height + 0.5  # the room may be this map's own, rounded
    layout, image = map_layout(picture, *size), png_of(picture, *size, look.is_dark)
    shrink = min(1, room.width / layout.width, room.height / layout.height)
    place = room._replace(width=shrink * layout.width, height=shrink * layout.height)
    _add_picture(slide, image, place, look, f"Map: {description}")


def _caption_height(caption: str, width: float) -> float:
    two_lines = text_height("a a", CAPTION_SIZE, 1)
    return min(text_height(caption, CAPTION_SIZE, width), two_lines) + 4 if caption else 0
