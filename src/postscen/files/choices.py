"""The user's answers where files are ambiguous or incomplete."""

from collections.abc import Mapping
from dataclasses import dataclass, field

IGNORE = "ignore"
CARDS = ("fleet", "modes", "rate_grid")  # tables that each haulier sends its own of
UPDATE_FACTOR = "update-factor"  # the key of a question whose answer holds for one file only
GROUP = "group"  # the key of the question that --group answers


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
    answers: Mapping[str, str] = field(default_factory=dict)  # by the key of a question
    candidates: bool = False  # an optional hub at every office that has none
    positions: Mapping[str, str] = field(default_factory=dict)  # name → "lat, lon", postcode, town

    def overridden_by(self, newer: "Choices") -> "Choices":
        columns = {
            table: with_choices(self.columns.get(table, {}), newer.columns.get(table, {}))
            for table in (*self.columns, *newer.columns)
        }
        return Choices(
            encoding=newer.encoding or self.encoding,
            decimal=newer.decimal or self.decimal,
            tables=with_choices(self.tables, newer.tables),
            columns=columns,
            hubs=newer.hubs or self.hubs,
            tariff_preset=newer.tariff_preset or self.tariff_preset,
            country=newer.country or self.country,
            places={**self.places, **newer.places},
            accept_places=newer.accept_places or self.accept_places,
            answers={**self.answers, **newer.answers},
            candidates=newer.candidates or self.candidates,
            positions={**self.positions, **newer.positions},
        )


def with_choices(older: Mapping[str, str], newer: Mapping[str, str]) -> dict[str, str]:
    """For sheets or headings: a table or column that is newly chosen loses its older one."""
    taken = set(newer.values()) - {IGNORE, *CARDS}
    return {name: meaning for name, meaning in older.items() if meaning not in taken} | dict(newer)
