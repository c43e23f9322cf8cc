"""Coordinates that look swapped, stray, or in the wrong unit."""

from collections.abc import Iterator, Sequence
from functools import cache

import numpy as np

from postscen.files.log import Question
from postscen.files.recognition.table import Table
from postscen.files.recognition.units import KM
from postscen.geo.cities import city_table, find_cities
from postscen.model import words
from postscen.model.costs.lanes import coordinates, distances
from postscen.model.scenario import Office

FARTHEST_KM = 20_000  # half way round the Earth
NEAR_KM = 200

_PLANE = Question(
    "xy",
    "What are x and y measured in?",
    {"km": "Kilometres", "m": "Metres", "miles": "Miles", "degrees": "Degrees: x is lon, y is lat"},
    default="km",
)


def swapped_coordinates(table: str, places: Sequence[Office]) -> Iterator[str]:
    places = [place for place in places if None not in (place.lat, place.lon)]
    points = coordinates(places)
    near, near_swapped = _near_a_city(points), _near_a_city(points[:, ::-1])
    suspects = near_swapped & ~near
    if near_swapped.sum() > 0.6 * len(places) and suspects.sum() > 0.4 * len(places):
        yield (
            f"{table}: lat and lon look swapped, as most places are near a city only the "
            "other way round. Check the map."
        )
    elif near.sum() > 3:
        low, high = points[near].min(0) - 2, points[near].max(0) + 2
        inside = [((p >= low) & (p <= high)).all(1) for p in (points, points[:, ::-1])]
        if names := [places[i].label for i in np.flatnonzero(suspects & ~inside[0] & inside[1])]:
            yield f"{table}: lat and lon look swapped for {words.listing(names)}. Check the map."


def _near_a_city(points: np.ndarray) -> np.ndarray:
    return np.isin(_grid_cells(points), _inhabited_cells())


def _grid_cells(points: np.ndarray) -> np.ndarray:
    cells = np.floor(points * 5).astype(int)
    return cells[:, 0] * 10_000 + cells[:, 1]


@cache
def _inhabited_cells() -> np.ndarray:
    return np.unique(_grid_cells(city_table()[["lon", "lat"]].to_numpy()))


def take_chosen_plane_unit(tables: Sequence[Table]) -> None:
    """For the tables of places, before they are read."""
    for table in tables:
        if _PLANE.key in table.log.answers and {"x", "y"} <= table.columns.keys():
            unit = table.decide(_PLANE, "")
            if unit == "degrees":
                table.columns["lon"], table.columns["lat"] = map(table.columns.pop, ("x", "y"))
            elif unit:
                table.factors |= dict.fromkeys(("x", "y"), KM[unit])


def check_plane(table: Table, places: Sequence[Office]) -> None:
    """x and y are km, but other programs write degrees or metres there."""
    points = coordinates(places)
    if _PLANE.key in table.log.answers or "x" in table.factors or len(places) < 3:
        return
    if np.abs(points).max() > FARTHEST_KM:
        table.decide(
            _PLANE, "x and y are too large for km, and may be metres. They were read as km."
        )
    elif _look_like_degrees(points, places) or _look_like_degrees(points[:, ::-1], places):
        table.decide(_PLANE, "x and y look like degrees of lon and lat. They were read as km.")


def stray_places(table: str, places: Sequence[Office], others: Sequence[Office]) -> Iterator[str]:
    """Those of `places` at 0,0, or far from both the rest of them and the `others`."""
    planar = places[0].lat is None
    at_zero = [place for place in places if not planar and place.lat == place.lon == 0]
    if at_zero:
        names = words.listing([place.label for place in at_zero])
        yield f"{table}: lat and lon are 0 for {names}, which often means not found. Enter them."
    points = coordinates(places)
    everyone = np.unique(
        coordinates([p for p in (*places, *others) if p not in at_zero]).round(2), axis=0
    )
    if len(everyone) < 6:
        return
    centre = everyone[[distances(everyone, np.median(everyone, 0)[None], planar).argmin()]]
    for index in np.argsort(-distances(points, centre, planar)[:, 0])[:3]:
        rest = everyone[(everyone != points[index].round(2)).any(1)]
        nearest = distances(rest, points[[index]], planar).min()
        edge = rest[[distances(rest, centre, planar).argmax()]]
        span = distances(rest, edge, planar).max()
        if planar:
            limit = 3 * span
        else:
            limit = max(NEAR_KM, 2 * span if _near_a_city(points[[index]])[0] else span / 2)
        if nearest <= limit or places[index] in at_zero:
            continue
        if planar or not _is_at_its_city(places[index], points[index]):
            yield (
                f"{table}: {places[index].label} is {words.number(nearest)} km from every other "
                "place. Check its coordinates for a lost sign, digit or decimal mark."
            )


def _look_like_degrees(points: np.ndarray, places: Sequence[Office]) -> bool:
    if (np.abs(points) > (180, 90)).any() or (points % 1 == 0).all(1).mean() > 0.5:
        return False
    if np.ptp(points, axis=0).max() < 3 and np.abs(points).max() > 10:
        return True  # a few km across, yet far from the origin
    if len(places) >= 5 and _near_a_city(points).mean() > 0.8:
        return True
    named = sum(map(_is_at_its_city, places[:30], points))
    return named > min(len(places), 30) / 3


def _is_at_its_city(place: Office, point: np.ndarray) -> bool:
    cities = find_cities(place.name) if place.name else []
    return any(np.abs(point - (city.lon, city.lat)).max() < 0.5 for city, _ in cities)
