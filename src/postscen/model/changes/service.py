"""Changes to pooling, delivery time and CO2."""

from dataclasses import replace
from typing import Annotated, Any, Literal

from pydantic import Field, model_validator

from postscen.model import words
from postscen.model.changes.base import (
    LATER,
    Amount,
    BaseChange,
    MisfitError,
    position_of,
    price_per_unit,
)
from postscen.model.changes.breakpoints import keys_of, with_bands
from postscen.model.changes.hubs import HubChange
from postscen.model.scenario import Hub, Scenario
from postscen.model.suggestions.vehicles import EDITIONS, TONNES, Vehicle
from postscen.model.tariff import Tariff


class _TariffsChange(BaseChange):
    tariffs: tuple[str, ...] = ()  # none means all

    def edit(self, tariff: Tariff, scenario: Scenario) -> Tariff:
        raise NotImplementedError

    def apply(self, scenario: Scenario) -> Scenario:
        for name in self.tariffs:
            position_of(scenario.tariff_index, "tariff", name)
        chosen = [t for t in scenario.tariffs if t.name in self.tariffs or not self.tariffs]
        if reason := self.fleet_misfit():
            fleets = [tariff.name for tariff in chosen if tariff.is_fleet]
            chosen = [tariff for tariff in chosen if not tariff.is_fleet]
            if fleets and (self.tariffs or not chosen):
                raise MisfitError(f'"{fleets[0]}" is a fleet, {reason}')
        tariffs = list(scenario.tariffs)
        for tariff in chosen:
            edited, position = self.edit(tariff, scenario), scenario.tariff_index[tariff.name]
            tariffs[position] = with_bands(edited, edited.bands, keys_of(tariff))
        return replace(scenario, tariffs=tuple(tariffs))

    def fleet_misfit(self) -> str:
        """Why it cannot be made to a fleet. A change to all tariffs then spares the fleets."""
        return ""

    def subject(self, scenario: Scenario) -> str:
        if self.tariffs:
            return f"Tariff {words.listing(self.tariffs)}"
        spares = self.fleet_misfit() and any(tariff.is_fleet for tariff in scenario.tariffs)
        return "All tariffs but the fleets" if spares else "All tariffs"


class SetPooled(_TariffsChange):
    kind: Literal["set_pooled"] = "set_pooled"
    pooled: bool

    def edit(self, tariff: Tariff, scenario: Scenario) -> Tariff:
        return replace(tariff, pooled=self.pooled)

    def fleet_misfit(self) -> str:
        return "" if self.pooled else "which is always pooled"

    def describe(self, scenario: Scenario) -> str:
        pricing = "pooled by lane" if self.pooled else "each flow priced alone"
        return f"{self.subject(scenario)}: {pricing}"


class SetSpeed(_TariffsChange):
    kind: Literal["set_speed"] = "set_speed"
    speed: float | None = Field(gt=0, allow_inf_nan=False)

    def edit(self, tariff: Tariff, scenario: Scenario) -> Tariff:
        vehicles = tuple(replace(vehicle, speed=self.speed) for vehicle in tariff.vehicles)
        return replace(tariff, speed=self.speed, vehicles=vehicles)

    def describe(self, scenario: Scenario) -> str:
        speed = "no speed" if self.speed is None else f"{words.exact(self.speed)} km an hour"
        return f"{self.subject(scenario)}: {speed}"


class UseVehicle(_TariffsChange):
    """Gives each band this vehicle's emission factor."""

    kind: Literal["use_vehicle"] = "use_vehicle"
    vehicle: str
    edition: Annotated[int, LATER, Field(ge=0, lt=len(EDITIONS))] = len(EDITIONS) - 1

    @model_validator(mode="before")
    @classmethod
    def _first_edition_unless_stored(cls, fields: Any) -> Any:
        """A stored change has its kind among its fields, and a new one has not."""
        is_stored = isinstance(fields, dict) and "kind" in fields
        return {"edition": 0} | fields if is_stored else fields

    def edit(self, tariff: Tariff, scenario: Scenario) -> Tariff:
        vehicle, tonnes = self._vehicle, TONNES.get(scenario.settings.unit.casefold(), 0.0)
        if not tonnes and not all(map(vehicle.counts_trips, tariff.bands)):
            unit = scenario.settings.unit_name
            remedy = "Enter its CO2 per unit and km under Rates, Tariffs"
            raise MisfitError(
                f'"{tariff.name}" emits by weight, and the volumes are in {unit}. {remedy}'
            )
        return replace(tariff, bands=tuple(vehicle.on(band, tonnes) for band in tariff.bands))

    def fleet_misfit(self) -> str:
        return "whose vehicles each have their own CO2. Enter it under Rates, Tariffs"

    def describe(self, scenario: Scenario) -> str:
        return f"{self.subject(scenario)}: CO2 as for {self._vehicle.title.lower()}"

    @property
    def _vehicle(self) -> Vehicle:
        if self.vehicle not in EDITIONS[self.edition]:
            raise MisfitError(f'there is no vehicle "{self.vehicle}"')
        return EDITIONS[self.edition][self.vehicle]


class SetDwell(HubChange):
    kind: Literal["set_dwell"] = "set_dwell"
    hours: Amount

    def edit(self, hub: Hub) -> dict[str, Any]:
        return {"dwell_hours": self.hours}

    def describe(self, scenario: Scenario) -> str:
        return f"{self.who(scenario)}: mail stays {words.exact(self.hours)} h"


class SetPromise(BaseChange):
    kind: Literal["set_promise"] = "set_promise"
    hours: Amount | None

    def apply(self, scenario: Scenario) -> Scenario:
        return scenario.with_settings(promise_hours=self.hours)

    def describe(self, scenario: Scenario) -> str:
        if self.hours is None:
            return "No promised time"
        return f"Delivery promised in {words.exact(self.hours)} h"


class SetLateCost(BaseChange):
    kind: Literal["set_late_cost"] = "set_late_cost"
    amount: Amount

    def apply(self, scenario: Scenario) -> Scenario:
        return scenario.with_settings(late_cost=self.amount)

    def describe(self, scenario: Scenario) -> str:
        return f"Late mail costs {price_per_unit(scenario, self.amount)}"


class SetCarbonPrice(BaseChange):
    kind: Literal["set_carbon_price"] = "set_carbon_price"
    amount: Amount

    def apply(self, scenario: Scenario) -> Scenario:
        return scenario.with_settings(carbon_price=self.amount)

    def describe(self, scenario: Scenario) -> str:
        return f"Carbon at {scenario.settings.money(self.amount)} a tonne"
