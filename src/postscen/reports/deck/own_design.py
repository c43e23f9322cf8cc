"""Our own template: python-pptx's default, made 16:9 and given our colours."""

from datetime import date
from typing import Any

from lxml import etree
from pptx import Presentation
from pptx.enum.dml import MSO_THEME_COLOR
from pptx.enum.shapes import PP_PLACEHOLDER
from pptx.enum.text import MSO_ANCHOR
from pptx.oxml.ns import qn
from pptx.util import Pt

from postscen.charts import palette
from postscen.reports.deck.box import HEIGHT, Box
from postscen.reports.deck.colours import theme_of

WIDTH = 960
_MASTER = {
    PP_PLACEHOLDER.TITLE: Box(40, 42, 880, 66),
    PP_PLACEHOLDER.BODY: Box(40, 112, 880, 393),
    PP_PLACEHOLDER.DATE: Box(40, 508, 200, 22),
    PP_PLACEHOLDER.FOOTER: Box(280, 508, 400, 22),
    PP_PLACEHOLDER.SLIDE_NUMBER: Box(827, 508, 100, 22),
}
_COVER = {
    PP_PLACEHOLDER.CENTER_TITLE: Box(80, 140, 800, 150),
    PP_PLACEHOLDER.SUBTITLE: Box(80, 310, 800, 110),
}


def own_deck() -> Any:
    deck: Any = Presentation()
    deck.slide_width, deck.slide_height = Pt(WIDTH), Pt(HEIGHT)
    del deck.element.sldSz.attrib["type"]  # which says 4:3
    for layout in (deck.slide_master, *deck.slide_layouts):
        for text in layout.element.xpath(".//a:fld[starts-with(@type, 'datetime')]/a:t"):
            text.text = date.today().isoformat()
    for layout in deck.slide_layouts:  # they were made for 4:3
        for shape in layout.placeholders:
            if shape._element.spPr.xfrm is not None:
                shape.left, shape.width = shape.left * 4 // 3, shape.width * 4 // 3
    master, cover = deck.slide_master, deck.slide_layouts[0]
    _arrange(master, _MASTER)
    _arrange(cover, _COVER)
    (title,) = master.element.xpath("p:txStyles/p:titleStyle/a:lvl1pPr")
    title.set("algn", "l")
    title.find(qn("a:defRPr")).attrib.update({"sz": "2600", "b": "1"})
    master.placeholders[0].text_frame.vertical_anchor = MSO_ANCHOR.TOP
    cover.placeholders[0].text_frame.vertical_anchor = MSO_ANCHOR.BOTTOM
    cover.background.fill.solid()
    cover.background.fill.fore_color.theme_color = MSO_THEME_COLOR.ACCENT_1
    _recolour(theme_of(master))
    return deck


def _arrange(layout: Any, boxes: dict[PP_PLACEHOLDER, Box]) -> None:
    for shape in layout.placeholders:
        if box := boxes.get(shape.placeholder_format.type):
            shape.left, shape.top, shape.width, shape.height = map(Pt, box)
            shape.text_frame.margin_left = shape.text_frame.margin_top = 0


def _recolour(part: Any) -> None:
    theme = etree.fromstring(part.blob)
    accents = {f"accent{number}": accent for number, accent in enumerate(palette.SERIES[:6], 1)}
    for name, colour in (accents | {"dk1": palette.INK}).items():
        entry = theme.find(f".//{qn('a:clrScheme')}/{qn(f'a:{name}')}")
        entry[:] = [etree.Element(qn("a:srgbClr"), val=colour[1:])]
    part.blob = etree.tostring(theme, xml_declaration=True, encoding="UTF-8", standalone=True)
