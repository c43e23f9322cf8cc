"""Changes to the bands of one tariff. Each holds the edit, never the bands that resulted."""

import math
from dataclasses import replace
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import Field

from postscen.model import words
from postscen.model.changes.base import LATER, Amount, MisfitError
from postscen.model.changes.breakpoints import (
    Zone,
    band_ends,
    in_zone,
    keys_of,
    new_key,
    place_of,
    with_bands,
    with_zones,
    zones_of,
)
from postscen.model.changes.one_tariff import OneTariffChange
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


class BandChange(OneTariffChange):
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
        if self.field == "up_to" and len({(b.reach, b.top) for b in bands}) < len(bands):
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
        reach, bands = tariff.bands[position].reach, tariff.bands
        below = [b.top for b in bands[:position] if b.reach == reach and b.top >= top]
        above = [b.top for b in bands[position + 1 :] if b.reach == reach and b.top <= top]
        return next(iter(below[-1:] + above), None)

    def describe(self, scenario: Scenario) -> str:
        tariff = self.chosen(scenario)
        values, swap = [self._new_value], ""
        try:
            position = self.position(tariff)
            if not self.in_order and self.passed_breakpoint(tariff) is not None:
                swap = f", {BANDS_SWAP}"
            values.insert(0, getattr(tariff.bands[position], self.field))
            zone, position = place_of(tariff, position)
        except MisfitError:
            zone, position = "", self.band
        edit = field_edit(scenario, position, self.field, *values)
        return f"Tariff {self.tariff}{zone}: {edit}{swap}"

    @property
    def _new_value(self) -> Any:
        return getattr(Band(), self.field) if self.value is None else self.value


class DeleteBand(BandChange):
    """The next band takes over its volumes, or the one before if it is the last."""

    kind: Literal["delete_band"] = "delete_band"

    def edit(self, tariff: Tariff, scenario: Scenario) -> Tariff:
        bands, keys, position = list(tariff.bands), list(keys_of(tariff)), self.position(tariff)
        gone, key = bands.pop(position), keys.pop(position)
        if not (rest := [n for n, band in enumerate(bands) if band.reach == gone.reach]):
            where = " in that zone" if tariff.has_zones else ""
            raise MisfitError(f'tariff "{self.tariff}" has only one band{where}')
        if (last := rest[-1]) < position:
            bands[last], keys[last] = replace(bands[last], up_to=gone.up_to), key
        return with_bands(tariff, bands, keys)

    def describe(self, scenario: Scenario) -> str:
        tariff = self.chosen(scenario)
        try:
            zone, position = place_of(tariff, self.position(tariff))
        except MisfitError:
            zone, position = "", self.band
        return f"Tariff {self.tariff}{zone}: band {position + 1} deleted"


class AddBreakpoint(OneTariffChange):
    """Splits the last band of a zone. Prices stay as they are until one half is edited."""

    kind: Literal["add_breakpoint"] = "add_breakpoint"
    key: str = Field(default_factory=new_key)
    zone: Annotated[str, LATER] = ""  # its key; blank means every zone

    def edit(self, tariff: Tariff, scenario: Scenario) -> Tariff:
        bands, keys = list(tariff.bands), list(keys_of(tariff))
        for zone in self._zones(tariff):
            *_, last = zone.bands.values()
            bands.append(replace(last, up_to=self._volume(zone, scenario)))
            keys.append(in_zone(zone.key, self.key))
        return with_bands(tariff, bands, keys)

    def describe(self, scenario: Scenario) -> str:
        self.check(tariff := self.chosen(scenario))
        zone, *others = self._zones(tariff)
        if others:
            return f"Tariff {self.tariff}: a new breakpoint in each zone"
        where = f", zone {zone.label}" if tariff.has_zones else ""
        volume = f"{words.exact(self._volume(zone, scenario))} {scenario.settings.unit_name}"
        return f"Tariff {self.tariff}{where}: new breakpoint at {volume}"

    def _zones(self, tariff: Tariff) -> list[Zone]:
        if zones := [zone for zone in zones_of(tariff) if self.zone in ("", zone.key)]:
            return zones
        raise MisfitError(f'tariff "{self.tariff}" has no zone like the one that this was for')

    def _volume(self, zone: Zone, scenario: Scenario) -> float:
        *_, low, high = 0.0, *(band.top for band in zone.bands.values())
        if math.isfinite(high):
            return (low + high) / 2
        return _two_digits(2 * low or _typical_consignment(scenario, self.tariff))


class UsePreset(OneTariffChange):
    """In each zone, the new shape charges and emits about what the tariff did for a typical
    consignment."""

    kind: Literal["use_preset"] = "use_preset"
    preset: str

    def edit(self, tariff: Tariff, scenario: Scenario) -> Tariff:
        self.describe(scenario)  # checks the preset's name
        typical = _typical_consignment(scenario, self.tariff)
        shaped = (
            replace(zone, bands=self._shaped(plain, typical))
            for zone, plain in zip(zones_of(tariff), tariff.zones.values())
        )
        return with_zones(tariff, shaped)

    def describe(self, scenario: Scenario) -> str:
        if self.preset not in PRESETS:
            raise MisfitError(f'there is no preset "{self.preset}"')
        return f"Tariff {self.tariff}: preset “{PRESETS[self.preset].title}”"

    def _shaped(self, zone: Tariff, typical: float) -> dict[str, Band]:
        volume = min(typical, zone.top) or 1.0
        flat, at_one_km = np.nan_to_num(zone.cost(volume, [0, 1]), posinf=0) / volume
        rates = _two_digits(flat), _two_digits(at_one_km - flat)
        bands = preset_tariff(self.preset, self.tariff, typical, *rates).bands
        co2 = float(np.nan_to_num(zone.in_co2().cost(volume, 1.0), posinf=0) / volume)
        # These breakpoints follow the volumes, so their keys must not.
        return {f"{self.preset} {n}": _emitting(band, co2) for n, band in enumerate(bands)}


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
    if any(mode.tariff == tariff for mode in scenario.modes):
        legs.add("trunk")
    trunk = scenario.flows.ravel()
    if scenario.tariffs[scenario.tariff_index[tariff]].pooled:
        hubs = max(sum(hub.status != "closed" for hub in scenario.hubs), 1)
        trunk = np.array([trunk.sum() / hubs**2])
    totals = scenario.flows.sum(1), trunk, scenario.flows.sum(0)
    volumes = [total for leg, total in zip(LEGS, totals) if leg in legs]
    return typical_volume(np.concatenate([np.zeros(0), *volumes]))


def _two_digits(value: float) -> float:
    return float(f"{value:.2g}")
