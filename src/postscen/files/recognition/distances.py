"""A table of distances between places, turned into lanes."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from postscen.files.recognition.ids import Matcher
from postscen.files.recognition.pairs import read_pairs
from postscen.files.recognition.schematic import lay_out
from postscen.files.recognition.table import Table
from postscen.geo.cities import fold
from postscen.model import words
from postscen.model.costs.lanes import coordinates, distances
from postscen.model.scenario import LEGS, Hub, Lane, Office
from postscen.model.schema.columns import Column

# A hub this near an office is at it, as coordinates are rounded: km, for a namesake and any other.
SAME_PLACE_KM = 2.0, 0.1


class DistanceTable:
    """`km` is between `places`: the offices, then the hubs that have ids of their own."""

    def __init__(self, table: Table, offices: Sequence[Office], hubs: Sequence[Hub]) -> None:
        self.table, self.offices, self.hubs = table, offices, hubs
        self.places, homes = list(offices), _home_offices(table, offices, hubs)
        own_rows: list[int | None] = []
        for hub, home in zip(hubs, homes):
            if home is not None and offices[home].id == hub.id:
                own_rows.append(None)
            else:
                own_rows.append(len(self.places))
                self.places.append(hub if home is None else replace(hub, name=""))
        self.km = self._read()
        is_listed = ~np.isnan(self.km).all(1)
        self.hub_rows: list[int] = []  # a hub at an office shares its distances
        for home, matrix_row in zip(homes, own_rows):
            row = (
                matrix_row
                if matrix_row is not None and (home is None or is_listed[matrix_row])
                else home
            )
            assert row is not None
            self.hub_rows.append(row)

    def lanes(self, stated: list[Lane]) -> list[Lane]:
        """Gives each lane the km between its ends, unless the lanes table already has."""
        offices, hubs = (self.offices, range(len(self.offices))), (self.hubs, self.hub_rows)
        merged, unknown = {lane[:3]: lane for lane in stated}, []
        for leg, (starts, rows), (ends, columns) in zip(
            LEGS, (offices, hubs, hubs), (hubs, hubs, offices)
        ):
            for start, row in zip(starts, self.km[np.ix_(np.array(rows), np.array(columns))]):
                for end, length in zip(ends, row.tolist()):
                    lane = merged.get((leg, start.id, end.id), Lane(leg, start.id, end.id))
                    if lane.km is None and length == length:
                        merged[lane[:3]] = lane._replace(km=length)
                    elif lane.km is None and lane.allowed and not _at_one_place(start, end):
                        unknown.append(f"{start.label} to {end.label}")
        if unknown and not self.table.log.faults:
            names = words.listing(list(dict.fromkeys(unknown)), 3)
            self.table.log.warn(
                f"{self.table.sheet.name} has no distance for {words.count(len(unknown), 'lane')}, "
                f"so straight lines are used: {names}. Fill them in, or forbid them in lanes."
            )
        return list(merged.values())

    def schematic(self, detour: float) -> tuple[list[Office], list[Hub]] | None:
        """The places on a plane; None after a fault, if a lane has no distance."""
        np.fill_diagonal(self.km, np.nan_to_num(self.km.diagonal()))
        used = sorted({*range(len(self.offices)), *self.hub_rows})
        km, hubs = self.km[np.ix_(used, used)], [used.index(row) for row in self.hub_rows]
        for hub, place in np.argwhere(np.isnan(km[hubs]))[:1]:
            route = f"{self.hubs[hub].label} to {self.places[used[place]].label}"
            message = "so every lane needs a distance. Add it, or give every place lat and lon."
            self.table.fault(f"{route} is missing. Some places have no coordinates, {message}")
            return None
        points = (lay_out(km, hubs) / detour).tolist()
        offices = [
            replace(o, lat=None, lon=None, x=x, y=y) for o, (x, y) in zip(self.offices, points)
        ]
        at = (points[row] for row in hubs)
        return offices, [
            replace(h, lat=None, lon=None, x=x, y=y) for h, (x, y) in zip(self.hubs, at)
        ]

    def _read(self) -> np.ndarray:
        table, km = self.table, np.full((len(self.places),) * 2, np.nan)
        pairs = read_pairs(
            table, Matcher("office", self.places), Column("km", "number", "Distance.")
        )
        if pairs is None:
            return km
        km[pairs.starts, pairs.ends] = pairs.values
        clashes = (km[pairs.starts, pairs.ends] != pairs.values) & ~np.isnan(pairs.values)
        if clashes.any():
            ends = (
                np.broadcast_to(end, clashes.shape)[clashes][0]
                for end in (pairs.starts, pairs.ends)
            )
            route = " to ".join(self.places[end].label for end in ends)
            table.fault(f"{route} has two different distances. Keep one.")
        if (zeros := (km == 0) & (km.T > 0)).any():
            route = " to ".join(self.places[end].label for end in np.argwhere(zeros)[0])
            table.log.warn(
                f"{table.sheet.name}: {words.count(int(zeros.sum()), 'distance')} of 0 km, such as "
                f"{route}, took the distance the other way, as in a half-filled triangle. "
                "Leave such cells empty."
            )
            km[zeros] = km.T[zeros]
        if (np.isnan(km) & ~np.isnan(km.T)).any():
            table.log.note(f"{table.sheet.name}: distances given one way were used both ways.")
            km = np.where(np.isnan(km), km.T, km)
        return km


def is_located(place: Office) -> bool:
    return None not in (place.lat, place.lon) or None not in (place.x, place.y)


def _at_one_place(first: Office, second: Office) -> bool:
    positions = [(place.lat, place.lon, place.x, place.y) for place in (first, second)]
    return first.id == second.id or positions[0] == positions[1]


def _home_offices(table: Table, offices: Sequence[Office], hubs: Sequence[Hub]) -> list[int | None]:
    """For each hub, the office that it stands at."""
    by_id = {office.id: index for index, office in enumerate(offices)}
    names = np.array([fold(office.label) for office in offices], object)
    planar = all(office.lat is None for office in offices)
    points = coordinates(offices)  # NaN where there are none
    km = distances(coordinates(hubs), points, planar)
    span = np.nanmax(km, initial=0)
    namesake_km, other_km = (min(limit, span / 200) for limit in SAME_PLACE_KM)
    homes: list[int | None] = []
    for hub, away in zip(hubs, np.nan_to_num(km, nan=-1)):
        is_namesake = names == fold(hub.label)
        is_near = np.where(is_namesake, away <= namesake_km, (away >= 0) & (away <= other_km))
        if hub.id in by_id:
            homes.append(by_id[hub.id])
            if away[by_id[hub.id]] > namesake_km:
                distance = f"{words.number(away[by_id[hub.id]])} km"
                table.fault(f'"{hub.id}" is both an office and a hub {distance} away. Rename one.')
        else:
            homes.append(int(np.where(is_near, away, np.inf).argmin()) if is_near.any() else None)
    return homes
