"""Rail or air offers by lane: each row's price, as vehicles or as bands."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from postscen.files.rate_cards.grid_layout import is_minimum
from postscen.files.rate_cards.lane_rows import lane_rows
from postscen.files.rate_cards.prices import currency_in, price_block
from postscen.files.rate_cards.questions import card_name
from postscen.files.rate_cards.ranges import Label, band_ends, common_unit, parse_label
from postscen.files.rate_cards.weight_prices import WeightBands, bases_of, with_minimum
from postscen.files.recognition.card_headings import PRICES
from postscen.files.recognition.details import spaced
from postscen.files.recognition.ids import Matcher
from postscen.files.recognition.table import Table
from postscen.geo.cities import fold
from postscen.model.fleet import Vehicle
from postscen.model.routes import Mode
from postscen.model.tariff import Band, Tariff

MODE_WORDS = {
    "Rail": r"\brail|train|intermodal|bahn|schiene|\bжд\b|железн",
    "Air": r"\bair|flight|luft|авиа",
    "Ship": r"\bsea\b|ferr(y|ies)|barge",
}


@dataclass(frozen=True)
class Offer:
    table: Table
    row: int
    mode: Mode
    price: Tariff  # named after the mode


@dataclass
class Breaks:
    """Columns of prices by weight, such as -45, +45 and +100."""

    weights: WeightBands
    prices: dict[int, list[float]]  # by the row's number in the file


def break_labels(table: Table) -> dict[int, Label]:
    headings = {at: text for at, text in table.headings.items() if at not in table.columns.values()}
    labels = {at: label for at, text in headings.items() if (label := parse_label(text))}
    if not labels or not any(label.side or label.unit for label in labels.values()):
        return {}
    first, label = next(iter(labels.items()))
    if headings.get(first - 1, "").casefold() in ("n", "normal") and label.side == "start":
        labels = {first - 1: replace(label, side="end", is_inclusive=False)} | labels
    return (
        labels if len(labels) > 1 and common_unit([*labels.values()]) not in ("km", "miles") else {}
    )


def has_prices(table: Table) -> bool:
    return bool(table.columns.keys() & set(PRICES) or break_labels(table))


def read_breaks(table: Table) -> Breaks | None:
    if not (by_position := break_labels(table)):
        return None
    for at, heading in table.headings.items():
        if is_minimum(heading):
            table.columns.setdefault("minimum", at)
    table.consulted.update(by_position)
    labels, rows = list(by_position.values()), table.rows.tolist()
    prices = price_block(table, rows, list(by_position))
    if not (ends := band_ends(labels, "end", table.decimal)):
        table.fault(
            "the weights in the headings do not rise. Put them in order.", table.heading_row
        )
    if not (ends and (bases := bases_of(table, labels, table.remarks, prices))):
        return None
    amount = common_unit(labels) or next(
        (b.unit.amount for b in bases if b.unit.amount == "kg"), ""
    )
    weights = WeightBands.of(table, ends, amount, bases, currency_in(table.remarks))
    return Breaks(weights, {row + 1: own for row, own in zip(rows, prices.tolist())})


def read_offers(table: Table, hubs: Matcher, breaks: Breaks | None) -> Iterator[Offer]:
    is_unsettled = "price" in table.columns or (break_labels(table) and not breaks)
    usual_name, spellings = _mode_in_title(table), dict[str, str]()
    for row, record in lane_rows(table, hubs, is_card=True):
        name = record.get("tariff", usual_name)
        name = spellings.setdefault(fold(name) or name, name)
        mode = Mode(record["start"], record["end"], name, record.get("km"), record.get("hours"))
        price = None if is_unsettled else _price(name, record, breaks, row)
        if isinstance(price, Tariff):
            yield Offer(table, row, mode, price)
        elif price and not any(fault.row == row for fault in table.log.faults):
            table.fault(price, row - 1)
        if isinstance(price, Tariff) and (doubt := _doubt(record, price)):
            table.log.warn(f"{table.sheet.name}: {doubt}")


def _price(name: str, cells: dict[str, Any], breaks: Breaks | None, row: int) -> Tariff | str:
    """Or what is wrong with the row."""
    by_trip = {key: cells[key] for key in ("fixed", "per_km", "co2_per_km") if key in cells}
    by_unit = {k: cells[k] for k in ("per_unit", "per_unit_km", "co2_per_unit_km") if k in cells}
    size, minimum = cells.get("size"), cells.get("minimum", 0.0)
    bands: list[Band] | None = [Band(vehicle_size=size, **by_trip, **by_unit)]
    if breaks:
        own = Band(vehicle_size=size, **by_trip, **by_unit)
        bands = [_sum(own, band) for band in breaks.weights.bands(breaks.prices[row]) or ()]
    elif not cells.keys() & set(PRICES):
        bands = None
    elif size and not (by_unit or minimum):
        vehicle = Vehicle(cells.get("name", name), size, speed=cells.get("speed"), **by_trip)
        return Tariff(name, vehicles=(vehicle,))
    if not bands:
        return "the offer lacks a price. Enter it, or delete the row."
    if minimum and any(b.per_km or b.per_unit_km or (size and b.fixed) for b in bands):
        return "a minimum charge goes only with prices by weight. Delete it."
    return Tariff(name, tuple(with_minimum(bands, minimum)), pooled=True, speed=cells.get("speed"))


def _sum(own: Band, band: Band) -> Band:
    rates = "fixed", "per_km", "per_unit", "per_unit_km"
    sums: dict[str, Any] = {rate: getattr(own, rate) + getattr(band, rate) for rate in rates}
    return replace(own, up_to=band.up_to, **sums)


def _doubt(cells: dict[str, Any], price: Tariff) -> str:
    is_by_trip = cells.get("fixed") or cells.get("per_km")
    is_by_weight = any(band.per_unit or band.per_unit_km for band in price.bands)
    if "size" in cells and not is_by_trip:
        return "the payload limits nothing, as the prices are by weight and any number may run."
    if "size" not in cells and is_by_trip and not is_by_weight:
        return "an offer has no payload, so one trip carries any load. Add a Payload column."
    return ""


def _mode_in_title(table: Table) -> str:
    for text in (table.sheet.title, table.sheet.file_title, *table.remarks):
        named = [mode for mode, pattern in MODE_WORDS.items() if re.search(pattern, spaced(text))]
        if len(named) == 1:
            return named[0]
    return card_name(table.sheet)
