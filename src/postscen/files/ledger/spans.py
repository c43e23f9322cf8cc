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
_SEVERAL = re.compile(r"\b(\d\d?)[- ]?(week(?=s)|woche(?=n)|quarter(?=s)|year(?=s)|jahr(?=e))")
_AS_MONTHS = {
    **{f"{weeks} week": round(weeks * 12 / 52) for weeks in (13, 26, 39, 52, 53)},
    **{f"{quarters} quarter": 3 * quarters for quarters in range(1, 5)},
}
_COUNTS = "one|two|three|four|five|six|seven|eight|nine|ten|eleven|twelve"
_ROLLING_YEAR = re.compile(r"\b[lt]tm\b")
# P1-P9, weeks 1 to 26, 1-9/2025. A year may have 12 periods or 13.
_NUMBERED_RANGE = re.compile(
    r"\b(p|periods? |months? |weeks? |kw ?)\d\d? ?([-–]|to|bis) ?[a-z]* ?\d\d?\b"
    r"|(?<![\d./-])\b\d\d? ?[-–] ?\d\d?[./]20\d\d"
)
# Jan+Mar may be two months or three.
_PART = rf"(\b[hq][1-4]\b|{_MONTH.pattern})"
_ADDED_UP = re.compile(rf"{_PART}[\d ]*(\+|&|and |und ) ?{_PART}|\bh1\b.*\bh2\b|\bh2\b.*\bh1\b")
_ENDS_THERE = re.compile(r"\b(fy|gj|ye|rolling|to|thru|through|until|since|bis|seit)(?![a-z])")
_NAMED = {
    "6-months": r"\bh[12]\b|\bhalf|halbjahr|полугод",
    "day": r"(per |/ ?|\ba )(working )?day|daily|pro tag|в день|в сутки",
    "week": r"\bweek|woche|недел",
    "month": r"\bmonth|monat|месяц|\b(p|period )\d\d?\b",
    "3-months": r"\bq[1-4]\b|\bquart|квартал",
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
    for number, word in enumerate(_COUNTS.split("|"), 1):
        text = re.sub(rf"\b{word}(?=[- ](month|quarter|week|year))", str(number), text)
    found = _YEAR.findall(text)
    years = [int(long) for long, _ in found if long] or [2000 + int(short) for _, short in found]
    year = max(years, default=None)
    unclear = Span(year=year, is_vague=True)
    if _SO_FAR.search(text):
        return unclear
    if (count := _months_counted(text)) is not None:
        return Span(of_months(count), year) if 1 <= count <= 12 else unclear
    if _NUMBERED_RANGE.search(text) or _ADDED_UP.search(text):
        return unclear
    months, has_day = _months_in(text)
    named = next((length for length, pattern in _NAMED.items() if re.search(pattern, text)), "")
    quarters = [3 * int(number) - 2 for number in re.findall(r"\bq([1-4])\b", text)]
    if named in ("day", "week") or (named == "month" and len(months) > 1):
        return Span(named, year)
    if len(months) > 1:
        if not _are_whole_months(text, months, years):
            return unclear
        return Span(of_months((months[-1] - months[0]) % 12 + 1), year)
    if len(quarters) > 1:
        return Span(of_months((quarters[-1] - quarters[0]) % 12 + 3), year)
    if named:
        numbered = re.findall(r"\b(?:p|period |month )(0?[1-9]|1[0-2])\b", text)
        return Span(named, year, next(iter([*quarters, *months, *map(int, numbered)]), None))
    if months:
        return Span("month", year, months[0], is_vague=has_day or bool(_ENDS_THERE.search(text)))
    if re.search(r"\b(fy|gj)|(?<!\d)(19|20)\d\d(?!\d)", text):
        is_one_year = not years or max(years) - min(years) <= 1  # 2024-2025 is a fiscal year
        return Span("year", year, is_bare_year=True) if is_one_year else unclear
    return Span()


def without_span(heading: str) -> str:
    """What tells "Jan Actual" from "Jan Budget", and not from "Feb Actual"."""
    return " ".join(re.findall(r"[^\W\d_]+", _MONTH.sub(" ", heading.casefold())))


def _months_counted(text: str) -> int | None:
    """None if it counts nothing, and 0 for a count that is not of whole months."""
    if some := _SOME_MONTHS.search(text):
        return int(some[1] or some[2])
    if several := _SEVERAL.search(text):
        return _AS_MONTHS.get(f"{several[1]} {several[2]}", 0)
    return 12 if _ROLLING_YEAR.search(text) else None


def _are_whole_months(text: str, months: list[int], years: list[int]) -> bool:
    """And at most twelve. From 1 January to 1 July is not seven."""
    crossed = max(years, default=0) - min(years, default=0)
    if months[0] == months[-1] or 12 * crossed + months[-1] - months[0] >= 12:
        return False
    dates = (match["d1"] or match["d2"] for match in _DATE.finditer(text))
    days = [int(day.strip("-./")) for day in dates if day]
    return len(days) < 2 or (days[0] == 1 and days[-1] >= 28)


def _months_in(text: str) -> tuple[list[int], bool]:
    """Their numbers, and whether one comes with its day."""
    named = [(match.start(), month_number(match[1])) for match in _MONTH.finditer(text)]
    dates = [match for match in _DATE.finditer(text) if 1 <= int(match["m1"] or match["m2"]) <= 12]
    named += [(match.start(), int(match["m1"] or match["m2"])) for match in dates]
    has_day = any(match["d1"] or match["d2"] for match in dates)
    has_day |= bool(re.search(rf"\b\d\d?(st|nd|rd|th|\.)? {_MONTH.pattern}", text))
    return [month for _, month in sorted(named, key=lambda pair: pair[0]) if month], has_day
