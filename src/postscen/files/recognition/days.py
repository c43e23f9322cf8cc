"""A column of days in a list of flows: the history that it holds, and the flows made from it."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np

from postscen.files.containers.sheet import BLANK, as_text, column_letters
from postscen.files.log import Question
from postscen.files.recognition.dates import is_serial, readings_of
from postscen.files.recognition.table import Table
from postscen.geo.cities import fold
from postscen.model import words
from postscen.model.history import History, check_size

NO_DAY = -1
MOST_OFFERED = 400

_DATE_HEADING = re.compile(r"date|day|datum|\bdt\b|time|when|дата|день")
_DAY_HEADING = re.compile(r"day( ?(no|number|of (the )?(week|month)))?|weekday|tag|день( недели)?")
_SAMPLE = 50
_ORDERS = {
    "day-first": "Day first: 03/04 is 3 April",
    "month-first": "Month first: 03/04 is 4 March",
}


@dataclass(frozen=True)
class Days:
    heading: str
    names: list[str]  # in order
    of_row: np.ndarray  # a position among them, or NO_DAY

    def at(self, rows: np.ndarray) -> "Days":
        return Days(self.heading, self.names, self.of_row[rows])


def find_day_column(table: Table) -> None:
    """Makes the first unused column of dates, or of numbered days, the table's `day`."""
    for position in () if "day" in table.columns else table.unused_positions():
        heading = table.headings.get(position, "").casefold().replace("_", " ")
        codes = table.sheet.codes[table.rows, position]
        if table.mapping.get(heading) or np.mean(codes == BLANK) > 0.5:
            continue
        distinct = np.unique(codes[codes != BLANK])
        cells = [table.sheet.values[code] for code in distinct[:: len(distinct) // _SAMPLE + 1]]
        is_named = bool(_DATE_HEADING.search(heading))
        dates = sum(any(readings_of(cell)) and (is_named or not is_serial(cell)) for cell in cells)
        if len(distinct) > 1 and (dates > len(cells) / 2 or _DAY_HEADING.fullmatch(heading)):
            table.columns["day"] = position
            return


def read_days(table: Table) -> Days:
    """Dates are named as 2026-03-02. Other days keep their text, in the order of their numbers."""
    position = table.columns["day"]
    heading = table.headings.get(position, column_letters(position))
    codes = table.sheet.codes[table.rows, position]
    distinct, first, inverse = np.unique(codes, return_index=True, return_inverse=True)
    cells = [table.sheet.values[code] for code in distinct]
    readings, texts = [readings_of(cell) for cell in cells], list(map(as_text, cells))
    if sum(map(any, readings)) > len(cells) / 2:
        order = _order(table, heading, readings)
        for text, by_order, row in zip(texts, readings, table.rows[first]):
            if text and by_order[order] is None:
                table.fault(
                    f'"{text}" is not a date like the others. Write it as 2026-03-02.', row, heading
                )
        texts = [str(by_order[order] or "") for by_order in readings]
        names = sorted(set(texts) - {""})
    else:
        names = list(dict.fromkeys(texts[at] for at in np.argsort(first) if texts[at]))
        if all(name.isascii() and name.isdigit() for name in names):
            names.sort(key=int)
    positions = {name: number for number, name in enumerate(names)}
    return Days(heading, names, np.array([positions.get(t, NO_DAY) for t in texts], int)[inverse])


def _order(table: Table, heading: str, readings: Sequence[tuple[date | None, ...]]) -> int:
    """0 for the day first. Where both orders fit, the one with the shorter span is suggested."""
    dates = [[by_order[order] for by_order in readings if by_order[order]] for order in (0, 1)]
    if len(dates[0]) != len(dates[1]) or dates[0] == dates[1]:
        return int(len(dates[1]) > len(dates[0]))
    spans = [np.ptp([day.toordinal() for day in ordered if day]) for ordered in dates]
    likelier = list(_ORDERS)[int(spans[1] < spans[0])]
    text = "Which comes first in these dates?"
    question = Question(f"{table.name}.date-order", text, _ORDERS, default=likelier)
    doubt = f"the dates can be read in two ways, and were read {likelier.replace('-', ' ')}."
    return int(table.decide(question, doubt, column=heading) == "month-first")


def day_weights(table: Table, days: Days, volumes: np.ndarray) -> np.ndarray:
    """Each row's part in the scenario's flows."""
    weights, count, sheet = np.ones(len(volumes)), len(days.names), table.sheet.name
    if count < 2:
        return weights
    options = {"average": f"The average of the {count:,} days", "busiest": "The busiest day"}
    options |= {"add": "The sum of all days"}
    options |= {f"only:{name}": f"Only {name}" for name in days.names[:MOST_OFFERED]}
    text = "Which flows is the scenario to have?"
    question = Question(f"flows.by-{fold(days.heading)}", text, options, default="add")
    doubt = (
        f"the rows are for {count:,} days, {days.names[0]} to {days.names[-1]}, and were added up."
    )
    answer = table.decide(question, doubt, column=days.heading) or "add"
    if answer == "add":
        return weights
    table.log.flows_are_daily = True
    if answer == "average":
        table.log.note(f"{sheet}: volumes are the average of the {count:,} days that have rows.")
        return weights / count
    dated = days.of_row != NO_DAY
    day = int(np.bincount(days.of_row[dated], np.nan_to_num(volumes[dated])).argmax())
    if answer != "busiest":
        day = days.names.index(answer.removeprefix("only:"))
    table.log.note(f"{sheet}: volumes are those of {days.names[day]}.")
    return weights * (days.of_row == day)


def history_of(
    table: Table, days: Days, cells: np.ndarray, volumes: np.ndarray, offices: int
) -> History | None:
    """`cells` are the rows' positions in a matrix of flows."""
    if len(undated := table.rows[days.of_row == NO_DAY]):
        message = f"row {words.rows(undated + 1)} has no day, so it is not in the history."
        table.log.warn(f"{table.sheet.name}: {message}")
    if not days.names or table.log.faults:
        return None
    check_size(len(days.names), 0)
    order = np.argsort(days.of_row, kind="stable")
    ends = np.searchsorted(days.of_row[order], np.arange(len(days.names) + 1))

    def each_day() -> Iterator[tuple[str, np.ndarray]]:
        for name, start, end in zip(days.names, ends, ends[1:]):
            rows = order[start:end]
            sums = np.bincount(cells[rows], np.nan_to_num(volumes[rows]), offices**2)
            yield name, sums.reshape(offices, offices)

    return History.of(each_day())
