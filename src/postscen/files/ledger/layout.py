"""Where a ledger's headings, names and amounts stand in its sheet."""

import re
import unicodedata
from dataclasses import dataclass
from datetime import timedelta
from itertools import pairwise

import numpy as np

from postscen.files.containers.sheet import Cell, Sheet, column_letters
from postscen.files.ledger.spans import span_in
from postscen.files.ledger.wording import proposal
from postscen.files.recognition.as_seen import headings_in
from postscen.files.recognition.numbers import DASHES, NOT_AVAILABLE, Number, parse_number
from postscen.files.recognition.units import unit_in

MOST_ROWS, MOST_COLUMNS = 20_000, 200
VERSIONS = re.compile(r"actual|budget|\bplan\b|forecast|\bist\b|\bsoll\b|факт|план|бюджет", re.I)

_TOP_ROWS = 40
_NAMES = re.compile(
    r"\bline\b|descri|\bitem|account|\bname|categor|cost (type|element)|kostenart|bezeichnung"
    r"|position|konto|стать|наименован",
    re.IGNORECASE,
)
_NO_AMOUNTS = re.compile(
    r"%|\bshare|varian|\bdiff|\bchange|delta|abweich|\b(code|no|nr|id|number|ref|fte|notes?)\b"
    r"|^(g/?l )?account$|^g/?l$|^konto$|cent(re|er)$|per (item|piece|parcel|kg|unit)",
    re.IGNORECASE,
)
_TIME = re.compile(
    r"(fiscal |posting )?(year|month|period|quarter|date)|jahr|monat|год|месяц", re.I
)
_UNITS = re.compile(r"currency|ccy|curr\.?|units?|währung|валюта", re.IGNORECASE)
_SERIALS = 36_526, 55_000  # the years 2000 to 2050


@dataclass(frozen=True)
class Layout:
    sheet: Sheet
    heading_row: int  # -1 without one
    headings: dict[int, str]  # by position, with those of the rows above and below
    rows: np.ndarray
    names: int  # the position of the lines' names
    groups: list[int]  # of other texts that say what a line is
    amounts: list[int]
    keys: list[int]  # of a year, month or version that each row is for
    units: list[int]
    remarks: list[str]  # titles and footnotes

    def heading(self, position: int) -> str:
        return self.headings.get(position) or f"Column {column_letters(position)}"

    def key(self, row: int) -> str:
        return " ".join(_key(self.sheet, row, at, self.heading(at)) for at in self.keys).strip()


def amount_in(cell: Cell) -> Number | None:
    """Also with the minus at its end, or a currency that `parse_number` does not know."""
    if isinstance(cell, str):
        cell = unicodedata.normalize("NFKC", cell)
        cell = re.sub(r"^[A-Z]{3} ?|(?<=[\d ])[A-Z]{3}$", "", cell).strip()
        cell = re.sub(r"^(.*\d)\s*-$", r"-\1", cell)
        cell = re.sub(r"^\(\s*([$€£]\s*)?(.*\d)\s*[$€£]?\)$", r"-\2", cell)
    return parse_number(cell)


