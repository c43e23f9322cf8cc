"""The stretch of time that a heading or title names: FY2025, Mar-25, Q1, Jan to Jun, per day."""

import re
from dataclasses import dataclass

from postscen.files.shipments.dates import month_number

LENGTHS = {
    "day": "A day",
    "week": "A week",
    "month": "A month",
    **{f"{months}-months": f"{months} months" for months in range(2, 12)},
    "year": "A year",
}

_MONTH = re.compile(
    r"(?<![^\W\d])(jan(?:uary?)?|feb(?:ruary?)?|mar(?:ch)?|märz?|apr(?:il)?|ma[yi]|jun[ei]?|jul[yi]?"
    r"|aug(?:ust)?|sep(?:t(?:ember)?)?|o[ck]t(?:ober)?|nov(?:ember)?|de[cz](?:ember)?"
    r"|(?:янв|фев|мар|апр|ма[йя]|июн|июл|авг|сен|окт|ноя|дек)[а-я]{0,5})(?![^\W\d])"
)
_DATE = re.compile(
    r"\b(?P<y1>20\d\d)-(?P<m1>\d\d)(?P<d1>-\d\d)?\b"
    r"|\b(?P<d2>\d\d?[./])?(?P<m2>\d\d?)[./](?P<y2>20\d\d)\b"
)
_YEAR = re.compile(r"(?<!\d)((?:19|20)\d\d)(?!\d)|(?:\bfy|\bgj|[^\W\d][-' ])(\d\d)(?![\d.,])")
_SO_FAR = re.compile(r"\bytd\b|to.date|cumul|kumul|\bkum\b|нарастающ")
_SOME_MONTHS = re.compile(r"\b(\d\d?)[- ]?(?:months?|monate|мес)|\b(3|6|9|12)m\b")
_NAMED = {
    "6-months": r"\bh[12]\b|half|halbjahr|полугод",
    "day": r"(per |/ ?|\ba )(working )?day|daily|pro tag|в день|в сутки",
    "week": r"\bweek|woche|недел",
    "month": r"\bmonth|monat|месяц|\b(p|period )\d\d?\b",
    "3-months": r"\bq[1-4]\b|quart|квартал",
    "year": r"\byear|annu|\bp\.a\b|jahr|\bгод",
}


@dataclass(frozen=True)
class Span:
    length: str = ""  # a key of LENGTHS, if it says
    year: int | None = None
    month: int | None = None  # the first, of a month or a quarter
    is_vague: bool = False  # it names a time, and does not say how long: YTD, or a day's date
    is_bare_year: bool = False  # which other text may narrow

    @property
    def months(self) -> int:
        return {"month": 1, "year": 12}.get(self.length) or int(self.length.split("-")[0])


def of_months(months: int) -> str:
    return {1: "month", 12: "year"}.get(months, f"{months}-months")


def span_in(heading: str) -> Span:
    text = heading.casefold().replace("_", " ")
    found = _YEAR.findall(text)
    years = [int(long) for long, _ in found if long] or [2000 + int(short) for _, short in found]
    year = max(years, default=None)
    if _SO_FAR.search(text):
        return Span(year=year, is_vague=True)
    if (some := _SOME_MONTHS.search(text)) and 1 <= (count := int(some[1] or some[2])) <= 12:
        return Span(of_months(count), year)
    months, has_day = _months_in(text)
    named = next((length for length, pattern in _NAMED.items() if re.search(pattern, text)), "")
    quarters = [3 * int(number) - 2 for number in re.findall(r"\bq([1-4])\b", text)]
    if named in ("day", "week") or (named == "month" and len(months) > 1):
        return Span(named, year)
    if len(months) > 1:
        return Span(of_months((months[-1] - months[0]) % 12 + 1), year)
    if len(quarters) > 1:
        return Span(of_months((quarters[-1] - quarters[0]) % 12 + 3), year)
    if named:
        numbered = re.findall(r"\b(?:p|period |month )(0?[1-9]|1[0-2])\b", text)
        return Span(named, year, next(iter([*quarters, *months, *map(int, numbered)]), None))
    if months:
        return Span("month", year, months[0], is_vague=has_day)
    if re.search(r"\b(fy|gj)|(?<!\d)(19|20)\d\d(?!\d)", text):
        return Span("year", year, is_bare_year=True)
    return Span()


def without_span(heading: str) -> str:
    """What tells "Jan Actual" from "Jan Budget", and not from "Feb Actual"."""
    return " ".join(re.findall(r"[^\W\d_]+", _MONTH.sub(" ", heading.casefold())))


def _months_in(text: str) -> tuple[list[int], bool]:
    """Their numbers, and whether one comes with its day."""
    named = [(match.start(), month_number(match[1])) for match in _MONTH.finditer(text)]
    dates = [match for match in _DATE.finditer(text) if 1 <= int(match["m1"] or match["m2"]) <= 12]
    named += [(match.start(), int(match["m1"] or match["m2"])) for match in dates]
    has_day = any(match["d1"] or match["d2"] for match in dates)
    has_day |= bool(re.search(rf"\b\d\d?(st|nd|rd|th|\.)? {_MONTH.pattern}", text))
    return [month for _, month in sorted(named, key=lambda pair: pair[0]) if month], has_day
