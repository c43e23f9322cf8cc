"""What stands below a slide's title: lead, figures, bullets, chart, maps and table."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import product
from typing import Any

from pptx.enum.text import MSO_ANCHOR

from postscen.charts import palette
from postscen.model.scenario import Settings
from postscen.reports.deck.box import Box
from postscen.reports.deck.charts import add_chart
from postscen.reports.deck.layouts import BODIES, placeholders
from postscen.reports.deck.look import MUTED, Look
from postscen.reports.deck.slide_maps import BETWEEN, add_maps, map_place
from postscen.reports.deck.stacked_tables import add_stacked_tables, grids_of, height_of
from postscen.reports.deck.tables import PANEL
from postscen.reports.deck.text import cut_to_fit, text_height
from postscen.reports.key_figures import Figure
from postscen.reports.section import WIDE, Section

MOST_BULLETS = 12
NARROWEST_CARD, CARD = 170, 62  # its width, and its height
GAP = 10
BULLET_SIZES = 22, 20, 18, 17, 16, 15, 14, 13, 12
LARGEST_IN_COMPANY = 18  # of bullets that share their slide
EASY_SIZE = 15  # a map gives way until the bullets beside it have this size
TEXT_SHARES = 0.36, 0.42, 0.48, 0.54, 0.6  # of the width, beside a map or chart
WIDEST_TEXT = 410  # a wider column would dwarf the map
TABLE_SHARE = 0.42  # of the height, above a chart
WARNING_SIZE = 14
_INDENT = 28  # of a bullet's text


def add_content(
    slide: Any, section: Section, settings: Settings | None, box: Box, look: Look
) -> list[str]:
    """Returns the texts that are not shown in full."""
    if section.warning:
        _add_warning(slide, section.warning, box, look)
        box, section = _above_warning(section, box), replace(section, warning="")
    if section.figures and not (section.bullets or section.maps):  # the appendix's contents
        rows = -(-len(section.figures) // 3)
        _add_cards(slide, section.figures, rows, min(2 * CARD, box.height / rows - 6), box, look)
        return []
    is_alone = not (section.chart or section.maps) and section.table is None
    largest = BULLET_SIZES[0] if is_alone else LARGEST_IN_COMPANY
    is_one_map = len(section.maps) == 1
    is_tall = is_one_map and section.maps[0].frame.shape < WIDE
    if section.chart and section.bullets and section.table is None:
        text = _text_column(section, box, TEXT_SHARES[:2])
        add_chart(slide, section.chart, box.right_of(text.right + GAP), look)
        box, section = text, replace(section, chart=None)
    if not is_tall or section.chart:
        box = _add_top(slide, section, box, look)
        section = replace(section, lead="", figures=())
    if is_one_map and (section.map_has_company or section.lead):
        place, box = _map_and_text(section, box)
        add_maps(slide, section, place, look)
        box = _add_top(slide, section, box, look)
    elif section.maps:
        add_maps(slide, section, box, look)
    return _add_body(slide, section, settings, box, look, largest)


def below_lead(section: Section, box: Box) -> Box:
    box = _above_warning(section, box)
    return box.below(box.top + _fitted_lead(section, box)[2] + GAP) if section.lead else box


def _add_top(slide: Any, section: Section, box: Box, look: Look) -> Box:
    """The lead and the figures. Returns the room that is left."""
    if section.lead:
        lead, size, height = _fitted_lead(section, box)
        look.add_text(slide, box._replace(height=height), lead, size, MUTED)
        box = below_lead(section, box)
    if section.figures:
        box = _add_cards(slide, section.figures, *_card_rows(section.figures, box), box, look)
    return box


def _add_body(
    slide: Any, section: Section, settings: Settings | None, box: Box, look: Look, largest: int
) -> list[str]:
    left_out: list[str] = []
    if section.bullets:
        room = box if section.table is None else box._replace(height=0.35 * box.height)
        height, left_out = _add_bullets(slide, section.bullets, room, look, largest)
        box = box.below(box.top + height)
    if section.table is not None:
        room = box
        if section.chart:
            least = height_of(grids_of(section.table, settings, box.width), box)
            room = box._replace(height=min(TABLE_SHARE * box.height, 1.4 * least))
        left_out += add_stacked_tables(slide, section.table, settings, room, look)
        box = box.below(room.bottom + 4)
    if section.chart:
        add_chart(slide, section.chart, box, look)
    return left_out


def _map_and_text(section: Section, box: Box) -> tuple[Box, Box]:
    """The text stands to the left of the map, or above it where that leaves a larger map."""
    shares: Sequence[float] = TEXT_SHARES[1:2] if section.chart else TEXT_SHARES
    if section.table is not None and len(section.table.columns) > 2:
        shares = TEXT_SHARES[-2:]
    text = _text_column(section, box, shares)
    place = map_place(section, box.right_of(text.right + BETWEEN))
    if section.bullets and section.maps[0].frame.shape >= WIDE:
        above = box._replace(height=_height_of_bullets(section.bullets, EASY_SIZE + 1, box))
        below = map_place(section, box.below(above.bottom))
        if below.size > place.size and above.height < box.height / 2:
            return below._replace(left=box.left + (box.width - below.width) / 2), above
    return place, box._replace(width=place.left - BETWEEN - box.left)


def _text_column(section: Section, box: Box, shares: Sequence[float]) -> Box:
    """The narrowest in which the text is easy to read."""
    for share in shares:
        column = box._replace(width=share * box.width)
        room = below_lead(section, column).height
        if section.figures:
            rows, height = _card_rows(section.figures, column)
            room -= rows * (height + 6) + GAP
        if (
            _height_of_bullets(section.bullets, EASY_SIZE, column) <= room
            or column.width >= WIDEST_TEXT
        ):
            break
    return column


def _fitted_lead(section: Section, box: Box) -> tuple[str, float, float]:
    """Its text, font size and height."""
    most = (0.3 if box.width > 500 else 0.4) * box.height
    size = 16 if text_height(section.lead, 16, box.width) <= min(most, 100) else 13
    lead = cut_to_fit(section.lead, size, box.width, most)
    return lead, size, 4 + text_height(lead, size, box.width)


def _above_warning(section: Section, box: Box) -> Box:
    if not section.warning:
        return box
    return box._replace(height=box.height - _warning_height(section.warning, box) - 6)


def _warning_height(text: str, box: Box) -> float:
    return text_height(text, WARNING_SIZE, box.width - 2 * GAP) + 6


def _add_warning(slide: Any, text: str, box: Box, look: Look) -> None:
    place = box.below(box.bottom - _warning_height(text, box))
    band = slide.shapes.add_textbox(*look.lengths(place))
    look.fill(band, palette.ORANGE, 0.25, literally=True)
    look.write(band, [text], WARNING_SIZE, palette.INK)
    frame = band.text_frame
    frame.margin_left, frame.vertical_anchor = look.length(GAP), MSO_ANCHOR.MIDDLE


def _card_rows(figures: Sequence[Figure], box: Box) -> tuple[int, float]:
    """Their number and height."""
    rows = 1 if len(figures) * NARROWEST_CARD <= box.width else 2
    return rows, min(CARD, 0.36 * box.height / rows)


def _add_cards(
    slide: Any, figures: Sequence[Figure], rows: int, height: float, box: Box, look: Look
) -> Box:
    """Returns the room that is left."""
    across = -(-len(figures) // rows)
    width = (box.width - GAP * (across - 1)) / across
    longest = max(len(figure.value) for figure in figures)
    large = min(22, height / 3, (width - 14) / (0.66 * longest))
    for number, figure in enumerate(figures):
        row, column = divmod(number, across)
        place = Box(box.left + column * (width + GAP), box.top + row * (height + 6), width, height)
        card = slide.shapes.add_textbox(*look.lengths(place))
        look.fill(card, palette.INK, PANEL)
        small = min(
            15,
            large,
            height / 5,
            (width - 14) / (0.55 * max(len(figure.label), len(figure.remark))),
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


def _add_bullets(
    slide: Any, bullets: Sequence[str], box: Box, look: Look, largest: int
) -> tuple[float, list[str]]:
    """Returns the height used, and those that are not shown in full."""
    shown, size = _fitting_bullets(bullets, box, largest)
    height = _height_of_bullets(shown, size, box)
    lengths = look.lengths(box._replace(height=min(height, box.height)))
    if bodies := placeholders(slide, *BODIES):
        body = bodies[0]
        body.left, body.top, body.width, body.height = lengths
    else:
        body = slide.shapes.add_textbox(*lengths)
    look.write(body, shown, size, palette.INK, gap=0.6 * size)
    return min(height, box.height) + 4, [text for text in bullets if text not in shown]


def _fitting_bullets(bullets: Sequence[str], box: Box, largest: int) -> tuple[list[str], float]:
    """Smaller type comes first, then cutting very long ones, and then leaving the last out."""
    cut = [cut_to_fit(b, BULLET_SIZES[-1], box.width - _INDENT, box.height / 3) for b in bullets]
    for count in range(min(len(bullets), MOST_BULLETS), 0, -1):
        rest = [f"and {len(bullets) - count} more, in the notes"] * (count < len(bullets))
        for texts, size in product((bullets, cut), BULLET_SIZES[BULLET_SIZES.index(largest) :]):
            shown = [*texts[:count], *rest]
            if _height_of_bullets(shown, size, box) <= box.height:
                return shown, size
    return shown, size


def _height_of_bullets(bullets: Sequence[str], size: float, box: Box) -> float:
    return sum(text_height(text, size, box.width - _INDENT) + 0.6 * size for text in bullets)