def find_layout(sheet: Sheet) -> Layout | None:
    """None unless the sheet has rows with a name and a number."""
    filled = sheet.filled_rows
    if len(filled) > MOST_ROWS or sheet.codes.shape[1] > MOST_COLUMNS:
        return None
    top = filled[:_TOP_ROWS].tolist()
    above = [row for row in top if _is_heading(sheet, row)]
    named = next((row for row in above if any(map(_is_names, sheet.texts(row).values()))), -1)
    first = next((row for row in top if row > named and _is_line(sheet, row, above)), None)
    if first is None:
        return None
    above = [row for row in above if row < first]
    heading_row = named if named >= 0 else max(above, default=-1)
    lines = [row for row in filled.tolist() if row >= first and _has_number(sheet, row)]
    lines = [row for row in lines if not _repeats(sheet, row, heading_row)]
    numeric = [at for at in range(sheet.codes.shape[1]) if _is_numeric(sheet, lines, at)]
    stacked = _heading_rows(sheet, [row for row in top if row < first], heading_row, numeric)
    headings = _headings(sheet, stacked)
    start = max(stacked) + 1 if stacked else first
    if not stacked and first > top[0] and len(sheet.texts(before := top[top.index(first) - 1])) > 1:
        start = before  # a first line whose amount is unreadable
    end = max(
        row for row in filled.tolist() if row <= lines[-1] or _may_be_line(sheet, row, numeric)
    )
    rows = np.array(
        [r for r in filled if start <= r <= end and not _repeats(sheet, r, heading_row)]
    )
    used = [at for at in range(sheet.codes.shape[1]) if sheet.codes[lines, at].any()]
    units = [at for at in used if _UNITS.fullmatch(headings.get(at, ""))]
    keys = [at for at in used if _is_key(sheet, lines, at, headings.get(at, ""))]
    texts = [at for at in used if at not in (*numeric, *keys, *units)]
    if not texts:
        return None
    names = max(texts, key=lambda at: _merit_as_names(sheet, lines, at, headings.get(at, "")))
    amounts = [
        at for at in numeric if at not in keys and not _NO_AMOUNTS.search(headings.get(at, ""))
    ]
    amounts = [at for at in amounts if at > names] or amounts
    if not amounts:
        return None
    outside = [row for row in filled.tolist() if (row < start and row not in stacked) or row > end]
    remarks = [" ".join(_texts(sheet, row).values()) for row in outside]
    remarks += [headings[at] for at in texts if at in headings and not _is_names(headings[at])]
    remarks += re.findall(r"\(.*\)|\bin .*", headings.get(names, ""))
    groups = [at for at in texts if at < names]
    return Layout(sheet, heading_row, headings, rows, names, groups, amounts, keys, units, remarks)


def _is_names(text: str) -> bool:
    return bool(_NAMES.search(text)) and len(text.split("(")[0].split()) <= 3 and not proposal(text)


def _numbers(sheet: Sheet, row: int) -> list[float]:
    found = (amount_in(sheet.values[code]) for code in sheet.codes[row] if code)
    return [number.value for number in found if number]


def _has_number(sheet: Sheet, row: int) -> bool:
    return bool(_numbers(sheet, row))


def _is_heading(sheet: Sheet, row: int) -> bool:
    """Its numbers, if it has any, are years or the dates of months."""
    texts, numbers = sheet.texts(row), _numbers(sheet, row)
    if len(texts) < 2 and not sheet.codes[row, 1:].any():
        return False
    first = next(iter(texts.values()))
    if not numbers:
        is_unreadable = any(
            t.casefold() in NOT_AVAILABLE or t[0] == "#" for t in [*texts.values()][1:]
        )
        return not (proposal(first) or is_unreadable)
    is_years = all(number.is_integer() and 1990 <= number <= 2050 for number in numbers)
    is_dates = all(_SERIALS[0] <= number <= _SERIALS[1] for number in numbers)
    is_dates &= all(28 <= later - earlier <= 366 for earlier, later in pairwise(numbers))
    is_dates &= len(numbers) > 2 or _is_names(first)
    return (is_years or is_dates) and not proposal(first)


def _is_line(sheet: Sheet, row: int, headings: list[int]) -> bool:
    count = len(_numbers(sheet, row))
    return row not in headings and 0 < count < len(sheet.texts(row))


def _may_be_line(sheet: Sheet, row: int, numeric: list[int]) -> bool:
    """In a text file, a footnote falls apart at its commas."""
    cells = [sheet.text(row, at) for at in numeric if sheet.codes[row, at]]
    is_cut_off = len(sheet.texts(row)) == 1 and len(next(iter(sheet.texts(row).values()))) < 40
    is_cut_off = is_cut_off and proposal(next(iter(sheet.texts(row).values()))) is not None
    return is_cut_off or any(len(cell.split()) < 3 or "formula" in cell for cell in cells)


def _repeats(sheet: Sheet, row: int, heading_row: int) -> bool:
    return heading_row >= 0 and np.array_equal(sheet.codes[row], sheet.codes[heading_row])


def _is_numeric(sheet: Sheet, lines: list[int], position: int) -> bool:
    cells = [sheet.values[code] for code in sheet.codes[lines, position] if code]
    cells = [cell for cell in cells if cell not in DASHES]
    return bool(cells) and 2 * sum(amount_in(cell) is not None for cell in cells) >= len(cells)


