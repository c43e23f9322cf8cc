"""Prices by weight band, as in a grid's zone or an air offer's row, and what each is a price of."""

import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from postscen.files.rate_cards.questions import card_question
from postscen.files.rate_cards.ranges import Label
from postscen.files.recognition.table import Table
from postscen.files.recognition.units import KG, Unit, unit_in
from postscen.model.tariff import Band

_PER = re.compile(
    r"(?:\bper |\bpro |\bje |\bза |(?:[$€£₽]|eur|usd|gbp|rub|pln|chf|руб|price|rate|^) ?/ ?)"
    r"((?:\d+ ?)?[^\W\d]+(?:(?:[ ./·-]| per | and )(?:km|mile)\b)?)"
)
_WHOLE = re.compile(r"consignment|shipment|load|trip|delivery|sendung|отправ\w+|рейс")
_BASES = {
    "consignment": "Per consignment",
    "kg": "Per kg",
    "100kg": "Per 100 kg",
    "t": "Per tonne",
    "km": "Per km",
}


@dataclass(frozen=True)
class Basis:
    column: str  # of a band
    unit: Unit


def stated_basis(texts: Iterable[str]) -> Basis | None:
    """None unless the texts state just one."""
    named = (per for text in texts for per in _PER.findall(text.casefold()))
    found = {basis for per in named if (basis := _basis(per))}
    return found.pop() if len(found) == 1 else None


def _basis(per: str) -> Basis | None:
    unit = unit_in(f"per {per}")
    if unit.amount in (*KG, "ton", "cwt", "pallets"):
        return Basis("per_unit_km" if unit.length else "per_unit", unit)
    if unit.length:
        return Basis("per_km", unit)
    return Basis("fixed", Unit()) if _WHOLE.fullmatch(per) else None


def bases_of(
    table: Table, labels: Sequence[Label], texts: Sequence[str], prices: np.ndarray
) -> list[Basis] | None:
    """For each band. `prices` has a row for each zone or lane. None while a question is open."""
    own = [stated_basis([label.basis]) for label in labels]
    prices = prices[:, [basis is None for basis in own]]
    usual = stated_basis(texts)
    steps = np.diff(prices)
    rises, falls = bool((steps > 0).any()), bool((steps < 0).any())
    question = card_question(table, "price", "What are the prices in {} for?", _BASES)
    is_odd = usual and (
        falls if usual.column == "fixed" else rises and not falls and usual.unit.amount
    )
    if prices.size and (usual is None or question.key in table.log.answers):
        doubt = "nothing says whether the prices are per consignment or by weight."
        if rises and not falls:
            doubt += " They rise with the weight, so they were read as per consignment."
            question = replace(question, default="consignment")
        if not (answer := table.decide(question, doubt, table.heading_row)):
            return None
        usual = _basis(answer)
    elif is_odd:
        table.log.answer(question)
        trend = "falls" if usual and usual.column == "fixed" else "rises"
        table.log.warn(
            f"{table.sheet.name}: a price {trend} with the weight. Check that all the bands are "
            f"priced as the heading says. {question.text} ({question.usage})"
        )
    return [basis for basis in (one or usual for one in own) if basis]


class Measure:
    """A figure's unit, in the shape of a table so that it is converted with the other tables."""

    def __init__(self, table: Table, column: str, unit: Unit, title: str) -> None:
        self.column = column
        self.table = replace(
            table,
            headings={0: title},
            columns={column: 0},
            own_units={column: unit},
            factors={},
            row_factors={},
            consulted=set(range(table.sheet.codes.shape[1])),
        )

    def converted(self, value: float) -> float:
        return float(f"{value * self.table.factors.get(self.column, 1.0):.12g}")


@dataclass
class WeightBands:
    ends: list[float]
    weight: Measure
    rates: list[Measure]  # for each band
    minimum: Measure

    @classmethod
    def of(
        cls, table: Table, ends: list[float], amount: str, bases: list[Basis], currency: str
    ) -> "WeightBands":
        rates = {
            basis: Measure(table, basis.column, replace(basis.unit, currency=currency), "Prices")
            for basis in bases
        }
        weight = Measure(table, "up_to", Unit(amount), "Weights")
        minimum = Measure(table, "fixed", Unit(currency=currency), "Prices")
        return cls(ends, weight, [rates[basis] for basis in bases], minimum)

    @property
    def measures(self) -> list[Measure]:
        return [self.weight, *dict.fromkeys(self.rates), self.minimum]

    def bands(self, prices: Sequence[float]) -> list[Band] | None:
        """They end at the last price, as the rest is on request. None if one before is missing."""
        count = int(np.isfinite(prices).sum())
        if not np.isfinite(prices[:count]).all():
            return None
        return [
            replace(
                Band(None if math.isinf(end) else self.weight.converted(end)),
                **{rate.column: rate.converted(price)},
            )
            for end, rate, price in zip(self.ends, self.rates, prices[:count])
        ]


def with_minimum(bands: Sequence[Band], minimum: float) -> list[Band]:
    """For bands without rates per km. A band is split where its price reaches the minimum."""
    found = []
    for start, band in zip([0.0, *(low.top for low, _ in pairwise(bands))], bands):
        short = minimum - band.fixed
        reached = short / band.per_unit if band.per_unit else math.inf
        if short > 0 and reached > start:
            end = band.up_to if reached >= band.top else reached
            found.append(replace(band, up_to=end, fixed=minimum, per_unit=0.0))
        if short <= 0 or reached < band.top:
            found.append(band)
    return found
