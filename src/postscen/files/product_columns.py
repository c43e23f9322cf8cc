"""Hubs' columns that are for one product, in items, or by the hour: "Parcel capacity (items/h)"."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from postscen.files.log import Question
from postscen.files.recognition.details import spaced
from postscen.files.recognition.headings import column_for
from postscen.files.recognition.table import Table
from postscen.files.recognition.units import KG, unit_in, without_brackets
from postscen.geo.cities import fold
from postscen.model import words
from postscen.model.products import HubProduct
from postscen.model.scenario import Hub
from postscen.model.schema.columns import Column

_FIGURES = "capacity", "outbound_capacity", "inbound_capacity", "handling_cost"
_WINDOW = re.compile(r"(sort(ing)?|processing|operating) (window|hours)|window|окно сортировки")
_ITEMS = re.compile(r"\b(items?|pieces?|pcs|parcels?|letters?|packages?|шт\w*)\b")
_FILLER = re.compile(r"\b(per|an?|of|for|each|hour|hr|h|day|items?|pieces?|pcs|sort(ing|er)?)\b|/")
_HOURLY = re.compile(r"(/|\bper |\ban )\s*(h|hr|hour|ч|час)\b")
_HOURS = Column("window", "number", "Hours of sorting a day.", high=24)


@dataclass(frozen=True)
class ItemVolumes:
    by_product: Mapping[str, float]  # with "" for all mail
    amount: str  # their unit; blank for that of the flows
    uses: list[tuple[Table, str, str]] = field(default_factory=list)  # with column and product

    def correct_uses(self, by_product: Mapping[str, float]) -> None:
        for table, column, product in self.uses:
            if product in by_product and product in self.by_product:
                ratio = by_product[product] / self.by_product[product]
                table.scale(column, 1 / ratio if column == "handling_cost" else ratio)


@dataclass(frozen=True)
class ProductColumn:
    product: str
    table: Table  # the hubs' table, with only this column


def take_product_columns(
    table: Table, products: Sequence[str], items: ItemVolumes
) -> list[ProductColumn]:
    """Leaves those for all mail in the table. Both kinds are then by weight and day."""
    found = []
    windows = [at for at in table.unclaimed_positions() if _WINDOW.fullmatch(_bare(table, at))]
    taken = [table.columns[name] for name in _FIGURES if name in table.columns]
    for position in sorted({*taken, *table.unclaimed_positions()} - set(windows)):
        text = spaced(table.heading_at(position))
        product = next((name for name in products if name and _pattern(name).search(text)), "")
        rest = _FILLER.sub(" ", _pattern(product).sub(" ", _bare(table, position)))
        column = next((n for n in _FIGURES if table.columns.get(n) == position), None)
        column = column or (column_for("hubs", rest.strip()) or ("",))[0]
        if column not in _FIGURES or not (product or position in taken):
            continue
        own = table
        if product:
            table.consulted.add(position)
            table.repeated.pop(column, None)
            if table.columns.get(column) == position:
                del table.columns[column]
            own = replace(
                table, columns={column: position}, factors={}, row_factors={}, own_units={}
            )
            found.append(ProductColumn(product, own))
        _by_weight_and_day(own, column, product, items, windows)
    if any(map(is_hourly, table.headings.values())):
        table.consulted.update(windows[:1])
    return found


def is_hourly(heading: str) -> bool:
    return bool(_HOURLY.search(heading.casefold().replace("_", " ")))


def read_product_columns(columns: Sequence[ProductColumn], hubs: Sequence[Hub]) -> list[HubProduct]:
    """`hubs` are those of the columns' table, in its order."""
    rows: dict[tuple[str, str], dict[str, float]] = {}
    for one in columns:
        (name,) = one.table.columns
        is_price = name == "handling_cost"
        column = Column(name, "number", "", blank="0" if is_price else "unlimited")
        fields = ["outbound_capacity", "inbound_capacity"] if name == "capacity" else [name]
        for hub, value in zip(hubs, one.table.values(column)):
            if value is not None:
                rows.setdefault((hub.id, one.product), {}).update(dict.fromkeys(fields, value))
    return [HubProduct(hub, product, **figures) for (hub, product), figures in rows.items()]


def _by_weight_and_day(
    table: Table, column: str, product: str, items: ItemVolumes, windows: list[int]
) -> None:
    heading, is_price = table.heading(column), column == "handling_cost"
    text, unit, steps = spaced(heading), unit_in(heading), []
    names_product = product and (is_price or unit.amount not in ("", "ton", *KG))
    is_by_item = unit.amount not in ("ton", *KG) and (
        _ITEMS.search(_units_of(text)) or names_product
    )
    if is_by_item and (weight := _item_volume(table, product, items)):
        table.scale(column, 1 / weight if is_price else weight)
        items.uses.append((table, column, product))
        unit = replace(unit, amount=items.amount)
        steps.append(f"{words.exact(float(f'{weight:.4g}'))} {items.amount or 'units'} an item")
    elif product and unit.amount not in ("ton", *KG):
        unit = replace(unit, amount="")
    if not is_price and is_hourly(text):
        unit = replace(unit, period="day" if windows else "hour")
    if not is_price and windows and is_hourly(text):
        hours = np.ones(len(table.sheet.codes))
        hours[table.rows] = table.numbers(_HOURS, table.rows, windows[:1])[:, 0]
        for row in table.rows[
            np.isnan(hours[table.rows]) & (table.codes(table.columns[column]) > 0)
        ]:
            table.fault("the cell is empty. Enter the hours.", row, table.heading_at(windows[0]))
        table.row_factors[column] = hours
        steps.append(f'the hours in "{table.heading_at(windows[0])}"')
    if steps or product:
        table.own_units[column] = unit
    if steps:
        table.log.note(f'hubs: "{heading}" was converted with {words.listing(steps)}.')


def _item_volume(table: Table, product: str, items: ItemVolumes) -> float | None:
    if (known := items.by_product.get(product)) or not product:
        return known
    text = f"What is one {product} item, in {items.amount or 'the unit of the flows'}?"
    question = Question(f"item-{fold(product)}", text, {}, takes_number=True)
    doubt = f"a column counts {product} items, and the flows have no column of pieces."
    return float(table.decide(question, doubt, table.heading_row) or 1)


def _units_of(text: str) -> str:
    """Without a product's name in front, which says nothing of the unit."""
    return " ".join(re.findall(r"[(\[].*|\b(?:per|in) .*|\w+ ?(?:/|per |an ).*", text))


def _pattern(product: str) -> re.Pattern[str]:
    stem = re.escape(product.casefold().removesuffix("s"))
    return re.compile(rf"\b{stem}s?\b" if product else "$^")


def _bare(table: Table, position: int) -> str:
    return spaced(without_brackets(table.heading_at(position)))
