"""The points of a study in a version 1 workspace, which stored only their numbers.

This list is frozen: it must not follow the kinds of study as they change.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import product

from postscen.analysis.case import names_by_id
from postscen.model import changes, words
from postscen.model.costs.pricing import price
from postscen.model.result import Plan
from postscen.model.scenario import ROLES, Scenario
from postscen.studies.design import Axis, Design, Point

FULL = 0.9  # of a hub's capacity, in either direction


def points_of(design: Design, scenario: Scenario, baseline: Plan | None) -> Iterator[Point]:
    yield Point("As it is")
    if design.kind == "hub-outage":
        for hub, name in names_by_id(scenario.hubs).items():
            if scenario.hubs[scenario.hub_index[hub]].status == "open":
                yield Point(name, (changes.SetHubStatus(hubs=(hub,), status="closed"),), hub)
    elif design.kind == "sweep":
        for values in product(*(axis.values for axis in design.axes)):
            yield _swept(design.axes, values, scenario)
    elif design.kind == "sensitivity":
        yield from _swings(design.step, scenario)
    elif baseline:
        yield from _full_hubs(design.step, scenario, baseline)


def _full_hubs(step: float, scenario: Scenario, baseline: Plan) -> Iterator[Point]:
    load, names = price(scenario, baseline).load, names_by_id(scenario.hubs)
    for index, hub in enumerate(scenario.hubs):
        if any(0 < FULL * hub.capacity(role) <= load[role][index] for role in ROLES):
            added = step * sum(filter(math.isfinite, map(hub.capacity, ROLES)))
            change = changes.ScaleCapacity(hubs=(hub.id,), factor=1 + step)
            yield Point(names[hub.id], (change,), hub.id, (added,))


def _swept(axes: tuple[Axis, ...], values: tuple[float, ...], scenario: Scenario) -> Point:
    made: list[changes.Change] = []
    changed = scenario
    for axis, value in zip(axes, values):
        if axis.input == "breakpoint":
            bands = list(changed.tariffs[changed.tariff_index[axis.target]].bands)
            bands[axis.band] = replace(bands[axis.band], up_to=value)
            made.append(changes.SetTariff(tariff=axis.target, bands=tuple(bands)))
        else:
            made.append(axis.change(changed, value))
        if axis.input in ("tariff", "breakpoint"):
            changed = made[-1].apply(changed)
    labels = (f"{a.title(scenario)} {a.label(scenario, v)}" for a, v in zip(axes, values))
    return Point(", ".join(labels), tuple(made), at=values)


def _swings(step: float, scenario: Scenario) -> Iterator[Point]:
    inputs: dict[str, changes.Change] = {
        "Volume": changes.ScaleVolume(factor=1),
        "Per-km rates": changes.ScaleTariff(factor=1, per_km_only=True),
    }
    if len(scenario.tariffs) > 6:
        inputs["All tariffs"] = changes.ScaleTariff(factor=1)
    else:
        for tariff in scenario.tariff_index:
            inputs[f"Tariff {tariff}"] = changes.ScaleTariff(factor=1, tariffs=(tariff,))
    if any(math.isfinite(hub.capacity(role)) for hub in scenario.hubs for role in ROLES):
        inputs["Capacity"] = changes.ScaleCapacity(factor=1)
    if any(hub.handling_cost for hub in scenario.hubs):
        inputs["Handling costs"] = changes.ScaleHubCost(cost="handling", factor=1)
    if any(hub.fixed_cost for hub in scenario.hubs):
        inputs["Fixed costs"] = changes.ScaleHubCost(cost="fixed", factor=1)
    for name, change in inputs.items():
        for factor in (max(0, 1 - step), 1 + step):
            scaled = change.model_copy(update={"factor": factor})
            label = f"{name} {words.percent(factor - 1, signed=True)}"
            yield Point(label, (scaled,), name, (factor,))
