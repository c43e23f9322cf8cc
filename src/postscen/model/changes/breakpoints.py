"""Keys for a tariff's breakpoints, by which a change finds its band however positions shift.

A breakpoint of the base network has its volume as its key, and an added one has the key that it
was given. A key stays with its breakpoint when that moves. A band lies between two keys.
"""

from collections.abc import Iterable
from dataclasses import fields, replace
from itertools import pairwise
from typing import Any

from postscen.model.tariff import Band, Tariff

START = "start"  # below the first band


class _KeyedTariff(Tariff):
    """Equal to the plain tariff with the same bands. The keys are never stored."""

    keys: tuple[str, ...] = ()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Tariff) and _content(self) == _content(other)

    __hash__ = Tariff.__hash__


def keys_of(tariff: Tariff) -> tuple[str, ...]:
    """The key of each band's upper end."""
    if isinstance(tariff, _KeyedTariff) and tariff.keys:
        return tariff.keys
    return tuple(repr(float(band.top)) for band in tariff.bands)


def band_ends(tariff: Tariff) -> list[tuple[str, str]]:
    return list(pairwise((START, *keys_of(tariff))))


def with_bands(tariff: Tariff, bands: Iterable[Band], keys: Iterable[str]) -> Tariff:
    """The bands may come in any order, each with the key of its upper end."""
    rows = sorted(zip(bands, keys, strict=True), key=lambda row: (row[0].reach, row[0].top))
    edited = replace(tariff, bands=tuple(band for band, _ in rows))
    keyed = _KeyedTariff(**_content(edited))
    keyed.keys = tuple(key for _, key in rows)
    return keyed


def _content(tariff: Tariff) -> dict[str, Any]:
    return {field.name: getattr(tariff, field.name) for field in fields(Tariff)}
