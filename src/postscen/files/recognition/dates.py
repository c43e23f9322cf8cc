"""Dates as people and spreadsheets write them."""

import re
from datetime import date, timedelta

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
_SERIALS = 20_000, 80_000  # 1954 to 2119, counted from the spreadsheets' day 0
_DAY_ZERO = date(1899, 12, 30)


def readings_of(cell: Cell) -> tuple[date | None, date | None]:
    """With the day first and with the month first. They are the same unless the order is open."""
    text = _WEEKDAY.sub("", _TIME.sub("", as_text(cell)).casefold())
    if re.fullmatch(r"\d{5}([.,]\d+)?", text):
        serial = int(text[:5])
        return _both(_DAY_ZERO + timedelta(serial) if _SERIALS[0] < serial < _SERIALS[1] else None)
    if match := re.fullmatch(r"((?:19|20)\d\d)(\d\d)(\d\d)|(\d{4})[-/.](\d\d?)[-/.](\d\d?)", text):
        return _both(_date(*(int(part) for part in match.groups() if part)))
    if match := re.fullmatch(r"(\d\d?)[-/.](\d\d?)[-/.](\d\d|\d{4})\.?", text):
        first, second, year = map(int, match.groups())
        return _date(year, second, first), _date(year, first, second)
    return _both(_with_month_in_words(text))


def is_serial(cell: Cell) -> bool:
    """Whether only a heading could tell it from any other number."""
    return as_text(cell).replace(".", "", 1).isdigit()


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


def _both(day: date | None) -> tuple[date | None, date | None]:
    return day, day
