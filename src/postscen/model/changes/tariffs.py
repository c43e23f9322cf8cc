"""Changes to tariffs."""

import math
from dataclasses import replace
from typing import Annotated, Any, Literal

from pydantic import field_serializer

from postscen.model import words
from postscen.model.changes.bands import field_edit
from postscen.model.changes.base import (
    LATER,
    Amount,
    BaseChange,
    RateScaling,
    percent_step,
    position_of,
    without_unused,
)
from postscen.model.changes.breakpoints import keys_of, place_of, with_bands
from postscen.model.changes.one_tariff import with_tariff
from postscen.model.scenario import Scenario
from postscen.model.tariff import Band, Tariff


class ScaleTariff(RateScaling):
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
            return self.marked(f"Tariff {words.listing(self.tariffs)}: {rates}")
        return self.marked(rates.capitalize())

    def _scaled(self, tariff: Tariff) -> Tariff:
        if self.tariffs and tariff.name not in self.tariffs:
            return tariff
        scaled = tariff.scaled(self.factor, self.per_km_only)
        return with_bands(scaled, scaled.bands, keys_of(tariff))


class SetTariff(BaseChange):
    """Replaces a tariff's bands or a fleet's vehicles with these bands, or adds a new tariff."""

    kind: Literal["set_tariff"] = "set_tariff"
    tariff: str
    bands: tuple[Band, ...]
    speed: Annotated[Amount | None, LATER] = None  # None keeps the tariff's

    @field_serializer("bands", mode="wrap")
    def _without_unused_fields(self, bands: tuple[Band, ...], serialize: Any) -> list[Any]:
        return [without_unused(*pair, "tariffs") for pair in zip(bands, serialize(bands))]

    def apply(self, scenario: Scenario) -> Scenario:
        old = next((t for t in scenario.tariffs if t.name == self.tariff), Tariff(self.tariff))
        new = Tariff(self.tariff, self.bands, pooled=old.pooled, speed=self.speed or old.speed)
        return with_tariff(scenario, new)

    def describe(self, scenario: Scenario) -> str:
        new = Tariff(self.tariff, self.bands)
        bands = words.count(len(new.bands), "band")
        if self.tariff not in scenario.tariff_index:
            return f"New tariff {self.tariff} with {bands}"
        old = scenario.tariffs[scenario.tariff_index[self.tariff]]
        if old.is_fleet:
            return f"Tariff {self.tariff}: {bands} in place of its fleet"
        if list(old.zones) != list(new.zones):
            return f"Tariff {self.tariff}: zones' ends {_zone_ends(old)} → {_zone_ends(new)}"
        if len(old.bands) != len(new.bands):
            return f"Tariff {self.tariff}: {len(old.bands)} → {bands}"
        if [band.reach for band in old.bands] != [band.reach for band in new.bands]:
            return f"Tariff {self.tariff}: other bands in its zones"
        edits = []
        for position, (before, after) in enumerate(zip(old.bands, new.bands)):
            zone, place = place_of(old, position)
            for name, was in vars(before).items():
                if (now := getattr(after, name)) != was:
                    edit = field_edit(scenario, place, name, was, now)
                    edits.append(f"{edit} ({zone.removeprefix(', ')})" if zone else edit)
        return f"Tariff {self.tariff}: {words.listing(edits, 3) or 'unchanged'}"


def _zone_ends(tariff: Tariff) -> str:
    ends = [words.exact(reach) for reach in tariff.zones if math.isfinite(reach)]
    return f"{words.listing(ends, 6)} km" if ends else "none"
