"""What a layout draws by itself: its background, pictures, logos and bars."""

import io
from collections.abc import Iterator
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from lxml import etree
from PIL import Image
from pptx.oxml.ns import qn

from postscen.charts import palette
from postscen.reports.deck import colours
from postscen.reports.deck.box import HEIGHT, Box

CLEARANCE = 6
BEHIND = 0.85  # artwork under this share of a box is its background
_FILLS = "*[self::a:solidFill or self::a:gradFill or self::a:blipFill or self::a:noFill]"
_SHOWS = "self::p:pic | self::p:cxnSp | self::p:graphicFrame | .//a:t[normalize-space()]"
_SHOWS += " | p:spPr/a:ln/a:solidFill"


class Piece(NamedTuple):
    box: Box
    fill: Any  # the element that says how it is filled, or None
    part: Any  # that holds its picture
    is_rectangle: bool

    @property
    def is_picture(self) -> bool:
        return self.fill is not None and etree.QName(self.fill).localname == "blipFill"


class Artwork:
    def __init__(self, layout: Any, deck: Any) -> None:
        self.layout, self.theme = layout, colours.theme_colours(layout)
        self.unit = deck.slide_height / HEIGHT  # EMU in one of our points
        self.slide = Box(0, 0, deck.slide_width / self.unit, HEIGHT)

    def box_of(self, shape: Any) -> Box:
        lengths = shape.left, shape.top, shape.width, shape.height
        return Box(*((length or 0) / self.unit for length in lengths))

    def free_part(self, box: Box, of_rectangles_only: bool = False) -> Box:
        """A curve's box says little of where it is, so a title is not moved for one."""
        last_behind = max(map(self._pieces.index, self._behind(box)), default=0)
        is_hiding = self._pieces[last_behind].is_rectangle
        return box.clear_of(
            piece.box.grown(CLEARANCE)
            for piece in self._pieces[last_behind * is_hiding :]
            if 0 < box.share_under(piece.box.grown(0.5)) < BEHIND
            if piece.is_rectangle or not of_rectangles_only
        )

    def has_picture_behind(self, box: Box) -> bool:
        return any(piece.is_picture for piece in self._behind(box))

    def colour_behind(self, box: Box) -> str:
        """Empty if it is not known."""
        colour = colours.WHITE
        for piece in self._behind(box):
            if piece.fill is not None:
                colour = self._colour_of(piece, box, colour) if piece.is_rectangle else ""
        return colour

    def _behind(self, box: Box) -> list[Piece]:
        return [p for p in self._pieces if box.share_under(p.box.grown(0.5)) >= BEHIND]

    def _colour_of(self, piece: Piece, box: Box, behind: str) -> str:
        if piece.is_picture:
            return _mean_of_picture(piece, box, behind)
        elements = piece.fill.findall(f".//{qn('a:gs')}/*") or piece.fill[:1]
        stops = [colours.resolved(element, self.theme, behind) for element in elements]
        if not (stops and all(stops)):
            return ""
        is_even = all(colours.contrast(stops[0], stop) < 2 for stop in stops)
        return colours.as_hex(np.mean(list(map(palette.rgb, stops)), axis=0)) if is_even else ""

    @cached_property
    def _pieces(self) -> list[Piece]:
        """From the back to the front."""
        master = self.layout.slide_master
        shows_master = self.layout.element.get("showMasterSp") not in ("0", "false")
        pieces = [self._background()]
        for holder in [master, self.layout] if shows_master else [self.layout]:
            pieces += self._drawn(holder.shapes, holder.part)
        return pieces

    def _background(self) -> Piece:
        master = self.layout.slide_master
        for holder in (self.layout, master):
            for fill in holder.element.xpath(f"p:cSld/p:bg/p:bgPr/{_FILLS}"):
                return Piece(self.slide, fill, holder.part, True)
            for reference in holder.element.xpath("p:cSld/p:bg/p:bgRef"):
                theme, position = colours.theme_of(master), int(reference.get("idx", 0)) - 1001
                styles = colours.parsed(theme).findall(f".//{qn('a:bgFillStyleLst')}/*")
                style = styles[position] if 0 <= position < len(styles) else reference
                is_own = style.find(".//*[@val='phClr']") is None
                return Piece(self.slide, style if is_own else reference, theme, True)
        plain = etree.Element(qn("a:solidFill"))
        etree.SubElement(plain, qn("a:schemeClr"), val="bg1")
        return Piece(self.slide, plain, None, True)

    def _drawn(self, shapes: Any, part: Any) -> Iterator[Piece]:
        for shape in shapes:
            element = shape._element
            if shape.is_placeholder or element.xpath("*/p:cNvPr[@hidden='1' or @hidden='true']"):
                continue
            if element.tag == qn("p:grpSp"):
                for piece in self._drawn(shape.shapes, part):
                    yield piece._replace(box=self._out_of_group(piece.box, shape))
                continue
            fills = element.xpath(f"p:blipFill | p:spPr/{_FILLS} | p:style/a:fillRef[@idx!='0']")
            fill = fills[0] if fills and fills[0].tag != qn("a:noFill") else None
            if fill is not None or element.xpath(_SHOWS):
                outline = "p:spPr/a:custGeom | p:spPr/a:prstGeom[@prst!='rect'][@prst!='roundRect']"
                yield Piece(self._turned(shape), fill, part, not element.xpath(outline))

    def _turned(self, shape: Any) -> Box:
        box, angle = self.box_of(shape), np.radians(getattr(shape, "rotation", 0))
        cos, sin = abs(float(np.cos(angle))), abs(float(np.sin(angle)))
        width, height = box.width * cos + box.height * sin, box.width * sin + box.height * cos
        left, top = box.left + (box.width - width) / 2, box.top + (box.height - height) / 2
        return Box(left, top, width, height)

    def _out_of_group(self, box: Box, group: Any) -> Box:
        """A group has coordinates of its own."""
        lengths = group._element.xpath("p:grpSpPr/a:xfrm/*[self::a:chOff or self::a:chExt]/@*")
        if len(lengths) != 4:
            return box
        inner, outer = Box(*(int(length) / self.unit for length in lengths)), self.box_of(group)
        across, down = outer.width / (inner.width or 1), outer.height / (inner.height or 1)
        left, top = (box.left - inner.left) * across, (box.top - inner.top) * down
        return Box(outer.left + left, outer.top + top, box.width * across, box.height * down)


def _mean_of_picture(piece: Piece, box: Box, behind: str) -> str:
    """Empty for a picture that is tiled, cropped or recoloured, or that Pillow cannot read."""
    blip, crop = piece.fill.find(qn("a:blip")), piece.fill.find(qn("a:srcRect"))
    if blip is None or any(effect.tag != qn("a:extLst") for effect in blip):
        return ""
    if piece.fill.find(qn("a:tile")) is not None or (crop is not None and crop.attrib):
        return ""
    try:
        content = piece.part.related_part(blip.get(qn("r:embed"))).blob
        pixels = np.array(Image.open(io.BytesIO(content)).convert("RGBA").resize((64, 64)))
    except (KeyError, OSError, ValueError, Image.DecompressionBombError):
        return ""
    whole, seen = piece.box, box.within(piece.box)
    left, right = (int(63 * (x - whole.left) / whole.width) for x in (seen.left, seen.right))
    top, bottom = (int(63 * (y - whole.top) / whole.height) for y in (seen.top, seen.bottom))
    *colour, alpha = np.median(pixels[top : bottom + 1, left : right + 1], axis=(0, 1))
    return colours.mixed(colours.as_hex(colour), behind or colours.WHITE, alpha / 255)
