"""From located tables to a scenario."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from postscen.files.choices import Choices
from postscen.files.flow_tables import read_flows
from postscen.files.log import Log
from postscen.files.plausibility import coordinates, lane_lengths
from postscen.files.reading import Reading
from postscen.files.recognition.conversions import convert_units
from postscen.files.recognition.distances import DistanceTable, is_located
from postscen.files.recognition.headings import HUB_COLUMNS
from postscen.files.recognition.ids import Matcher
from postscen.files.recognition.measures import convert_measures
from postscen.files.recognition.places import PlaceReader
from postscen.files.recognition.records import (
    read_current,
    read_lanes,
    read_locks,
    read_settings,
    read_tariffs,
)
from postscen.files.recognition.table import Table
from postscen.model.errors import Fault
from postscen.model.scenario import Assignment, Hub, Lane, Lock, Scenario, Settings
from postscen.model.schema.validation import find_faults
from postscen.model.suggestions.presets import PRESETS, preset_tariffs
from postscen.model.tariff import Tariff

SCHEMATIC = "The map is schematic: places are laid out from their distances."


def assemble(reading: Reading, choices: Choices, name: str) -> Scenario | None:
    tables, log = reading.tables, reading.log
    settings = (
        read_settings(tables["settings"], reading.sheets) if "settings" in tables else Settings()
    )
    if "hubs" in tables and "offices" in tables and not choices.candidates:
        for column in HUB_COLUMNS:  # so that they are reported as left out
            tables["offices"].columns.pop(column, None)
    settings = _take_units(tables, replace(settings, name=settings.name or name))
    place_reader = PlaceReader(choices, log, reading.doubtful_places, "distances" in tables)
    offices = place_reader.offices(tables["offices"]) if reading.has("offices") else None
    reading.offices = offices or []
    hubs = _hubs(reading, place_reader)
    if choices.candidates and offices and hubs is not None:
        hubs = hubs + place_reader.candidates(tables["offices"], offices, hubs)
        settings = _for_choosing_hubs(settings, hubs, log)
    reading.hubs = hubs or []
    history = read_flows(reading, offices) if reading.has("flows") and offices else None
    if log.flows_are_daily and not settings.period:
        settings = replace(settings, period="day")
    rows: dict[str, list[int]] = {
        table: (tables[table].rows + 1).tolist() for table in ("offices", "hubs") if table in tables
    }
    tariffs: Sequence[Tariff] = ()
    if "tariffs" in tables:
        tariffs, rows["tariffs"] = read_tariffs(tables["tariffs"])
    elif not choices.tariff_preset:
        remedy = f"Add it, or pick a preset (--tariffs {' | '.join(PRESETS)})."
        reading.report_missing("tariffs", remedy, "tariff_preset")
    elif reading.flows is not None:
        tariffs = preset_tariffs(choices.tariff_preset, reading.flows)
        log.note("The tariffs are a preset with illustrative rates. Enter your own under What if.")
    lanes, current, locks = list[Lane](), list[Assignment](), list[Lock]()
    measured: dict[str, list[Lane]] = {}  # by the table that gives their km
    if offices and hubs:
        matchers = Matcher("office", offices), Matcher("hub", hubs)
        if "lanes" in tables:
            lanes = read_lanes(tables["lanes"], *matchers, tariffs)
        measured["lanes"] = [lane for lane in lanes if lane.km is not None]
        if "distances" in tables:
            known = DistanceTable(tables["distances"], offices, hubs)
            if not all(map(is_located, (*offices, *hubs))):
                settings = _lay_out(reading, known, settings)
            lanes, stated = known.lanes(lanes), set(measured["lanes"])
            measured["distances"] = [
                one for one in lanes if one.km is not None and one not in stated
            ]
        if "current" in tables:
            current, rows["current"] = read_current(tables["current"], *matchers)
        if "locks" in tables:
            locks, rows["locks"] = read_locks(tables["locks"], *matchers)
    if "current" not in tables and (settings.max_moves is not None or settings.move_cost):
        log.warn("settings: moves are counted from today's plan, so none are. Add a current table.")
    _check_idle_prices(settings, tariffs, log)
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
        history=history,
    )
    absent = {table for table, found in (("offices", offices), ("hubs", hubs)) if found is None}
    if not tariffs and (log.faults or "tariffs" not in tables):
        absent.add("tariffs")
    log.faults += list(_further_faults(scenario, rows, absent, log.faults, "distances" in tables))
    if not log.faults and SCHEMATIC not in settings.note:
        _check_plausibility(tables, scenario, measured)
    return scenario


def _check_idle_prices(settings: Settings, tariffs: Sequence[Tariff], log: Log) -> None:
    if settings.late_cost and settings.promise_hours is None:
        log.warn("settings: late_cost has no effect, as nothing is late. Add promise_hours.")
    if settings.carbon_price and not any(tariff.emits for tariff in tariffs):
        log.warn(
            "settings: carbon_price has no effect. Add co2_per_km or co2_per_unit_km to tariffs."
        )


def _take_units(tables: dict[str, Table], settings: Settings) -> Settings:
    offices = tables.get("offices")
    labels = {*offices.texts("id"), *offices.texts("name")} if offices else set()
    settings = convert_units(tables, settings, labels)
    for table in tables.values():
        convert_measures(table, settings)
    coordinates.take_chosen_plane_unit([tables[n] for n in ("offices", "hubs") if n in tables])
    for name in tables.keys() & {"lanes", "distances"}:
        lane_lengths.take_chosen_length_unit(tables[name])
    return settings


def _lay_out(reading: Reading, known: DistanceTable, settings: Settings) -> Settings:
    if reading.log.faults or not (places := known.schematic(settings.detour)):
        return settings
    reading.offices, reading.hubs = places
    reading.log.note(f"Some places have no coordinates. {SCHEMATIC}")
    return replace(settings, note=f"{settings.note} {SCHEMATIC}".strip())


def _further_faults(
    scenario: Scenario,
    rows: dict[str, list[int]],
    absent: set[str],
    known: list[Fault],
    has_distances: bool,
) -> Iterator[Fault]:
    """A cell that could not be read counts as blank, which must not be reported a second time."""
    rows_at_fault = {(fault.table, fault.row) for fault in known if fault.row}
    bad_breakpoint = any(fault.column == "up_to" for fault in known)
    may_be_laid_out = has_distances and bool(known)
    for fault in find_faults(scenario, rows):
        is_coordinate = fault.column in ("lat", "lon", "x", "y")
        if fault.table in absent or (fault.column == "up_to" and bad_breakpoint):
            continue
        if not (is_coordinate and (may_be_laid_out or (fault.table, fault.row) in rows_at_fault)):
            yield fault


def _check_plausibility(
    tables: dict[str, Table], scenario: Scenario, measured: dict[str, list[Lane]]
) -> None:
    offices, hubs, log = scenario.offices, scenario.hubs, tables["offices"].log
    if scenario.planar:
        coordinates.check_plane(tables["offices"], offices)
    log.warnings += coordinates.stray_places("offices", offices, hubs)
    if "hubs" in tables:
        log.warnings += coordinates.stray_places("hubs", hubs, offices)
    for name, lanes in measured.items():
        if lanes:
            lane_lengths.check_lengths(tables[name], lanes, offices, hubs)


def _hubs(reading: Reading, place_reader: PlaceReader) -> list[Hub] | None:
    if "hubs" in reading.tables:
        return place_reader.hubs(reading.tables["hubs"], reading.offices)
    if not (place_reader.choices.hubs or place_reader.choices.candidates):
        remedy = (
            "Add it, pick offices as hubs (--hubs A,B), or let the solver choose (--candidates)."
        )
        reading.report_missing("hubs", remedy, "hubs")
    elif reading.offices:
        return place_reader.picked_hubs(reading.tables["offices"], reading.offices)
    return None


def _for_choosing_hubs(settings: Settings, hubs: list[Hub], log: Log) -> Settings:
    """An Australia Post file gets the rules of the published problems."""
    are_free = not any(hub.fixed_cost for hub in hubs if hub.status == "optional")
    if log.benchmark_hubs is not None:
        most = log.benchmark_hubs if are_free and log.benchmark_hubs > 0 else None
        settings = replace(settings, same_hub=True, max_hubs=most)
        limit = f", and at most {most:,} hubs are open" if most else ""
        log.note(f"As in the published problems, a district uses one hub both ways{limit}.")
    if are_free and settings.max_hubs is None:
        message = "hubs: the candidate sites cost nothing, so any number may open."
        log.warn(f"{message} Give them a fixed cost, or limit their number under What if.")
    return settings
