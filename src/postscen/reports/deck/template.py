"""Opening a company's PowerPoint file as a template."""

import io
import zipfile
import zlib
from dataclasses import dataclass
from typing import Any, NamedTuple

from lxml import etree
from pptx import Presentation
from pptx.exc import PythonPptxError

from postscen.model.errors import ScenarioError, refusal
from postscen.reports.deck.layouts import Page, chosen_pages
from postscen.reports.deck.own_design import own_deck
from postscen.reports.deck.package import remove_slides

MOST_MEGABYTES = 200  # unpacked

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
    cover: Page
    plain: Page  # with a title and as little else as possible
    with_text: Page  # with a title and one body, if there is such a layout
    is_ours: bool


def open_template(file: TemplateFile | None) -> Template:
    """Raises ScenarioError for a file that cannot serve."""
    if file is None:
        return _laid_out(own_deck(), "")
    if file.content.startswith(_OLD_OFFICE):
        raise _unusable(file.name, f"it is in an old format, or has a password. {_SAVE_AS}")
    try:
        return _laid_out(Presentation(_as_deck(file)), file.name)
    except ScenarioError:
        raise
    except _DAMAGE as error:
        raise _unusable(file.name, f"it is damaged, or no PowerPoint file. {_SAVE_AS}") from error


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


def _laid_out(deck: Any, name: str) -> Template:
    remove_slides(deck)
    if deck.slide_width < deck.slide_height:
        raise _unusable(name, "its slides are too narrow. Use a landscape size, such as 16:9.")
    if not (pages := chosen_pages(deck)):
        why = "it has no layout with a title at the top. Add one under View, Slide Master."
        raise _unusable(name, why)
    return Template(deck, *pages, is_ours=not name)
