"""A template's colours as #RRGGBB, and the contrast between two of them."""

import colorsys
import re
from collections.abc import Iterable
from typing import Any

import numpy as np
from lxml import etree
from pptx.opc.constants import RELATIONSHIP_TYPE
from pptx.oxml.ns import qn

from postscen.charts import palette

BLACK, WHITE = "#000000", "#FFFFFF"
# The least contrasts. Those of text are from the Web Content Accessibility Guidelines.
FOR_TEXT, FOR_TITLES, FOR_BARS = 4.5, 3.0, 1.5
_HEX = re.compile("#[0-9A-Fa-f]{6}")
_PRESETS = {"black": BLACK, "white": WHITE}


def theme_of(master: Any) -> Any:
    """The part, which python-pptx keeps as bytes."""
    return master.part.part_related_by(RELATIONSHIP_TYPE.THEME)


def parsed(part: Any) -> Any:
    return etree.fromstring(part.blob, etree.XMLParser(resolve_entities=False))


def theme_colours(layout: Any) -> dict[str, str]:
    """By the names that slides use, such as tx1 and accent1. A layout may swap them."""
    master = layout.slide_master
    scheme = parsed(theme_of(master)).find(f".//{qn('a:clrScheme')}")
    entries = (entry for entry in scheme.iterchildren(etree.Element) if len(entry))
    colours = {etree.QName(entry).localname: resolved(entry[0], {}) for entry in entries}
    swapped = layout.element.xpath("p:clrMapOvr/a:overrideClrMapping")
    aliases = [*swapped, master.element.find(qn("p:clrMap"))][0].attrib
    colours |= {name: colours.get(target, "") for name, target in aliases.items()}
    return {name: colour for name, colour in colours.items() if colour}


def resolved(element: Any, theme: dict[str, str], behind: str = "") -> str:
    """Of a colour element, made lighter or darker as it says. Empty if it is not known."""
    value = element.get("lastClr") or element.get("val") or ""
    colour = theme.get(value) or _PRESETS.get(value) or f"#{value}"
    if not _HEX.fullmatch(colour):
        return ""
    for step in element.iterchildren(etree.Element):
        if step.get("val", "").isdigit():
            name, amount = etree.QName(step).localname, int(step.get("val")) / 100_000
            colour = _changed(colour, name, amount, behind)
    return colour


def _changed(colour: str, how: str, amount: float, behind: str) -> str:
    if how == "lumMod":
        return with_lightness(colour, amount, 0)
    if how == "lumOff":
        return with_lightness(colour, 1, amount)
    if how in ("tint", "shade"):  # these mix light, not the values of pixels
        light = amount * _light(colour) + (1 - amount) * (how == "tint")
        return as_hex(255 * light.clip(0, 1) ** (1 / 2.2))
    return mixed(colour, behind, amount) if how == "alpha" and behind else colour


def with_lightness(colour: str, factor: float, offset: float) -> str:
    hue, lightness, saturation = colorsys.rgb_to_hls(*(v / 255 for v in palette.rgb(colour)))
    lightness = min(1.0, lightness * factor + offset)
    return as_hex(255 * value for value in colorsys.hls_to_rgb(hue, lightness, saturation))


def mixed(colour: str, behind: str, opacity: float) -> str:
    pairs = zip(palette.rgb(colour), palette.rgb(behind))
    return as_hex(opacity * front + (1 - opacity) * back for front, back in pairs)


def as_hex(channels: Iterable[float]) -> str:
    return "#" + bytes(min(255, max(0, round(value))) for value in channels).hex().upper()


def contrast(first: str, second: str) -> float:
    """From 1 for the same colour to 21 for black on white."""
    darker, lighter = sorted(_light(c) @ (0.2126, 0.7152, 0.0722) for c in (first, second))
    return float((lighter + 0.05) / (darker + 0.05))


def black_or_white_on(colour: str, least_for_white: float = FOR_TEXT) -> str:
    return WHITE if contrast(WHITE, colour) >= least_for_white else BLACK


def _light(colour: str) -> np.ndarray:
    values = np.array(palette.rgb(colour)) / 255
    return np.where(values <= 0.04045, values / 12.92, ((values + 0.055) / 1.055) ** 2.4)
