"""What a study is asked to do, its points, and what comes of each."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Annotated, Literal

import numpy as np
from pydantic import BaseModel, ConfigDict, Field, TypeAdapter

from postscen.model import words
from postscen.model.changes import (
    Change,
    ScaleCapacity,
    ScaleTariff,
    ScaleVolume,
    SetBandField,
    SetCarbonPrice,
    SetLateCost,
    SetMaxFill,
    SetTransferCost,
)
from postscen.model.changes.base import LATER, MisfitError, check_product, hub_of
from postscen.model.changes.breakpoints import band_ends, place_of
from postscen.model.errors import refusal
from postscen.model.result import Result
from postscen.model.scenario import Scenario
from postscen.model.tariff import Tariff
from postscen.solvers.methods import Options

PRICES = {"late_cost": "Cost of a late unit", "carbon_price": "Price of a tonne of CO2e"}


class Axis(BaseModel):
    """An input swept from `low` to `high`: factors, volumes for a breakpoint, or prices."""

    model_config = ConfigDict(frozen=True)
    input: Literal[
        "capacity",
        "volume",
        "tariff",
        "breakpoint",
        "late_cost",
        "carbon_price",
        "max_fill",
        "transfer_cost",
    ]
    target: str = ""  # a hub, a tariff or a product; none means all
    band: int = 0
    product: Annotated[str, LATER] = ""  # of a capacity
    low: float = Field(ge=0)
    high: float = Field(ge=0)
    steps: int = Field(ge=2, le=25)

    @property
    def values(self) -> list[float]:
        return sorted(set(np.linspace(self.low, self.high, self.steps).round(9).tolist()))

    @property
    def is_price(self) -> bool:
        return self.input in PRICES

    @property
    def is_money(self) -> bool:
        return self.is_price or self.input == "transfer_cost"

    def title(self, scenario: Scenario) -> str:
        if self.input == "transfer_cost":
            where = f" at {hub_of(scenario, self.target).label}" if self.target else ""
            return f"Transfer cost per {scenario.settings.unit or 'unit'}{where}"
        if self.is_price:
            return PRICES[self.input]
        if self.input == "max_fill":
            return "Fullest that a hub may be"
        if self.input == "volume" and self.target:
            return f"{self.target} volume"
        if self.input == "capacity":
            hub = (
                scenario.hubs[scenario.hub_index[self.target]].label if self.target else "all hubs"
            )
            return f"{self.product} capacity of {hub}" if self.product else f"Capacity of {hub}"
        if self.input == "breakpoint":
            zone, band = place_of(scenario.tariffs[scenario.tariff_index[self.target]], self.band)
            return f"Breakpoint {band + 1} of {self.target}{zone}"
        tariff = f"Tariff {self.target}" if self.target else "All tariffs"
        return tariff if self.input == "tariff" else "Volume"

    def label(self, scenario: Scenario, value: float) -> str:
        if self.is_money:
            return scenario.settings.money(value)
        if self.input == "breakpoint":
            return scenario.settings.volume(value)
        if self.input == "max_fill":
            return words.percent(value)
        return words.percent(value - 1, signed=True)

    def change(self, scenario: Scenario, value: float) -> Change:
        if self.input == "late_cost":
            if scenario.settings.promise_hours is None:
                raise refusal("late_cost", "nothing is late without a promise. Set promise_hours.")
            return SetLateCost(amount=value)
        if self.input == "carbon_price":
            if not scenario.has_co2:
                raise refusal("carbon_price", "no tariff has emissions. Give them CO2 factors.")
            return SetCarbonPrice(amount=value)
        targets = (self.target,) if self.target else ()
        if self.input == "transfer_cost":
            allowing = tuple(hub.id for hub in scenario.hubs if hub.transfer_cost is not None)
            return SetTransferCost(hubs=targets or allowing, amount=value)  # or else at all hubs
        if self.input == "capacity":
            return ScaleCapacity(hubs=targets, factor=value, product=self.product)
        if self.input == "volume":
            check_product(scenario, self.target)
            return ScaleVolume(factor=value, product=self.target)
        if self.input == "max_fill":
            if not 1e-6 <= value <= 1:
                raise refusal("max_fill", f"{words.percent(value)} is no fill. Sweep up to 100%.")
            return SetMaxFill(fill=value)
        if self.input == "tariff":
            return ScaleTariff(tariffs=targets, factor=value)
        tariff = scenario.tariffs[scenario.tariff_index[self.target]]
        if tariff.is_fleet or (tariff.has_zones and self.band not in breakpoints_of(tariff)):
            raise MisfitError(f'"{self.target}" has no breakpoint {self.band + 1}')
        ends = band_ends(tariff)[self.band]
        return SetBandField(
            tariff=self.target, band=self.band, between=ends, field="up_to", value=value
        )


def breakpoints_of(tariff: Tariff) -> list[int]:
    """The positions of the bands that another follows in their zone."""
    pairs = enumerate(pairwise(tariff.bands))
    return [position for position, (band, above) in pairs if band.reach == above.reach]


class Design(BaseModel):
    """Workspaces store designs and points as JSON, so their fields only ever grow."""

    model_config = ConfigDict(frozen=True)
    kind: Literal[
        "hub-outage",
        "add-capacity",
        "sweep",
        "sensitivity",
        "moves",
        "hub-count",
        "day-by-day",
        "free-routing",
        "business-case",
    ]
    time_limit: float = Field(gt=0)  # for each point
    step: float = Field(default=0.1, gt=0)  # the capacity added, or the sensitivity's swing
    axes: tuple[Axis, ...] = ()
    scheduler: str = ""


@dataclass(frozen=True)
class Point:
    label: str
    changes: tuple[Change, ...] = ()
    subject: str = ""  # a hub's id, or the name of an input
    at: tuple[float, ...] = ()  # the axes' values, the capacity added, or the factor


POINTS = TypeAdapter(tuple[Point, ...])


@dataclass(frozen=True)
class Outcome:
    result: Result | None = None
    error: str = ""


NOT_NEEDED = Outcome(Result("exact", "unknown", "not needed"))  # a point with nothing to solve


def seconds_for_size(scenario: Scenario) -> float:
    offices = len(scenario.offices)
    return 2.5 if offices <= 100 else 7.0 if offices <= 300 else float(max(20, offices // 25))


def point_options(time_limit: float) -> Options:
    """One thread a point, as the cores work on different points."""
    return Options("exact", time_limit, threads=1, compares_average_day=False)
