"""Offices and hubs, with coordinates looked up where the file has none."""

from collections import Counter
from dataclasses import dataclass, field, replace
from itertools import chain
from typing import Any, TypeVar

import numpy as np

from postscen.files.choices import Choices
from postscen.files.log import Log
from postscen.files.plausibility.coordinates import swapped_coordinates
from postscen.files.recognition.distances import is_located
from postscen.files.recognition.headings import is_total
from postscen.files.recognition.ids import Matcher
from postscen.files.recognition.numbers import parse_number
from postscen.files.recognition.table import Table
from postscen.geo.cities import City, countries, country_code, find_cities, fold
from postscen.model import words
from postscen.model.changes.sites import site_at, site_id
from postscen.model.errors import Fault, ScenarioError, refusal
from postscen.model.scenario import Hub, Office
from postscen.model.schema.columns import TABLES, Column
from postscen.model.schema.validation import size_faults

Place = TypeVar("Place", bound=Office)

_COORDINATES = ("lat", "lon", "x", "y")
_CAPACITY = Column("capacity", "number", "Capacity in each direction.", blank="unlimited")


@dataclass
class PlaceReader:
    choices: Choices
    log: Log
    doubtful: dict[str, list[City]] = field(default_factory=dict)  # candidates by name
    has_distances: bool = False  # then a place may do without coordinates

    def offices(self, table: Table) -> list[Office] | None:
        if not self._prepare(table):
            return None
        offices = [Office(**record) for record in _records(table, TABLES["offices"])]
        return self._locate(table, offices, [])

    def hubs(self, table: Table, offices: list[Office]) -> list[Hub] | None:
        if not self._prepare(table):
            return None
        records, matcher = _hub_records(table), Matcher("office", offices)
        for row, record in zip(table.rows.tolist(), records):
            if home := record.pop("home_office", ""):
                index = (
                    matcher.resolve(home, self.log, "hubs", row + 1, "home_office")
                    if offices
                    else None
                )
                record["home_office"] = "" if index is None else offices[index].id
        return self._locate(table, [Hub(**record) for record in records], offices)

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

    def candidates(self, table: Table, offices: list[Office], hubs: list[Hub]) -> list[Hub]:
        """An optional hub at each office that has none, with any hub columns of that table."""
        taken, sites = {_whereabouts(hub) for hub in hubs} | {hub.id for hub in hubs}, []
        for office, record in zip(offices, _hub_records(table)):
            hub_fields = {name: value for name, value in record.items() if name not in vars(office)}
            if (
                not {_whereabouts(office), site_id(office.id)} & taken
                and hub_fields.get("status") != "closed"
            ):
                sites.append(site_at(office, **hub_fields))
        if faults := list(size_faults(hubs=len(hubs) + len(sites))):
            remedy = "Pick hubs here, and add candidate sites at the largest offices under What if."
            raise refusal("hubs", f"{faults[0].message.removesuffix(' Merge some.')} {remedy}")
        return sites

    def _prepare(self, table: Table) -> bool:
        if not any(table.texts("id")) and any(table.texts("name")):
            table.columns["id"] = table.columns["name"]
        if {"outbound_capacity", "inbound_capacity"} <= table.columns.keys():
            table.columns.pop("capacity", None)  # so that it is reported as left out
        if not table.require("id"):
            return False
        table.drop_totals(_total_rows(table))
        if faults := list(size_faults(**{table.name: len(table.rows)})):
            raise ScenarioError(faults)
        table.check_shape()
        return True

    def _locate(self, table: Table, places: list[Place], offices: list[Office]) -> list[Place]:
        blank = [not any(cells) for cells in zip(*map(table.texts, _COORDINATES))]
        missing = [index for index, is_blank in enumerate(blank) if is_blank and places[index].id]
        named = Counter(fold(office.label) for office in offices)
        twins = {fold(o.label): o for o in offices if named[fold(o.label)] == 1}
        by_id = {office.id: office for office in offices}
        for index in list(missing):
            place = places[index]
            twin = twins.get(fold(place.label)) or (None if place.name else by_id.get(place.id))
            if twin and is_located(twin):
                position = {name: getattr(twin, name) for name in _COORDINATES}
                places[index] = replace(places[index], **position)
                missing.remove(index)
                self.log.note("Hubs without coordinates were put at the office of the same name.")
        if missing and all(place.x is None for place in chain[Office](places, offices)):
            if not self.has_distances:
                self._look_up(table, places, missing)
            elif all(map(is_located, offices)):
                self._try_looking_up(table, places, missing)
        self.log.warnings += swapped_coordinates(table.name, places)
        return places

    def _try_looking_up(self, table: Table, places: list[Place], missing: list[int]) -> None:
        """Beside distances, coordinates serve the map: all are found, or none is needed."""
        trial = PlaceReader(replace(self.choices, accept_places=True), Log())
        found = list(places)
        trial._look_up(replace(table, log=trial.log), found, missing)
        if trial.log.faults:
            return
        places[:] = found
        self.doubtful |= trial.doubtful
        self.log.notes += trial.log.notes
        self.log.open_choices |= trial.log.open_choices
        unsure = [name for name in trial.doubtful if name not in self.choices.places]
        if unsure and not self.choices.accept_places:
            message = f"{table.name}: the likeliest city was taken for {words.listing(unsure)}."
            self.log.warn(f"{message} Check the map and confirm it (--accept-places).")

    def _look_up(self, table: Table, places: list[Place], missing: list[int]) -> None:
        stated = table.texts("country")
        self.log.open_choices.add("country")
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
                    fault = Fault(table.name, f"{message}or enter its lat and lon.", row + 1, "lat")
                    self.log.ask("places", fault)
            city = cities[min(self.choices.places.get(name, 0), len(cities) - 1)]
            places[index] = replace(places[index], lat=city.lat, lon=city.lon)
            found += 1
        if found:
            where = "" if any(stated) else f" of {countries()[country_code(usual or '') or '']}"
            self.log.note(f"{table.name}: {found:,} were found by name among the cities{where}.")


def _whereabouts(place: Office) -> object:
    return (
        tuple(getattr(place, name) for name in _COORDINATES) if is_located(place) else place.label
    )


def _total_rows(table: Table) -> np.ndarray:
    """A place may be called Total, but then it has a position that is not the others' sum."""
    labels = [a or b for a, b in zip(table.texts("id"), table.texts("name"))]
    named = np.array(
        [
            is_total(label) if label else any(map(is_total, table.sheet.texts(row).values()))
            for label, row in zip(labels, table.rows)
        ],
        bool,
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
        for column in ("outbound_capacity", "inbound_capacity"):
            if column not in table.columns:
                record[column] = capacity
    return records


def _likeliest_country(names: list[str]) -> str | None:
    votes: Counter[str] = Counter()
    for name in names:
        cities = [city for city, _ in find_cities(name)]
        votes.update({city.country for city in cities})
        votes.update(city.country for city in cities[:1])
    return votes.most_common(1)[0][0] if votes else None
