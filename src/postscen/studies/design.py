"""Which what-ifs a study consists of. Stored studies rely on the order of their points."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product
from typing import Literal

import numpy as np
from pydantic import BaseModel, ConfigDict, Field

from postscen.analysis.case import distinct_names
from postscen.model import words
from postscen.model.changes import (
    Change,
    ScaleCapacity,
    ScaleHubCost,
    ScaleTariff,
    ScaleVolume,
    SetHubStatus,
    SetTariff,
)
from postscen.model.pricing import price
from postscen.model.result import Result
from postscen.model.scenario import ROLES, Scenario

FULL = 0.9  # of a hub's capacity, in either direction
TITLES = {
    "hub-outage": "Hub outage",
    "add-capacity": "Where to add capacity",
    "sweep": "Sweep",
    "sensitivity": "Sensitivity",
}


class Axis(BaseModel):
    """An input swept from `low` to `high`: factors, or volumes for a breakpoint."""

    model_config = ConfigDict(frozen=True)
    input: Literal["capacity", "volume", "tariff", "breakpoint"]
    target: str = ""  # a hub or a tariff; none means all
    band: int = 0
    low: float = Field(ge=0)
    high: float = Field(ge=0)
    steps: int = Field(ge=2, le=25)

    @property
    def values(self) -> list[float]:
        return sorted(set(np.linspace(self.low, self.high, self.steps).round(9).tolist()))

    def title(self, scenario: Scenario) -> str:
        if self.input == "capacity":
            hub = (
                scenario.hubs[scenario.hub_index[self.target]].label if self.target else "all hubs"
            )
            return f"Capacity of {hub}"
        if self.input == "breakpoint":
            return f"Breakpoint {self.band + 1} of {self.target}"
        tariff = f"Tariff {self.target}" if self.target else "All tariffs"
        return tariff if self.input == "tariff" else "Volume"

    def label(self, scenario: Scenario, value: float) -> str:
        if self.input == "breakpoint":
            return scenario.settings.volume(value)
        return words.percent(value - 1, signed=True)

    def change(self, scenario: Scenario, value: float) -> Change:
        targets = (self.target,) if self.target else ()
        if self.input == "capacity":
            return ScaleCapacity(hubs=targets, factor=value)
        if self.input == "volume":
            return ScaleVolume(factor=value)
        if self.input == "tariff":
            return ScaleTariff(tariffs=targets, factor=value)
        bands = list(scenario.tariffs[scenario.tariff_index[self.target]].bands)
        bands[self.band] = replace(bands[self.band], up_to=value)
        return SetTariff(tariff=self.target, bands=tuple(bands))


class Design(BaseModel):
    model_config = ConfigDict(frozen=True)
    kind: Literal["hub-outage", "add-capacity", "sweep", "sensitivity"]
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


def usual_time_limit(scenario: Scenario) -> float:
    offices = len(scenario.offices)
    return 2.5 if offices <= 100 else 7.0 if offices <= 300 else float(max(20, offices // 25))


def points_of(design: Design, scenario: Scenario, baseline: Result | None) -> list[Point]:
    """The baseline is point 0. Which hubs are full is known only once it has been solved."""
    makers = {
        "hub-outage": _outages,
        "add-capacity": _enlargements,
        "sweep": _sweep,
        "sensitivity": _swings,
    }
    return [Point("As it is"), *makers[design.kind](design, scenario, baseline)]


def _outages(design: Design, scenario: Scenario, baseline: Result | None) -> Iterator[Point]:
    for hub, name in zip(scenario.hubs, distinct_names(scenario.hubs)):
        if hub.status == "open":
            yield Point(name, (SetHubStatus(hubs=(hub.id,), status="closed"),), hub.id)


def _enlargements(design: Design, scenario: Scenario, baseline: Result | None) -> Iterator[Point]:
    if baseline is None or baseline.plan is None:
        return
    load = price(scenario, baseline.plan).load
    for index, (hub, name) in enumerate(zip(scenario.hubs, distinct_names(scenario.hubs))):
        if any(0 < FULL * hub.capacity(role) <= load[role][index] for role in ROLES):
            limits = [hub.capacity(role) for role in ROLES if np.isfinite(hub.capacity(role))]
            change = ScaleCapacity(hubs=(hub.id,), factor=1 + design.step)
            yield Point(name, (change,), hub.id, (sum(limits) * design.step,))


def _sweep(design: Design, scenario: Scenario, baseline: Result | None) -> Iterator[Point]:
    for values in product(*(axis.values for axis in design.axes)):
        changes, labels, changed = [], [], scenario
        for axis, value in zip(design.axes, values):
            changes.append(axis.change(changed, value))
            labels.append(f"{axis.title(scenario)} {axis.label(scenario, value)}")
            if axis.input in ("tariff", "breakpoint"):  # the next axis may edit the same tariff
                changed = changes[-1].apply(changed)
        yield Point(", ".join(labels), tuple(changes), at=values)


def _swings(design: Design, scenario: Scenario, baseline: Result | None) -> Iterator[Point]:
    inputs: dict[str, Change] = {
        "Volume": ScaleVolume(factor=1),
        "Per-km rates": ScaleTariff(factor=1, per_km_only=True),
    }
    if len(scenario.tariffs) <= 6:
        inputs |= {
            f"Tariff {n}": ScaleTariff(factor=1, tariffs=(n,)) for n in scenario.tariff_index
        }
    else:
        inputs["All tariffs"] = ScaleTariff(factor=1)
    if any(np.isfinite(hub.capacity(role)) for hub in scenario.hubs for role in ROLES):
        inputs["Capacity"] = ScaleCapacity(factor=1)
    for cost in ("handling", "fixed"):
        if any(getattr(hub, f"{cost}_cost") for hub in scenario.hubs):
            inputs[f"{cost.capitalize()} costs"] = ScaleHubCost(cost=cost, factor=1)
    for (name, change), factor in product(
        inputs.items(), (max(0, 1 - design.step), 1 + design.step)
    ):
        label = f"{name} {words.percent(factor - 1, signed=True)}"
        yield Point(label, (change.model_copy(update={"factor": factor}),), name, (factor,))
