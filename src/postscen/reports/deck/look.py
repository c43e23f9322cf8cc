"""A template's sizes and colours, and text written in them.

Lengths and font sizes are in points of a slide that is 540 high, whatever its real size.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from pptx.dml.color import RGBColor
from pptx.enum.dml import MSO_THEME_COLOR
from pptx.enum.text import MSO_ANCHOR, MSO_AUTO_SIZE, PP_ALIGN
from pptx.oxml.ns import qn
from pptx.oxml.xmlchemy import OxmlElement
from pptx.util import Emu, Pt

from postscen.charts import palette
from postscen.reports.deck.artwork import Artwork
from postscen.reports.deck.box import Box
from postscen.reports.deck.colours import (
    BLACK,
    FOR_BARS,
    FOR_TEXT,
    FOR_TITLES,
    black_or_white_on,
    contrast,
    resolved,
    with_lightness,
)
from postscen.reports.deck.text import printable

MUTED = "#5B6675"
ACCENTS = palette.SERIES[:5]  # the sixth is the colour of warnings, which no template changes
_SCHEME_NAMES = {colour.xml_value for colour in MSO_THEME_COLOR if colour.xml_value}
_BODY = "p:cSld//p:sp[.//p:ph/@type='body']"
_BODY_INKS = (
    f"{_BODY}//a:lvl1pPr/a:defRPr",
    "p:txStyles/p:bodyStyle/a:lvl1pPr/a:defRPr",
    f"{_BODY}//a:rPr",
)
_LAYOUT_INK = "p:cSld//p:sp[.//p:ph[not(@type) or @type='body']]//a:lvl1pPr/a:defRPr"


@dataclass(frozen=True)
class Look:
    unit: float  # EMU in one of our points
    theme: dict[str, str]  # #RRGGBB by the names that slides use, such as tx1 and accent1
    ink: str  # the colour of body text: one of those names, or #RRGGBB
    behind: str  # the colour of the background, or empty if it is not known
    accents: dict[str, str]  # the theme's names for our series colours

    @classmethod
    def on(cls, artwork: Artwork, area: Box) -> "Look":
        """With the template's colours, as far as they can be seen in that area."""
        theme, layout, behind = artwork.theme, artwork.layout, artwork.colour_behind(area)
        ink = colour_at(layout, theme, _LAYOUT_INK) if not behind else ""
        ink = ink or colour_at(layout.slide_master, theme, *_BODY_INKS) or "tx1"
        look = cls(artwork.unit, theme, ink, behind, {})
        accents = {ours: f"accent{number}" for number, ours in enumerate(ACCENTS, 1)}
        accents = {ours: name for ours, name in accents.items() if look.shows(name, FOR_BARS)}
        return replace(look, ink=look.readable(ink), accents=accents)

    def in_our_colours(self) -> "Look":
        return replace(self, accents={})

    def shows(self, colour: str, least_contrast: float = FOR_TEXT) -> bool:
        return not self.behind or contrast(self._value(colour), self.behind) >= least_contrast

    def readable(self, colour: str) -> str:
        """That colour, or else the theme's own for text, or black or white."""
        options = [option for option in (colour, "tx1", "bg1") if self.shows(option)]
        return options[0] if options else black_or_white_on(self.behind)

    def length(self, points: float) -> Emu:
        return Emu(round(points * self.unit))

    def font_size(self, points: float) -> Pt:
        return Pt(max(1, round(2 * points * self.unit / Pt(1)) / 2))

    def lengths(self, box: Box) -> list[Emu]:
        return [self.length(points) for points in box]

    def paint(self, target: Any, colour: str, literally: bool = False) -> None:
        """Our text and series colours become the theme's."""
        wanted = colour if literally else self._counterpart(colour)
        if wanted.startswith("#"):
            target.rgb = RGBColor(*palette.rgb(wanted))
        else:
            target.theme_color = MSO_THEME_COLOR.from_xml(wanted)
        if colour == MUTED:
            factor, offset = (0.8, 0.0) if self.is_dark else (0.7, 0.3)
            if self.shows(with_lightness(self._value(wanted), factor, offset)):
                target.brightness = -0.2 if self.is_dark else 0.3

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
        return palette.is_light(self._value(self.ink))

    def text_on(self, colour: str) -> str:
        return black_or_white_on(self._value(colour), FOR_TITLES)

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
        return self.accents.get(colour, colour)

    def _value(self, colour: str) -> str:
        counterpart = self._counterpart(colour)
        return counterpart if counterpart.startswith("#") else self.theme.get(counterpart, BLACK)


def colour_at(holder: Any, theme: dict[str, str], *paths: str) -> str:
    """Of the first of these text properties that has one: the theme's name for it, or #RRGGBB
    where it has none or is made lighter or darker."""
    for path in paths:
        for element in holder.element.xpath(f"{path}/a:solidFill/*"):
            is_named = element.tag == qn("a:schemeClr") and element.get("val") in _SCHEME_NAMES
            if is_named and not len(element):
                return str(element.get("val"))
            if colour := resolved(element, theme):
                return colour
    return ""
