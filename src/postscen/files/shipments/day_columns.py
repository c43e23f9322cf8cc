"""Where a list says which day each volume is for: in one column, in three, or along the top."""

import re
from dataclasses import dataclass

import numpy as np

from postscen.files.containers.sheet import BLANK, as_text, combinations
from postscen.files.recognition.details import spaced
from postscen.files.recognition.table import Table
from postscen.files.shipments.dates import (
    is_serial,
    is_weekday,
    month_number,
    readings_of,
    without_time,
)

_DATE = re.compile(r"date|day|datum|\bdt\b|time|when|shipped|posted|sent|дата|день")
_NAMED_DAY = re.compile(r"day( ?(no|number|of (the )?(week|month)))?|weekday|tag|день( недели)?")
_SENT = re.compile(r"ship|post|sen[dt]|d[ie]spatch|pick|collect|accept|versand|отправ|при[её]м")
_LATER = re.compile(r"deliver|arriv|\bdue\b|\beta\b|receiv|invoic|updat|zustell|достав|вруч|прибы")
_YEAR_MONTH_DAY = "year|yr|jahr|год", "month|mon|mth|monat|месяц", "day( of month)?|tag|день|число"


@dataclass(frozen=True)
class DayCells:
    heading: str
    texts: list[str]  # distinct, and empty for no day
    of_row: np.ndarray  # by sheet row and column of volumes: a position among the texts


def days_along_the_top(table: Table) -> list[int]:
    """The positions of the volumes, where each day has a column."""
    headings = {at: table.headings.get(at, "") for at in table.unclaimed_positions()}
    found = [at for at, text in headings.items() if any(readings_of(text)) or is_weekday(text)]
    return found if len(found) > 1 else []


def find_day_columns(table: Table) -> list[int]:
    """Dates go before named days, and the day of sending before that of delivery."""
    stated = table.columns.get("day")
    if stated is not None and table.mapping.get(table.heading("day").casefold()):
        return [stated]
    free = sorted({*table.unclaimed_positions(), *([] if stated is None else [stated])})
    headings = {at: spaced(table.headings.get(at, "")) for at in free}
    if dated := [at for at in free if _holds_dates(table, at, headings[at])]:
        return [min(dated, key=lambda at: _lateness(headings[at]))]
    year, month, day = (
        [at for at in free if re.fullmatch(names, headings[at])][:1] for names in _YEAR_MONTH_DAY
    )
    if month and day and (year or len(table.sheet.distinct(table.codes(month[0]))) > 1):
        return year + month + day
    named = [at for at in free if _NAMED_DAY.fullmatch(headings[at])]
    named = [at for at in named if len(table.sheet.distinct(table.codes(at))) > 1]
    return [stated] if stated is not None else named[:1]


def take_day_columns(table: Table) -> list[int]:
    if positions := find_day_columns(table):
        table.columns["day"] = positions[-1]
        table.consulted.update(positions)
        return positions
    for position in table.unclaimed_positions():
        heading, cells = table.heading_at(position), table.sheet.sample(table.codes(position))
        if re.search(r"\b(date|datum|дата)\b", spaced(heading)) and len(cells) > 1:
            table.log.warn(
                f'{table.sheet.name}: "{as_text(cells[0])}" under "{heading}" is not a date, so no '
                "history was kept. Write dates as 2026-03-02."
            )
            break
    return []


def cells_in_columns(table: Table, positions: list[int]) -> DayCells:
    sheet = table.sheet
    first, inverse = combinations([table.codes(position) for position in positions])
    cells = sheet.codes[np.ix_(table.rows[first], positions)].tolist()
    texts: dict[str, int] = {}
    numbers = [
        texts.setdefault(_joined([without_time(sheet.values[code]) for code in codes]), len(texts))
        for codes in cells
    ]
    of_row = np.zeros((len(sheet.codes), 1), np.int32)
    of_row[table.rows, 0] = np.array(numbers, int)[inverse]
    return DayCells(
        table.heading_at(positions[0]) if len(positions) == 1 else "date", [*texts], of_row
    )


def cells_along_the_top(table: Table, positions: list[int]) -> DayCells:
    texts = [without_time(table.headings[position]) for position in positions]
    shape = len(table.sheet.codes), len(texts)
    return DayCells("date", texts, np.broadcast_to(np.arange(len(texts)), shape))


def _joined(parts: list[str]) -> str:
    if len(parts) < 3 or not all(parts):
        return " ".join(parts) if all(parts) else ""
    year, month, day = parts
    return f"{year.rjust(3, '0').rjust(4, '2')}-{month_number(month) or month}-{day}"


def _holds_dates(table: Table, position: int, heading: str) -> bool:
    codes, is_named = table.codes(position), bool(_DATE.search(heading))
    cells = table.sheet.sample(codes, 50)
    if not cells or (not is_named and (len(cells) < 2 or np.mean(codes == BLANK) > 0.5)):
        return False
    dates = sum(any(readings_of(cell)) and (is_named or not is_serial(cell)) for cell in cells)
    return dates > len(cells) / 2


def _lateness(heading: str) -> int:
    if _LATER.search(heading):
        return 3
    if _SENT.search(heading):
        return 0
    return 1 if heading in ("date", "day", "datum", "дата") else 2
