"""The parts and references of a PowerPoint file that python-pptx does not look after."""

import uuid
from datetime import UTC, datetime
from typing import Any

from lxml import etree
from pptx.opc.constants import RELATIONSHIP_TYPE
from pptx.oxml.ns import qn
from pptx.oxml.xmlchemy import OxmlElement

from postscen.reports.deck.colours import parsed
from postscen.reports.deck.text import printable

_SECTIONS = "{521415D9-36F7-43E2-AB2F-B90AF26B5E84}"  # names the extension that lists them
_POWERPOINT_2010 = "http://schemas.microsoft.com/office/powerpoint/2010/main"


def remove_slides(deck: Any) -> None:
    """With all that refers to them, or PowerPoint would offer to repair the deck."""
    lists = "p:sldIdLst/* | p:custShowLst | p:extLst/*[*[local-name()='sectionLst']]"
    for element in deck.element.xpath(lists):
        element.getparent().remove(element)
    package = deck.part.package
    for part in list(package.iter_parts()):
        keys = {key for key, link in part.rels.items() if link.reltype.endswith("/slide")}
        for key in keys:
            part.rels.pop(key)
        if keys or part.partname.endswith("/presProps.xml"):
            _remove_references(part, keys)
    for key, link in list(package._rels.items()):
        if link.reltype.endswith(("/thumbnail", "/extended-properties", "/core-properties")):
            package.drop_rel(key)


def _remove_references(part: Any, keys: set[str]) -> None:
    """Such as a master's link to a slide, the outline view's list, or the slides to be shown."""
    is_bytes = not hasattr(part, "_element")
    root = parsed(part) if is_bytes else part._element
    for element in list(root.iter(etree.Element)):
        if element.get(qn("r:id")) in keys or element.tag in (qn("p:custShow"), qn("p:sldRg")):
            element.getparent().remove(element)
    if is_bytes:
        part.blob = etree.tostring(root, xml_declaration=True, encoding="UTF-8", standalone=True)


def describe(deck: Any, title: str) -> None:
    about = deck.core_properties
    about.title, about.author, about.last_modified_by = printable(title)[:250], "", ""
    about.created = about.modified = datetime.now(UTC)


def group_slides(deck: Any, counts: dict[str, int]) -> None:
    """Into PowerPoint's sections, each with a name and so many slides."""

    def add(parent: Any, tag: str, **attributes: str) -> Any:
        spaces = {"p14": _POWERPOINT_2010}
        return etree.SubElement(parent, f"{{{_POWERPOINT_2010}}}{tag}", attributes, spaces)

    if (extensions := deck.element.find(qn("p:extLst"))) is None:
        extensions = etree.SubElement(deck.element, qn("p:extLst"))
    listed = add(etree.SubElement(extensions, qn("p:ext"), uri=_SECTIONS), "sectionLst")
    slides = iter(deck.slides)
    for name in filter(counts.get, counts):
        key = f"{{{uuid.uuid5(uuid.NAMESPACE_OID, name)}}}".upper()
        members = add(add(listed, "section", name=name, id=key), "sldIdLst")
        for _ in range(counts[name]):
            add(members, "sldId", id=str(next(slides).slide_id))


def list_notes_master(deck: Any) -> None:
    """Keynote refuses a deck with notes that does not."""
    for old in deck.element.xpath("p:notesMasterIdLst"):
        deck.element.remove(old)
    listed, entry = OxmlElement("p:notesMasterIdLst"), OxmlElement("p:notesMasterId")
    key = deck.part.relate_to(deck.part.notes_master_part, RELATIONSHIP_TYPE.NOTES_MASTER)
    entry.set(qn("r:id"), key)
    listed.append(entry)
    deck.element.find(qn("p:sldMasterIdLst")).addnext(listed)
