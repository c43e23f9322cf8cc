"""The parts of an xlsx workbook, which its relationships name. Calamine expects the usual names."""

import io
import posixpath
import zipfile
from typing import Any

from lxml import etree

SAFE_XML = {"resolve_entities": False, "no_network": True, "load_dtd": False}
WORKBOOK = "xl/workbook.xml"

_USUAL_NAMES = {"sharedStrings": "xl/sharedStrings.xml", "styles": "xl/styles.xml"}


def parsed(archive: zipfile.ZipFile, member: str) -> Any:
    return etree.fromstring(archive.read(member), etree.XMLParser(**SAFE_XML))


def links_of(archive: zipfile.ZipFile, part: str) -> dict[str, tuple[str, str]]:
    """By id: the kind of each part that this one links to, and its name in the archive."""
    members = {name.casefold(): name for name in archive.namelist()}
    links = {}
    for link in parsed(archive, _links_file(part)):
        path = posixpath.join(posixpath.dirname(part), link.get("Target", ""))
        if member := members.get(posixpath.normpath(path).lstrip("/").casefold()):
            links[link.get("Id")] = link.get("Type", "").rpartition("/")[2], member
    return links


def main_part(archive: zipfile.ZipFile) -> str:
    links = links_of(archive, "") if _links_file("") in archive.namelist() else {}
    return next((name for kind, name in links.values() if kind == "officeDocument"), WORKBOOK)


def with_usual_names(content: bytes) -> bytes:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        book = main_part(archive)
        links = links_of(archive, book)
        if book == WORKBOOK and all(_is_usual(kind, name) for kind, name in links.values()):
            return content
        out, relationships = io.BytesIO(), parsed(archive, _links_file(book))
        with zipfile.ZipFile(out, "w") as usual:
            usual.writestr(WORKBOOK, archive.read(book))
            for number, link in enumerate(relationships):
                if link.get("Id") in links:
                    kind, member = links[link.get("Id")]
                    name = _USUAL_NAMES.get(kind, f"xl/{kind}s/{number}.xml")
                    usual.writestr(name, archive.read(member))
                    link.set("Target", name.removeprefix("xl/"))
            usual.writestr(_links_file(WORKBOOK), etree.tostring(relationships))
            usual.writestr("_rels/.rels", _PACKAGE_LINKS)
        return out.getvalue()


_PACKAGE_LINKS = (
    '<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">'
    '<Relationship Id="rId1" Target="xl/workbook.xml" Type="http://schemas.openxmlformats.org/'
    'officeDocument/2006/relationships/officeDocument"/></Relationships>'
)


def _is_usual(kind: str, name: str) -> bool:
    if kind == "worksheet":
        return name.startswith("xl/worksheets/")
    return name == _USUAL_NAMES.get(kind, name)


def _links_file(part: str) -> str:
    folder, name = posixpath.split(part)
    return posixpath.join(folder, "_rels", f"{name}.rels")
