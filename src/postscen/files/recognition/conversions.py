"""Bringing every column to the scenario's units: with a note if that is certain, or by asking."""

from collections.abc import Collection, Mapping
from dataclasses import replace

import numpy as np

from postscen.files.log import Question
from postscen.files.recognition.stated_units import (
    POWERS,
    VOLUME,
    Powers,
    Stated,
    remark_question,
    stated_units,
)
from postscen.files.recognition.table import Table
from postscen.files.recognition.units import KG, KM, PERIODS, Unit, unit_in
from postscen.model import words
from postscen.model.errors import Fault
from postscen.model.scenario import Settings

_MONTHS = {"month": 1, "quarter": 3, "year": 12}
_SUGGESTED = {
    ("day", "week"): {"5": "5 working days", "6": "6 working days", "7": "7 days"},
    ("day", "year"): {"250": "250 working days", "300": "300 with Saturdays", "365": "365 days"},
    ("kg", "ton"): {"1000": "1,000: metric", "907.18474": "907: US", "1016.0469088": "1,016: UK"},
}


def convert_units(
    tables: Mapping[str, Table], settings: Settings, places: Collection[str]
) -> Settings:
    """Sets each table's factors. Returns the settings with any units that only headings state."""
    stated = [found for table in tables.values() for found in stated_units(table, places)]
    flows = next((f for f in stated if (f.table.name, f.column) == ("flows", "volume")), None)
    wanted = _wanted(stated, settings, flows)
    if flows:
        _check_assumptions(flows, wanted, settings, stated)
    for found in stated:
        if (factor := _factor(found, wanted)) != 1:
            _scale(found, factor)
            _ask_about_remark(found)
            found.table.log.note(
                f'{found.table.sheet.name}: "{found.text}" was multiplied by {factor:,.10g}, '
                f"to be in {_in_words(wanted, POWERS[found.column])}."
            )
            _check_exponents(found)
    return replace(
        settings,
        unit=settings.unit or wanted.amount,
        period=settings.period or ("" if unit_in(settings.unit).period else wanted.period),
        currency=settings.currency or wanted.currency,
    )


def _scale(found: Stated, factor: float) -> None:
    table = found.table
    if found.rows is None:
        table.scale(found.column, factor)
    else:
        factors = table.row_factors.setdefault(found.column, np.ones(len(table.sheet.codes)))
        factors[found.rows] *= factor


def _ask_about_remark(found: Stated) -> None:
    if found.is_guess:
        doubt = f'"{found.text}" was taken to give the unit of the numbers, which were converted.'
        found.table.decide(remark_question(found.table), doubt)


def _wanted(stated: list[Stated], settings: Settings, flows: Stated | None) -> Unit:
    """The settings decide, then the flows, then any other column."""
    scenario_unit = unit_in(f"({settings.unit})")
    ordered = [found.unit for found in sorted(stated, key=lambda found: found is not flows)]
    amounts = [unit.amount for unit in ordered if unit.amount]
    if "kg" in amounts and not (flows and flows.unit.amount):
        amounts.insert(0, "kg")
    periods = [f.unit.period for f in stated if f.unit.period and POWERS[f.column] == VOLUME]
    periods = ["day" if period == "hour" else period for period in periods]  # a sorter's speed
    period = unit_in(settings.period).period or settings.period.casefold() or scenario_unit.period
    currency = unit_in(settings.currency).currency or settings.currency
    return Unit(
        amount=scenario_unit.amount or next(iter(amounts), ""),
        length="km",
        period=period or (flows.unit.period if flows else "") or next(iter(periods), ""),
        currency=currency or next((unit.currency for unit in ordered if unit.currency), ""),
        multiple=scenario_unit.multiple,
    )


def _check_assumptions(
    flows: Stated, wanted: Unit, settings: Settings, stated: list[Stated]
) -> None:
    """Where only some columns state a unit, the others are taken to share it."""
    log, scenario_unit = flows.table.log, unit_in(f"({settings.unit})")
    volumes = [found for found in stated if POWERS[found.column] == VOLUME]
    for part, usual, is_set in (
        ("amount", "kg", scenario_unit.amount),
        ("period", "day", settings.period or scenario_unit.period),
    ):
        unit, wording = getattr(wanted, part), "in" if part == "amount" else "per"
        silent = [found for found in volumes if not getattr(found.unit, part)]
        if part == "period":  # a band's end is a consignment's size, whatever the period
            silent = [f for f in silent if f.column != "up_to" and f.table.name != "history"]
        is_answered = f"unstated-{part}" in log.answers  # as for last month's files
        if (is_set and not is_answered) or not unit or not silent:
            continue
        names = words.listing(list(dict.fromkeys(found.table.name for found in silent)))
        message = f"the volumes in {names} were taken to be {wording} {unit}, like the others."
        if unit == usual or unit not in (*KG, "ton", *PERIODS):
            log.note(f"T{message[1:]}")
            continue
        text = f"What are they to be multiplied by, to be {wording} {unit}?"
        question = Question(f"unstated-{part}", text, {"1": "1: they are"}, True, default="1")
        factor = float(log.decide(question, Fault(silent[0].table.name, message)) or 1)
        for found in silent:
            _scale(found, factor)


