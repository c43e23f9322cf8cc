"""Trunk rates per vehicle that are not pooled, so that every flow pays for a vehicle of its own."""

from dataclasses import replace

import numpy as np

from postscen.files.log import Question
from postscen.files.recognition.table import Table
from postscen.model import words
from postscen.model.costs.network import network_of
from postscen.model.scenario import Scenario

_NEARLY_EMPTY = 0.25  # of a vehicle, for the typical flow


def settle_pooling(table: Table, scenario: Scenario) -> Scenario:
    """A tariff whose `pooled` cell is filled has been decided on."""
    decided = {name for name, cell in zip(table.texts("tariff"), table.texts("pooled")) if cell}
    trunk, carried = network_of(scenario).lanes["trunk"], scenario.flows[scenario.flows > 0]
    if not carried.size:
        return scenario
    typical, sizes = float(np.median(carried)), {}
    for tariff in (trunk.tariffs[at] for at in np.unique(trunk.tariff) if at >= 0):
        if tariff.is_fleet:
            continue
        band = tariff.bands[min(int(tariff.band_of(typical)), len(tariff.bands) - 1)]
        is_per_trip = band.vehicle_size and (band.fixed or band.per_km)
        if is_per_trip and not tariff.pooled and tariff.name not in decided:
            sizes[tariff.name] = band.vehicle_size or 0.0
    names = [name for name, size in sizes.items() if typical < _NEARLY_EMPTY * size]
    if not names:
        return scenario
    options = {"yes": "Yes: all the mail between two hubs travels together", "no": "No"}
    question = Question("tariffs.pooled", "Do flows share vehicles?", options, default="no")
    volume = scenario.settings.volume
    doubt = (
        f"{words.listing(names)} is priced per vehicle of {volume(sizes[names[0]])} and is not "
        f"pooled, so the mail of each pair of offices, typically {volume(typical)}, pays for a "
        "whole vehicle between hubs. That may multiply the cost."
    )
    if table.decide(question, doubt, column="pooled") != "yes":
        return scenario
    tariffs = (replace(t, pooled=True) if t.name in names else t for t in scenario.tariffs)
    return replace(scenario, tariffs=tuple(tariffs))
