"""A card's prices: their cells, their currency, and what a bare "Price" is for."""

import re
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from postscen.files.rate_cards.cells import rewrite
from postscen.files.rate_cards.questions import card_question
from postscen.files.rate_cards.weight_prices import stated_basis
from postscen.files.recognition.table import Table
from postscen.files.recognition.units import unit_in
from postscen.model.schema.columns import Column

_PRICE = Column("price", "number", "The price of one band.")
_ON_REQUEST = re.compile(r"(price )?on request|p\.?o\.?a\.?|auf anfrage|по запросу")
_COLUMNS = {"trip": "fixed", "km": "per_km", "unit": "per_unit"}


def price_block(table: Table, rows: list[int], positions: list[int]) -> np.ndarray:
    """NaN where there is no price."""
    for at in positions:
        unpriced = [r for r in rows if _ON_REQUEST.fullmatch(table.sheet.text(r, at).casefold())]
        rewrite(table, at, dict.fromkeys(unpriced, ""))
    return table.numbers(_PRICE, np.array(rows, int), positions)


def currency_in(texts: Iterable[str]) -> str:
    """Blank unless the texts name just one. Only capitals count, as "try" is a word too."""
    named = (
        word for text in texts for word in re.findall(r"\b[A-Z]{3}\b|[$€£₽₺]|\b[Ee]uros?", text)
    )
    found = {unit_in(word).currency for word in named} - {""}
    return found.pop() if len(found) == 1 else ""


def settle_bare_price(table: Table) -> None:
    """Makes a column that is just called Price one of the columns of a tariff."""
    if table.name == "fleet" and unit_in(table.heading("fixed")).period:
        table.log.warn(
            f'{table.sheet.name}: "{table.heading("fixed")}" was read as the cost of one trip. '
            "If a vehicle makes several, divide it among them."
        )
    if "price" not in table.columns:
        return
    options = {"trip": "Per trip", "km": "Per km", "unit": "Per unit of the flows, such as a kg"}
    options = {key: text for key, text in options.items() if _COLUMNS[key] not in table.columns}
    if table.name == "fleet":
        options.pop("unit")
    stated, heading = stated_basis(table.remarks), table.heading("price")
    position = table.columns.pop("price")
    if stated and stated.column in map(_COLUMNS.get, options):
        table.columns[stated.column] = position
        table.own_units[stated.column] = replace(stated.unit, currency=unit_in(heading).currency)
    elif list(options) == ["trip"]:
        table.columns["fixed"] = position
    elif options:
        table.consulted.add(position)
        question = card_question(table, "price", "What is the price in {} for?", options)
        doubt = "nothing says what this is the price of."
        if answer := table.decide(question, doubt, table.heading_row, heading):
            table.columns[_COLUMNS[answer]] = position
        else:
            table.columns["price"] = position
