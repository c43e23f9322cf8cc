"""The products in lists of flows, and what one item of each weighs."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from postscen.files.containers.sheet import as_text
from postscen.files.log import Log
from postscen.files.recognition.details import spaced
from postscen.files.recognition.headings import is_total
from postscen.files.recognition.table import Table
from postscen.files.recognition.units import KG, unit_in
from postscen.files.shipments.shipment_list import ShipmentList
from postscen.model.schema.columns import MOST_PRODUCTS, TABLES

_PIECES = re.compile(
    r"((no\.?|number) of )?(pieces|pcs|items|parcels|packages|colli|quantity|qty|count"
    r"|stück|мест|штук)"
    r"( count)?|(piece|item|parcel) count|количество( мест)?"
)


def check_product_column(table: Table) -> None:
    """Article numbers and the like are too many to be kinds of mail."""
    if "product" in table.columns and len(_names(table)) > MOST_PRODUCTS:
        heading = table.heading("product")
        del table.columns["product"]
        table.log.warn(
            f'{table.sheet.name}: "{heading}" has over {MOST_PRODUCTS} values, so all mail was '
            "taken as one product. Merge them to keep them."
        )


def products_in(lists: Sequence[ShipmentList]) -> tuple[list[str], list[np.ndarray]]:
    """The names in order, and for each list its rows' positions among them."""
    spellings: dict[str, str] = {}
    tables = [one.table for one in lists]
    for table in tables:
        for name in _names(table).values():
            spellings.setdefault(_key(table, name), name)
    names, of_rows = sorted(set(spellings.values())), []
    for table in tables:
        numbers, own = np.zeros(len(table.sheet.values), np.int8), _names(table)
        numbers[list(own)] = [names.index(spellings[_key(table, name)]) for name in own.values()]
        of_rows.append(numbers[_codes(table)])
    return names, of_rows


def with_pieces(lists: Sequence[ShipmentList]) -> list[tuple[ShipmentList, int]]:
    """The lists that count pieces, each with that column's position."""
    return [(one, at) for one in lists if (at := _pieces_position(one)) is not None]


def item_volumes(counted: Sequence[tuple[ShipmentList, int]]) -> dict[str, float]:
    """By product, and under "" for all mail, in the unit of the volumes' heading."""
    names, of_rows = products_in([one for one, _ in counted])
    sums = np.zeros((2, len(names)))
    for (one, position), of_row in zip(counted, of_rows):
        quiet = replace(one.table, log=Log())  # faults are reported when the volumes are read
        values = quiet.numbers(TABLES["flows"][2], quiet.rows, [*one.volume_positions, position])
        known = (values > 0).all(1)
        sums += [np.bincount(of_row[known], column[known], len(names)) for column in values.T]
        one.table.consulted.add(position)
    found = {name: volume / pieces for name, volume, pieces in zip(names, *sums.tolist()) if pieces}
    whole = {"": float(sums[0].sum() / sums[1].sum())} if found else {}
    return {name: volume for name, volume in found.items() if not is_total(name)} | whole


def _pieces_position(one: ShipmentList) -> int | None:
    table = one.table
    is_weighed = unit_in(table.heading("volume")).amount in ("", "ton", *KG)
    if (
        len(one.volume_positions) != 1
        or not is_weighed
        or _PIECES.fullmatch(spaced(table.heading("volume")))
    ):
        return None
    found = (
        at for at in table.unused_positions() if _PIECES.fullmatch(spaced(table.heading_at(at)))
    )
    return next(found, None)


def _codes(table: Table) -> np.ndarray:
    if "product" not in table.columns:
        return np.zeros(len(table.rows), int)
    return table.codes(table.columns["product"])


def _names(table: Table) -> dict[int, str]:
    """By the cell's code."""
    present = np.flatnonzero(np.bincount(_codes(table))).tolist()
    return {code: as_text(table.sheet.values[code]) for code in present}


def _key(table: Table, name: str) -> str:
    """The clean format takes names as they are."""
    return name if table.heading("product") == "product" else name.casefold()
