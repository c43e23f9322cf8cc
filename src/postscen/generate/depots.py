"""Depots that are spread over a country's mainland, and the real postcodes that each serves."""

from collections.abc import Sequence

import numpy as np

from postscen.geo.cities import City, cities_of
from postscen.geo.postal_data import columns_of
from postscen.model.costs.lanes import coordinates, distances
from postscen.model.scenario import Office, Postcodes

DEPOTS_APART_KM = 55
WIDEST_GAP_KM = 130  # between towns that a road joins
FURTHEST_POSTCODE_KM = 150  # from its depot
AREA_CHARACTERS = 4


def depot_places(country: str, count: int) -> list[City]:
    """The largest towns that lie apart, each with the people of the towns nearest to it."""
    towns = list(cities_of(country))
    points = np.array([(town.lon, town.lat) for town in towns])
    km = distances(points, points)
    mainland = _joined_to_first(km < WIDEST_GAP_KM)
    chosen = [0]
    for town in mainland[1:]:
        if len(chosen) < count and km[town, chosen].min() > DEPOTS_APART_KM:
            chosen.append(town)
    nearest = km[np.ix_(mainland, chosen)].argmin(1)
    people = np.bincount(nearest, [towns[town].population for town in mainland])
    return [
        City(country, towns[at].name, towns[at].lat, towns[at].lon, int(served))
        for at, served in zip(chosen, people)
    ]


def postcodes_of(depots: Sequence[Office], country: str) -> tuple[Postcodes, ...]:
    """The codes that share their first characters go together to the depot nearest to them."""
    (codes, *_), points = columns_of(country, "postcodes")
    areas, area_of = np.unique([code[:AREA_CHARACTERS] for code in codes], return_inverse=True)
    centres = np.array([np.median(points[area_of == area], 0) for area in range(len(areas))])
    km = distances(centres, coordinates(depots))
    return tuple(
        Postcodes(depots[away.argmin()].id, str(area))
        for area, away in zip(areas, km)
        if away.min() < FURTHEST_POSTCODE_KM
    )


def _joined_to_first(is_near: np.ndarray) -> list[int]:
    reached = is_near[0]
    while ((further := is_near[reached].any(0)) != reached).any():
        reached = further
    return [int(town) for town in np.flatnonzero(reached)]
