"""The bundled GeoNames extract."""

import unicodedata
from dataclasses import dataclass
from functools import cache

import pandas as pd

from postscen.paths import DATA


@dataclass(frozen=True)
class City:
    country: str
    name: str
    lat: float
    lon: float
    population: int

    def __str__(self) -> str:
        return f"{self.name}, {self.country} ({self.lat:.2f}, {self.lon:.2f})"


def fold(name: str) -> str:
    """A name without case, accents or punctuation, so that İZMİR matches Izmir."""
    letters = unicodedata.normalize("NFKD", name.casefold().replace("ı", "i"))
    return "".join(letter for letter in letters if letter.isalnum())


@cache
def city_table() -> pd.DataFrame:
    """All cities, by country and then by falling population."""
    return pd.read_csv(DATA / "cities.csv.gz", keep_default_na=False)  # NA is Namibia


@cache
def _country_table() -> pd.DataFrame:
    return pd.read_csv(DATA / "countries.csv", keep_default_na=False)


def countries() -> dict[str, str]:
    """Country names by two-letter code."""
    return dict(zip(_country_table()["code"], _country_table()["name"]))


@cache
def country_code(text: str) -> str | None:
    usual = {"россия": "RU", "рф": "RU", "turkiye": "TR", "deutschland": "DE", "uk": "GB"}
    for row in _country_table().itertuples(index=False):
        if fold(text) in map(fold, row):
            return str(row.code)
    return usual.get(fold(text))


def cities_of(country: str) -> list[City]:
    table = city_table()
    return [City(*row[:5]) for row in table[table["country"] == country].itertuples(index=False)]


def find_cities(name: str, country: str | None = None) -> list[tuple[City, bool]]:
    """Cities of this name, each with whether it is their main name; the likeliest first."""
    return _name_index(country).get(fold(name), [])


@cache
def _name_index(country: str | None) -> dict[str, list[tuple[City, bool]]]:
    table = city_table()
    if country:
        table = table[table["country"] == country]
    index: dict[str, list[tuple[City, bool]]] = {}
    for row in table.sort_values("population", ascending=False).itertuples(index=False):
        city = City(*row[:5])
        for key in {fold(name) for name in (city.name, *row[5].split("|")) if name}:
            index.setdefault(key, []).append((city, key == fold(city.name)))
    return index
