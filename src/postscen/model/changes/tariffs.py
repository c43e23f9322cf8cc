"""Changes to tariffs."""

from dataclasses import replace
from typing import Literal

from postscen.model import words
from postscen.model.changes.base import (
    Amount,
    BaseChange,
    percent_step,
    position_of,
)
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
        tariffs = (
            t.scaled(self.factor, self.per_km_only) if t.name in (self.tariffs or [t.name]) else t
            for t in scenario.tariffs
        )
        return replace(scenario, tariffs=tuple(tariffs))

    def describe(self, scenario: Scenario) -> str:
        rates = f"{'per-km' if self.per_km_only else 'all'} rates {percent_step(self.factor)}"
        return (
            f"Tariff {words.listing(self.tariffs)}: {rates}" if self.tariffs else rates.capitalize()
        )


class SetTariff(BaseChange):
    """Replaces a tariff's bands, or adds a new tariff."""

    kind: Literal["set_tariff"] = "set_tariff"
    tariff: str
    bands: tuple[Band, ...]

    def apply(self, scenario: Scenario) -> Scenario:
        tariffs = {tariff.name: tariff for tariff in scenario.tariffs}
        tariffs[self.tariff] = Tariff(self.tariff, self.bands)
        return replace(scenario, tariffs=tuple(tariffs.values()))

    def describe(self, scenario: Scenario) -> str:
        if self.tariff not in scenario.tariff_index:
            return f"New tariff {self.tariff} with {words.count(len(self.bands), 'band')}"
        old = scenario.tariffs[scenario.tariff_index[self.tariff]].bands
        new = Tariff(self.tariff, self.bands).bands
        if len(old) != len(new):
            return f"Tariff {self.tariff}: {len(old)} → {words.count(len(new), 'band')}"
        edits = []
        for position, (before, after) in enumerate(zip(old, new), 1):
            for name, was in vars(before).items():
                if (now := getattr(after, name)) != was:
                    values = " → ".join("none" if v is None else words.exact(v) for v in (was, now))
                    edits.append(
                        f"breakpoint {values} {scenario.settings.unit_name}"
                        if name == "up_to"
                        else f"band {position} {name.replace('_', ' ')} {values}"
                    )
        return f"Tariff {self.tariff}: {words.listing(edits, 3) or 'unchanged'}"
