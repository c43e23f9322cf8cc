"""Company templates, made here from python-pptx's default one."""

import io
import re
import zipfile

from lxml import etree
from PIL import Image
from pptx import Presentation
from pptx.dml.color import RGBColor
from pptx.enum.shapes import MSO_SHAPE
from pptx.util import Pt

FONT, ACCENT, FOOTER = "Georgia", "8B1E3F", "ACME Post, confidential"
SECTIONS = """<p:extLst xmlns:p="http://schemas.openxmlformats.org/presentationml/2006/main">
<p:ext uri="{521415D9-36F7-43E2-AB2F-B90AF26B5E84}">
<sectionLst xmlns="http://schemas.microsoft.com/office/powerpoint/2010/main">
<section name="Old"><sldIdLst><sldId id="256"/></sldIdLst></section></sectionLst>
</p:ext></p:extLst>"""


def edited(content, edit):
    """`edit` takes a member's name and bytes, and returns its new bytes or None to drop it."""
    with (
        zipfile.ZipFile(io.BytesIO(content)) as old,
        zipfile.ZipFile(out := io.BytesIO(), "w") as new,
    ):
        for name in old.namelist():
            if (member := edit(name, old.read(name))) is not None:
                new.writestr(name, member)
    return out.getvalue()


def house_template(size=(720, 540), dark=False, potx=False, layouts=range(11)):
    """With a slide of its own, a section, a footer, and a band down the master's left edge."""
    deck = Presentation()
    across, down = size[0] / 720, size[1] / 540
    deck.slide_width, deck.slide_height = map(Pt, size)
    for layout in (deck.slide_master, *deck.slide_layouts):
        for shape in layout.placeholders:
            if shape._element.spPr.xfrm is not None:
                shape.left, shape.width = int(shape.left * across), int(shape.width * across)
                shape.top, shape.height = int(shape.top * down), int(shape.height * down)
            if shape.name.startswith("Footer"):
                shape.text_frame.text = FOOTER
    for number, layout in enumerate(list(deck.slide_layouts)):
        if number not in layouts:
            deck.slide_layouts.remove(layout)
    slide = deck.slides.add_slide(deck.slide_layouts[0])
    slide.shapes.add_textbox(0, 0, 9, 9).text = "Last year's secret"
    band = slide.shapes.add_shape(MSO_SHAPE.RECTANGLE, 0, 0, Pt(12), deck.slide_height)
    deck.slide_master.shapes._spTree.append(band._element)
    for extensions in deck.element.xpath("p:extLst"):
        deck.element.remove(extensions)
    deck.element.append(etree.fromstring(SECTIONS))
    if dark:
        deck.slide_master.element.xpath("p:clrMap")[0].attrib.update({"bg1": "dk1", "tx1": "lt1"})
    deck.save(content := io.BytesIO())

    def restyled(name, member):
        if name == "[Content_Types].xml" and potx:
            return member.replace(b"presentation.main", b"template.main")
        if "theme" in name:
            return re.sub(b"Calibri", FONT.encode(), member).replace(b"4F81BD", ACCENT.encode())
        return member

    return edited(content.getvalue(), restyled)


def with_artwork(*pieces, edit=lambda deck: None):
    """A piece is the position of a layout or None for the master, a box in points, and a colour.
    A colour as a tuple gives a picture, and as a text a rectangle."""
    deck = Presentation(io.BytesIO(house_template(size=(960, 540))))
    for position, box, colour in pieces:
        holder = deck.slide_master if position is None else deck.slide_layouts[position]
        shapes = deck.slides[0].shapes
        if isinstance(colour, str):
            shape = shapes.add_shape(MSO_SHAPE.RECTANGLE, *map(Pt, box))
            shape.fill.solid()
            shape.fill.fore_color.rgb = RGBColor.from_string(colour)
        else:
            Image.new("RGB", (8, 8), colour).save(image := io.BytesIO(), "png")
            shape = shapes.add_picture(image, *map(Pt, box))
            shape._element.blipFill[0].rEmbed = holder.part.get_or_add_image_part(image)[1]
        shape._element.xpath("*/p:cNvPr")[0].set("id", str(100 + len(holder.shapes)))
        holder.shapes._spTree.insert_element_before(shape._element, "p:extLst")
    edit(deck)
    deck.save(content := io.BytesIO())
    return content.getvalue()
