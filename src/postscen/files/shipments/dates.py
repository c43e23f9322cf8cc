"""Dates as people and spreadsheets write them."""

import re
from datetime import date, timedelta

from postscen.files.containers.appearance import DAY_ZERO
from postscen.files.containers.sheet import Cell, as_text

_MONTHS = [
    "jan|янв",
    "feb|фев",
    "mar|mär|мар",
    "apr|апр",
    "may|mai|ма[йя]",
    "jun|июн",
    "jul|июл",
    "aug|авг",
    "sep|сен",
    "oct|okt|окт",
    "nov|ноя",
    "dec|dez|дек",
]
_TIME = re.compile(r"[T ,]+\d{1,2}:\d\d.*$")
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*[.,]* ")
_WEEKDAY_ALONE = re.compile(
    r"(mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(day)?\.?|пн|вт|ср|чт|пт|сб|вс|day ?\d+"
)
_SERIALS = 20_000, 80_000  # 1954 to 2119, counted from the spreadsheets' day 0
_YEAR_WORD = re.compile(r"\s*(г|года?)\.?$")

Readings = tuple[date | None, date | None, date | None]


def without_time(cell: Cell) -> str:
    text = as_text(cell)
    return text[:5] if text[5:6] == "." and text[:5].isdigit() else _TIME.sub("", text)


def readings_of(cell: Cell, day_zero: date = DAY_ZERO) -> Readings:
    """With the day, the month and the year first. They are the same unless the order is open."""
    text = _YEAR_WORD.sub("", _WEEKDAY.sub("", without_time(cell).casefold()))
    if re.fullmatch(r"\d{5}([.,]\d+)?", text):
        serial = int(text[:5])
        return _certain(
            day_zero + timedelta(serial) if _SERIALS[0] < serial < _SERIALS[1] else None
        )
    if match := re.fullmatch(r"((?:19|20)\d\d)(\d\d)(\d\d)|(\d{4})[-/.](\d\d?)[-/.](\d\d?)", text):
        return _certain(_date(*(int(part) for part in match.groups() if part)))
    if match := re.fullmatch(r"(\d\d?)[-/.](\d\d?)[-/.](\d\d|\d{4})\.?", text):
        first, second, year = map(int, match.groups())
        year_first = _date(first, second, year) if len(match[1]) == len(match[3]) == 2 else None
        return _date(year, second, first), _date(year, first, second), year_first
    return _certain(_with_month_in_words(text))


def is_serial(cell: Cell) -> bool:
    """Whether only a heading could tell it from any other number."""
    return as_text(cell).replace(".", "", 1).isdigit()


def month_number(text: str) -> int | None:
    if text.isascii() and text.isdigit():
        return int(text)
    return next((n for n, start in enumerate(_MONTHS, 1) if re.match(start, text.casefold())), None)


def is_weekday(text: str) -> bool:
    return bool(_WEEKDAY_ALONE.fullmatch(text.casefold()))


def _with_month_in_words(text: str) -> date | None:
    numbers = re.findall(r"\d+", text)
    names = re.findall(r"[^\W\d_]{3,}", text)
    months = [n for name in names for n, start in enumerate(_MONTHS, 1) if re.match(start, name)]
    if len(numbers) != 2 or len(months) != 1:
        return None
    day, year = numbers[::-1] if len(numbers[0]) == 4 else numbers
    return _date(int(year), months[0], int(day)) if len(day) <= 2 else None


def _date(year: int, month: int, day: int) -> date | None:
    try:
        return date(year + 2000 if year < 100 else year, month, day)
    except (ValueError, OverflowError):
        return None


def _certain(day: date | None) -> Readings:
    return day, day, day
