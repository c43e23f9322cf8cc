"""The one reader behind the dashboard, the command line and `load`."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from postscen.files.choices import Choices
from postscen.files.containers.sheet import Sheet
from postscen.files.containers.sources import Upload, read_sheets, uploads_from
from postscen.files.exported_variant import ExportedVariant, find_exported_variant
from postscen.files.log import Log
from postscen.files.recognition.distances import with_distances
from postscen.files.recognition.headings import unit_in
from postscen.files.recognition.ids import Matcher
from postscen.files.recognition.pairs import read_pairs
from postscen.files.recognition.places import PlaceReader
from postscen.files.recognition.records import (
    read_current,
    read_lanes,
    read_locks,
    read_settings,
    read_tariffs,
)
from postscen.files.recognition.sheet_matching import find_tables
from postscen.files.recognition.table import Table
from postscen.files.recognition.unsupported import unsupported_parts
from postscen.geo.cities import City
from postscen.model.columns import TABLES
from postscen.model.errors import Fault, ScenarioError
from postscen.model.presets import PRESETS, preset_tariffs
from postscen.model.scenario import Assignment, Hub, Lane, Lock, Office, Scenario, Settings
from postscen.model.tariff import Tariff
from postscen.model.validation import find_faults
from postscen.model.variant import Variant


@dataclass
class Reading:
    """What was understood. `variant` is set only when the log holds no fault."""

    log: Log = field(default_factory=Log)
    sheets: list[Sheet] = field(default_factory=list)
    tables: dict[str, Table] = field(default_factory=dict)
    offices: list[Office] = field(default_factory=list)
    hubs: list[Hub] = field(default_factory=list)
    flows: np.ndarray | None = None
    doubtful_places: dict[str, list[City]] = field(default_factory=dict)
    variant: Variant | None = None

    def checked(self) -> Variant:
        if self.variant is None:
            raise ScenarioError(self.log.faults)
        return self.variant


def read_path(path: Path, choices: Choices | None = None) -> Reading:
    name = path.resolve().name if path.is_dir() else path.stem
    return read(uploads_from(path), choices or Choices(), name)


def read(
    uploads: Sequence[Upload], choices: Choices, name: str, flows_for: Scenario | None = None
) -> Reading:
    """With `flows_for`, reads only flows, and puts them in place of that scenario's."""
    reading = Reading()
    log = reading.log
    sheets = read_sheets(uploads, choices.encoding, log)
    exported = find_exported_variant(sheets)
    reading.sheets = exported.changed_sheets if exported else sheets
    if log.faults and not sheets:
        return reading
    try:
        reading.tables = find_tables(reading.sheets, choices, log)
        if flows_for:
            scenario = _with_new_flows(reading, flows_for)
        else:
            scenario = _assemble(reading, choices, name)
    except ScenarioError as error:
        log.faults += error.faults
        return reading
    if scenario and not log.faults:
        reading.variant = Variant(scenario)
        if exported and not flows_for:
            base = _read_base(exported, scenario.name)
            if base and (restored := exported.restore(base, scenario)):
                reading.variant = restored
            else:
                log.warnings.append(
                    "The tables no longer match the list of changes, so they were read as they "
                    "stand, as a network with no changes."
                )
    return reading


def _read_base(exported: ExportedVariant, name: str) -> Scenario | None:
    reading = Reading()
    try:
        reading.tables = find_tables(exported.base_sheets, Choices(), reading.log)
        base = _assemble(reading, Choices(), name)
    except ScenarioError:
        return None
    return None if reading.log.faults else base


