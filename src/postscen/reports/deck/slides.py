"""A report as a PowerPoint deck: a title slide, and a slide with notes for each section."""

import copy
import io
from collections.abc import Sequence
from datetime import date
from typing import Any

from pptx.enum.shapes import PP_PLACEHOLDER
from pptx.enum.text import PP_ALIGN

from postscen.charts import palette
from postscen.model.progress import OnProgress, unheard
from postscen.reports.deck.content import add_content
from postscen.reports.deck.look import MUTED, WHITE, Box, printable, text_height
from postscen.reports.deck.template import (
    BODIES,
    TITLES,
    Template,
    TemplateFile,
    open_template,
    placeholders,
)
from postscen.reports.report import Report
from postscen.reports.section import Section
from postscen.reports.story import assumptions, sections_of

LARGEST_TITLE, LARGEST_COVER_TITLE, SMALLEST_TITLE = 26, 40, 11


def slide_deck(
    report: Report, on_progress: OnProgress = unheard, template: TemplateFile | None = None
) -> bytes:
    design, sections, assumed = open_template(template), sections_of(report), assumptions(report)
    about = design.deck.core_properties
    about.title, about.author, about.last_modified_by = printable(report.title)[:250], "", ""
    _add_notes(_add_cover(design, report), [str(report.statement)], assumed)
    for number, section in enumerate(sections):
        on_progress(number / len(sections), f"Slide {number + 2} of {len(sections) + 1}")
        spoken = [f"{section.topic}. {section.title}", section.lead, *section.notes]
        _add_notes(_add_section(design, section, report), spoken, assumed)
    design.deck.save(content := io.BytesIO())
    return content.getvalue()


def _add_cover(design: Template, report: Report) -> Any:
    slide, look, today = design.deck.slides.add_slide(design.cover), design.look, date.today()
    title = _write_title(design, slide, report.title, LARGEST_COVER_TITLE)
    lines = ["What-if analysis of the postal network", f"{today.day} {today:%B %Y}"]
    holders = placeholders(slide, PP_PLACEHOLDER.SUBTITLE, *BODIES)
    if design.is_ours:
        look.paint(title.text_frame.paragraphs[0].runs[0].font.color, WHITE)
        look.write(holders[0], lines, 20, WHITE, gap=6)
    elif holders:
        holders[0].text_frame.text = " · ".join(lines)
        holders[0].text_frame.paragraphs[0].runs[0].font.size = look.font_size(18)
    else:
        box = look.box_of(title)
        look.add_text(slide, Box(box.left, box.bottom, box.width, 30), " · ".join(lines), 16, MUTED)
    _remove_empty_placeholders(slide)
    return slide


def _add_section(design: Template, section: Section, report: Report) -> Any:
    layout = design.with_text if section.bullets and design.with_text else design.plain
    slide, look, area = design.deck.slides.add_slide(layout), design.look, design.area
    title = _write_title(design, slide, section.title, LARGEST_TITLE)
    box = look.box_of(title)
    if design.is_ours:  # another template has no room above its titles, and its own spacing
        topic = box._replace(top=box.top - 20, height=20)
        look.add_text(slide, topic, section.topic.upper(), 12, palette.BLUE)
        size = title.text_frame.paragraphs[0].runs[0].font.size.pt
        box = box._replace(height=4 + text_height(section.title, size, box.width, bold=True))
        title.left, title.top, title.width, title.height = look.lengths(box)
        area = area.below(box.bottom + (2 if section.lead else 12))
    elif box.bottom > area.top:
        area = area.below(box.bottom)
    add_content(slide, section, report.settings, area, look)
    _remove_empty_placeholders(slide)
    _add_footers(slide, layout, len(design.deck.slides))
    return slide


def _write_title(design: Template, slide: Any, text: str, largest: int) -> Any:
    """In the template's own font, colour and place, at the largest size that fits."""
    title = placeholders(slide, *TITLES)[0]
    box, size = design.look.box_of(title), largest
    while size > SMALLEST_TITLE and text_height(text, size, box.width, bold=True) > box.height:
        size -= 1
    paragraph = title.text_frame.paragraphs[0]
    run = paragraph.add_run()
    run.text, run.font.size = printable(text), design.look.font_size(size)
    if design.look.title_ink and box.bottom <= design.area.top:
        design.look.paint(run.font.color, design.look.title_ink, literally=True)
    if design.is_ours:
        paragraph.alignment = PP_ALIGN.LEFT
    return title


def _remove_empty_placeholders(slide: Any) -> None:
    for shape in list(slide.placeholders):
        if not (shape.has_text_frame and shape.text_frame.text):
            shape._element.getparent().remove(shape._element)


def _add_footers(slide: Any, layout: Any, number: int) -> None:
    """python-pptx leaves them out of a new slide."""
    for source in placeholders(layout, PP_PLACEHOLDER.FOOTER, PP_PLACEHOLDER.SLIDE_NUMBER):
        element = copy.deepcopy(source._element)
        if source.has_text_frame and source.text_frame.text and not element.xpath(".//@r:*"):
            element.nvSpPr.cNvPr.id = max(shape.shape_id for shape in slide.shapes) + 1
            for text in element.xpath(".//a:fld[@type='slidenum']/a:t"):
                text.text = str(number)
            slide.shapes._spTree.insert_element_before(element, "p:extLst")


def _add_notes(slide: Any, spoken: Sequence[str], assumed: Sequence[str]) -> None:
    notes = slide.notes_slide
    if notes.notes_text_frame is None:  # the template's notes page has no place for them
        notes.shapes._spTree.add_placeholder(99, "Notes", PP_PLACEHOLDER.BODY, "horz", "full", 99)
    lines = [*filter(None, spoken), "", "Assumptions", *assumed]
    notes.notes_text_frame.text = "\n".join(map(printable, lines))
