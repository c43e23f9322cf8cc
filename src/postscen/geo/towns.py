"""Towns by name and region, and the town that a position lies in."""

import re
from functools import cache, lru_cache

import numpy as np
import pandas as pd

from postscen.geo.cities import City, cities_of, city_table, find_cities, fold
from postscen.geo.postal_data import columns_of
from postscen.paths import DATA

SAME_TOWN_KM = 25
KM_PER_DEGREE = 111.2

_KIND_OF_REGION = re.compile(
    r"\b(oblast|obl|krai|kray|okrug|republic|rep|autonomous|state|province|region|territory|land"
    r"|prefecture|ken|of|the|область|обл|край|округ|республика|респ|автономный|автономная)\b"
)
_LATIN = str.maketrans(
    dict(zip("абвгдезиклмнопрстуфыэ", "abvgdeziklmnoprstufye"))
    | {"ж": "zh", "х": "kh", "ц": "ts", "ч": "ch", "ш": "sh", "щ": "shch", "ю": "yu", "я": "ya"}
    | {"ь": "", "ъ": ""}
)
_NEAREST_TOWNS = 7


def km_between(points: np.ndarray, point: np.ndarray) -> np.ndarray:
    """From lon and lat, near enough for telling places apart."""
    east = (points[..., 0] - point[..., 0]) * np.cos(np.radians(point[..., 1]))
    return np.asarray(KM_PER_DEGREE * np.hypot(east, points[..., 1] - point[..., 1]))


def find_villages(name: str, country: str) -> list[City]:
    """Places of any size that have a postcode. Their population is not known."""
    (names, _), points = columns_of(country, "towns")
    found: list[int] = []
    for at in _town_index(country).get(fold(name), []):
        if (km_between(points[found], points[at]) > SAME_TOWN_KM).all():
            found.append(at)
    return [City(country, names[at], float(points[at, 1]), float(points[at, 0]), 0) for at in found]


def region_of(city: City) -> str:
    """That of most of the nearest towns, as the list of cities names no regions."""
    (names, regions), points = columns_of(city.country, "towns")
    km = km_between(points, np.array([city.lon, city.lat]))
    nearest = [at for at in np.argsort(km)[:_NEAREST_TOWNS] if regions[at]]
    itself = [at for at in nearest if fold(names[at]) == fold(city.name)]
    near = [regions[at] for at in itself or nearest]
    return max(near, key=near.count, default="")


@lru_cache(maxsize=4096)
def find_region(text: str, country: str) -> str | None:
    """The region that a name or an abbreviation means."""
    known, key = _region_index(country), _region_key(text)
    if (region := known.get(fold(text)) or known.get(key)) or len(key) < 4:
        return region
    if len(longer := {region for name, region in known.items() if name.startswith(key)}) == 1:
        return longer.pop()
    plain = _KIND_OF_REGION.sub("", text.casefold())
    if plain != text.casefold() and (seats := find_cities(plain, country)):  # as in Kaluga Oblast
        return region_of(seats[0][0]) or None
    return None


def main_town_near(point: np.ndarray, country: str, km: float = SAME_TOWN_KM) -> str:
    """The name that best tells where this is: a large town counts for more than a near one."""
    cities, points, people = _cities(country)
    away = km_between(points, point)
    pull = np.where(away <= km, people / (away + 2) ** 2, 0)
    return cities[int(pull.argmax())].name if pull.any() else ""


def country_at(points: np.ndarray) -> str:
    """That of most of the cities that are nearest to these points."""
    table = city_table()
    cities, sample = table[["lon", "lat"]].to_numpy(), points[:: len(points) // 15 + 1]
    found = [table["country"].iloc[int(km_between(cities, point).argmin())] for point in sample]
    return str(max(found, key=found.count))


@lru_cache(maxsize=16)
def _cities(country: str) -> tuple[list[City], np.ndarray, np.ndarray]:
    cities = cities_of(country)
    points = np.array([(city.lon, city.lat) for city in cities]).reshape(-1, 2)
    return cities, points, np.array([city.population for city in cities])


@lru_cache(maxsize=16)
def _town_index(country: str) -> dict[str, list[int]]:
    index: dict[str, list[int]] = {}
    for at, name in enumerate(columns_of(country, "towns")[0][0]):
        index.setdefault(fold(name), []).append(at)
    return index


@cache
def _region_index(country: str) -> dict[str, str]:
    index = {_region_key(name): name for name in sorted(set(columns_of(country, "towns")[0][1]))}
    table = pd.read_csv(DATA / "regions.csv", keep_default_na=False)
    for _, region, others in table[table["country"] == country].itertuples(index=False):
        index |= dict.fromkeys(map(fold, others.split("|")), region)
    return {key: name for key, name in index.items() if key}


def _region_key(text: str) -> str:
    return fold(_KIND_OF_REGION.sub("", text.casefold())).translate(_LATIN)
