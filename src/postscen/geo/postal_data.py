"""The bundled postcodes and towns from GeoNames, loaded a country at a time."""

import json
import zipfile
from functools import cache, lru_cache

import numpy as np

from postscen.paths import DATA

STEPS_PER_DEGREE = 1000


@cache
def code_shapes() -> dict[str, list[str]]:
    """For each country that has postcodes here, their usual shapes, the commonest first."""
    shapes: dict[str, list[str]] = json.loads(_member("shapes.json"))
    return shapes


@lru_cache(maxsize=64)
def columns_of(country: str, table: str) -> tuple[list[list[str]], np.ndarray]:
    """The text columns of `postcodes` or `towns`, and each row's lon and lat."""
    if country not in code_shapes():
        return [[], []], np.zeros((0, 2))
    *texts, lat, lon = (line.split("\t") for line in _member(f"{country}/{table}").split("\n"))
    return texts, np.array([lon, lat], int).cumsum(1).T / STEPS_PER_DEGREE


def _member(name: str) -> str:
    with zipfile.ZipFile(DATA / "postcodes.zip") as archive:
        return archive.read(name).decode()
