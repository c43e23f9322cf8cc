"""A report as a PowerPoint deck: a title slide, the slides for the decision, and an appendix."""

import copy
import io
from collections.abc import Sequence
from datetime import date
from typing import Any

from pptx.enum.shapes import PP_PLACEHOLDER
from pptx.enum.text import PP_ALIGN

from postscen.charts import palette
from postscen.model.progress import OnProgress, unheard
from postscen.reports.deck.box import Box
from postscen.reports.deck.colours import WHITE
from postscen.reports.deck.content import add_content
from postscen.reports.deck.headings import write_heading
from postscen.reports.deck.layouts import BODIES, TITLES, Page, placeholders
from postscen.reports.deck.look import MUTED, Look
from postscen.reports.deck.names import ShortNames
from postscen.reports.deck.package import describe, group_slides, list_notes_master
from postscen.reports.deck.running_order import planned_slides
from postscen.reports.deck.template import Template, TemplateFile, open_template
from postscen.reports.deck.text import cut_to_fit, printable, text_height
from postscen.reports.report import Report
from postscen.reports.section import APPENDIX, Section
from postscen.reports.story import assumptions, sections_of

LARGEST_TITLE, LARGEST_COVER_TITLE = 26, 40
TOPIC_SIZE, TOPIC_HEIGHT = 12, 20


def slide_deck(
    report: Report, on_progress: OnProgress = unheard, template: TemplateFile | None = None
) -> bytes:
    design, names, assumed = open_template(template), ShortNames(report), assumptions(report)
    describe(design.deck, report.title)
    _add_notes(_add_cover(design, names.within(report.title)), [str(report.statement)], assumed)
    area = design.plain.area.below(design.plain.area.top + TOPIC_HEIGHT)
    planned = planned_slides(sections_of(report), names, report.settings, area)
    for number, (section, part) in enumerate(planned):
        on_progress(number / len(planned), f"Slide {number + 2} of {len(planned) + 1}")
        slide, left_out = _add_section(design, part, report)
        points = () if part.bullets == section.bullets and not left_out else section.bullets
        spoken = [f"{section.topic}. {section.title}", section.lead, section.warning, *points]
        spoken.append(section.map_caption)
        _add_notes(
            slide, [*spoken, *(t for t in left_out if t not in points), *section.notes], assumed
        )
    decision = 1 + sum(not part.in_appendix for _, part in planned)
    group_slides(design.deck, {"Decision": decision, APPENDIX: len(planned) + 1 - decision})
    list_notes_master(design.deck)
    design.deck.save(content := io.BytesIO())
    return content.getvalue()


def _add_cover(design: Template, text: str) -> Any:
    page, today = design.cover, date.today()
    slide = design.deck.slides.add_slide(page.layout)
    title = placeholders(slide, *TITLES)[0]
    box = write_heading(page, title, text, LARGEST_COVER_TITLE)
    lines = ["What-if analysis of the postal network", f"{today.day} {today:%B %Y}"]
    holders = placeholders(slide, PP_PLACEHOLDER.SUBTITLE) or placeholders(slide, *BODIES)
    if design.is_ours:
        title.text_frame.paragraphs[0].alignment = PP_ALIGN.LEFT
        page.look.paint(title.text_frame.paragraphs[0].runs[0].font.color, WHITE)
        page.look.write(holders[0], lines, 20, WHITE, gap=6)
    elif holders:
        write_heading(page, holders[0], " · ".join(lines), 18)
    else:
        below = Box(box.left, box.bottom, box.width, 30)
        Look.on(page.artwork, below).add_text(slide, below, " · ".join(lines), 16, MUTED)
    _remove_empty_placeholders(slide)
    return slide


def _add_section(design: Template, section: Section, report: Report) -> tuple[Any, list[str]]:
    """The slide, and the texts that it has no room for."""
    page = design.with_text if section.bullets else design.plain
    slide, area = design.deck.slides.add_slide(page.layout), page.area
    title = placeholders(slide, *TITLES)[0]
    box = write_heading(page, title, section.title, LARGEST_TITLE)
    if design.is_ours:
        _add_topic(slide, page, section.label, box._replace(top=box.top - TOPIC_HEIGHT))
        size = title.text_frame.paragraphs[0].runs[0].font.size.pt
        box = box._replace(height=4 + text_height(title.text, size, box.width, bold=True))
        title.left, title.top, title.width, title.height = page.look.lengths(box)
        area = area.below(box.bottom + (2 if section.lead else 12))
    else:  # another template has no room above its titles
        _add_topic(slide, page, section.label, area)
        area = area.below(area.top + TOPIC_HEIGHT)
    left_out = add_content(slide, section, report.settings, area, page.look)
    _remove_empty_placeholders(slide)
    _add_footers(slide, page.layout, len(design.deck.slides))
    return slide, left_out


def _add_topic(slide: Any, page: Page, topic: str, box: Box) -> None:
    text = cut_to_fit(topic.upper(), TOPIC_SIZE, box.width, TOPIC_HEIGHT, bold=True)
    colour = palette.BLUE if page.look.behind and page.look.shows(palette.BLUE) else MUTED
    page.look.add_text(slide, box._replace(height=TOPIC_HEIGHT), text, TOPIC_SIZE, colour)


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
