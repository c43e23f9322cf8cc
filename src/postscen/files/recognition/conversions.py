"""Bringing every column to the scenario's units: with a note if that is certain, or by asking."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace

from postscen.files.log import Question
from postscen.files.recognition.table import Table
from postscen.files.recognition.units import KG, KM, PERIODS, Unit, unit_in, unit_in_title
from postscen.model import words
from postscen.model.errors import Fault
from postscen.model.scenario import Settings

# The powers of amount, length, period and currency in each column's unit.
_Powers = tuple[int, int, int, int]
_VOLUME, _LENGTH = (1, 0, -1, 0), (0, 1, 0, 0)
_POWERS: dict[str, _Powers] = {
    **dict.fromkeys(("volume", "capacity", "outbound_capacity", "inbound_capacity"), _VOLUME),
    "up_to": _VOLUME,
    "vehicle_size": (1, 0, 0, 0),
    **dict.fromkeys(("km", "x", "y"), _LENGTH),
    "fixed": (0, 0, 0, 1),
    "fixed_cost": (0, 0, -1, 1),
    "per_km": (0, -1, 0, 1),
    **dict.fromkeys(("per_unit", "handling_cost", "overflow_cost"), (-1, 0, 0, 1)),
    "per_unit_km": (-1, -1, 0, 1),
}
_MONTHS = {"month": 1, "quarter": 3, "year": 12}
_SUGGESTED = {
    ("day", "week"): {"5": "5 working days", "6": "6 working days", "7": "7 days"},
    ("kg", "ton"): {"1000": "1,000: metric", "907.18474": "907: US", "1016.0469088": "1,016: UK"},
}


@dataclass(frozen=True)
class _Stated:
    table: Table
    column: str
    text: str  # the heading or title that states the unit
    unit: Unit

    def doubt(self, message: str) -> Fault:
        return Fault(self.table.name, message, self.table.heading_row + 1, self.text or None)


def convert_units(
    tables: Mapping[str, Table], settings: Settings, places: Collection[str]
) -> Settings:
    """Sets each table's factors. Returns the settings with any units that only headings state.

    `places` are the offices' ids and names, since a matrix may have a place called KG.
    """
    stated = [found for table in tables.values() for found in _stated_units(table, places)]
    flows = next((f for f in stated if (f.table.name, f.column) == ("flows", "volume")), None)
    wanted = _wanted(stated, settings, flows)
    if flows:
        _check_assumptions(flows, wanted, settings, stated)
    for found in stated:
        if (factor := _factor(found, wanted)) != 1:
            found.table.scale(found.column, factor)
            found.table.log.note(
                f'{found.table.sheet.name}: "{found.text}" was multiplied by {factor:,.10g}, '
                f"to be in {_in_words(wanted, _POWERS[found.column])}."
            )
            _check_exponents(found)
    return replace(
        settings,
        unit=settings.unit or wanted.amount,
        period=settings.period or ("" if unit_in(settings.unit).period else wanted.period),
        currency=settings.currency or wanted.currency,
    )


def _stated_units(table: Table, places: Collection[str]) -> list[_Stated]:
    found = []
    value = {"flows": "volume", "distances": "km"}.get(table.name)
    for column in dict.fromkeys([*table.columns, value]):
        if column in _POWERS:
            text = table.heading(column)
            unit = Unit() if column == value and text in places else unit_in(text)
            titles = table.titles if column == value else []
            for title in titles:
                if (
                    unit == Unit()
                    and title not in places
                    and (in_title := _unit_of_title(title, column)) != unit
                ):
                    text, unit = title, in_title
            found.append(_Stated(table, column, text, _without_remark(unit, column)))
    return found


def _unit_of_title(title: str, column: str) -> Unit:
    unit = replace(unit_in_title(title), currency="")
    return Unit(length=unit.length) if column == "km" else replace(unit, length="")


def _without_remark(unit: Unit, column: str) -> Unit:
    """The words in "Distance (by lorry)" are not an amount."""
    if not _POWERS[column][0] and unit.amount not in (*KG, "ton"):
        return replace(unit, amount="")
    return unit


def _wanted(stated: list[_Stated], settings: Settings, flows: _Stated | None) -> Unit:
    """The settings decide, then the flows, then any other column."""
    scenario_unit = unit_in(f"({settings.unit})")
    ordered = [found.unit for found in sorted(stated, key=lambda found: found is not flows)]
    amounts = [unit.amount for unit in ordered if unit.amount]
    if "kg" in amounts and not (flows and flows.unit.amount):
        amounts.insert(0, "kg")
    periods = [f.unit.period for f in stated if f.unit.period and _POWERS[f.column] == _VOLUME]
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
    flows: _Stated, wanted: Unit, settings: Settings, stated: list[_Stated]
) -> None:
    """Where only some columns state a unit, the others are taken to share it."""
    log, scenario_unit = flows.table.log, unit_in(f"({settings.unit})")
    volumes = [found for found in stated if _POWERS[found.column] == _VOLUME]
    for part, usual, is_set in (
        ("amount", "kg", scenario_unit.amount),
        ("period", "day", settings.period or scenario_unit.period),
    ):
        unit, wording = getattr(wanted, part), "in" if part == "amount" else "per"
        silent = [found for found in volumes if not getattr(found.unit, part)]
        if part == "period":  # a band's end is a consignment's size, whatever the period
            silent = [found for found in silent if found.column != "up_to"]
        if is_set or not unit or not silent:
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
            found.table.scale(found.column, factor)


def _factor(found: _Stated, wanted: Unit) -> float:
    unit, (amount, length, period, currency) = found.unit, _POWERS[found.column]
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
        factor *= _periods_in(unit.period, wanted.period, found) ** period
    if unit.currency and currency and not _same_currency(unit.currency, wanted.currency):
        factor *= _asked_ratio(wanted.currency, unit.currency, found)
    return factor


def _amounts_in(stated: str, wanted: str, found: _Stated) -> float:
    """How many of the wanted unit make one of the stated."""
    if stated == wanted or {stated, wanted} == {"t", "ton"}:
        return 1.0
    if wanted in KG:
        return (KG.get(stated) or _asked_ratio("kg", stated, found)) / KG[wanted]
    if stated in KG:
        return KG[stated] / _asked_ratio("kg", wanted, found)
    return _asked_ratio(wanted, stated, found)


def _periods_in(stated: str, wanted: str, found: _Stated) -> float:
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


def _same_currency(stated: str, wanted: str) -> bool:
    both = {stated, wanted}
    return len(both) == 1 or ("$" in both and bool(both & {"USD", "AUD", "CAD"}))


def _asked_ratio(small: str, large: str, found: _Stated) -> float:
    plural = f"{small}s" if small in PERIODS else small
    one = large.removesuffix("s")
    key = f"{plural}-per-{one}".replace(" ", "-")
    suggestions = _SUGGESTED.get((small, large), {})
    question = Question(key, f"How many {plural} make one {one}?", suggestions, takes_number=True)
    doubt = found.doubt(f"the files use both {small} and {large}.")
    return float(found.table.log.decide(question, doubt) or 1)


def _check_exponents(found: _Stated) -> None:
    """A price per tonne to the power 0.8 is not a thousandth of that per kg."""
    is_price = _POWERS[found.column][0] < 0 and found.table.name == "tariffs"
    if is_price and found.unit.amount and set(found.table.texts("exponent")) - {"", "1", "1.0"}:
        message = "a rate with an exponent cannot be converted. Enter it per unit of the flows."
        found.table.log.faults.append(found.doubt(message))


def _in_words(wanted: Unit, powers: _Powers) -> str:
    names = wanted.amount or "units", "km", wanted.period, wanted.currency or "money"
    above = [name for name, power in zip(names, powers) if power > 0]
    below = [name for name, power in zip(names, powers) if power < 0 and name]
    return " per ".join([*above, *below])
