"""Changes to the bands of one tariff. Each holds the edit, never the bands that resulted."""

import math
import secrets
from dataclasses import replace
from typing import Any, Literal

import numpy as np
from pydantic import Field

from postscen.model import words
from postscen.model.changes.base import Amount, BaseChange, MisfitError, position_of
from postscen.model.changes.breakpoints import band_ends, keys_of, with_bands
from postscen.model.scenario import LEGS, Scenario
from postscen.model.suggestions.presets import PRESETS, preset_tariff, typical_volume
from postscen.model.tariff import Band, Tariff

BANDS_SWAP = "which reorders the bands"

BandField = Literal[
    "up_to",
    "fixed",
    "per_km",
    "per_unit",
    "per_unit_km",
    "exponent",
    "vehicle_size",
    "co2_per_km",
    "co2_per_unit_km",
]


class _OneTariffChange(BaseChange):
    tariff: str

    def edit(self, tariff: Tariff, scenario: Scenario) -> Tariff:
        raise NotImplementedError

    def apply(self, scenario: Scenario) -> Scenario:
        edited = self.edit(self.chosen(scenario), scenario)
        tariffs = (edited if t.name == self.tariff else t for t in scenario.tariffs)
        return replace(scenario, tariffs=tuple(tariffs))

    def chosen(self, scenario: Scenario) -> Tariff:
        return scenario.tariffs[position_of(scenario.tariff_index, "tariff", self.tariff)]


class BandChange(_OneTariffChange):
    """With `between`, it finds the band by its two breakpoints, and otherwise by its position."""

    band: int = Field(ge=0)  # from 0, when the change was made
    between: tuple[str, str] | None = None

    def is_meant(self, ends: tuple[str, str]) -> bool:
        return ends == self.between

    def position(self, tariff: Tariff) -> int:
        if self.between is None:
            if self.band >= len(tariff.bands):
                raise MisfitError(f'tariff "{self.tariff}" has no band {self.band + 1}')
            return self.band
        for position, ends in enumerate(band_ends(tariff)):
            if self.is_meant(ends):
                return position
        raise MisfitError(f'tariff "{self.tariff}" does not have the band that this was made for')


class SetBandField(BandChange):
    """A value of None gives the field its default: no end, one trip, or no charge."""

    kind: Literal["set_band_field"] = "set_band_field"
    field: BandField
    value: Amount | None
    in_order: bool = False  # whether a breakpoint must stay between its neighbours

    def is_meant(self, ends: tuple[str, str]) -> bool:
        if self.field == "up_to" and self.between:  # a breakpoint moves whatever lies below it
            return ends[1] == self.between[1]
        return super().is_meant(ends)

    def edit(self, tariff: Tariff, scenario: Scenario) -> Tariff:
        bands, position = list(tariff.bands), self.position(tariff)
        bands[position] = replace(bands[position], **{self.field: self._new_value})
        if self.field == "up_to" and len({band.top for band in bands}) < len(bands):
            end = "have no end" if self.value is None else f"end at {words.exact(self.value)}"
            raise MisfitError(f'two bands of "{self.tariff}" would {end}')
        if self.in_order and (passed := self.passed_breakpoint(tariff)) is not None:
            raise MisfitError(f"it would pass the breakpoint at {scenario.settings.volume(passed)}")
        return with_bands(tariff, bands, keys_of(tariff))

    def passed_breakpoint(self, tariff: Tariff) -> float | None:
        """The neighbour that this breakpoint would reach or pass, if there is one."""
        if self.field != "up_to":
            return None
        position, top = self.position(tariff), Band(self.value).top
        below = [band.top for band in tariff.bands[:position] if band.top >= top]
        above = [band.top for band in tariff.bands[position + 1 :] if band.top <= top]
        return next(iter(below[-1:] + above), None)

    def describe(self, scenario: Scenario) -> str:
        tariff = self.chosen(scenario)
        values, swap = [self._new_value], ""
        try:
            position = self.position(tariff)
            if not self.in_order and self.passed_breakpoint(tariff) is not None:
                swap = f", {BANDS_SWAP}"
            values.insert(0, getattr(tariff.bands[position], self.field))
        except MisfitError:
            position = self.band
        return f"Tariff {self.tariff}: {field_edit(scenario, position, self.field, *values)}{swap}"

    @property
    def _new_value(self) -> Any:
        return getattr(Band(), self.field) if self.value is None else self.value


