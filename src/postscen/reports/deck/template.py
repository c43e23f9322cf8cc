"""Opening a company's PowerPoint file as a template, and finding the layouts to use in it."""

import io
import zipfile
import zlib
from dataclasses import dataclass
from typing import Any, NamedTuple

from lxml import etree
from pptx import Presentation
from pptx.enum.shapes import PP_PLACEHOLDER
from pptx.exc import PythonPptxError

from postscen.model.errors import ScenarioError, refusal
from postscen.reports.deck.look import HEIGHT, Box, Look
from postscen.reports.deck.own_design import own_deck

MOST_MEGABYTES = 200  # unpacked
TITLES = (PP_PLACEHOLDER.TITLE, PP_PLACEHOLDER.CENTER_TITLE)
BODIES = (PP_PLACEHOLDER.BODY, PP_PLACEHOLDER.OBJECT)
FOOTERS = (PP_PLACEHOLDER.DATE, PP_PLACEHOLDER.FOOTER, PP_PLACEHOLDER.SLIDE_NUMBER)

_ON_COVERS = (PP_PLACEHOLDER.CENTER_TITLE, PP_PLACEHOLDER.SUBTITLE)
_SAVE_AS = "In PowerPoint, save the design as a .pptx or .potx file."
_OLD_OFFICE = bytes.fromhex("d0cf11e0")
_TYPES = "[Content_Types].xml"
_DECK, _TEMPLATE = b"presentationml.presentation.main", b"presentationml.template.main"
_DAMAGE = (
    *(zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, etree.LxmlError, PythonPptxError),
    *(LookupError, ValueError, AttributeError, TypeError, ZeroDivisionError),  # missing parts
)


class TemplateFile(NamedTuple):
    name: str
    content: bytes


@dataclass(frozen=True)
class Template:
    """A deck without slides, and how to fill it."""

    deck: Any
    look: Look
    cover: Any
    plain: Any  # the layout with a title and as little else as possible
    with_text: Any | None  # one with a title and one body
    area: Box  # for content
    is_ours: bool


def open_template(file: TemplateFile | None) -> Template:
    """Raises ScenarioError for a file that cannot serve."""
    if file is None:
        return _laid_out(own_deck(), "")
    if file.content.startswith(_OLD_OFFICE):
        raise _unusable(file.name, f"it is in an old format, or has a password. {_SAVE_AS}")
    try:
        deck = Presentation(_as_deck(file))
        _remove_slides(deck)
        return _laid_out(deck, file.name)
    except ScenarioError:
        raise
    except _DAMAGE as error:
        raise _unusable(file.name, f"it is damaged, or no PowerPoint file. {_SAVE_AS}") from error


def placeholders(layout: Any, *kinds: PP_PLACEHOLDER) -> list[Any]:
    return [shape for shape in layout.placeholders if shape.placeholder_format.type in kinds]


def _unusable(name: str, why: str) -> ScenarioError:
    return refusal("template", f'"{name}" cannot be used: {why}')


def _as_deck(file: TemplateFile) -> io.BytesIO:
    """python-pptx refuses a .potx, which differs only in its content type."""
    with zipfile.ZipFile(io.BytesIO(file.content)) as source:
        if sum(member.file_size for member in source.infolist()) > MOST_MEGABYTES * 2**20:
            raise _unusable(file.name, f"it holds over {MOST_MEGABYTES} MB. Delete its slides.")
        types = source.read(_TYPES).replace(_TEMPLATE, _DECK)
        if _DECK not in types:
            has_macros = b"ms-powerpoint" in types and b"macroEnabled.main" in types
            what = "it has macros" if has_macros else "it is no PowerPoint file"
            raise _unusable(file.name, f"{what}. {_SAVE_AS}")
        with zipfile.ZipFile(content := io.BytesIO(), "w") as copy:
            for name in dict.fromkeys(source.namelist()):
                copy.writestr(name, types if name == _TYPES else source.read(name))
    return content


