"""What stands below a slide's title: lead, figures, bullets, chart, maps and table."""

import io
from collections.abc import Sequence
from itertools import product
from typing import Any

from pptx.enum.text import MSO_ANCHOR

from postscen.charts import palette
from postscen.charts.map_layout import map_layout
from postscen.charts.picture import Picture
from postscen.charts.still_map import png_of
from postscen.model.scenario import Settings
from postscen.reports.columns import as_texts
from postscen.reports.deck.box import Box
from postscen.reports.deck.charts import add_chart
from postscen.reports.deck.layouts import BODIES, placeholders
from postscen.reports.deck.look import MUTED, Look
from postscen.reports.deck.tables import PANEL, add_table
from postscen.reports.deck.text import cut_to_fit, printable, text_height
from postscen.reports.key_figures import Figure
from postscen.reports.section import Section

MOST_TABLE_ROWS = 10
MOST_BULLETS = 12
NARROWEST_CARD = 170
GAP = 10
BULLET_SIZES = 18, 16, 14, 13, 12, 11, 10, 9
_INDENT = 28  # of a bullet's text


def add_content(
    slide: Any, section: Section, settings: Settings | None, box: Box, look: Look
) -> bool:
    """Returns whether all bullets are shown in full."""
    is_whole = True
    if section.lead:
        lead, size, height = fitted_lead(section, box)
        look.add_text(slide, box._replace(height=height), lead, size, MUTED)
        box = box.below(box.top + height + GAP)
    if section.figures:
        box = _add_figures(slide, section.figures, box, look)
    if section.bullets and section.maps:
        half = box.width / 2
        room = box._replace(width=half - 2 * GAP)
        _, is_whole = _add_bullets(slide, section.bullets, room, look)
        box = box._replace(left=box.left + half, width=half)
    elif section.bullets:
        room = box if section.table is None else box._replace(height=0.35 * box.height)
        height, is_whole = _add_bullets(slide, section.bullets, room, look)
        box = box.below(box.top + height)
    if section.table is not None:
        fitting = max(6, min(MOST_TABLE_ROWS, int(box.height // 32) - 1))
        columns, rows = as_texts(section.table.head(fitting), settings)
        headings, numeric = [c.heading for c in columns], [c.numeric for c in columns]
        room = box._replace(height=0.36 * box.height) if section.chart else box
        add_table(slide, [headings, *rows], numeric, room, look)
        box = box.below(room.bottom) if section.chart else box
    if section.chart:
        add_chart(slide, section.chart, box, look)
    if section.maps:
        _add_maps(slide, section.maps, box, look)
    return is_whole


def fitted_lead(section: Section, box: Box) -> tuple[str, float, float]:
    """Its text, font size and height."""
    size = 16 if text_height(section.lead, 16, box.width) < 62 else 13
    lead = cut_to_fit(section.lead, size, box.width, 0.3 * box.height)
    return lead, size, 4 + text_height(lead, size, box.width)


def _add_figures(slide: Any, figures: Sequence[Figure], box: Box, look: Look) -> Box:
    """Returns the room that is left."""
    rows = 1 if len(figures) * NARROWEST_CARD <= box.width else 2
    across, height = -(-len(figures) // rows), min(76, 0.42 * box.height / rows)
    width = (box.width - GAP * (across - 1)) / across
    longest = max(len(figure.value) for figure in figures)
    large = min(height / 3.2, (width - 14) / (0.66 * longest))
    for number, figure in enumerate(figures):
        row, column = divmod(number, across)
        place = Box(box.left + column * (width + GAP), box.top + row * (height + 6), width, height)
        card = slide.shapes.add_textbox(*look.lengths(place))
        look.fill(card, palette.INK, PANEL)
        small = min(
            height / 5.8, (width - 14) / (0.55 * max(len(figure.label), len(figure.remark)))
        )
        look.write(card, [figure.label, figure.value, figure.remark], small, MUTED)
        frame = card.text_frame
        frame.margin_left, frame.vertical_anchor = look.length(GAP), MSO_ANCHOR.MIDDLE
        value = frame.paragraphs[1].runs[0].font
        value.size = look.font_size(large)
        value.bold = True
        value.fill.background()  # forgets the muted brightness
        look.paint(value.color, palette.INK)
    return box.below(box.top + rows * (height + 6) + GAP)


def _add_bullets(slide: Any, bullets: Sequence[str], box: Box, look: Look) -> tuple[float, bool]:
    """Returns the height used, and whether all are shown in full."""
    shown, size = _fitting_bullets(bullets, box)
    height = _height_of_bullets(shown, size, box)
    lengths = look.lengths(box._replace(height=min(height, box.height)))
    if bodies := placeholders(slide, *BODIES):
        body = bodies[0]
        body.left, body.top, body.width, body.height = lengths
    else:
        body = slide.shapes.add_textbox(*lengths)
    look.write(body, shown, size, palette.INK, gap=0.6 * size)
    return min(height, box.height) + 4, shown == list(bullets)


def _fitting_bullets(bullets: Sequence[str], box: Box) -> tuple[list[str], float]:
    """Smaller type comes first, then cutting very long ones, and then leaving the last out."""
    cut = [cut_to_fit(b, BULLET_SIZES[-1], box.width - _INDENT, box.height / 3) for b in bullets]
    for count in range(min(len(bullets), MOST_BULLETS), 0, -1):
        rest = [f"and {len(bullets) - count} more, in the notes"] * (count < len(bullets))
        for texts, size in product((bullets, cut), BULLET_SIZES):
            shown = [*texts[:count], *rest]
            if _height_of_bullets(shown, size, box) <= box.height:
                return shown, size
    return shown, size


def _height_of_bullets(bullets: Sequence[str], size: float, box: Box) -> float:
    return sum(text_height(text, size, box.width - _INDENT) + 0.6 * size for text in bullets)


def _add_maps(slide: Any, pictures: Sequence[Picture], box: Box, look: Look) -> None:
    width = (box.width - GAP * (len(pictures) - 1)) / len(pictures)
    for number, picture in enumerate(pictures):
        place = box._replace(left=box.left + number * (width + GAP), width=width)
        if len(pictures) > 1:
            size = min(14, max(8, width / (0.54 * len(picture.title) or 1)))
            title = cut_to_fit(picture.title, size, width, 22)
            look.add_text(slide, place._replace(height=22), title, size, palette.INK)
            place = place.below(place.top + 22)
        layout = map_layout(picture, width, place.height)
        image = io.BytesIO(png_of(picture, width, place.height, look.is_dark))
        place = place._replace(width=layout.width, height=layout.height)
        shape = slide.shapes.add_picture(image, *look.lengths(place))
        shape._element.nvPicPr.cNvPr.set("descr", printable(f"Map: {picture.title}"))
