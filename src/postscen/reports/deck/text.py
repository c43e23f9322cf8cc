"""Text that a slide can hold, and the room that it takes."""

import re
import textwrap

from postscen.model.direction import in_reading_order

LINE = 1.22  # its height, in font sizes
_NOT_IN_XML = re.compile(r"[\x00-\x1f\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    return in_reading_order(_NOT_IN_XML.sub(" ", text))


def text_height(text: str, size: float, width: float, bold: bool = False) -> float:
    return len(textwrap.wrap(text, _letters_a_line(size, width, bold))) * size * LINE


def cut_to_fit(text: str, size: float, width: float, height: float, bold: bool = False) -> str:
    if text_height(text, size, width, bold) <= height:
        return text
    most = max(1, int(height / (size * LINE)))
    lines = textwrap.wrap(text, _letters_a_line(size, width, bold))
    return text if len(lines) <= most else f"{' '.join(lines[:most])[:-1]}…"


def _letters_a_line(size: float, width: float, bold: bool) -> int:
    """In the wide font that stands in where the theme's own is missing."""
    return max(1, int(width / (size * (0.62 if bold else 0.54))))
