"""A template's sizes and colours, and text written in them.

Lengths and font sizes are in points of a slide that is 540 high, whatever its real size.
"""

import re
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from lxml import etree
from pptx.dml.color import RGBColor
from pptx.enum.dml import MSO_THEME_COLOR
from pptx.enum.text import MSO_ANCHOR, MSO_AUTO_SIZE, PP_ALIGN
from pptx.opc.constants import RELATIONSHIP_TYPE
from pptx.oxml.ns import qn
from pptx.oxml.xmlchemy import OxmlElement
from pptx.util import Emu, Pt

from postscen.charts import palette

HEIGHT = 540
MUTED, WHITE = "#5B6675", "#FFFFFF"
ACCENTS = palette.SERIES[:5]  # the sixth is the colour of warnings, which no template changes
_NOT_IN_XML = re.compile(r"[\x00-\x1f\ud800-\udfff\ufffe\uffff]")
_HEX = re.compile("#[0-9A-Fa-f]{6}")
_SCHEME_NAMES = {colour.xml_value for colour in MSO_THEME_COLOR if colour.xml_value}


class Box(NamedTuple):
    left: float
    top: float
    width: float
    height: float

    @property
    def bottom(self) -> float:
        return self.top + self.height

    def below(self, top: float) -> "Box":
        return self._replace(top=top, height=max(self.bottom - top, 20))


@dataclass(frozen=True)
class Look:
    unit: float  # EMU in one of our points
    theme: dict[str, str]  # #RRGGBB by the names that slides use, such as tx1 and accent1
    ink: str  # the colour of body text: one of those names, or #RRGGBB
    title_ink: str  # empty where titles inherit their colour

    @classmethod
    def of(cls, deck: Any, master: Any) -> "Look":
        body = "p:cSld//p:sp[.//p:ph/@type='body']"
        ink = _colour_at(
            master,
            f"{body}//a:lvl1pPr/a:defRPr",
            "p:txStyles/p:bodyStyle/a:lvl1pPr/a:defRPr",
            f"{body}//a:rPr",
        )
        # LibreOffice saves no text styles, and colours the master's sample text instead.
        sample = "self::*[not(p:txStyles)]/p:cSld//p:sp[.//p:ph/@type='title']//a:rPr"
        unit, title_ink = deck.slide_height / HEIGHT, _colour_at(master, sample)
        return cls(unit, _theme_colours(master), ink or "tx1", title_ink)

    def length(self, points: float) -> Emu:
        return Emu(round(points * self.unit))

    def font_size(self, points: float) -> Pt:
        return Pt(max(1, round(2 * points * self.unit / Pt(1)) / 2))

    def lengths(self, box: Box) -> list[Emu]:
        return [self.length(points) for points in box]

    def box_of(self, shape: Any) -> Box:
        return Box(*(v / self.unit for v in (shape.left, shape.top, shape.width, shape.height)))

    def paint(self, target: Any, colour: str, literally: bool = False) -> None:
        """Our text and series colours become the theme's."""
        wanted = colour if literally else self._counterpart(colour)
        if wanted.startswith("#"):
            target.rgb = RGBColor(*palette.rgb(wanted))
        else:
            target.theme_color = MSO_THEME_COLOR.from_xml(wanted)
        if colour == MUTED:
            target.brightness = -0.2 if _is_light(self.theme.get(wanted, wanted)) else 0.3

    def fill(self, target: Any, colour: str, opacity: float = 1, literally: bool = False) -> None:
        target.fill.solid()
        self.paint(target.fill.fore_color, colour, literally)
        if opacity < 1:  # python-pptx has no transparency
            alpha = OxmlElement("a:alpha")
            alpha.set("val", str(round(100_000 * opacity)))
            target.fill.fore_color._color._xClr.append(alpha)

    @property
    def is_dark(self) -> bool:
        """Judged by the text, as the background may be a picture."""
        return _is_light(self.theme.get(self.ink, self.ink))

    def text_on(self, colour: str) -> str:
        counterpart = self._counterpart(colour)
        return "#000000" if _is_light(self.theme.get(counterpart, counterpart)) else WHITE

    def write(
        self, shape: Any, lines: Sequence[str], size: float, colour: str, gap: float = 0
    ) -> None:
        frame = shape.text_frame
        frame.word_wrap, frame.auto_size = True, MSO_AUTO_SIZE.NONE
        frame.vertical_anchor = MSO_ANCHOR.TOP
        frame.margin_left = frame.margin_right = frame.margin_top = frame.margin_bottom = 0
        for number, line in enumerate(lines):
            paragraph = frame.add_paragraph() if number else frame.paragraphs[0]
            paragraph.alignment, paragraph.line_spacing = PP_ALIGN.LEFT, 1.0
            paragraph.space_before, paragraph.space_after = 0, self.length(gap)
            run = paragraph.add_run()
            run.text, run.font.size = printable(line) or " ", self.font_size(size)
            self.paint(run.font.color, colour)

    def add_text(self, slide: Any, box: Box, text: str, size: float, colour: str) -> None:
        self.write(slide.shapes.add_textbox(*self.lengths(box)), [text], size, colour)

    def _counterpart(self, colour: str) -> str:
        if colour in (palette.INK, MUTED):
            return self.ink
        return f"accent{ACCENTS.index(colour) + 1}" if colour in ACCENTS else colour


def text_height(text: str, size: float, width: float, bold: bool = False) -> float:
    """In the wide font that stands in where the theme's own is missing."""
    letters_a_line = max(1, int(width / (size * (0.62 if bold else 0.54))))
    return len(textwrap.wrap(text, letters_a_line)) * size * 1.22


def printable(text: str) -> str:
    return _NOT_IN_XML.sub(" ", text)


def theme_of(master: Any) -> Any:
    """The part, which python-pptx keeps as bytes."""
    return master.part.part_related_by(RELATIONSHIP_TYPE.THEME)


def _colour_at(master: Any, *paths: str) -> str:
    """Of the first of these text properties that has one."""
    for fill in (f"{path}/a:solidFill" for path in paths):
        names = [n for n in master.element.xpath(f"{fill}/a:schemeClr/@val") if n in _SCHEME_NAMES]
        values = [f"#{value}" for value in master.element.xpath(f"{fill}/a:srgbClr/@val")]
        if found := names + [value for value in values if _HEX.fullmatch(value)]:
            return str(found[0])
    return ""


def _theme_colours(master: Any) -> dict[str, str]:
    theme = etree.fromstring(theme_of(master).blob, etree.XMLParser(resolve_entities=False))
    colours = {
        etree.QName(entry).localname: f"#{entry[0].get('lastClr') or entry[0].get('val')}"
        for entry in theme.find(f".//{qn('a:clrScheme')}").iterchildren(etree.Element)
        if len(entry)
    }
    aliases = master.element.find(qn("p:clrMap")).attrib
    return colours | {
        name: colours[target] for name, target in aliases.items() if target in colours
    }


def _is_light(colour: str) -> bool:
    return bool(_HEX.fullmatch(colour)) and palette.is_light(colour)
