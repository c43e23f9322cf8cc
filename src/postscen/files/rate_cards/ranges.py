"""The labels of weight bands and distance zones: 0-50 kg, Zone 2 (up to 300 km), +100, 500."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from postscen.files.recognition.numbers import Number, parse_number
from postscen.files.recognition.units import KG, KM, unit_in

JUST_UNDER = 0.001  # a band includes its end, so "under 100" ends this much sooner

_UNIT = r"kgs?|кг|tonnes?|t|т|lbs?|g|kms?|км|miles?|mi"
_END = rf"(\d(?:[\d.,' \u00a0\u202f]*\d)?) ?({_UNIT})?"
_NAME = re.compile(r"^(zone|band|зона) ?(\d{1,2}|[a-z]|[ivx]+)\b(?![.,]\d)[\s:.=–-]*")
_BASIS = re.compile(
    r"[,;(]? ?(eur|usd|gbp|price|rate|[$€£₽])? ?(\bper |\bpro |\bje |\bза |/)\D*(\d+ ?)?\w+\)?$"
)
_UP_TO = "<=|≤|up ?to|to|max\\.?|bis|до"
_FROM = ">=|≥|from|ab|от"
_OVER = ">|over|above|more than|über|свыше|более"
# Each form, with whether it gives the band's end or start, and whether that figure is in the band.
_FORMS = (
    (rf"{_END}", "", True),
    (rf"(?:{_UP_TO}) ?{_END}", "end", True),
    (rf"(?:<|-|under|below|less than|unter) ?{_END}", "end", False),
    (rf"(?:{_FROM}|{_OVER})? ?{_END} ?(?:-|\.\.|to|bis|до) ?(?:<|under) ?{_END}", "end", False),
    (rf"(?:{_FROM}|{_OVER})? ?{_END} ?(?:-|\.\.|{_UP_TO}) ?(?:<=|≤)? ?{_END}", "end", True),
    (rf"(?:\+|{_FROM}) ?{_END}", "start", True),
    (rf"{_END} ?(?:\+|-|and (?:over|above|up|more)|or more) ?({_UNIT})?", "start", True),
    (rf"(?:{_OVER}) ?{_END}", "start", False),
)


@dataclass(frozen=True)
class Label:
    number: Number
    unit: str  # blank where it has none
    side: str  # "end", "start", or blank for a bare number
    is_inclusive: bool
    basis: str  # such as "per kg", where one band is priced unlike the others


def parse_label(text: str) -> Label | None:
    plain = re.sub("[–—−]", "-", text.casefold()).strip()
    basis = _BASIS.search(plain)
    plain = plain[: basis.start()] if basis else plain
    without_name = _NAME.sub("", plain)
    plain = " ".join(re.sub(r"[()\[\]]", " ", without_name).split())
    for form, side, is_inclusive in _FORMS:
        if match := re.fullmatch(form, plain):
            figures = [part for part in match.groups() if part and part[0].isdigit()]
            units = [unit_in(part) for part in match.groups() if part and not part[0].isdigit()]
            unit = units[-1].amount or units[-1].length if units else ""
            number = parse_number(figures[-1])
            return number and Label(number, unit, side, is_inclusive, basis[0] if basis else "")
    return None


def split_zone_name(text: str) -> tuple[str, str]:
    """The "a" and the "0-100 km" of "Zone A: 0-100 km". The first is blank without a name."""
    name = _NAME.match(text.casefold())
    return (name[2], text[name.end() :]) if name else ("", text)


def band_ends(labels: Sequence[Label], bare_side: str, decimal: str | None) -> list[float] | None:
    """In the labels' `common_unit`, and infinite for an open band. None unless they rise."""
    unit = common_unit(labels)
    sizes = KG | KM
    factors = [sizes[label.unit] / sizes[unit] if label.unit else 1.0 for label in labels]
    # 1,000 kg is likelier a tonne than a kilo, and the order of the labels has the last word.
    for mark in (decimal or ("." if unit == "t" else ""), "", ".", ","):
        values = [label.number.settled(mark) * f for label, f in zip(labels, factors)]
        ends = [_end(labels, values, at, labels[at].side or bare_side) for at in range(len(labels))]
        if ends[0] > 0 and all(low < high for low, high in pairwise(ends)):
            is_sound = labels[-1].side != "start" or values[-1] >= 0.99 * max(values)
            if is_sound:
                return ends
    return None


def common_unit(labels: Sequence[Label]) -> str:
    return next((label.unit for label in labels if label.unit), "")


def _end(labels: Sequence[Label], values: list[float], at: int, side: str) -> float:
    if side == "end":
        return round(values[at] - (0 if labels[at].is_inclusive else JUST_UNDER), 9)
    if at + 1 == len(labels):
        return math.inf
    if labels[at + 1].side == "end":  # then nothing says where this band ends
        return math.nan
    return round(values[at + 1] - (JUST_UNDER if labels[at + 1].is_inclusive else 0), 9)