def _heading_rows(sheet: Sheet, top: list[int], heading_row: int, numeric: list[int]) -> list[int]:
    """With a row of years above it, or one of units below."""
    if heading_row < 0:
        return []
    left = min(sheet.texts(heading_row))

    def is_over_numbers(row: int) -> bool:
        is_title = row < heading_row and sheet.codes[row, : left + 1].any() and left not in numeric
        cells = [text for at in numeric if (text := sheet.text(row, at))]
        is_line = row > heading_row and not any(map(_says_what_amounts_are, cells))
        return bool(cells) and not (is_title or is_line) and _is_heading(sheet, row)

    near = (row for row in top if row >= heading_row - 2)
    return [row for row in near if row == heading_row or is_over_numbers(row)]


def _says_what_amounts_are(text: str) -> bool:
    unit, span = unit_in(text), span_in(text)
    is_unit = unit.currency or unit.multiple != 1 or re.fullmatch("[kTM]?[A-Z]{3}", text)
    return bool(is_unit or span.length or span.is_vague or VERSIONS.search(text) or text.isdigit())


def _headings(sheet: Sheet, rows: list[int]) -> dict[int, str]:
    parts: dict[int, list[str]] = {}
    for row in rows:
        texts = _texts(sheet, row)
        if row != rows[-1]:  # a year stands over its first month only
            last = ""
            for position in range(min(texts), sheet.codes.shape[1]):
                last = texts[position] = texts.get(position, last)
                last = last if span_in(last).length or VERSIONS.search(last) else ""
        if row == rows[0]:
            texts = headings_in(sheet, row)[0] | texts
        for position, text in texts.items():
            parts.setdefault(position, []).append(text)
    return {at: " ".join(filter(None, texts)) for at, texts in parts.items()}


def _texts(sheet: Sheet, row: int) -> dict[int, str]:
    return {at: _as_date(sheet, text) for at, text in sheet.texts(row).items()}


def _as_date(sheet: Sheet, text: str) -> str:
    if re.fullmatch(r"[0-9]{5}", text) and _SERIALS[0] <= int(text) <= _SERIALS[1]:
        return str(sheet.appearance.day_zero + timedelta(int(text)))
    return text.removesuffix(" 00:00:00")


def _is_key(sheet: Sheet, lines: list[int], position: int, heading: str) -> bool:
    texts = {sheet.text(row, position) for row in lines} - {""}
    if _TIME.fullmatch(heading):  # which may as well head the amounts of a month or a year
        keys = (span_in(_key_of(sheet, text, heading)) for text in texts)
        return all(key.month or key.year for key in keys)
    is_short = all(len(text.split()) <= 2 and amount_in(text) is None for text in texts)
    return is_short and all(VERSIONS.match(text) or span_in(text).length for text in texts)


def _key(sheet: Sheet, row: int, position: int, heading: str) -> str:
    return _key_of(sheet, sheet.text(row, position), heading)


def _key_of(sheet: Sheet, text: str, heading: str) -> str:
    """Postings go together by month."""
    if re.fullmatch(r"0?[1-9]|1[0-2]", text):
        return f"Q{int(text)}" if "quarter" in heading.casefold() else f"Month {int(text)}"
    if re.fullmatch(r"20[0-9]{2}(0[1-9]|1[0-2])", text):
        return f"{text[:4]}-{text[4:]}"
    span = span_in(text := _as_date(sheet, text))
    return f"{span.year}-{span.month:02}" if span.is_vague and span.year and span.month else text


def _merit_as_names(
    sheet: Sheet, lines: list[int], position: int, heading: str
) -> tuple[bool, int, bool, int]:
    texts = {sheet.text(row, position) for row in lines} - {""}
    is_remark = re.search(r"note|comment|remark|bemerk", heading, re.IGNORECASE)
    is_telling = any(map(proposal, texts)) or _is_names(heading)
    worded = sum(len(re.findall(r"[^\W\d_]", text)) > 2 for text in texts)
    return is_telling and not is_remark, worded, _is_names(heading), -position
