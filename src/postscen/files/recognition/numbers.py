"""Numbers as people type them."""

import re
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from postscen.files.containers.sheet import Cell

DASHES = ("-", "–", "—", "−", "--")
NOT_AVAILABLE = ("n/a", "na", "n.a.", "nan", "null", "none", "н/д")
NO_LIMIT = ("unlimited", "no limit", "inf", "+inf", "infinity", "infinite", "∞", "без ограничений")

_CURRENCY = r"(?:[$€£₽₺¥₸₹]|A\$|US\$|руб\.?|р\.|TL|RUB|EUR|USD|AUD|TRY|GBP)"
_DECORATION = re.compile(rf"^([-+]?)\s*{_CURRENCY}\s*|\s*{_CURRENCY}$", re.IGNORECASE)
_SPACES = re.compile(r"[ \u00a0\u202f\u2009'’]")
_AMBIGUOUS = re.compile(r"[-+]?[1-9][0-9]{0,2}([.,])[0-9]{3}")
_PLAIN = re.compile(r"[-+]?(?:[0-9]+(?:([.,])[0-9]*)?|([.,])[0-9]+)(?:[eE][-+]?[0-9]+)?")
_GROUPED = re.compile(
    r"[-+]?[1-9][0-9]{0,2}(?=([., ]))(?:(?:\1[0-9]{3})+|(?:,[0-9]{2})+,[0-9]{3})"
    r"(?:(?!\1)([.,])[0-9]+)?"
)
_END = r"\d(?:[\d., ]*\d)?"
_OPEN_RANGE = re.compile(
    rf"(?:>=?|≥|over|above|more than|from|свыше|более|от)\s*{_END}"
    rf"|{_END}\s*(?:\+|[-–]|and (?:over|above|up|more)|or more)",
    re.IGNORECASE,
)
_CLOSED_RANGE = re.compile(
    rf"(?:<=?|≤|up to|to|under|до|(?:>|from|от)?\s*{_END}\s*(?:[-–—]|\.\.|to|до)\s*(?:<=?)?)"
    rf"\s*({_END})",
    re.IGNORECASE,
)


class Number(NamedTuple):
    value: float
    decimal: str = ""  # the decimal mark that this spelling proves
    doubtful: str = ""  # for 1,234 or 1.234: the mark, which `value` takes as the decimal one

    def settled(self, decimal: str) -> float:
        thousands = self.doubtful and self.doubtful != decimal
        return float(round(self.value * 1000)) if thousands else self.value


def parse_number(cell: Cell) -> Number | None:
    if not isinstance(cell, str):
        return Number(cell)
    if cell.isascii() and cell.isdigit():
        return Number(float(cell))
    if not (plain := _PLAIN.fullmatch(cell)):
        cell = _SPACES.sub(" ", _DECORATION.sub(r"\1", cell.replace("−", "-")))
        if cell.startswith("(") and cell.endswith(")"):
            cell = "-" + cell[1:-1]
        plain = _PLAIN.fullmatch(cell)
    if plain:
        value, mark = float(cell.replace(",", ".")), plain[1] or plain[2] or ""
        return Number(value, doubtful=mark) if _AMBIGUOUS.fullmatch(cell) else Number(value, mark)
    if grouped := _GROUPED.fullmatch(cell):
        value = float(cell.replace(grouped[1], "").replace(",", "."))
        return Number(value, grouped[2] or {",": ".", ".": ",", " ": ""}[grouped[1]])
    return None


def decimal_marks(cells: Iterable[Cell]) -> set[str]:
    """The decimal marks that these cells prove to be in use."""
    parsed = (parse_number(c) for c in cells if isinstance(c, str) and not c.isdigit())
    return {number.decimal for number in parsed if number and number.decimal}


def is_money(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(_DECORATION.search(cell))


def upper_end(text: str) -> str | None:
    """Of a range such as 50-500 or "up to 50". It is empty for "over 500"."""
    if _OPEN_RANGE.fullmatch(text):
        return ""
    closed = _CLOSED_RANGE.fullmatch(text)
    return closed[1] if closed else None


def without_noise(values: np.ndarray) -> np.ndarray:
    """So that 2.047 t is 2,047 kg exactly."""
    rounded = values.round(6)
    return np.where(np.isclose(values, rounded, rtol=1e-14, atol=0), rounded, values)
