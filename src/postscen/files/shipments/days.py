"""The days of some lists of flows: the history that they hold, and the flows made from it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from postscen.files.log import MOST_PER_KIND, Question
from postscen.files.recognition.table import Table
from postscen.files.shipments.date_order import dates_of
from postscen.files.shipments.dates import readings_of
from postscen.files.shipments.shipment_list import ShipmentList
from postscen.geo.cities import fold
from postscen.model import words
from postscen.model.errors import Fault
from postscen.model.history import History, check_size

NO_DAY = -1
MOST_OFFERED = 400


@dataclass(frozen=True)
class Days:
    heading: str
    names: list[str]  # in order
    are_dates: bool


def read_days(lists: Sequence[ShipmentList]) -> Days | None:
    """Sets each list's `days`. Dates are named as 2026-03-02, and other days keep their text."""
    dated = [(one, one.day_cells) for one in lists if one.day_cells]
    if not dated:
        return None
    first, heading = dated[0][0].table, dated[0][1].heading
    texts = [text for _, cells in dated for text in cells.texts]
    readings = [
        readings_of(text, one.table.sheet.appearance.day_zero)
        for one, cells in dated
        for text in cells.texts
    ]
    are_dates = sum(map(any, readings)) > sum(map(bool, texts)) / 2
    named = [str(day or "") for day in dates_of(first, heading, readings)] if are_dates else texts
    names = list(dict.fromkeys(filter(None, named)))
    if are_dates or all(name.isascii() and name.isdigit() for name in names):
        names.sort(key=lambda name: name if are_dates else int(name))
    positions = {name: number for number, name in enumerate(names)}
    numbers = iter([positions.get(name, NO_DAY) for name in named])
    for one, cells in dated:
        own = np.array([next(numbers) for _ in cells.texts], np.int32)
        one.days = own[cells.of_row] if own.size else cells.of_row
        unread = [at for at, text in enumerate(cells.texts) if text and own[at] == NO_DAY]
        for at in unread[:MOST_PER_KIND]:
            rows = one.table.rows[(cells.of_row[one.table.rows] == at).any(1)]
            message = f'"{cells.texts[at]}" is not a date like the others. Write it as 2026-03-02.'
            one.table.fault(message, rows[0] if rows.size else None, cells.heading)
    return Days(heading, names, are_dates)


def choose_days(table: Table, days: Days, usual: str) -> str:
    """Which flows the scenario gets: `add`, `average`, `busiest`, or `only:` and a day."""
    if (count := len(days.names)) < 2:
        return "add"
    options = {"average": f"The average of the {count:,} days", "busiest": "The busiest day"}
    options |= {"add": "The sum of all days"}
    options |= {f"only:{name}": f"Only {name}" for name in days.names[:MOST_OFFERED]}
    text = "Which flows is the scenario to have?"
    question = Question(f"flows.by-{fold(days.heading)}", text, options, default=usual)
    outcome = "were added up" if usual == "add" else "their average was taken"
    doubt = f"the rows are for {count:,} days, {days.names[0]} to {days.names[-1]}, and {outcome}."
    return table.log.decide(question, Fault("flows", doubt, None, days.heading)) or "add"


def day_weights(
    table: Table, days: Days, choice: str, of_volume: np.ndarray, volumes: np.ndarray
) -> np.ndarray | float:
    """Each volume's part in the scenario's flows."""
    count, sheet = len(days.names), "flows" if table.is_part else table.sheet.name
    if choice == "add":
        return 1.0
    if choice == "average":
        table.log.note(f"{sheet}: volumes are the average of the {count:,} days that have rows.")
        return 1 / count
    dated = of_volume != NO_DAY
    day = int(np.bincount(of_volume[dated], volumes[dated], 1).argmax())
    if choice != "busiest":
        day = days.names.index(choice.removeprefix("only:"))
    table.log.note(f"{sheet}: volumes are those of {days.names[day]}.")
    return np.asarray(of_volume == day, float)


def warn_of_undated_rows(one: ShipmentList) -> None:
    table = one.table
    if one.days is None:
        table.log.warn(f"{table.sheet.name} has no days, so it is not in the history.")
    elif len(undated := table.rows[(one.days[table.rows] == NO_DAY).any(1)]):
        rows = words.rows((undated + 1).tolist())
        table.log.warn(f"{table.sheet.name}: row {rows} has no day, so it is not in the history.")


def history_of(
    days: Days,
    of_volume: np.ndarray,
    cells: np.ndarray,
    volumes: np.ndarray,
    offices: int,
    products: list[str],
) -> History:
    """`cells` are the volumes' positions in the products' matrices of flows."""
    check_size(len(days.names), 0)
    order = np.argsort(of_volume, kind="stable")
    ends = np.searchsorted(of_volume[order], np.arange(len(days.names) + 1))

    def each_day() -> Iterator[tuple[str, np.ndarray]]:
        for name, start, end in zip(days.names, ends, ends[1:]):
            rows = order[start:end]
            sums = np.bincount(cells[rows], volumes[rows], len(products) * offices**2)
            yield name, sums.reshape(-1, offices, offices)

    return History.of(each_day(), products)
