"""The tables of offices and hubs, with coordinates looked up where they have none."""

from collections import Counter
from dataclasses import dataclass, field, replace
from itertools import chain
from typing import Any, TypeVar

import numpy as np

from postscen.files.choices import Choices
from postscen.files.log import Log
from postscen.files.places.address import Address, addresses_of_places
from postscen.files.places.locator import Locator
from postscen.files.plausibility.coordinates import swapped_coordinates
from postscen.files.rate_cards.transfers import free_transfers
from postscen.files.recognition.distances import is_located
from postscen.files.recognition.headings import is_total
from postscen.files.recognition.ids import Matcher
from postscen.files.recognition.numbers import parse_number
from postscen.files.recognition.switches import settle_switches
from postscen.files.recognition.table import Table
from postscen.geo.cities import fold
from postscen.model.changes.sites import site_at, site_id
from postscen.model.errors import Fault, ScenarioError, refusal
from postscen.model.scenario import Hub, Office
from postscen.model.schema.columns import TABLES, Column
from postscen.model.schema.validation import size_faults

Place = TypeVar("Place", bound=Office)

_COORDINATES = ("lat", "lon", "x", "y")
_CAPACITY = Column("capacity", "number", "Capacity in each direction.", blank="unlimited")


def prepare_places(table: Table) -> bool:
    """Cuts a table of offices or hubs down to its places. False after a fault."""
    if not any(table.texts("id")) and any(table.texts("name")):
        table.columns["id"] = table.columns["name"]
    if {"outbound_capacity", "inbound_capacity"} <= table.columns.keys():
        table.columns.pop("capacity", None)  # so that it is reported as left out
    if not table.require("id"):
        return False
    summed = [at for name, at in table.columns.items() if name.endswith("capacity")]
    table.drop_totals(_total_rows(table), [[at] for at in summed])
    if faults := list(size_faults(**{table.name: len(table.rows)})):
        raise ScenarioError(faults)
    return True


