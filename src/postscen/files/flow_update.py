"""New flows in place of a scenario's own."""

from dataclasses import replace

import numpy as np

from postscen.files.choices import UPDATE_FACTOR
from postscen.files.flow_tables import FlowTables, find_flows, read_flows
from postscen.files.log import Question
from postscen.files.places.kept_postcodes import kept_postcodes, zones_of
from postscen.files.places.locator import Locator
from postscen.files.reading import Reading
from postscen.files.recognition.conversions import convert_units
from postscen.files.recognition.ids import Matcher
from postscen.files.recognition.units import unit_in
from postscen.model import words
from postscen.model.errors import Fault, ScenarioError
from postscen.model.history import History, Scaling
from postscen.model.scenario import Scenario
from postscen.model.schema.validation import find_faults

_FAR_OFF = 3  # times; growth and seasons stay below it
_SLIPS = {
    1000: "from tonnes to kg",
    0.001: "from kg to tonnes",
    **{1 / days: f"from a week of {days} days to a day" for days in (5, 6, 7)},
    **{1 / days: f"from a month of {days} days to a day" for days in (21, 22, 30)},
    1 / 12: "from a year to a month",
}


def with_new_flows(reading: Reading, scenario: Scenario) -> Scenario | None:
    for key, table in list(reading.tables.items()):
        if table.name not in ("flows", "history", "postcodes"):
            message = f"only flows are updated, and it holds {table.name}."
            reading.log.warn(f"{reading.tables.pop(key).sheet.name} was left out: {message}")
    reading.offices, reading.hubs = list(scenario.offices), list(scenario.hubs)
    reading.kept_zones = zones_of(scenario.postcodes)
    if not reading.has("flows"):
        return None
    matcher, own = Matcher("office", scenario.offices), scenario.settings
    if not (found := find_flows(reading, matcher, own.unit, _usual_days(scenario))):
        return None
    labels = {text for office in scenario.offices for text in (office.id, office.name)}
    settings = convert_units(reading.tables, own, labels)
    for part, usual in (("unit", "kg"), ("period", "day")):
        if (stated := getattr(settings, part)) not in (getattr(own, part), usual):
            message = f"flows: the {part} is {stated}, and the scenario states none."
            reading.log.warn(f"{message} Nothing was converted; check the total volume.")
    locator = Locator(reading.choices, reading.log, reading.doubtful_places)
    history = read_flows(reading, found, locator, own)
    if reading.flows is None or reading.log.faults:
        return None
    factor = _hold_against(reading, reading.flows, scenario)
    reading.flows = reading.flows * factor
    parts = {
        name: part * factor
        for name, part in reading.product_flows.items()
        if name or len(reading.product_flows) > 1
    }
    if scenario.product_flows and not parts:
        more = (0, len(reading.offices) - len(scenario.offices))
        parts = {name: np.pad(part, more) for name, part in scenario.product_flows.items()}
        reading.log.warn("flows: there is no product column, so each flow keeps its old mix.")
    everyone = np.ones(len(reading.offices), bool)
    if history and factor != 1 and _scales_days(found, factor):
        history = history.scaled(Scaling(everyone, everyone, factor)).settled()
    is_dated = history is not None
    history = _joined(reading, scenario.history, history)
    updated = replace(
        scenario,
        offices=tuple(reading.offices),
        flows=reading.flows,
        product_flows=parts,
        history=history,
        postcodes=kept_postcodes(reading) or scenario.postcodes,
    )
    if scenario.planned_days and not is_dated:
        reading.log.warn(
            "flows: they have no dates, so they change nothing in a plan for the days."
        )
    reading.log.faults += find_faults(updated) if not reading.log.faults else []
    return updated


def _usual_days(scenario: Scenario) -> str:
    """The new flows are made from their days as the scenario's own were."""
    period = unit_in(scenario.settings.period).period
    if period and period != "day":
        return "add"
    if not period and (past := scenario.history) and len(past.days) > 1:
        total = sum(float(past.flows(day).sum()) for day in past.days)
        return "add" if np.isclose(total, scenario.flows.sum()) else "average"
    return "average"


def _scales_days(found: FlowTables, factor: float) -> bool:
    """A factor that turns the sum of days into one day leaves each of them as it is."""
    return found.day_choice != "add" or not 1 / 400 < factor < 1


def _hold_against(reading: Reading, flows: np.ndarray, scenario: Scenario) -> float:
    """What the new flows are to be multiplied by."""
    old, new, volume = float(scenario.flows.sum()), float(flows.sum()), scenario.settings.volume
    if not (old and new):
        return 1.0
    factor = 1.0
    if not 1 / _FAR_OFF < new / old < _FAR_OFF:
        options = {
            f"{slip:.15g}": f"{slip:.3g}: {what}, which gives {volume(new * slip)}"
            for slip, what in _SLIPS.items()
            if 0.7 < new * slip / old < 1.4
        }
        options["1"] = "1: they are right as they are"
        question = Question(
            UPDATE_FACTOR, "What are they to be multiplied by?", options, takes_number=True
        )
        times = f"{words.rough(new / old)} times" if new > old else f"1/{words.rough(old / new)} of"
        doubt = (
            f"the new flows come to {volume(new)}, which is {times} the {volume(old)} that they "
            "replace. They may be in another unit, or for another period."
        )
        factor = float(reading.log.decide(question, Fault("flows", doubt)) or 1)
    change = words.percent(new * factor / old - 1, signed=True)
    reading.compared = f"{volume(new * factor)} in place of {volume(old)} ({change})"
    return factor


def _joined(reading: Reading, old: History | None, new: History | None) -> History | None:
    """A day that both have takes its new flows."""
    size = len(reading.offices)
    sources = {day: past for past in (old, new) if past for day in past.days}
    if not old or (not new and old.offices == size):
        return new or old

    products = sorted({name for past in sources.values() for name in past.products or ("",)})

    def flows_on(day: str) -> np.ndarray:
        past, parts = sources[day], np.zeros((len(products), size, size))
        own = [products.index(name) for name in past.products or ("",)]
        parts[own, : past.offices, : past.offices] = past.by_product(day)
        return parts

    are_dates = all(len(day) == 10 and day[4] == "-" for day in sources)
    try:
        order = sorted(sources) if are_dates else sources
        joined = History.of(((day, flows_on(day)) for day in order), products)
    except ScenarioError:
        reading.log.warn(
            "With the earlier days the history would pass its limit, so this copy has only the new."
        )
        return new
    if new:
        days = f"{len(sources):,} days, of which these files give {len(new.days):,}"
        reading.log.note(f"The history now has {days}.")
    return joined
