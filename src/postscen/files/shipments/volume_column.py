"""Which column of a list is the volume, or whether its rows are counted."""

import re

from postscen.files.choices import IGNORE
from postscen.files.containers.sheet import as_text, combinations
from postscen.files.log import Question
from postscen.files.recognition.details import ENDS, spaced
from postscen.files.recognition.leftovers import holds_numbers, is_label
from postscen.files.recognition.numbers import is_money
from postscen.files.recognition.table import Table
from postscen.files.recognition.units import KG, Unit, unit_in, without_unit
from postscen.model import words

COUNT = "count"

_WEIGHT = re.compile(r"weigh|mass|\bwt\b|tonnage|gewicht|вес|масс")
_NUMBER_OF_ITEMS = re.compile(r"quantity|qty|parcels|items|count|pieces|packages|shipments|колич")
_MONEY = re.compile(r"amount|value|сумма")
_CURRENCY = re.compile(r"currency|ccy|валюта")


def take_volume_column(table: Table, scenario_unit: str) -> list[int] | None:
    """Its position, or nothing where rows are counted. None after a fault."""
    position = table.columns.get("volume")
    if position is not None and table.mapping.get(table.heading("volume").casefold()):
        return [position]
    if "volume" in table.repeated:
        return _among_rivals(table, scenario_unit)
    if position is None:
        found = words.listing([f'"{text}"' for text in table.headings.values()], 8)
        doubt = f"there is no volume column among {found}."
        return _ask(table, doubt, _default_without_column(table))
    heading = table.heading("volume")
    if sign := _sign_of_money(table, position):
        del table.columns["volume"]
        return _ask(table, f'"{heading}" holds money, not a volume: {sign}.', None)
    if _MONEY.fullmatch(spaced(heading)) and _has_cents(table, position):
        return _ask(table, f'"{heading}" may be money, and was read as the volume.', heading)
    return [position]


def _among_rivals(table: Table, scenario_unit: str) -> list[int]:
    """A weight goes before counts and money, unless the scenario counts too."""
    rivals = table.repeated["volume"]
    weights = [heading for heading in rivals if _is_weight(heading)]
    others = [spaced(heading) for heading in rivals if heading not in weights]
    are_lesser = all(_NUMBER_OF_ITEMS.search(text) or _MONEY.search(text) for text in others)
    if len(weights) != 1 or not are_lesser or unit_in(f"({scenario_unit})").amount not in ("", *KG):
        return [table.columns["volume"]]  # `check_shape` asks
    del table.repeated["volume"]
    table.mapping |= {heading.casefold(): IGNORE for heading in rivals if heading not in weights}
    doubt = f'"{weights[0]}" was read as the whole volume of its row.'
    return _ask(table, doubt, weights[0], rivals) or []


def _ask(
    table: Table, doubt: str, default: str | None, rivals: list[str] | None = None
) -> list[int] | None:
    positions = {table.heading_at(at): at for at in _measured_positions(table)}
    positions |= {
        text: at for at, text in table.headings.items() if text in (rivals or [default or ""])
    }
    options = {heading: heading for heading in positions}
    options[COUNT] = "None: count the rows, each as one item"
    question = Question(
        f"{table.name}.volume", "Which column is the volume?", options, default=default
    )
    if default == COUNT:
        doubt += " Each row was counted as one item."
    elif default is None:
        doubt += f" Name it (--column {table.name}.HEADING=volume), or count the rows."
    answer = table.decide(question, doubt, table.heading_row)
    if answer is None:
        return None
    if answer == COUNT:
        table.columns.pop("volume", None)
        table.implied_unit = Unit(amount="items")
        return []
    table.columns["volume"] = positions[answer]
    return [positions[answer]]


def _measured_positions(table: Table) -> list[int]:
    free = [at for at in table.unclaimed_positions() if not is_label(table.heading_at(at))]
    return [at for at in free if holds_numbers(table.sheet, table.codes(at))]


def _default_without_column(table: Table) -> str | None:
    """Rows that seldom repeat a pair are likelier a table of pairs that has lost its volumes."""
    pairs = len(combinations([table.codes(table.columns[end]) for end in ENDS])[0])
    has_ids = any(
        len(table.sheet.distinct(table.codes(at))) == len(table.rows) for at in table.consulted
    )
    are_shipments = pairs < len(table.rows) or has_ids
    return COUNT if are_shipments and not _measured_positions(table) else None


def _is_weight(heading: str) -> bool:
    is_named = _WEIGHT.search(spaced(heading)) or not without_unit(heading)
    return (
        bool(is_named)
        and unit_in(heading).amount in ("", "ton", *KG)
        and not _NUMBER_OF_ITEMS.search(spaced(heading))
    )


def _sign_of_money(table: Table, position: int) -> str:
    heading = table.heading_at(position)
    if priced := next(filter(is_money, table.sheet.sample(table.codes(position))), None):
        return f'it has cells such as "{priced}"'
    if unit_in(heading).currency and not unit_in(heading).amount:
        return "its heading names a currency"
    has_currency = any(_CURRENCY.fullmatch(spaced(text)) for text in table.headings.values())
    return "the rows have a currency" if has_currency and _MONEY.search(spaced(heading)) else ""


def _has_cents(table: Table, position: int) -> bool:
    cells = table.sheet.sample(table.codes(position))
    return sum(bool(re.search(r"[.,]\d\d$", as_text(cell))) for cell in cells) > len(cells) / 2
