"""What a row says about where a place is."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from postscen.files.log import MOST_PER_KIND
from postscen.files.places.positions import Point, parse_position
from postscen.files.recognition.table import Table
from postscen.model.schema.columns import TABLES

_DEGREES = {column.name: column for column in TABLES["offices"] if column.name in ("lon", "lat")}


class Address(NamedTuple):
    name: str = ""
    postcode: str = ""
    town: str = ""
    region: str = ""
    country: str = ""
    point: Point | None = None

    @property
    def label(self) -> str:
        position = f"{self.point[1]:g}, {self.point[0]:g}" if self.point else ""
        return self.name or self.postcode or self.town or position


def addresses_of_places(table: Table, names: list[str]) -> list[Address]:
    """For offices and hubs, whose lat and lon are read with their other columns."""
    details = [table.texts(detail) for detail in Address._fields[1:-1]]
    return [Address(*cells) for cells in zip(names, *details, _positions(table, "position"))]


def addresses_of_end(table: Table, end: str, rows: np.ndarray) -> list[Address]:
    """Of the origin or the destination in these rows."""
    part = replace(table, rows=rows)
    names = part.texts(end) if has_own_names(table, end) else [""] * len(rows)
    details = [part.texts(f"{end}_{detail}") for detail in Address._fields[1:-1]]
    points = _positions(part, f"{end}_position")
    if f"{end}_lat" in table.columns and table.require(f"{end}_lon"):
        lons, lats = (
            table.numbers(_DEGREES[axis], rows, [table.columns[f"{end}_{axis}"]])[:, 0].tolist()
            for axis in ("lon", "lat")
        )
        points = [_known(pair) or point for pair, point in zip(zip(lons, lats), points)]
    return [Address(*cells) for cells in zip(names, *details, points)]


def has_own_names(table: Table, end: str) -> bool:
    """Whether the end goes by a name or an id, and not by a postcode or a position."""
    stand_ins = (table.columns.get(f"{end}_{detail}") for detail in ("postcode", "position", "lat"))
    return table.columns[end] not in stand_ins


def _known(point: Point) -> Point | None:
    """Systems write 0, 0 for an address that they could not find."""
    return None if point == (0, 0) or point[0] != point[0] or point[1] != point[1] else point


def _positions(table: Table, column: str) -> list[Point | None]:
    texts, heading = table.texts(column), table.heading(column)
    points = {text: parse_position(text, heading) for text in set(texts) if text}
    if not any(points.values()):  # such as a column Position that holds ranks
        if points:
            message = f'{table.sheet.name}: "{heading}" holds no coordinates, and was left out.'
            table.log.warn(f"{message} Write a position as 48.85, 2.35.")
        return [None] * len(texts)
    wrong = [(row, text) for row, text in zip(table.rows, texts) if text and not points[text]]
    for row, text in wrong[:MOST_PER_KIND]:
        table.fault(f'"{text}" is not a position. Write it as 48.85, 2.35.', row, heading)
    return [_known(point) if (point := points.get(text)) else None for text in texts]
