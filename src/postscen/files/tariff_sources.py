"""Where a new scenario's tariffs come from: their table, a fleet, or a preset."""

from postscen.files.reading import Reading
from postscen.files.recognition.linehaul_records import read_fleet
from postscen.files.recognition.records import read_tariffs
from postscen.model.suggestions.presets import DEFAULT_PRESET, PRESETS, preset_tariffs
from postscen.model.tariff import Tariff


def gather_tariffs(
    reading: Reading, preset: str | None, rows: dict[str, list[int]]
) -> list[Tariff]:
    """Adds the row of each band and each vehicle to `rows`."""
    tables, banded, fleets = reading.tables, list[Tariff](), list[Tariff]()
    if not tables.keys() & {"tariffs", "fleet"}:
        return _preset(reading, preset)
    if "tariffs" in tables:
        banded, rows["tariffs"] = read_tariffs(tables["tariffs"])
    if "fleet" in tables:
        fleets, rows["fleet"] = read_fleet(tables["fleet"])
    names = {tariff.name for tariff in banded}
    vehicles = [fleet for fleet in fleets for _ in fleet.vehicles]
    kept_rows = []
    for fleet, row in zip(vehicles, rows.get("fleet", ())):
        if fleet.name in names:
            message = f'"{fleet.name}" is also in tariffs. Keep it in one of the two tables.'
            reading.log.fault("fleet", message, row, "tariff")
        else:
            kept_rows.append(row)
    rows["fleet"] = kept_rows
    return banded + [fleet for fleet in fleets if fleet.name not in names]


def _preset(reading: Reading, preset: str | None) -> list[Tariff]:
    picking = f"pick a preset (--tariffs {' | '.join(PRESETS)})"
    if not (preset or reading.starts_from_shipments):
        reading.report_missing("tariffs", f"Add it, or {picking}.", "tariff_preset")
        return []
    if reading.flows is None:
        return []
    if preset:
        reading.log.note(
            "The tariffs are a preset with illustrative rates. Enter your own under What if."
        )
    else:
        reading.log.open_choices.add("tariff_preset")
        reading.log.warn(
            "tariffs: there is no table of them, so every cost comes from illustrative rates. Add "
            f"your own, or {picking}."
        )
    return list(preset_tariffs(preset or DEFAULT_PRESET, reading.flows))
