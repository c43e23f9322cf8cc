"""Reading a set of dates in one way: which part comes first, and which a spreadsheet has turned."""

from collections.abc import Sequence
from datetime import date

from postscen.files.log import Question
from postscen.files.recognition.table import Table
from postscen.files.shipments.dates import Readings

_ORDERS = {
    "day-first": "Day first: 03/04 is 3 April",
    "month-first": "Month first: 03/04 is 4 March",
    "year-first": "Year first: 26-03-04 is 4 March 2026",
}
_TURNED = {"exchange": "Yes, exchange them back", "keep": "No, they are right"}


def dates_of(table: Table, heading: str, readings: Sequence[Readings]) -> list[date | None]:
    order = _order(table, heading, readings)
    dates = [by_order[order] for by_order in readings]
    are_certain = [len(set(by_order)) == 1 and by_order[0] is not None for by_order in readings]
    return _turned_back(table, heading, dates, are_certain)


def _order(table: Table, heading: str, readings: Sequence[Readings]) -> int:
    """Of the orders that fit the most dates, the one with the shortest span is suggested."""
    dates = [[by_order[order] for by_order in readings] for order in range(len(_ORDERS))]
    fitting = [sum(day is not None for day in ordered) for ordered in dates]
    orders = [order for order, count in enumerate(fitting) if count == max(fitting)]
    orders.sort(key=lambda order: _span(dates[order]))
    if orders[0] != 2:  # it is rare, so it needs the evidence
        orders = [order for order in orders if order != 2]
    if all(dates[order] == dates[orders[0]] for order in orders):
        return orders[0]
    names = list(_ORDERS)
    options = {names[order]: _ORDERS[names[order]] for order in sorted(orders)}
    likeliest, text = names[orders[0]], "Which comes first in these dates?"
    question = Question(f"{table.name}.date-order", text, options, default=likeliest)
    doubt = f"the dates can be read in two ways, and were read {likeliest.replace('-', ' ')}."
    return names.index(table.decide(question, doubt, column=heading) or likeliest)


def _turned_back(
    table: Table, heading: str, dates: list[date | None], are_certain: list[bool]
) -> list[date | None]:
    """A spreadsheet that expects the month first reads 11/03 as 3 November, and 13/03 as text."""
    converted = [day for day, is_certain in zip(dates, are_certain) if day and is_certain]
    if not converted or any(day.day > 12 for day in converted):
        return dates
    turned = [
        date(day.year, day.day, day.month) if day and is_certain else day
        for day, is_certain in zip(dates, are_certain)
    ]
    is_mixed = len(converted) < sum(day is not None for day in dates)
    looks_monthly = len(converted) < 3 or all(day.day == 1 for day in converted)
    if _span(turned) * 2 >= _span(dates) or (looks_monthly and not is_mixed):
        return dates
    default = "exchange" if is_mixed else "keep"
    text = "Has a spreadsheet exchanged their day and month?"
    question = Question(f"{table.name}.exchanged-dates", text, _TURNED, default=default)
    example = max(converted, key=lambda day: abs(day.day - day.month))
    other = date(example.year, example.day, example.month)
    doubt = f"{example} may stand for {other}, which lies nearer to the others."
    if is_mixed:
        doubt = f"some dates are stored as text and some as dates. {example} was read as {other}."
    return turned if table.decide(question, doubt, column=heading) == "exchange" else dates


def _span(dates: Sequence[date | None]) -> int:
    numbers = [day.toordinal() for day in dates if day]
    return max(numbers, default=0) - min(numbers, default=0)
