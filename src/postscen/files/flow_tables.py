"""The flows and the history of some files, for a new scenario or in place of a scenario's own."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from postscen.files.reading import Reading
from postscen.files.recognition.conversions import convert_units
from postscen.files.recognition.ids import Matcher
from postscen.files.recognition.pair_list import read_list
from postscen.files.recognition.pairs import read_pairs
from postscen.model.errors import ScenarioError
from postscen.model.history import History
from postscen.model.scenario import Office, Scenario
from postscen.model.schema.columns import TABLES
from postscen.model.schema.validation import find_faults

_VOLUME = TABLES["flows"][2]


def read_flows(reading: Reading, offices: Sequence[Office]) -> History | None:
    """Sets the reading's flows. A history table goes before the days of a list of flows."""
    table, matcher, size = reading.tables["flows"], Matcher("office", offices), len(offices)
    if (pairs := read_pairs(table, matcher, _VOLUME)) is None:
        return None
    volumes = np.where(np.isnan(pairs.values), 0.0, pairs.values).ravel()
    if not table.rows.size:
        table.fault("the table has no rows. Add the volumes between offices.")
    elif not volumes.any() and not table.log.faults:
        table.log.warnings.append("flows: every volume is 0 or empty. Is this the right file?")
    cells = (pairs.starts * size + pairs.ends).ravel()
    sums = np.bincount(cells, volumes, size * size)
    reading.flows = sums.reshape(size, size).astype(float, copy=False)
    days = reading.tables.get("history")
    if not (days and days.rows.size and days.require(*(c.name for c in TABLES["history"]))):
        return pairs.history
    if pairs.history:
        reading.log.warn(
            f"The history is {days.sheet.name}, and not the days in {table.sheet.name}."
        )
    return read_list(days, matcher, _VOLUME).history


def with_new_flows(reading: Reading, scenario: Scenario) -> Scenario | None:
    for table in [table for table in reading.tables if table not in ("flows", "history")]:
        sheet = reading.tables.pop(table).sheet.name
        reading.log.warn(f"{sheet} was left out: only flows are updated, and it holds {table}.")
    reading.offices, reading.hubs = list(scenario.offices), list(scenario.hubs)
    if not reading.has("flows"):
        return None
    labels = {text for office in scenario.offices for text in (office.id, office.name)}
    settings = convert_units(reading.tables, scenario.settings, labels)
    for part, usual in (("unit", "kg"), ("period", "day")):
        if (stated := getattr(settings, part)) not in (getattr(scenario.settings, part), usual):
            message = f"flows: the {part} is {stated}, and the scenario states none."
            reading.log.warn(f"{message} Nothing was converted; check the total volume.")
    history = read_flows(reading, scenario.offices)
    if reading.flows is None:
        return None
    updated = replace(scenario, flows=reading.flows, history=_joined(reading, scenario, history))
    reading.log.faults += find_faults(updated) if not reading.log.faults else []
    return updated


def _joined(reading: Reading, scenario: Scenario, new: History | None) -> History | None:
    """A day that both have takes its new flows."""
    if not (new and (old := scenario.history)):
        return new or scenario.history
    sources = dict.fromkeys(old.days, old) | dict.fromkeys(new.days, new)
    are_dates = all(len(day) == 10 and day[4] == "-" for day in sources)
    try:
        joined = History.of(
            (d, sources[d].flows(d)) for d in (sorted(sources) if are_dates else sources)
        )
    except ScenarioError:
        reading.log.warn(
            "With the earlier days the history would pass its limit, so this copy has only the new."
        )
        return new
    reading.log.note(
        f"The history now has {len(sources):,} days, of which these files give {len(new.days):,}."
    )
    return joined
