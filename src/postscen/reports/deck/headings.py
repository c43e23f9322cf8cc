"""Titles and subtitles, in a template's own font, and where it can be, its colour and place."""

from dataclasses import replace
from typing import Any

from postscen.reports.deck.box import Box
from postscen.reports.deck.colours import FOR_TITLES
from postscen.reports.deck.layouts import TITLES, Page
from postscen.reports.deck.look import colour_at
from postscen.reports.deck.text import cut_to_fit, printable, text_height

SMALLEST = 11
LEAST_KEPT = 0.35  # of a heading's box, when it makes way for artwork
_FIRST_LEVEL = "a:lvl1pPr/a:defRPr"


def write_heading(page: Page, shape: Any, text: str, largest: int) -> Box:
    """At the largest size that fits. Returns its place."""
    box, size = _placed(page, shape), largest
    while size > SMALLEST and text_height(text, size, box.width, bold=True) > box.height:
        size -= 1
    run = shape.text_frame.paragraphs[0].add_run()
    run.text = printable(cut_to_fit(text, size, box.width, box.height, bold=True))
    run.font.size = page.look.font_size(size)
    if colour := _colour_to_set(page, shape, box):
        page.look.paint(run.font.color, colour, literally=True)
    return box


def _placed(page: Page, shape: Any) -> Box:
    box = page.artwork.box_of(shape)
    free = page.artwork.free_part(box, of_rectangles_only=True)
    if free == box or free.size < LEAST_KEPT * box.size:
        return box
    shape.left, shape.top, shape.width, shape.height = page.look.lengths(free)
    return free


def _colour_to_set(page: Page, shape: Any, box: Box) -> str:
    """Empty where the colour that it inherits will do."""
    layout, master, theme = page.layout, page.layout.slide_master, page.look.theme
    is_title, index = shape.placeholder_format.type in TITLES, shape.placeholder_format.idx
    kind = "title" if is_title else "body"
    which = "@type='title' or @type='ctrTitle'" if is_title else f"@idx='{index}'"
    on_layout, on_master = (f"p:cSld//p:sp[.//p:ph[{ph}]]" for ph in (which, f"@type='{kind}'"))
    inherited = colour_at(layout, theme, f"{on_layout}//{_FIRST_LEVEL}") or colour_at(
        master, theme, f"{on_master}//{_FIRST_LEVEL}", f"p:txStyles/p:{kind}Style/{_FIRST_LEVEL}"
    )
    # LibreOffice saves no text styles, and colours the master's sample text instead.
    sample = colour_at(master, theme, f"self::*[not(p:txStyles)]/{on_master}//a:rPr")
    wanted = sample if is_title and box.bottom <= page.area.top else ""
    fill = "p:spPr/*[self::a:solidFill or self::a:gradFill or self::a:blipFill]"
    if layout.element.xpath(f"{on_layout}/{fill}") or master.element.xpath(f"{on_master}/{fill}"):
        return wanted  # it brings its own background
    look = replace(page.look, behind=page.artwork.colour_behind(box))
    colour = wanted or inherited or "tx1"
    return wanted if look.shows(colour, FOR_TITLES) else look.readable(colour)