def _assemble(reading: Reading, choices: Choices, name: str) -> Scenario | None:
    tables, log = reading.tables, reading.log
    settings, version = Settings(), 1.0
    if "settings" in tables:
        settings, version = read_settings(tables["settings"])
    if version > 1:
        log.faults += unsupported_parts(tables, reading.sheets)
    unit = _check_units(tables, log, settings.unit)
    settings = replace(settings, name=settings.name or name, unit=unit)
    place_reader = PlaceReader(choices, log, reading.doubtful_places)
    offices = place_reader.offices(tables["offices"]) if _has(reading, "offices") else None
    reading.offices = offices or []
    hubs = _hubs(reading, place_reader)
    reading.hubs = hubs or []
    if _has(reading, "flows") and offices:
        reading.flows = _flows(tables["flows"], offices)
    rows: dict[str, list[int]] = {
        table: (tables[table].rows + 1).tolist() for table in ("offices", "hubs") if table in tables
    }
    tariffs: Sequence[Tariff] = ()
    if "tariffs" in tables:
        tariffs, rows["tariffs"] = read_tariffs(tables["tariffs"])
    elif not choices.tariff_preset:
        remedy = f"Add it, or pick a preset (--tariffs {' | '.join(PRESETS)})."
        _report_missing(reading, "tariffs", remedy, "tariff_preset")
    elif reading.flows is not None:
        tariffs = preset_tariffs(choices.tariff_preset, reading.flows)
        log.note("The tariffs are a preset with illustrative rates. Enter your own under What if.")
    lanes, current, locks = list[Lane](), list[Assignment](), list[Lock]()
    if offices and hubs:
        matchers = Matcher("office", offices), Matcher("hub", hubs)
        if "lanes" in tables:
            lanes = read_lanes(tables["lanes"], *matchers, tariffs)
        if "distances" in tables:
            lanes = with_distances(tables["distances"], lanes, offices, hubs)
        if "current" in tables:
            current, rows["current"] = read_current(tables["current"], *matchers)
        if "locks" in tables:
            locks, rows["locks"] = read_locks(tables["locks"], *matchers)
    flows = np.zeros((len(reading.offices),) * 2) if reading.flows is None else reading.flows
    scenario = Scenario(
        tuple(reading.offices),
        tuple(reading.hubs),
        flows,
        tuple(tariffs),
        tuple(lanes),
        tuple(current),
        settings,
        tuple(locks),
    )
    # A cell that could not be read counts as blank, which must not be reported a second time.
    absent = {table for table, found in (("offices", offices), ("hubs", hubs)) if found is None}
    if not tariffs and (log.faults or "tariffs" not in tables):
        absent.add("tariffs")
    rows_at_fault = {(fault.table, fault.row) for fault in log.faults if fault.row}
    bad_breakpoint = any(fault.column == "up_to" for fault in log.faults)
    log.faults += [
        fault
        for fault in find_faults(scenario, rows)
        if fault.table not in absent
        and not (fault.column == "up_to" and bad_breakpoint)
        and not (
            fault.column in ("lat", "lon", "x", "y") and (fault.table, fault.row) in rows_at_fault
        )
    ]
    return scenario


def _with_new_flows(reading: Reading, scenario: Scenario) -> Scenario | None:
    for table in [table for table in reading.tables if table != "flows"]:
        reading.log.note(f"{reading.tables.pop(table).sheet.name} was left out: it is not flows.")
    reading.offices, reading.hubs = list(scenario.offices), list(scenario.hubs)
    if not _has(reading, "flows"):
        return None
    _check_units(reading.tables, reading.log, scenario.settings.unit)
    reading.flows = _flows(reading.tables["flows"], scenario.offices)
    if reading.flows is None:
        return None
    updated = replace(scenario, flows=reading.flows)
    reading.log.faults += find_faults(updated) if not reading.log.faults else []
    return updated


def _has(reading: Reading, table: str) -> bool:
    if table not in reading.tables:
        remedy = f"Add a {table} file or sheet, or say which it is (--sheet NAME={table})."
        _report_missing(reading, table, remedy, "tables")
    return table in reading.tables


def _report_missing(reading: Reading, table: str, remedy: str, choice: str) -> None:
    if not any(fault.table == table for fault in reading.log.faults):
        reading.log.ask(choice, Fault(table, f"the table is missing or empty. {remedy}"))


def _hubs(reading: Reading, place_reader: PlaceReader) -> list[Hub] | None:
    if "hubs" in reading.tables:
        return place_reader.hubs(reading.tables["hubs"], reading.offices)
    if not place_reader.choices.hubs:
        _report_missing(reading, "hubs", "Add it, or pick offices as hubs (--hubs A,B).", "hubs")
    elif reading.offices:
        return place_reader.picked_hubs(reading.tables["offices"], reading.offices)
    return None


def _flows(table: Table, offices: Sequence[Office]) -> np.ndarray | None:
    pairs = read_pairs(table, Matcher("office", offices), TABLES["flows"][2])
    if pairs is None:
        return None
    if not table.rows.size:
        table.fault("the table has no rows. Add the volumes between offices.")
    elif not np.nansum(pairs.values) and not table.log.faults:
        table.log.warnings.append("flows: every volume is 0 or empty. Is this the right file?")
    size = len(offices)
    cells = (pairs.starts * size + pairs.ends).ravel()
    volumes = np.nan_to_num(pairs.values).ravel()
    return np.bincount(cells, volumes, size * size).reshape(size, size).astype(float, copy=False)


def _check_units(tables: dict[str, Table], log: Log, unit: str) -> str:
    """The unit of volume that the headings state. Nothing is converted, so they must agree."""
    volumes = ("volume", "capacity", "outbound_capacity", "inbound_capacity", "up_to")
    for table in tables.values():
        for column in table.columns:
            stated = unit_in(table.heading(column))
            wanted = "km" if column in ("km", "x", "y") else unit_in(f"({unit})")
            if stated and column in (*volumes, "km", "x", "y"):
                if wanted and stated.split("/")[0] != wanted.split("/")[0]:
                    message = f"the column is in {stated}, not {wanted}. Convert it to {wanted}."
                    table.fault(message, table.heading_row, table.heading(column))
                elif column in volumes:
                    unit = unit or stated
    return unit