def _remove_slides(deck: Any) -> None:
    """With all that refers to them, or PowerPoint would offer to repair the deck."""
    lists = "p:sldIdLst/* | p:custShowLst | p:extLst/*[*[local-name()='sectionLst']]"
    for element in deck.element.xpath(lists):
        element.getparent().remove(element)
    package = deck.part.package
    for part in list(package.iter_parts()):
        for key, link in list(part.rels.items()):
            if link.reltype.endswith("/slide"):
                part.rels.pop(key)
                for action in _naming(part, key):
                    action.getparent().remove(action)
    for key, link in list(package._rels.items()):
        if link.reltype.endswith(("/thumbnail", "/extended-properties", "/core-properties")):
            package.drop_rel(key)


def _naming(part: Any, key: str) -> list[Any]:
    """Such as a link on a master that leads to one of the slides."""
    element = getattr(part, "_element", None)
    return [] if element is None else [e for e in element.xpath("//*[@r:id]") if key in e.values()]


def _laid_out(deck: Any, name: str) -> Template:
    layouts = [layout for master in deck.slide_masters for layout in master.slide_layouts]
    titled = [layout for layout in layouts if _title_of(layout)]
    covers = [layout for layout in titled if placeholders(layout, *_ON_COVERS)]
    if not any(_is_headed(layout, deck) for layout in titled):
        for layout in (layout for layout in titled if layout not in covers):
            _take_title_place_of_master(layout)
    headed = [layout for layout in titled if _is_headed(layout, deck)]
    if not headed:
        why = "it has no layout with a title at the top. Add one under View, Slide Master."
        raise _unusable(name, why)
    plain = min(headed, key=lambda layout: len(_content_of(layout)))
    look, master = Look.of(deck, plain.slide_master), plain.slide_master
    bodied = [
        layout
        for layout in headed
        if layout.slide_master.part is master.part
        if len(_content_of(layout)) == len(placeholders(layout, *BODIES)) == 1
    ]
    covers += [layout for layout in titled[:1] if layout not in headed]
    bodies = [body for holder in (*bodied, master) for body in placeholders(holder, *BODIES)]
    area = _area(look, plain, bodies, deck.slide_width / look.unit)
    if area.width < HEIGHT * 0.9:
        raise _unusable(name, "its slides are too narrow. Use a landscape size, such as 16:9.")
    return Template(deck, look, [*covers, plain][0], plain, [*bodied, None][0], area, not name)


def _is_headed(layout: Any, deck: Any) -> bool:
    title = _title_of(layout)
    return bool(title.top + title.height < 0.42 * deck.slide_height)


def _take_title_place_of_master(layout: Any) -> None:
    """LibreOffice may export every layout with the place of the cover's title."""
    if usual := _title_of(layout.slide_master):
        heading = _title_of(layout)
        heading.left, heading.top, heading.width, heading.height = (
            usual.left,
            usual.top,
            usual.width,
            usual.height,
        )


def _title_of(layout: Any) -> Any:
    return next((shape for shape in placeholders(layout, *TITLES) if shape.height), None)


def _content_of(layout: Any) -> list[Any]:
    return [s for s in layout.placeholders if s.placeholder_format.type not in (*TITLES, *FOOTERS)]


def _area(look: Look, layout: Any, bodies: list[Any], width: float) -> Box:
    """Where the template puts its own text, as logos and bands are kept clear of that."""
    boxes = [look.box_of(body) for body in bodies if body.height]
    roomy = [box for box in boxes if box.width > 0.6 * width and box.height > 0.5 * HEIGHT]
    area = [*roomy, Box(0.05 * width, 0, 0.9 * width, 0.91 * HEIGHT)][0]
    area = area._replace(height=min(area.bottom, 0.95 * HEIGHT) - area.top)
    return area.below(max(area.top, look.box_of(_title_of(layout)).bottom + 4))
