"""Offices and hubs, with coordinates looked up where the file has none."""

from collections import Counter
from dataclasses import dataclass, field, replace
from functools import cache
from itertools import chain
from typing import Any, TypeVar

import numpy as np

from postscen.files.choices import Choices
from postscen.files.log import Log
from postscen.files.recognition.headings import is_total
from postscen.files.recognition.ids import Matcher
from postscen.files.recognition.numbers import parse_number
from postscen.files.recognition.table import Table
from postscen.geo.cities import City, city_table, countries, country_code, find_cities, fold
from postscen.model import words
from postscen.model.columns import TABLES, Column
from postscen.model.errors import Fault, ScenarioError
from postscen.model.network import coordinates
from postscen.model.scenario import Hub, Office
from postscen.model.validation import size_faults

Place = TypeVar("Place", bound=Office)

_COORDINATES = ("lat", "lon", "x", "y")
_CAPACITY = Column("capacity", "number", "Capacity in each direction.", blank="unlimited")


@dataclass
class PlaceReader:
    choices: Choices
    log: Log
    doubtful: dict[str, list[City]] = field(default_factory=dict)  # candidates by name

    def offices(self, table: Table) -> list[Office] | None:
        if not self._prepare(table):
            return None
        offices = [Office(**record) for record in _records(table, TABLES["offices"])]
        return self._locate(table, offices, [])

    def hubs(self, table: Table, offices: list[Office]) -> list[Hub] | None:
        if not self._prepare(table):
            return None
        return self._locate(table, [Hub(**record) for record in _hub_records(table)], offices)

    def picked_hubs(self, table: Table, offices: list[Office]) -> list[Hub]:
        """Hubs at the offices that the user picked, with any hub columns of that table."""
        matcher, records, hubs = Matcher("office", offices), _hub_records(table), []
        for picked, capacity in self.choices.hubs.items():
            if (index := matcher.resolve(picked, self.log, "picked hubs", 0, None)) is not None:
                record = records[index] | vars(offices[index])
                if capacity is not None:
                    record |= {"outbound_capacity": capacity, "inbound_capacity": capacity}
                hubs.append(Hub(**record))
        return hubs

    def _prepare(self, table: Table) -> bool:
        if "id" not in table.columns and "name" in table.columns:
            table.columns["id"] = table.columns["name"]
        if not table.require("id"):
            return False
        table.drop_totals(_total_rows(table))
        if faults := list(size_faults(**{table.role: len(table.rows)})):
            raise ScenarioError(faults)
        table.check_shape()
        return True

    def _locate(self, table: Table, places: list[Place], offices: list[Office]) -> list[Place]:
        blank = [not any(cells) for cells in zip(*map(table.texts, _COORDINATES))]
        missing = [index for index, is_blank in enumerate(blank) if is_blank and places[index].id]
        named = Counter(fold(office.label) for office in offices)
        twins = {fold(o.label): o for o in offices if named[fold(o.label)] == 1}
        for index in list(missing):
            if twin := twins.get(fold(places[index].label)):
                position = {name: getattr(twin, name) for name in _COORDINATES}
                places[index] = replace(places[index], **position)
                missing.remove(index)
                self.log.note("Hubs without coordinates were put at the office of the same name.")
        if missing and all(place.x is None for place in chain[Office](places, offices)):
            self._look_up(table, places, missing)
        self._warn_if_swapped(table.role, [p for p in places if None not in (p.lat, p.lon)])
        return places

    def _look_up(self, table: Table, places: list[Place], missing: list[int]) -> None:
        stated = table.texts("country")
        self.log.questions.add("country")
        usual = self.choices.country or _likeliest_country([places[i].label for i in missing])
        found = 0
        for index in missing:
            name, row = places[index].label, int(table.rows[index])
            wanted = stated[index] or usual or ""
            if wanted and not country_code(wanted):
                table.fault(f'"{wanted}" is not a known country. Enter its two-letter code.', row)
                continue
            candidates = find_cities(name, country_code(wanted))
            if not candidates:
                where = countries().get(country_code(wanted) or "", "any country")
                message = f'"{name}" has no coordinates and is not a known city in {where}.'
                table.fault(f"{message} Enter its lat and lon.", row, "lat")
                continue
            cities = [city for city, _ in candidates]
            sure = len(cities) == 1 or cities[0].population >= 10 * cities[1].population
            if not (sure and (candidates[0][1] or not name.isascii())):
                self.doubtful[name] = cities
                if name not in self.choices.places and not self.choices.accept_places:
                    options = " or ".join(map(str, cities[:3]))
                    message = f'"{name}" may be {options}. Confirm it (--accept-places), '
                    fault = Fault(table.role, f"{message}or enter its lat and lon.", row + 1, "lat")
                    self.log.ask("places", fault)
            city = cities[min(self.choices.places.get(name, 0), len(cities) - 1)]
            places[index] = replace(places[index], lat=city.lat, lon=city.lon)
            found += 1
        if found:
            where = "" if any(stated) else f" of {countries()[country_code(usual or '') or '']}"
            self.log.note(f"{table.role}: {found:,} were found by name among the cities{where}.")

    def _warn_if_swapped(self, table: str, places: list[Place]) -> None:
        points = coordinates(places)
        near, near_swapped = _near_a_city(points), _near_a_city(points[:, ::-1])
        suspects = near_swapped & ~near
        if near_swapped.sum() > 0.6 * len(places) and suspects.sum() > 0.4 * len(places):
            self.log.warnings.append(
                f"{table}: lat and lon look swapped, as most places are near a city only the "
                "other way round. Check the map."
            )
        elif near.sum() > 3:
            low, high = points[near].min(0) - 2, points[near].max(0) + 2
            inside = [((p >= low) & (p <= high)).all(1) for p in (points, points[:, ::-1])]
            if names := [
                places[i].label for i in np.flatnonzero(suspects & ~inside[0] & inside[1])
            ]:
                text = f"{table}: lat and lon look swapped for {words.listing(names)}."
                self.log.warnings.append(f"{text} Check the map.")


