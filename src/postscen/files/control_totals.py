"""A few figures of what was read, to hold against the source."""

from collections.abc import Mapping

import numpy as np

from postscen.files.recognition.table import Table
from postscen.model import words
from postscen.model.costs.network import network_of
from postscen.model.scenario import ROLES, Scenario
from postscen.model.schema.columns import TABLES

_COUNTED = [name for name in (*TABLES, "distances") if name != "settings"]


def control_totals(tables: Mapping[str, Table], scenario: Scenario) -> dict[str, str]:
    network, settings = network_of(scenario), scenario.settings
    sent, period = network.volume["outbound"], f" per {settings.period}" if settings.period else ""
    rows = (f"{name} {len(tables[name].rows):,}" for name in _COUNTED if name in tables)
    pairs = words.count(int(np.count_nonzero(scenario.flows)), "pair")
    capacities = (f"{settings.volume(network.capacity[role].sum())} {role}" for role in ROLES)
    totals = {
        "Rows read": ", ".join(rows),
        "Volume": f"{settings.volume(sent.sum())}{period}, in {pairs} of offices",
        f"Capacity of {'all sites' if scenario.chooses_hubs else 'open hubs'}": ", ".join(
            capacities
        ),
    }
    if scenario.chooses_hubs:
        fixed = settings.money(float(np.median(network.fixed[network.optional])))
        totals["Optional hubs"] = f"{network.optional.sum():,}, with a median fixed cost of {fixed}"
    if scenario.history:
        days = scenario.history.days
        totals["History"] = f"{words.count(len(days), 'day')}, {days[0]} to {days[-1]}"
    if sent.any():
        largest = int(sent.argmax())
        share = words.percent(sent[largest] / sent.sum())
        name = scenario.offices[largest].label
        totals["Largest sender"] = f"{name}, {settings.volume(sent[largest])} ({share})"
    nearest = network.lanes["collection"].km.min(1)
    trunk = network.lanes["trunk"].km[~np.eye(len(scenario.hubs), dtype=bool)]
    typical = [
        f"{words.number(float(np.median(km[km > 0])))} km {what}"
        for km, what in ((nearest, "to the nearest hub"), (trunk, "between hubs"))
        if km.any()
    ]
    if typical:
        totals["Median distance"] = ", ".join(typical)
    return totals