class DeleteBand(BandChange):
    """The next band takes over its volumes, or the one before if it is the last."""

    kind: Literal["delete_band"] = "delete_band"

    def edit(self, tariff: Tariff, scenario: Scenario) -> Tariff:
        bands, keys, position = list(tariff.bands), list(keys_of(tariff)), self.position(tariff)
        if len(bands) == 1:
            raise MisfitError(f'tariff "{self.tariff}" has only one band')
        gone, key = bands.pop(position), keys.pop(position)
        if position == len(bands):
            bands[-1], keys[-1] = replace(bands[-1], up_to=gone.up_to), key
        return with_bands(tariff, bands, keys)

    def describe(self, scenario: Scenario) -> str:
        tariff = self.chosen(scenario)
        try:
            position = self.position(tariff)
        except MisfitError:
            position = self.band
        return f"Tariff {self.tariff}: band {position + 1} deleted"


def new_key() -> str:
    return f"added {secrets.token_hex(6)}"


class AddBreakpoint(_OneTariffChange):
    """Splits the last band. Prices stay as they are until one half is edited."""

    kind: Literal["add_breakpoint"] = "add_breakpoint"
    key: str = Field(default_factory=new_key)

    def edit(self, tariff: Tariff, scenario: Scenario) -> Tariff:
        lower_half = replace(tariff.bands[-1], up_to=self._volume(scenario))
        return with_bands(tariff, (*tariff.bands, lower_half), (*keys_of(tariff), self.key))

    def describe(self, scenario: Scenario) -> str:
        volume = f"{words.exact(self._volume(scenario))} {scenario.settings.unit_name}"
        return f"Tariff {self.tariff}: new breakpoint at {volume}"

    def _volume(self, scenario: Scenario) -> float:
        *_, low, high = 0.0, *(band.top for band in self.chosen(scenario).bands)
        if math.isfinite(high):
            return (low + high) / 2
        return _two_digits(2 * low or _typical_consignment(scenario, self.tariff))


class UsePreset(_OneTariffChange):
    """The new shape charges and emits about what the tariff did for a typical consignment."""

    kind: Literal["use_preset"] = "use_preset"
    preset: str

    def edit(self, tariff: Tariff, scenario: Scenario) -> Tariff:
        self.describe(scenario)  # checks the preset's name
        typical = _typical_consignment(scenario, self.tariff)
        volume = min(typical, tariff.bands[-1].top) or 1.0
        flat, at_one_km = np.nan_to_num(tariff.cost(volume, [0, 1]), posinf=0) / volume
        rates = _two_digits(flat), _two_digits(at_one_km - flat)
        shaped = preset_tariff(self.preset, self.tariff, typical, *rates)
        # These breakpoints follow the volumes, so their keys must not.
        keys = [f"{self.preset} {number}" for number in range(len(shaped.bands))]
        co2 = float(np.nan_to_num(tariff.in_co2().cost(volume, 1.0), posinf=0) / volume)
        return with_bands(tariff, (_emitting(band, co2) for band in shaped.bands), keys)

    def describe(self, scenario: Scenario) -> str:
        if self.preset not in PRESETS:
            raise MisfitError(f'there is no preset "{self.preset}"')
        return f"Tariff {self.tariff}: preset “{PRESETS[self.preset].title}”"


def field_edit(scenario: Scenario, position: int, field: str, *values: float | None) -> str:
    """`values` are the old one, if it is known, and the new one."""
    *old, new = ("none" if value is None else words.exact(value) for value in values)
    step = " ".join([*old, "→", new])
    if field == "up_to":
        return f"breakpoint {step} {scenario.settings.unit_name}"
    return f"band {position + 1} {field.replace('_', ' ').replace('co2', 'CO2')} {step}"


def _emitting(band: Band, per_unit_km: float) -> Band:
    if band.vehicle_size:
        return replace(band, co2_per_km=_two_digits(per_unit_km * band.vehicle_size))
    return replace(band, co2_per_unit_km=_two_digits(per_unit_km))


def _typical_consignment(scenario: Scenario, tariff: str) -> float:
    """On the legs that use the tariff. For a pooled one, that is a lane's volume."""
    legs = {tariff, *(lane.leg for lane in scenario.lanes if lane.tariff == tariff)}
    trunk = scenario.flows.ravel()
    if scenario.tariffs[scenario.tariff_index[tariff]].pooled:
        hubs = max(sum(hub.status != "closed" for hub in scenario.hubs), 1)
        trunk = np.array([trunk.sum() / hubs**2])
    totals = scenario.flows.sum(1), trunk, scenario.flows.sum(0)
    volumes = [total for leg, total in zip(LEGS, totals) if leg in legs]
    return typical_volume(np.concatenate([np.zeros(0), *volumes]))


def _two_digits(value: float) -> float:
    return float(f"{value:.2g}")
