"""A list of flows that names a pair more than once: totals, periods and classes of mail."""

import re

import numpy as np

from postscen.files.containers.sheet import BLANK, as_text, combinations
from postscen.files.log import Question
from postscen.files.recognition.headings import is_all, is_total
from postscen.files.recognition.leftovers import holds_numbers
from postscen.files.recognition.table import Table
from postscen.geo.cities import fold
from postscen.model import words

MOST_CLASSES = 60
MOST_DAYS = 4000

_PERIOD = re.compile(
    r"year|^yr|^fy|month|quarter|^qtr|week|period|jahr|год|месяц|квартал|недел|период"
)
_DAY = re.compile(r"date|day|datum|дата|день")
_CLASS = re.compile(r"class|type|service|mode|product|categor|commodity|scenario|класс|тип|вид")
_YEAR = re.compile(r"(19[5-9]|20[0-9])[0-9]")


def settle_repeats(
    table: Table, pairs: np.ndarray, volumes: np.ndarray, has_dates: bool, are_shipments: bool
) -> np.ndarray:
    """Each row's weight: 0 if it is left out, and less than 1 if it is part of an average.

    Beside dates, no other column of time raises a question. Numbered shipments add up unasked.
    """
    weights = np.ones(len(pairs))
    product = [table.columns["product"]] if "product" in table.columns else []
    others = [
        position
        for position in (*table.unused_positions(), *product)
        if len(table.sheet.distinct(table.codes(position))) <= MOST_DAYS
    ]
    if not others or not pairs.size:
        return weights
    pairs = combinations([pairs])[1]
    summed = _settle_totals(table, others, pairs, np.nan_to_num(volumes), weights)
    periods = [position for position in others if _kind(table, position) in ("period", "day")]
    for position in [] if has_dates else periods:
        if _splits(table, position, pairs, weights):
            _settle_column(table, position, weights)
        pairs = _paired(pairs, table.codes(position))
    for position in product:  # its values are kept apart, so there is no doubt
        if _key(table, position) in table.log.answers:
            _settle_column(table, position, weights)
        pairs = _paired(pairs, table.codes(position))
    classes = [c for c in others if c not in summed + product and _kind(table, c) == "class"]
    if are_shipments:
        classes = [c for c in classes if _key(table, c) in table.log.answers]
    while splits := {c: n for c in classes if (n := _splits(table, c, pairs, weights))}:
        position = max(splits, key=splits.__getitem__)
        _settle_column(table, position, weights)
        pairs = _paired(pairs, table.codes(position))
    return weights


def _settle_totals(
    table: Table, others: list[int], pairs: np.ndarray, volumes: np.ndarray, weights: np.ndarray
) -> list[int]:
    """Leaves out Total rows. Returns the columns whose rows those totals show to be parts."""
    summed = []
    for position in others:
        is_sum = table.sheet.marked(table.codes(position), is_total)
        may_be_sum = is_sum | table.sheet.marked(table.codes(position), is_all)
        marked, parts = may_be_sum & (weights > 0), ~may_be_sum & (weights > 0)
        if not marked.any() or not parts.any():
            continue
        size = pairs.max() + 1
        counts = np.bincount(pairs[parts], minlength=size)
        totals, sums = (np.bincount(pairs[rows], volumes[rows], size) for rows in (marked, parts))
        with_parts = marked & (counts[pairs] > 0)
        # Each part may have been rounded to a whole number.
        rounding = 0.5 * counts * (np.mod(volumes, 1) == 0).all() + 0.001 * totals
        agrees = (np.abs(totals - sums) <= rounding)[pairs[with_parts]].all()
        if with_parts.any() and agrees:
            _leave_out(table, with_parts, weights, "the totals")
            summed.append(position)
        elif is_sum.any():
            _ask_about_totals(table, position, is_sum & (weights > 0), weights)
            summed.append(position)
    return summed


def _ask_about_totals(table: Table, position: int, marked: np.ndarray, weights: np.ndarray) -> None:
    options = {
        "leave-out": "Leave the Total rows out",
        "only": "Use only the Total rows",
        "count": "They are flows like the others",
    }
    question = Question(f"{table.name}.totals", "How are the Total rows to be read?", options)
    row = table.rows[marked][0]
    message = (
        f'"{table.sheet.text(row, position)}" is not the sum of its pair\'s other rows throughout.'
    )
    answer = table.decide(question, message, row, table.heading_at(position))
    if answer == "only":
        _leave_out(table, ~marked, weights, "the parts")
    elif answer != "count":
        _leave_out(table, marked, weights, "the totals")


def _settle_column(table: Table, position: int, weights: np.ndarray) -> None:
    heading, kind = table.heading_at(position), _kind(table, position)
    codes = table.codes(position)
    values = {as_text(table.sheet.values[code]): code for code in np.unique(codes[weights > 0])}
    values = dict(sorted(values.items()))
    options = {"add": "Add them up"}
    if kind != "class":
        options["average"] = f"Take the average of the {len(values)}"
    options |= {f"only:{text}": f"Only {text}" for text in list(values)[:400]}
    # Classes and dated shipments nearly always add up. Years seldom do.
    default = None if kind == "period" else "add"
    question = Question(
        _key(table, position),
        f"How are the rows of each {heading} to be used?",
        options,
        default=default,
    )
    message = f"pairs repeat for {words.listing(list(values))}"
    message += ", and were added up." if default else "."
    answer = table.decide(question, message, column=heading)
    if answer == "average":
        weights /= len(values)
        table.log.note(
            f'{table.sheet.name}: volumes are the average over {len(values)} values of "{heading}".'
        )
    elif answer and answer != "add":
        unwanted = codes != values[answer.removeprefix("only:")]
        _leave_out(table, unwanted, weights, f'other values of "{heading}"')


def _key(table: Table, position: int) -> str:
    return f"{table.name}.by-{fold(table.heading_at(position))}"


def _kind(table: Table, position: int) -> str:
    """period, day or class; empty for a column that does not sort rows into groups."""
    codes, heading = table.codes(position), table.heading_at(position).casefold()
    distinct = table.sheet.distinct(codes)
    if np.mean(codes == BLANK) > 0.05:
        return ""
    if _DAY.search(heading):
        return "day"
    if len(distinct) > MOST_CLASSES:
        return "period" if _PERIOD.search(heading) else ""
    texts = [as_text(table.sheet.values[code]) for code in distinct]
    if _PERIOD.search(heading) or all(_YEAR.fullmatch(text) or is_total(text) for text in texts):
        return "period"
    return "class" if _CLASS.search(heading) or not holds_numbers(table.sheet, codes) else ""


def _splits(table: Table, position: int, pairs: np.ndarray, weights: np.ndarray) -> int:
    """How many repeats of a pair this column tells apart."""
    kept = weights > 0
    finer = _paired(pairs[kept], table.sheet.codes[table.rows[kept], position])
    return len(combinations([finer])[0]) - len(combinations([pairs[kept]])[0])


def _paired(pairs: np.ndarray, codes: np.ndarray) -> np.ndarray:
    return combinations([pairs, codes])[1]


def _leave_out(table: Table, rows: np.ndarray, weights: np.ndarray, what: str) -> None:
    numbers = words.rows(table.rows[rows & (weights > 0)] + 1)
    table.log.note(f"{table.sheet.name}: {what} in row {numbers} were left out.")
    weights[rows] = 0
