"""Changes to fleets. A vehicle is known by its name."""

from dataclasses import replace
from typing import Any, Literal

from pydantic import Field

from postscen.model import words
from postscen.model.changes.base import Amount, BaseChange, MisfitError
from postscen.model.changes.one_tariff import OneTariffChange, with_tariff
from postscen.model.fleet import Vehicle
from postscen.model.scenario import Scenario
from postscen.model.tariff import Tariff

VehicleField = Literal["size", "fixed", "per_km", "speed", "co2_per_km"]
FIELD_WORDS = {
    "size": "payload",
    "fixed": "cost per trip",
    "per_km": "cost per km",
    "speed": "speed",
    "co2_per_km": "CO2 per km",
}


class SetFleet(BaseChange):
    """Turns a tariff into a fleet, replaces a fleet's vehicles, or adds a new fleet."""

    kind: Literal["set_fleet"] = "set_fleet"
    tariff: str
    vehicles: tuple[Vehicle, ...] = Field(min_length=1)

    def apply(self, scenario: Scenario) -> Scenario:
        return with_tariff(scenario, Tariff(self.tariff, vehicles=self.vehicles))

    def describe(self, scenario: Scenario) -> str:
        vehicles = words.listing([_with_terms(vehicle, scenario) for vehicle in self.vehicles], 3)
        if self.tariff in scenario.tariff_index:
            return f"Tariff {self.tariff}: now a fleet of {vehicles}"
        return f"New fleet {self.tariff}: {vehicles}"


class _FleetChange(OneTariffChange):
    def check(self, tariff: Tariff) -> None:
        if not tariff.is_fleet:
            raise MisfitError(f'"{self.tariff}" is not a fleet')

    def find(self, tariff: Tariff, name: str) -> Vehicle:
        for vehicle in tariff.vehicles:
            if vehicle.name == name:
                return vehicle
        raise MisfitError(f'"{self.tariff}" has no vehicle "{name}"')


class AddVehicle(_FleetChange):
    kind: Literal["add_vehicle"] = "add_vehicle"
    vehicle: Vehicle

    def edit(self, tariff: Tariff, scenario: Scenario) -> Tariff:
        if any(vehicle.name == self.vehicle.name for vehicle in tariff.vehicles):
            raise MisfitError(f'"{self.tariff}" already has a vehicle "{self.vehicle.name}"')
        return replace(tariff, vehicles=(*tariff.vehicles, self.vehicle))

    def describe(self, scenario: Scenario) -> str:
        return f"Fleet {self.tariff} gains {_with_terms(self.vehicle, scenario)}"


class SetVehicleField(_FleetChange):
    """A value of None gives the field its default: no charge, or no known speed."""

    kind: Literal["set_vehicle_field"] = "set_vehicle_field"
    vehicle: str
    field: VehicleField
    value: Amount | None

    def edit(self, tariff: Tariff, scenario: Scenario) -> Tariff:
        if self.field == "size" and not self.value:
            raise MisfitError(f'"{self.vehicle}" needs a payload above 0')
        old = self.find(tariff, self.vehicle)
        vehicles = (self._edited(v) if v is old else v for v in tariff.vehicles)
        return replace(tariff, vehicles=tuple(vehicles))

    def describe(self, scenario: Scenario) -> str:
        old = self.find(self.chosen(scenario), self.vehicle)
        return f"Fleet {self.tariff}: {vehicle_edit(old, self._edited(old), self.field)}"

    def _edited(self, vehicle: Vehicle) -> Vehicle:
        value = getattr(Vehicle("", 0.0), self.field) if self.value is None else self.value
        edit: dict[str, Any] = {self.field: value}
        return replace(vehicle, **edit)


class WithdrawVehicle(_FleetChange):
    kind: Literal["withdraw_vehicle"] = "withdraw_vehicle"
    vehicle: str

    def edit(self, tariff: Tariff, scenario: Scenario) -> Tariff:
        gone = self.find(tariff, self.vehicle)
        if len(tariff.vehicles) == 1:
            raise MisfitError(f'"{self.vehicle}" is the only vehicle of "{self.tariff}"')
        return replace(tariff, vehicles=tuple(v for v in tariff.vehicles if v is not gone))

    def describe(self, scenario: Scenario) -> str:
        return f"Fleet {self.tariff}: {self.vehicle} withdrawn"


def vehicle_edit(old: Vehicle, new: Vehicle, field: str) -> str:
    values = getattr(old, field), getattr(new, field)
    step = " → ".join("none" if value is None else words.exact(value) for value in values)
    return f"{new.name}, {FIELD_WORDS[field]} {step}"


def _with_terms(vehicle: Vehicle, scenario: Scenario) -> str:
    settings = scenario.settings
    prices = {"a trip": vehicle.fixed, "a km": vehicle.per_km}
    terms = [f"{settings.money(price)} {per}" for per, price in prices.items() if price] or ["free"]
    return f"{vehicle.name} ({', '.join([settings.volume(vehicle.size), *terms])})"
