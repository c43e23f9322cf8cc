"""Keys for a tariff's breakpoints, by which a change finds its band however positions shift.

A breakpoint of the base network has its volume as its key, and an added one has the key that it
was given. A key stays with its breakpoint when that moves. A band lies between two keys.

Zones have keys in the same way, and a band's key starts with its zone's: "100.0 km/45.0".
"""

import math
import secrets
from collections.abc import Iterable
from dataclasses import dataclass, fields, replace
from itertools import groupby, pairwise
from typing import Any

from postscen.model import words
from postscen.model.tariff import Band, Tariff

START = "start"  # below the first band


class _KeyedTariff(Tariff):
    """Equal to the plain tariff with the same bands. The keys are never stored."""

    keys: tuple[str, ...] = ()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Tariff) and _content(self) == _content(other)

    __hash__ = Tariff.__hash__


@dataclass(frozen=True)
class Zone:
    """A tariff without zones has one, with a blank key and no end."""

    key: str
    start: float  # km
    reach: float
    bands: dict[str, Band]  # by key, without the zone's

    @property
    def label(self) -> str:
        start, end = words.exact(self.start), words.exact(self.reach)
        if math.isinf(self.reach):
            return f"over {start} km" if self.start else "of any length"
        return f"{start} to {end} km" if self.start else f"up to {end} km"

    @property
    def band_keys(self) -> list[str]:
        return [in_zone(self.key, key) for key in self.bands]


def new_key() -> str:
    return f"added {secrets.token_hex(6)}"


def in_zone(zone: str, key: str) -> str:
    return f"{zone}/{key}" if zone else key


def split_key(key: str) -> tuple[str, str]:
    zone, _, own = key.rpartition("/")
    return zone, own


def keys_of(tariff: Tariff) -> tuple[str, ...]:
    """The key of each band's upper end."""
    if isinstance(tariff, _KeyedTariff) and tariff.keys:
        return tariff.keys
    zones = (f"{float(band.reach)} km" if tariff.has_zones else "" for band in tariff.bands)
    return tuple(in_zone(zone, repr(float(band.top))) for zone, band in zip(zones, tariff.bands))


def zones_of(tariff: Tariff) -> list[Zone]:
    """The nearest first. A fleet has none."""
    zones: list[Zone] = []
    for reach, rows in groupby(zip(keys_of(tariff), tariff.bands), lambda row: row[1].reach):
        bands = {split_key(key): band for key, band in rows}
        (zone, _), start = next(iter(bands)), zones[-1].reach if zones else 0.0
        zones.append(Zone(zone, start, reach, {own: band for (_, own), band in bands.items()}))
    return zones


def place_of(tariff: Tariff, position: int) -> tuple[str, int]:
    """For the band at this position: words for its zone, if any, and its position there."""
    for zone in zones_of(tariff) if tariff.has_zones else ():
        if position < len(zone.bands):
            return f", zone {zone.label}", position
        position -= len(zone.bands)
    return "", position


def band_ends(tariff: Tariff) -> list[tuple[str, str]]:
    return [ends for zone in zones_of(tariff) for ends in pairwise((START, *zone.band_keys))]


def with_zones(tariff: Tariff, zones: Iterable[Zone]) -> Tariff:
    bands, keys = list[Band](), list[str]()
    for zone in zones:
        up_to_km = None if math.isinf(zone.reach) else zone.reach
        bands += (replace(band, up_to_km=up_to_km) for band in zone.bands.values())
        keys += zone.band_keys
    return with_bands(tariff, bands, keys)


def with_bands(tariff: Tariff, bands: Iterable[Band], keys: Iterable[str]) -> Tariff:
    """The bands may come in any order, each with the key of its upper end."""
    rows = sorted(zip(bands, keys, strict=True), key=lambda row: (row[0].reach, row[0].top))
    edited = replace(tariff, bands=tuple(band for band, _ in rows))
    keyed = _KeyedTariff(**_content(edited))
    keyed.keys = tuple(key for _, key in rows)
    return keyed


def _content(tariff: Tariff) -> dict[str, Any]:
    return {field.name: getattr(tariff, field.name) for field in fields(Tariff)}
