"""The units of times, speeds and emissions, which no setting changes."""

import re

from postscen.files.recognition.table import Table
from postscen.files.recognition.units import KG, KM, bracketed, unit_in
from postscen.model.errors import Fault
from postscen.model.scenario import Settings

_HOURS = {
    "h|hh?:mm|hrs?|hours?|ч|часы|час": 1.0,
    "mins?|minutes?|мин": 1 / 60,
    "d|days?|сут|дни": 24.0,
}
_SPEEDS = {"km/h(r|our)?|kmh|kph|км/ч": 1.0, "mph|miles?/h(our)?": KM["miles"], "m/s": 3.6}
_PER_KM = r"(/(vehicle|trip|v)?km)?"
_EMISSIONS = {f"kg{_PER_KM}": 1.0, f"g{_PER_KM}": 0.001}
_EMISSIONS |= {"kg/mi(le)?": 1 / KM["miles"], "g/mi(le)?": 0.001 / KM["miles"]}
_UNBRACKETED = re.compile(r"\bk?g(\b|co).*|\b(mph|minutes|mins?|days)$", re.IGNORECASE)


def convert_measures(table: Table, settings: Settings) -> None:
    """A unit in brackets is converted with a note, or refused if it is not known."""
    for column, (units, wanted) in _columns(settings).items():
        heading = table.heading(column)
        unbracketed = _UNBRACKETED.search(heading)
        if not (stated := bracketed(heading) or (unbracketed and unbracketed[0])):
            continue
        plain = re.sub(r"co[2₂]e?q?|[\s.·-]", "", re.sub(r"\b(per|an?)\b", "/", stated.casefold()))
        factor = next((f for names, f in units.items() if re.fullmatch(names, plain)), None)
        if factor is None:
            message = f'"{stated}" is not a known unit here. Enter the column in {wanted}.'
            table.log.faults.append(Fault(table.name, message, table.heading_row + 1, heading))
        elif factor != 1:
            table.scale(column, factor)
            sheet = table.sheet.name
            table.log.note(
                f'{sheet}: "{heading}" was multiplied by {factor:,.10g}, to be in {wanted}.'
            )


def _columns(settings: Settings) -> dict[str, tuple[dict[str, float], str]]:
    by_unit, scenario_unit = (
        {"kg(/unitkm)?": 1.0, "g(/unitkm)?": 0.001},
        unit_in(f"({settings.unit})"),
    )
    if scenario_unit.amount in KG:
        tonnes = KG[scenario_unit.amount] * scenario_unit.multiple / 1000
        by_unit |= {
            "kg/t(onne)?km": tonnes,
            "g/t(onne)?km": tonnes / 1000,
            "kg/kgkm": tonnes * 1000,
        }
    return {
        "hours": (_HOURS, "hours"),
        "dwell_hours": (_HOURS, "hours"),
        "speed": (_SPEEDS, "km an hour"),
        "co2_per_km": (_EMISSIONS, "kg per km"),
        "co2_per_unit_km": (by_unit, f"kg per {settings.unit or 'unit'} and km"),
    }
