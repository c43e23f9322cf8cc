"""The user's answers where files are ambiguous or incomplete."""

from collections.abc import Mapping
from dataclasses import dataclass, field

IGNORE = "ignore"


@dataclass(frozen=True)
class Choices:
    encoding: str | None = None  # for text that is not UTF-8 or UTF-16
    decimal: str | None = None  # "." or ",", for numbers such as 1,234
    tables: Mapping[str, str] = field(default_factory=dict)  # sheet → table, or IGNORE
    columns: Mapping[str, Mapping[str, str]] = field(default_factory=dict)  # table → heading → …
    hubs: Mapping[str, float | None] = field(default_factory=dict)  # office → capacity
    tariff_preset: str | None = None
    country: str | None = None  # for places without coordinates
    places: Mapping[str, int] = field(default_factory=dict)  # doubtful name → candidate
    accept_places: bool = False  # take the likeliest candidate for every doubtful name
