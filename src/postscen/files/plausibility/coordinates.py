"""Places whose lat and lon look swapped."""

from collections.abc import Iterator, Sequence
from functools import cache

import numpy as np

from postscen.geo.cities import city_table
from postscen.model import words
from postscen.model.network import coordinates
from postscen.model.scenario import Office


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
