"""Changes to the distance zones of one tariff."""

import math
from dataclasses import replace
from typing import Literal

from pydantic import Field

from postscen.model import words
from postscen.model.changes.base import MisfitError
from postscen.model.changes.breakpoints import Zone, new_key, with_zones, zones_of
from postscen.model.changes.one_tariff import OneTariffChange
from postscen.model.scenario import Scenario
from postscen.model.tariff import Tariff


class AddZone(OneTariffChange):
    """Splits the zone that holds `km`, so that prices stay as they are until one half is edited.
    Past the last zone, it starts with that zone's bands."""

    kind: Literal["add_zone"] = "add_zone"
    km: float = Field(gt=0, allow_inf_nan=False)
    key: str = Field(default_factory=new_key)

    def edit(self, tariff: Tariff, scenario: Scenario) -> Tariff:
        zones = zones_of(tariff)
        if any(zone.reach == self.km for zone in zones):
            raise MisfitError(f'a zone of "{self.tariff}" already ends at {_km(self.km)}')
        split = next((zone for zone in zones if zone.reach > self.km), None)
        near, far = halves(self.key)
        kept = (replace(zone, key=far) if zone is split else zone for zone in zones)
        return with_zones(tariff, [*kept, replace(split or zones[-1], key=near, reach=self.km)])

    def describe(self, scenario: Scenario) -> str:
        return f"Tariff {self.tariff}: new zone up to {_km(self.km)}"


def halves(key: str) -> tuple[str, str]:
    """Both are new, so that an edit to either never hits the whole zone that they came from."""
    return key, f"beyond {key}"


class ZoneChange(OneTariffChange):
    zone: str = Field(min_length=1)  # its key

    def position(self, zones: list[Zone]) -> int:
        keys = [zone.key for zone in zones]
        if self.zone not in keys:
            raise MisfitError(f'tariff "{self.tariff}" has no zone like the one that this was for')
        return keys.index(self.zone)

    def meant(self, scenario: Scenario) -> Zone:
        zones = zones_of(self.chosen(scenario))
        return zones[self.position(zones)]


class MoveZone(ZoneChange):
    """Moves a zone's far end, which stays between those of its neighbours."""

    kind: Literal["move_zone"] = "move_zone"
    km: float | None = Field(gt=0, allow_inf_nan=False)  # None is no end

    def edit(self, tariff: Tariff, scenario: Scenario) -> Tariff:
        zones, reach = zones_of(tariff), self.km or math.inf
        position = self.position(zones)
        if reach <= zones[position].start:
            raise MisfitError(f"the zone before it ends at {_km(zones[position].start)}")
        if position + 1 < len(zones) and reach >= (limit := zones[position + 1].reach):
            is_endless = math.isinf(limit)
            reason = f"the zone after it ends at {_km(limit)}"
            raise MisfitError("only the last zone can have no end" if is_endless else reason)
        zones[position] = replace(zones[position], reach=reach)
        return with_zones(tariff, zones)

    def describe(self, scenario: Scenario) -> str:
        step = f"{_km(self.meant(scenario).reach)} → {_km(self.km or math.inf)}"
        return f"Tariff {self.tariff}: end of a zone {step}"


class DeleteZone(ZoneChange):
    """The next zone takes over its lanes, or the one before if it is the last."""

    kind: Literal["delete_zone"] = "delete_zone"

    def edit(self, tariff: Tariff, scenario: Scenario) -> Tariff:
        zones = zones_of(tariff)
        gone = zones.pop(position := self.position(zones))
        if not zones:
            raise MisfitError(f'tariff "{self.tariff}" has only one zone')
        if position == len(zones):
            zones[-1] = replace(zones[-1], reach=gone.reach)
        return with_zones(tariff, zones)

    def describe(self, scenario: Scenario) -> str:
        return f"Tariff {self.tariff}: zone {self.meant(scenario).label} deleted"


def _km(value: float) -> str:
    return "no end" if math.isinf(value) else f"{words.exact(value)} km"