def _total_rows(table: Table) -> np.ndarray:
    """A place may be called Total, but then it has a position that is not the others' sum."""
    named = np.array(
        [is_total(a or b) for a, b in zip(table.texts("id"), table.texts("name"))], bool
    )
    if not named.any():
        return named
    cells = (parse_number(lat or x) for lat, x in zip(table.texts("lat"), table.texts("x")))
    north = np.array([number.value if number else np.nan for number in cells])
    return named & (np.isnan(north) | np.isclose(north, np.nansum(north[~named]), rtol=1e-6))


def _records(table: Table, columns: tuple[Column, ...]) -> list[dict[str, Any]]:
    names = [column.name for column in columns]
    return [
        {"id": ""} | {name: cell for name, cell in zip(names, cells) if cell is not None}
        for cells in zip(*map(table.values, columns))
    ]


def _hub_records(table: Table) -> list[dict[str, Any]]:
    records = _records(table, TABLES["hubs"])
    for record, capacity in zip(records, table.values(_CAPACITY)):
        for role in ("outbound_capacity", "inbound_capacity"):
            if role not in table.columns:
                record[role] = capacity
    return records


def _likeliest_country(names: list[str]) -> str | None:
    votes: Counter[str] = Counter()
    for name in names:
        cities = [city for city, _ in find_cities(name)]
        votes.update({city.country for city in cities})
        votes.update(city.country for city in cities[:1])
    return votes.most_common(1)[0][0] if votes else None


def _near_a_city(points: np.ndarray) -> np.ndarray:
    return np.isin(_grid_cells(points), _inhabited_cells())


def _grid_cells(points: np.ndarray) -> np.ndarray:
    cells = np.floor(points * 5).astype(int)
    return cells[:, 0] * 10_000 + cells[:, 1]


@cache
def _inhabited_cells() -> np.ndarray:
    return np.unique(_grid_cells(city_table()[["lon", "lat"]].to_numpy()))