def _factor(found: Stated, wanted: Unit) -> float:
    unit, (amount, length, period, currency) = found.unit, POWERS[found.column]
    factor = unit.multiple / unit.basis
    strays = [
        name for name, power in ((unit.amount, amount), (unit.length, length)) if name and not power
    ]
    if strays:
        message = f"the column is {found.column}, which is not measured in {strays[0]}."
        remedy = f"Rename it, or say which it is (--column {found.table.name}.HEADING=COLUMN)."
        found.table.log.ask("columns", found.doubt(f"{message} {remedy}"))
        return 1.0
    if unit.amount:
        factor *= (_amounts_in(unit.amount, wanted.amount, found) / wanted.multiple) ** amount
    if unit.length:
        factor *= KM[unit.length] ** length
    if unit.period and period:
        periods = _periods_in(unit.period, wanted.period, found) ** period
        found.table.period_factor = periods if found.column == "volume" else 1.0
        factor *= periods
    if unit.currency and currency and not same_currency(unit.currency, wanted.currency):
        factor *= _asked_ratio(wanted.currency, unit.currency, found)
    return factor


def _amounts_in(stated: str, wanted: str, found: Stated) -> float:
    """How many of the wanted unit make one of the stated."""
    if stated == wanted or {stated, wanted} == {"t", "ton"}:
        return 1.0
    if found.table.implied_unit.amount and wanted not in (*KG, "ton"):
        return 1.0  # a row is one of whatever the scenario counts
    if wanted in KG:
        return (KG.get(stated) or _asked_ratio("kg", stated, found)) / KG[wanted]
    if stated in KG:
        return KG[stated] / _asked_ratio("kg", wanted, found)
    return _asked_ratio(wanted, stated, found)


def _periods_in(stated: str, wanted: str, found: Stated) -> float:
    """Never certain for days and weeks, as not all of them need be worked."""
    if stated == wanted:
        return 1.0
    if stated in _MONTHS and wanted in _MONTHS:
        return _MONTHS[stated] / _MONTHS[wanted]
    if not wanted:
        text = f"How many of the flows' periods make one {stated}?"
        question = Question(f"periods-per-{stated}", text, {"1": "1"}, True, default="1")
        doubt = found.doubt(f"the column is per {stated}, and the flows were taken to be too.")
        return float(found.table.log.decide(question, doubt) or 1)
    if stated in PERIODS and wanted in PERIODS[PERIODS.index(stated) :]:
        return 1 / _asked_ratio(stated, wanted, found)
    return _asked_ratio(wanted, stated, found)


def same_currency(stated: str, wanted: str) -> bool:
    both = {stated, wanted}
    return len(both) == 1 or ("$" in both and bool(both & {"USD", "AUD", "CAD"}))


def _asked_ratio(small: str, large: str, found: Stated) -> float:
    plural = f"{small}s" if small in PERIODS else small
    one = large.removesuffix("s")
    key = f"{plural}-per-{one}".replace(" ", "-")
    suggestions = _SUGGESTED.get((small, large), {})
    question = Question(key, f"How many {plural} make one {one}?", suggestions, takes_number=True)
    doubt = found.doubt(f"the files use both {small} and {large}.")
    return float(found.table.log.decide(question, doubt) or 1)


def _check_exponents(found: Stated) -> None:
    """A price per tonne to the power 0.8 is not a thousandth of that per kg."""
    is_price = POWERS[found.column][0] < 0 and found.table.name == "tariffs"
    if is_price and found.unit.amount and set(found.table.texts("exponent")) - {"", "1", "1.0"}:
        message = "a rate with an exponent cannot be converted. Enter it per unit of the flows."
        found.table.log.faults.append(found.doubt(message))


def _in_words(wanted: Unit, powers: Powers) -> str:
    names = wanted.amount or "units", "km", wanted.period, wanted.currency or "money"
    above = [name for name, power in zip(names, powers) if power > 0]
    below = [name for name, power in zip(names, powers) if power < 0 and name]
    return " per ".join([*above, *below])
