"""Changes to tariffs."""

from dataclasses import replace
from typing import Any, Literal

from pydantic import field_serializer

from postscen.model import words
from postscen.model.changes.bands import field_edit
from postscen.model.changes.base import (
    Amount,
    BaseChange,
    percent_step,
    position_of,
    without_unused,
)
from postscen.model.changes.breakpoints import keys_of, with_bands
from postscen.model.scenario import Scenario
from postscen.model.tariff import Band, Tariff


class ScaleTariff(BaseChange):
    kind: Literal["scale_tariff"] = "scale_tariff"
    factor: Amount
    tariffs: tuple[str, ...] = ()  # none means all
    per_km_only: bool = False

    def apply(self, scenario: Scenario) -> Scenario:
        for name in self.tariffs:
            position_of(scenario.tariff_index, "tariff", name)
        return replace(scenario, tariffs=tuple(map(self._scaled, scenario.tariffs)))

    def describe(self, scenario: Scenario) -> str:
        rates = f"{'per-km' if self.per_km_only else 'all'} rates {percent_step(self.factor)}"
        if self.tariffs:
            return f"Tariff {words.listing(self.tariffs)}: {rates}"
        return rates.capitalize()

    def _scaled(self, tariff: Tariff) -> Tariff:
        if self.tariffs and tariff.name not in self.tariffs:
            return tariff
        bands = tariff.scaled(self.factor, self.per_km_only).bands
        return with_bands(tariff, bands, keys_of(tariff))


class SetTariff(BaseChange):
    """Replaces a tariff's bands, or adds a new tariff."""

    kind: Literal["set_tariff"] = "set_tariff"
    tariff: str
    bands: tuple[Band, ...]

    @field_serializer("bands", mode="wrap")
    def _without_unused_fields(self, bands: tuple[Band, ...], serialize: Any) -> list[Any]:
        return [without_unused(*pair, "tariffs") for pair in zip(bands, serialize(bands))]

    def apply(self, scenario: Scenario) -> Scenario:
        tariffs = {tariff.name: tariff for tariff in scenario.tariffs}
        old = tariffs.get(self.tariff, Tariff(self.tariff, ()))
        tariffs[self.tariff] = Tariff(self.tariff, self.bands, pooled=old.pooled, speed=old.speed)
        return replace(scenario, tariffs=tuple(tariffs.values()))

    def describe(self, scenario: Scenario) -> str:
        if self.tariff not in scenario.tariff_index:
            return f"New tariff {self.tariff} with {words.count(len(self.bands), 'band')}"
        old = scenario.tariffs[scenario.tariff_index[self.tariff]].bands
        new = Tariff(self.tariff, self.bands).bands
        if len(old) != len(new):
            return f"Tariff {self.tariff}: {len(old)} → {words.count(len(new), 'band')}"
        edits = []
        for position, (before, after) in enumerate(zip(old, new)):
            for name, was in vars(before).items():
                if (now := getattr(after, name)) != was:
                    edits.append(field_edit(scenario, position, name, was, now))
        return f"Tariff {self.tariff}: {words.listing(edits, 3) or 'unchanged'}"
