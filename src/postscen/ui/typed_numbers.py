"""Reading the number in a field as its writer meant it, or saying why that cannot be done."""

import math
from dataclasses import dataclass

import numpy as np

from postscen.files.recognition.numbers import NO_LIMIT, Number, parse_number
from postscen.model import words
from postscen.model.schema.columns import LARGEST_NUMBER

_MULTIPLES = {"k": 1e3, "m": 1e6, "million": 1e6, "bn": 1e9, "billion": 1e9}


class Refusal(ValueError):
    """What the user asked for is not done. The message says why, in the page's words."""


@dataclass(frozen=True)
class Unsaved:
    """A cell's text that is not part of the scenario, and stays in view until that is settled."""

    label: str
    text: str
    reason: str
    value: float | None = None
    is_waiting: bool = False  # a readable value, which another edit may yet make room for


UnsavedCells = dict[tuple[str, str, str], Unsaved]  # by table, row and column


@dataclass(frozen=True)
class NumberRule:
    low: float = 0.0
    high: float = LARGEST_NUMBER
    whole: bool = False
    blank: str = ""  # what an empty field means
    unit: str = ""  # may be typed after the number
    usual: float = 1.0  # the size to expect where the field has no value yet
    takes_multiples: bool = False  # 4.1m or 900k, for large sums of money

    def read(self, text: str, now: float | None = None) -> float | None:
        """None for an empty field. `now` is the value that the field had."""
        text = text.strip()
        if now is not None and text == as_typed(now):
            return now
        if self._means_blank(text.casefold()):
            return None
        bare = text.casefold().removesuffix(self.unit.casefold()).strip()
        bare, multiple = _split_multiple(bare) if self.takes_multiples else (bare, 1.0)
        if (number := parse_number(bare)) is None:
            raise Refusal(f"“{text}” is not a number. Type one such as 8,000 or 0.7.")
        value = _settled(text, number, (now or self.usual) / multiple)
        if multiple != 1:
            value = float(f"{value * multiple:.15g}")
        if value < self.low:
            raise Refusal(f"{text} is too small. Type {words.exact(self.low)} or more.")
        if value > self.high:
            raise Refusal(f"{text} is too large. Type {words.exact(self.high)} or less.")
        if self.whole and not value.is_integer():
            raise Refusal(f"{text} has a fraction. Type a whole number.")
        return value + 0.0  # without the sign of −0

    def _means_blank(self, text: str) -> bool:
        is_limit = self.blank.casefold() in ("unlimited", "no limit", "no end")
        is_word = text == self.blank.casefold() and not text[:1].isdigit()
        return not text or is_word or (is_limit and text in NO_LIMIT)


def as_typed(value: float | None) -> str:
    """To twelve digits, which hides the noise that scaling leaves."""
    if value is None or math.isinf(value):
        return ""
    plain = np.format_float_positional(value, 12, fractional=False, trim="-")
    whole, point, fraction = plain.lstrip("-").partition(".")
    return f"{'-' if value < 0 else ''}{int(whole):,}{point}{fraction}"


def _split_multiple(text: str) -> tuple[str, float]:
    for word, multiple in _MULTIPLES.items():
        if text.endswith(word):
            return text.removesuffix(word).strip(), multiple
    return text, 1.0


def _settled(text: str, number: Number, expected: float) -> float:
    """8,000 and 8.000 are read as the pages write numbers, unless the other reading is the
    nearer to what is expected. Then the writer may have meant either."""
    if not number.doubtful:
        return number.value
    ours, other = number.settled("."), number.settled(",")
    if abs(math.log(abs(ours / expected))) <= abs(math.log(abs(other / expected))):
        return ours
    large, small = sorted((ours, other), key=abs, reverse=True)
    decimal = f"{small:g}" if len(f"{small:g}".partition(".")[2]) < 3 else f"{small:.4f}"
    raise Refusal(f"“{text}” can be read in two ways. Type {large:.0f} or {decimal}.")
