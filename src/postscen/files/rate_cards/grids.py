"""A grid of prices by weight and distance, either way round, as a tariff with zones."""

import math
import re
from dataclasses import dataclass, replace

import numpy as np

from postscen.files.rate_cards.grid_layout import Axis, GridLayout, find_grid, kinds_in
from postscen.files.rate_cards.prices import currency_in, price_block
from postscen.files.rate_cards.questions import card_question
from postscen.files.rate_cards.ranges import band_ends, common_unit
from postscen.files.rate_cards.weight_prices import Measure, WeightBands, bases_of, with_minimum
from postscen.files.recognition.leftovers import count_numbers
from postscen.files.recognition.table import Table
from postscen.files.recognition.units import Unit
from postscen.model import words
from postscen.model.tariff import Band

_UP_TO = re.compile(r"\bto\b|upto|\bmax|\bbis\b|\bдо\b|≤|<=")
_FROM = re.compile(r"\bfrom\b|\bab\b|\bот\b|≥|>=")


@dataclass
class Grid:
    table: Table
    weights: WeightBands
    reaches: list[float]
    distance: Measure
    prices: np.ndarray  # [zone, band]
    minimums: np.ndarray  # by zone

    @property
    def measures(self) -> list[Measure]:
        return [*self.weights.measures, self.distance]

    def bands(self) -> tuple[Band, ...]:
        """For when the units are settled."""
        found = []
        for reach, prices, minimum in zip(self.reaches, self.prices.tolist(), self.minimums):
            if not (bands := self.weights.bands(prices)):
                zone = "the last zone" if math.isinf(reach) else f"the zone to {words.exact(reach)}"
                self.table.fault(f"{zone} lacks a price. Only its heaviest bands may have none.")
                continue
            if minimum > 0 and any(band.per_km or band.per_unit_km for band in bands):
                self.table.fault("a minimum charge cannot go with prices per km. Delete it.")
                break
            bands = with_minimum(bands, self.weights.minimum.converted(minimum))
            km = None if math.isinf(reach) else self.distance.converted(reach)
            found += [replace(band, up_to_km=km) for band in bands]
        return tuple(found)


def read_grid(table: Table) -> Grid | None:
    """None after a fault, or while a question is open."""
    if not (layout := find_grid(table.sheet)):
        example = 'such as "up to 50 kg" down the side and "0-100 km" along the top'
        table.fault(f"there is no grid of prices. Give it rising labels, {example}.")
        return None
    table.heading_row, table.headings = layout.heading_row, table.sheet.texts(layout.heading_row)
    table.rows, table.is_matrix = np.sort(layout.side.at), True
    _report_left_out(table, layout)
    if not (side_kind := _side_kind(table, layout)):
        return None
    by_rows = side_kind == "weight"
    weight, distance = (layout.side, layout.top) if by_rows else (layout.top, layout.side)

    def block(bands: list[int]) -> np.ndarray:
        if by_rows:
            return price_block(table, bands, distance.at).T
        return price_block(table, distance.at, bands)

    texts = [*layout.texts, table.sheet.title]
    prices, minimums = block(weight.at), np.zeros(len(distance.at))
    if weight.minimum is not None:
        minimums = np.nan_to_num(block([weight.minimum])[:, 0])
    ends, reaches = _ends(table, weight, "weights"), _ends(table, distance, "distances")
    bases = bases_of(table, weight.labels, texts, prices)
    if not (ends and reaches and bases):
        return None
    amount, length = weight.unit("weight", texts), distance.unit("distance", texts)
    if not common_unit(distance.labels) and reaches[:2] == [1, 2]:
        message = 'the zones are only numbered. Give each its distance, as in "Zone 1 (0-100 km)".'
        table.fault(message, table.heading_row)
        return None
    weights = WeightBands.of(table, ends, amount, bases, currency_in(texts))
    km = Measure(table, "up_to_km", Unit(length=length), "Distances")
    sizes = f"{words.count(len(ends), 'weight band')} in {words.count(len(reaches), 'zone')}"
    table.log.note(f"{table.sheet.name} was read as {sizes} of distance.")
    return Grid(table, weights, reaches, km, prices, minimums)


def _side_kind(table: Table, layout: GridLayout) -> str | None:
    side, top = layout.side.kind, layout.top.kind
    if side != top:
        return side or ("distance" if top == "weight" else "weight")
    named = kinds_in(layout.side.caption)
    usual = named[0] if len(named) == 2 else None  # a corner such as "kg \ km"
    options = {"weight": "Weights", "distance": "Distances"}
    question = card_question(table, "rows", "What are the rows of {}?", options, usual)
    doubt = "the labels do not say which are weights and which distances."
    doubt += f" The rows were read as {usual}s." if usual else ""
    return table.decide(question, doubt, table.heading_row)


def _ends(table: Table, axis: Axis, what: str) -> list[float] | None:
    caption, side = axis.caption.casefold(), "end"
    bare = [label for label in axis.labels if not label.side]
    if bare and not _UP_TO.search(caption):
        if _FROM.search(caption) or bare[0].number.value == 0:
            side = "start"
        elif len(bare) == len(axis.labels):
            options = {"end": "Where it ends", "start": "Where it starts"}
            text = f"Are the {what} in {{}} where each band ends or starts?"
            question = card_question(table, what, text, options, "end")
            doubt = f'the {what} are bare numbers, and each was read as "up to".'
            side = table.decide(question, doubt, table.heading_row) or side
    if not (ends := band_ends(axis.labels, side, table.decimal)):
        table.fault(f'the {what} do not rise from above 0. Label them as in "up to 50".')
    return ends


def _report_left_out(table: Table, layout: GridLayout) -> None:
    sheet, name = table.sheet, table.sheet.name
    rows, columns = ({*axis.at, axis.minimum} for axis in (layout.side, layout.top))
    if layout.side.kind == "distance" or layout.top.kind == "weight":
        rows.discard(layout.side.minimum)
    else:
        columns.discard(layout.top.minimum)
    others = [row for row in sheet.filled_rows.tolist() if row not in (*rows, layout.heading_row)]
    priced = [
        row + 1
        for row in others
        if (row > layout.heading_row and count_numbers(sheet, sheet.codes[row]))
        or "%" in "".join(sheet.texts(row).values())
    ]
    for row in (row for row in priced if min(table.rows) < row - 1 < max(table.rows)):
        label = sheet.text(row - 1, layout.label_column)
        table.fault(f'"{label}" is no band or zone. Label it as in "up to 50".', row - 1)
    if priced:
        table.log.warn(
            f"{name}: row {words.rows(priced)} was left out, as it is no band or zone. If it holds "
            "a charge, add that to the prices."
        )
    filled = np.flatnonzero(sheet.codes[table.rows].any(0)).tolist()
    if unused := [at for at in filled if at > layout.label_column and at not in columns]:
        headings = words.listing([f'"{table.heading_at(at)}"' for at in unused])
        if min(unused) < max(layout.top.at) and max(unused) > min(layout.top.at):
            message = f'{headings} is no band or zone. Label it as in "up to 50", or delete it.'
            table.fault(message, layout.heading_row)
        else:
            table.log.warn(f"{name}: the column {headings} was left out, as it is no band or zone.")
