"""A report as a 16:9 PowerPoint deck."""

import io
import textwrap
from collections.abc import Sequence
from typing import Any

from pptx import Presentation
from pptx.enum.text import MSO_ANCHOR, MSO_AUTO_SIZE, PP_ALIGN
from pptx.util import Pt

from postscen.charts import palette
from postscen.charts.picture import Picture
from postscen.charts.still_map import png_of
from postscen.model.progress import OnProgress, unheard
from postscen.reports.columns import as_texts
from postscen.reports.key_figures import Figure
from postscen.reports.report import Report
from postscen.reports.section import Section
from postscen.reports.slide_charts import Box, add_chart, add_table, colour_of, printable
from postscen.reports.story import sections_of

WIDTH, HEIGHT, MARGIN = 960, 540, 40  # points
INNER, BOTTOM = WIDTH - 2 * MARGIN, 505
MOST_TABLE_ROWS = 10
MOST_BULLETS = 12
_MUTED = "#5B6675"
_TITLE_ONLY, _TITLE_AND_TEXT = 5, 1  # layouts of python-pptx's default template


def slide_deck(report: Report, on_progress: OnProgress = unheard) -> bytes:
    deck, sections = Presentation(), sections_of(report)
    deck.slide_width, deck.slide_height = Pt(WIDTH), Pt(HEIGHT)
    for layout in (deck.slide_master, *deck.slide_layouts):  # the template is 4:3
        for shape in layout.placeholders:
            if shape._element.spPr.xfrm is not None:
                shape.left, shape.width = shape.left * 4 // 3, shape.width * 4 // 3
    about = deck.core_properties
    about.title, about.author, about.last_modified_by = printable(sections[0].title)[:250], "", ""
    about.comments = ""
    for number, section in enumerate(sections, 1):
        on_progress((number - 1) / len(sections), f"Slide {number} of {len(sections)}")
        layout = deck.slide_layouts[_TITLE_AND_TEXT if section.bullets else _TITLE_ONLY]
        slide = deck.slides.add_slide(layout)
        _fill_slide(slide, section, report)
        _text(slide, (WIDTH - MARGIN - 60, 510, 60, 20), str(number), 11, _MUTED, PP_ALIGN.RIGHT)
    content = io.BytesIO()
    deck.save(content)
    return content.getvalue()


def _fill_slide(slide: Any, section: Section, report: Report) -> None:
    _text(slide, (MARGIN, 22, INNER, 20), section.topic.upper(), 12, palette.BLUE)
    size = 26 if len(section.title) <= 100 else 20
    title_height = 4 + _text_height(section.title, size, bold=True)
    title = _place(slide.shapes.title, (MARGIN, 42, INNER, title_height))
    _write(title, [section.title], size, palette.INK, bold=True)
    top = 46 + title_height
    if section.lead:
        height = 4 + _text_height(section.lead, 16)
        _text(slide, (MARGIN, top, INNER, height), section.lead, 16, _MUTED)
        top += height
    top += 10
    if section.figures:
        top = _add_figures(slide, section.figures, top, rows=1 if len(report.cases) > 3 else 2)
    box = MARGIN, top, INNER, BOTTOM - top
    if section.bullets:
        shown, rest = list(section.bullets[:MOST_BULLETS]), len(section.bullets) - MOST_BULLETS
        lines = sum(len(text) // 95 + 1.5 for text in shown)
        size = 22 if lines < 9 else 17 if lines < 16 else 13
        used = min(box[3], int(lines * size * 1.25) + 8)
        body = _place(slide.placeholders[1], (MARGIN, top, INNER, used))
        box = MARGIN, top + used, INNER, BOTTOM - top - used
        if rest > 0:
            shown.append(f"and {rest} more")
        _write(body, shown, size, palette.INK, gap=size * 0.6)
    if section.chart:
        add_chart(slide, section.chart, _points(box))
    if section.maps:
        _add_maps(slide, section.maps, top)
    if section.table is not None:
        columns, rows = as_texts(
            section.table.head(max(6, min(MOST_TABLE_ROWS, box[3] // 32 - 1))), report.settings
        )
        headings, numeric = [c.heading for c in columns], [c.numeric for c in columns]
        add_table(slide, [headings, *rows], numeric, _points(box))


def _add_figures(slide: Any, figures: Sequence[Figure], top: int, rows: int) -> int:
    across, gap = -(-len(figures) // rows), 10
    width, height = (INNER - gap * (across - 1)) // across, 84 if rows == 2 else 76
    for number, figure in enumerate(figures):
        row, column = divmod(number, across)
        box = MARGIN + column * (width + gap), top + row * (height + gap), width, height
        card = slide.shapes.add_textbox(*_points(box))
        card.fill.solid()
        card.fill.fore_color.rgb = colour_of("#F1F4F7")
        _write(card, [figure.label, figure.value, figure.remark], 13, _MUTED)
        card.text_frame.margin_left, card.text_frame.vertical_anchor = Pt(10), MSO_ANCHOR.MIDDLE
        value = card.text_frame.paragraphs[1].runs[0].font
        value.size = Pt(min(26, int((width - 14) / (0.6 * len(figure.value)))))
        value.bold, value.color.rgb = True, colour_of(palette.INK)
    return top + rows * (height + gap) + 8


def _add_maps(slide: Any, pictures: Sequence[Picture], top: int) -> None:
    width, caption = (INNER - 12 * (len(pictures) - 1)) // len(pictures), 22 * (len(pictures) > 1)
    for number, picture in enumerate(pictures):
        left, height = MARGIN + number * (width + 12), BOTTOM - top - caption
        if caption:
            _text(
                slide,
                (left, top, width, caption),
                picture.title,
                14 if len(picture.title) < 55 else 11,
                palette.INK,
            )
        image = io.BytesIO(png_of(picture, width, height))
        slide.shapes.add_picture(image, *_points((left, top + caption, width, height)))


def _text_height(text: str, size: int, bold: bool = False) -> int:
    """Across the slide, in the wide font that stands in where the theme's own is missing."""
    letters_a_line = int(INNER / (size * (0.62 if bold else 0.54)))
    return round(len(textwrap.wrap(text, letters_a_line)) * size * 1.22)


def _points(box: Box) -> Box:
    return Pt(box[0]), Pt(box[1]), Pt(box[2]), Pt(box[3])


def _place(shape: Any, box: Box) -> Any:
    shape.left, shape.top, shape.width, shape.height = _points(box)
    return shape


def _text(
    slide: Any, box: Box, text: str, size: int, colour: str, align: Any = PP_ALIGN.LEFT
) -> None:
    shape = slide.shapes.add_textbox(*_points(box))
    _write(shape, [text], size, colour)
    shape.text_frame.paragraphs[0].alignment = align


def _write(
    shape: Any, lines: Sequence[str], size: int, colour: str, bold: bool = False, gap: float = 0
) -> None:
    frame = shape.text_frame
    frame.word_wrap, frame.vertical_anchor, frame.auto_size = (
        True,
        MSO_ANCHOR.TOP,
        MSO_AUTO_SIZE.NONE,
    )
    frame.margin_left = frame.margin_right = frame.margin_top = frame.margin_bottom = 0
    for number, line in enumerate(lines):
        paragraph = frame.add_paragraph() if number else frame.paragraphs[0]
        paragraph.alignment, paragraph.space_after = PP_ALIGN.LEFT, Pt(gap)
        run = paragraph.add_run()
        run.text = printable(line) or " "
        run.font.size, run.font.bold, run.font.color.rgb = Pt(size), bold, colour_of(colour)
