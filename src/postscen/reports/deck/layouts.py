"""Choosing a template's layouts, and the room for content on them."""

from dataclasses import dataclass
from typing import Any

from pptx.enum.shapes import PP_PLACEHOLDER

from postscen.reports.deck.artwork import Artwork
from postscen.reports.deck.box import HEIGHT, Box
from postscen.reports.deck.look import Look

TITLES = (PP_PLACEHOLDER.TITLE, PP_PLACEHOLDER.CENTER_TITLE)
BODIES = (PP_PLACEHOLDER.BODY, PP_PLACEHOLDER.OBJECT)
FOOTERS = (PP_PLACEHOLDER.DATE, PP_PLACEHOLDER.FOOTER, PP_PLACEHOLDER.SLIDE_NUMBER)
LEAST_WIDTH, LEAST_HEIGHT = 400, 220  # that a chart needs
NEARLY_AS_LARGE = 0.8
_ON_COVERS = (PP_PLACEHOLDER.CENTER_TITLE, PP_PLACEHOLDER.SUBTITLE)


@dataclass(frozen=True)
class Page:
    """A layout, and how to fill it."""

    layout: Any
    artwork: Artwork
    look: Look
    area: Box  # for content


def placeholders(layout: Any, *kinds: PP_PLACEHOLDER) -> list[Any]:
    return [shape for shape in layout.placeholders if shape.placeholder_format.type in kinds]


def chosen_pages(deck: Any) -> tuple[Page, Page, Page] | None:
    """For the cover, for charts and for bullets. None if no layout has a title at the top."""
    layouts = [layout for master in deck.slide_masters for layout in master.slide_layouts]
    titled = [layout for layout in layouts if _title_of(layout)]
    covers = [layout for layout in titled if placeholders(layout, *_ON_COVERS)]
    if not any(_is_headed(layout, deck) for layout in titled):
        for layout in (layout for layout in titled if layout not in covers):
            _take_title_place_of_master(layout)
    headed = [layout for layout in titled if _is_headed(layout, deck)]
    if not headed:
        return None
    for_content = [layout for layout in headed if layout not in covers and _is_usual(layout)]
    suitable = _most_suitable([Artwork(layout, deck) for layout in for_content or headed])
    plain = min(suitable, key=lambda artwork: len(_content_of(artwork.layout)))
    master = plain.layout.slide_master
    bodied = [a for a in suitable if a.layout.slide_master.part is master.part and _body(a.layout)]
    covers += [layout for layout in titled[:1] if layout not in headed]
    cover = Artwork(covers[0], deck) if covers else plain
    return _page(cover), _page(plain), _page([*bodied, plain][0])


def _page(artwork: Artwork) -> Page:
    """Artwork that leaves no room at all is taken for a watermark."""
    free = _free_area(artwork)
    area = free if _is_roomy(free) else _text_area(artwork)
    return Page(artwork.layout, artwork, Look.on(artwork, area), area)


def _most_suitable(options: list[Artwork]) -> list[Artwork]:
    areas = {artwork: _free_area(artwork) for artwork in options}
    options = [a for a in options if _is_roomy(areas[a])] or options
    options = [a for a in options if not a.has_picture_behind(areas[a])] or options
    largest = max(areas[artwork].size for artwork in options)
    return [artwork for artwork in options if areas[artwork].size >= NEARLY_AS_LARGE * largest]


def _is_roomy(area: Box) -> bool:
    return area.width >= LEAST_WIDTH and area.height >= LEAST_HEIGHT


def _free_area(artwork: Artwork) -> Box:
    footers = placeholders(artwork.layout, PP_PLACEHOLDER.FOOTER, PP_PLACEHOLDER.SLIDE_NUMBER)
    written = [artwork.box_of(f) for f in footers if f.has_text_frame and f.text_frame.text]
    return artwork.free_part(_text_area(artwork)).clear_of(written)


def _text_area(artwork: Artwork) -> Box:
    """Where the template puts its own text. That also avoids art within a background picture."""
    layout, width = artwork.layout, artwork.slide.width
    master = layout.slide_master
    others = [*filter(None, map(_body, master.slide_layouts)), *placeholders(master, *BODIES)]
    bodies = [*filter(None, [_body(layout)]), *others]
    boxes = [artwork.box_of(body).within(artwork.slide) for body in bodies]
    area = [*filter(_is_roomy, boxes), Box(0.05 * width, 0, 0.9 * width, 0.91 * HEIGHT)][0]
    area = area._replace(height=min(area.bottom, 0.95 * HEIGHT) - area.top)
    return area.below(max(area.top, artwork.box_of(_title_of(layout)).bottom + 4))


def _is_usual(layout: Any) -> bool:
    is_special = layout.element.get("type") in ("title", "secHead", "vertTx", "vertTitleAndTx")
    return not is_special


def _is_headed(layout: Any, deck: Any) -> bool:
    title = _title_of(layout)
    return bool(title.top + title.height < 0.42 * deck.slide_height)


def _take_title_place_of_master(layout: Any) -> None:
    """LibreOffice may export every layout with the place of the cover's title."""
    if usual := _title_of(layout.slide_master):
        heading = _title_of(layout)
        heading.left, heading.top = usual.left, usual.top
        heading.width, heading.height = usual.width, usual.height


def _title_of(layout: Any) -> Any:
    return next((shape for shape in placeholders(layout, *TITLES) if shape.height), None)


def _body(layout: Any) -> Any:
    """Of a layout that has one and nothing else."""
    bodies = placeholders(layout, *BODIES)
    is_alone = len(_content_of(layout)) == len(bodies) == 1
    return bodies[0] if is_alone and _is_usual(layout) else None


def _content_of(layout: Any) -> list[Any]:
    return [s for s in layout.placeholders if s.placeholder_format.type not in (*TITLES, *FOOTERS)]