@dataclass
class PlaceReader:
    """For tables that `prepare_places` has passed."""

    locator: Locator
    has_distances: bool = False  # then a place may do without coordinates
    unplaced: list[str] = field(default_factory=list)  # names that the user could place

    @property
    def choices(self) -> Choices:
        return self.locator.choices

    @property
    def log(self) -> Log:
        return self.locator.log

    def offices(self, table: Table) -> list[Office]:
        table.check_shape()
        offices = [Office(**record) for record in _records(table, TABLES["offices"])]
        return self.locate(table, offices, [])

    def hubs(self, table: Table, offices: list[Office], are_candidates: bool) -> list[Hub]:
        switched_off = settle_switches(table)
        table.check_shape()
        records, matcher = _hub_records(table), Matcher("office", offices)
        for row, record in zip(table.rows.tolist(), records):
            if row in switched_off:
                record["status"] = "closed"
            elif are_candidates:
                record.setdefault("status", "optional")
            if home := record.pop("home_office", ""):
                index = (
                    matcher.resolve(home, self.log, "hubs", row + 1, "home_office")
                    if offices
                    else None
                )
                record["home_office"] = "" if index is None else offices[index].id
        return self.locate(table, [Hub(**record) for record in records], offices)

    def picked_hubs(self, table: Table | None, offices: list[Office]) -> list[Hub]:
        """Hubs at the offices that the user picked, with any hub columns of that table."""
        matcher, records, hubs = Matcher("office", offices), _hub_columns(table, offices), []
        for picked, capacity in self.choices.hubs.items():
            if (index := matcher.resolve(picked, self.log, "picked hubs", 0, None)) is not None:
                record = records[index] | vars(offices[index])
                if capacity is not None:
                    record |= {"outbound_capacity": capacity, "inbound_capacity": capacity}
                hubs.append(Hub(**record))
        return hubs

    def candidates(self, table: Table | None, offices: list[Office], hubs: list[Hub]) -> list[Hub]:
        """An optional hub at each office that has none, with any hub columns of that table."""
        taken, sites = {_whereabouts(hub) for hub in hubs} | {hub.id for hub in hubs}, []
        for office, record in zip(offices, _hub_columns(table, offices)):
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

    def locate(self, table: Table, places: list[Place], offices: list[Office]) -> list[Place]:
        """`places` are those of the table's rows. Hubs may lie at one of the `offices`."""
        addresses = addresses_of_places(table, [place.label for place in places])
        blank = [not any(cells) for cells in zip(*map(table.texts, _COORDINATES))]
        missing = [index for index, is_blank in enumerate(blank) if is_blank and places[index].id]
        named = Counter(fold(office.label) for office in offices)
        twins = {fold(o.label): o for o in offices if named[fold(o.label)] == 1}
        by_id = {office.id: office for office in offices}
        for index in list(missing):
            place, address = places[index], addresses[index]
            twin = twins.get(fold(place.label)) or (None if place.name else by_id.get(place.id))
            has_own = address.point or address.postcode or place.label in self.choices.positions
            if twin and is_located(twin) and (twin.x is not None or not has_own):
                position = {name: getattr(twin, name) for name in _COORDINATES}
                places[index] = replace(places[index], **position)
                missing.remove(index)
                self.log.note("Hubs without coordinates were put at the office of the same name.")
        if missing and all(place.x is None for place in chain[Office](places, offices)):
            known = [(p.lon, p.lat) for p in chain[Office](places, offices) if is_located(p)]
            near, wanted = np.array(known).reshape(-1, 2), {at: addresses[at] for at in missing}
            if not self.has_distances:
                self._look_up(table, places, wanted, near)
            elif all(map(is_located, offices)):
                self._try_looking_up(table, places, wanted, near)
        self.log.warnings += swapped_coordinates(table.name, places)
        return places

    def _try_looking_up(
        self, table: Table, places: list[Place], wanted: dict[int, Address], near: np.ndarray
    ) -> None:
        """Beside distances, coordinates serve the map: all are found, or none is needed."""
        trial = Locator(self.choices, Log())
        found = trial.find(table.name, list(wanted.values()), near)
        if not all(one.point for one in found):
            return
        for index, one in zip(wanted, found):
            places[index] = _at(places[index], one.point)
        trial.warn_of_doubts(table.name, found)
        self.locator.doubtful |= trial.doubtful
        self.log.notes += trial.log.notes
        self.log.warnings += trial.log.warnings
        self.log.open_choices |= trial.log.open_choices

    def _look_up(
        self, table: Table, places: list[Place], wanted: dict[int, Address], near: np.ndarray
    ) -> None:
        for index, found in zip(wanted, self.locator.find(table.name, [*wanted.values()], near)):
            row, places[index] = int(table.rows[index]), _at(places[index], found.point)
            if found.problem:
                self.unplaced.append(wanted[index].label)
                remedy = "Enter its lat and lon, or place it (--place NAME=WHERE)."
                table.fault(f"{found.problem} {remedy}", row, "lat")
            elif found.doubt:
                message = f"{self.locator.doubt_about(found.doubt)} Confirm it (--accept-places), "
                fault = Fault(table.name, f"{message}or enter its lat and lon.", row + 1, "lat")
                self.log.ask("places", fault)


def _at(place: Place, point: tuple[float, float] | None) -> Place:
    return replace(place, lon=point[0], lat=point[1]) if point else place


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
    costs = free_transfers(table, [record.get("transfer_cost") for record in records])
    for record, cost in zip(records, costs):
        record["transfer_cost"] = cost
    for record, capacity in zip(records, table.values(_CAPACITY)):
        for column in ("outbound_capacity", "inbound_capacity"):
            if column not in table.columns:
                record[column] = capacity
    return records


def _hub_columns(table: Table | None, offices: list[Office]) -> list[dict[str, Any]]:
    """For each office, also those that came from the flows."""
    records = _hub_records(table) if table else []
    return records + [{}] * (len(offices) - len(records))
