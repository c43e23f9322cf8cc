"""From located tables to a scenario."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from postscen.files.choices import Choices
from postscen.files.containers.sheet import Sheet
from postscen.files.flow_tables import FlowTables, find_flows, read_flows
from postscen.files.hub_sources import read_hubs
from postscen.files.ledger import LEDGER
from postscen.files.ledger.reading import pass_on, read_ledger
from postscen.files.linehaul_tables import LinehaulTables
from postscen.files.log import Log, Question
from postscen.files.one_off_terms import with_spreading
from postscen.files.places.hub_column import PLAN_COLUMNS, names_hubs, plan_in_column
from postscen.files.places.kept_postcodes import kept_postcodes
from postscen.files.places.locator import Locator
from postscen.files.places.matrix_places import places_of_matrix
from postscen.files.places.place_tables import PlaceReader, prepare_places
from postscen.files.plausibility import coordinates, lane_lengths
from postscen.files.plausibility.linehaul import linehaul_doubts
from postscen.files.plausibility.one_off import one_off_doubts
from postscen.files.plausibility.vehicles import settle_pooling
from postscen.files.product_columns import is_hourly
from postscen.files.product_tables import ProductTables
from postscen.files.rate_cards.transfers import prepare_transfers
from postscen.files.reading import Reading
from postscen.files.recognition.block import parts_of
from postscen.files.recognition.conversions import convert_units
from postscen.files.recognition.distances import DistanceTable, is_located
from postscen.files.recognition.headings import HUB_COLUMNS
from postscen.files.recognition.ids import Matcher
from postscen.files.recognition.measures import convert_measures
from postscen.files.recognition.one_off_headings import settle_one_off_columns
from postscen.files.recognition.records import read_actuals, read_current, read_lanes, read_locks
from postscen.files.recognition.settings import read_settings
from postscen.files.recognition.switches import settle_switches
from postscen.files.recognition.table import Table
from postscen.files.recognition.units import unit_in
from postscen.files.tariff_sources import TariffSources
from postscen.files.unstated_terms import with_unstated_terms
from postscen.model import words
from postscen.model.errors import Fault
from postscen.model.scenario import Actual, Assignment, Lane, Lock, Office, Scenario, Settings
from postscen.model.schema.validation import find_faults
from postscen.model.tariff import Tariff

SCHEMATIC = "The map is schematic: places are laid out from their distances."


def assemble(
    reading: Reading, choices: Choices, name: str, usual_days: str = "add"
) -> Scenario | None:
    tables, log = reading.tables, reading.log
    settings, version = Settings(), 1.0
    if "settings" in tables:
        settings, version = read_settings(tables["settings"])
    named = _prepare(tables, choices)
    for table in (*parts_of(tables, "hubs"), *parts_of(tables, "offices")):
        settle_one_off_columns(table, version == 3 or settings.years is not None)
    found = None
    if named is not None and reading.has("flows"):
        days = "average" if _has_hourly_capacities(tables) else usual_days
        found = find_flows(reading, Matcher("office", named), settings.unit, days)
    of_products = ProductTables.of(reading, found)
    sources, linehaul = TariffSources.of(reading), LinehaulTables.of(tables)
    to_convert = sources.to_convert(tables) | of_products.to_convert | linehaul.to_convert
    settings = _take_units(to_convert, replace(settings, name=settings.name or name))
    locator = Locator(choices, log, reading.doubtful_places)
    place_reader = PlaceReader(locator, "distances" in tables, reading.unplaced)
    if named is not None and not reading.starts_from_shipments and reading.has("offices"):
        reading.offices = place_reader.offices(tables["offices"])
    history = None
    if found and (reading.offices or reading.starts_from_shipments):
        history = read_flows(reading, found, locator, settings)
        of_products.weigh_kept_rows()
    offices = reading.offices or ([] if named == [] and "offices" in tables else None)
    hubs, settings = read_hubs(reading, place_reader, settings)
    reading.hubs = hubs or []
    if any(hub.opening_cost or hub.closing_cost for hub in reading.hubs):
        settings = with_spreading(settings, tables, log)
    rows: dict[str, list[int]] = {
        table: [row + 1 for part in parts_of(tables, table) for row in part.rows.tolist()]
        for table in ("offices", "hubs")
        if table in tables
    }
    if "offices" in rows:  # offices that the flows add have no row
        rows["offices"] += [0] * (len(reading.offices) - len(rows["offices"]))
    tariffs = sources.tariffs(choices.tariff_preset, rows)
    lanes, current, locks = list[Lane](), list[Assignment](), list[Lock]()
    actuals = list[Actual]()
    if "actuals" in tables:
        actuals, rows["actuals"] = read_actuals(tables["actuals"])
    if ledgers := [table.sheet for table in parts_of(tables, LEDGER)]:
        actuals, settings = _with_ledger(reading, ledgers, choices, actuals, settings)
        rows.setdefault("actuals", [0] * len(actuals))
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
        elif "offices" in tables and names_hubs(tables["offices"]):
            current, rows["current"] = plan_in_column(tables["offices"], *matchers)
        if "locks" in tables:
            locks, rows["locks"] = read_locks(tables["locks"], *matchers)
    if not current and (settings.max_moves is not None or settings.move_cost):
        log.warn("settings: moves are counted from today's plan, so none are. Add a current table.")
    _check_idle_prices(settings, tariffs, log)
    if found and history:
        settings = _with_plan_for(reading, found, settings, usual_days)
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
        product_flows=reading.product_flows,
        products=tuple(of_products.products(rows)),
        hub_products=tuple(of_products.hub_products(rows)),
        actuals=tuple(actuals),
        postcodes=kept_postcodes(reading),
    )
    if hubs:
        scenario = linehaul.added_to(scenario, rows)
    if offices and hubs:
        scenario = with_unstated_terms(scenario, tables, log)
    absent = {table for table, found in (("offices", offices), ("hubs", hubs)) if found is None}
    if log.faults and not (tariffs and sources.is_settled):
        absent.add("tariffs")
    log.faults += list(_further_faults(scenario, rows, absent, log.faults, "distances" in tables))
    if not log.faults and SCHEMATIC not in settings.note:
        _check_plausibility(reading, scenario, measured)
    if not log.faults:
        log.warnings += [*linehaul_doubts(scenario), *one_off_doubts(scenario)]
    if idle := {row.product for row in scenario.hub_products} - set(scenario.planned_products):
        names = words.listing([f'"{name}"' for name in sorted(idle)], last="or")
        log.warn(
            f"hub_products: no mail is {names}, so those rows limit nothing. Check the spelling."
        )
    if not log.faults and "tariffs" in tables:
        scenario = settle_pooling(tables["tariffs"], scenario)
    return scenario


def _prepare(tables: dict[str, Table], choices: Choices) -> list[Office] | None:
    """Cuts tables down to the rows in use. Returns the offices by name, or None after a fault."""
    if (
        "offices" not in tables
        and "flows" in tables
        and (made := places_of_matrix(tables["flows"]))
    ):
        tables["offices"] = made
    for table in parts_of(tables, "hubs"):
        prepare_places(table)
        prepare_transfers(table)
    for name in tables.keys() & {"offices", "tariffs", "lanes", "postcodes"}:
        settle_switches(tables[name])
    if not (offices := tables.get("offices")):
        return []
    unwanted = list(HUB_COLUMNS if "hubs" in tables and not choices.candidates else ())
    unwanted += PLAN_COLUMNS if "current" in tables else ()
    for column in unwanted:  # so that they are reported as left out
        offices.columns.pop(column, None)
    if not prepare_places(offices):
        return None
    return [Office(*cells) for cells in zip(offices.texts("id"), offices.texts("name"))]


def _with_ledger(
    reading: Reading, sheets: list[Sheet], choices: Choices, given: list[Actual], settings: Settings
) -> tuple[list[Actual], Settings]:
    if given:
        reading.log.warn(f"{sheets[0].name} was left out, as there is a table of actuals too.")
        return given, settings
    reading.ledger = read_ledger(sheets, choices, settings)
    pass_on(reading.ledger, reading.log)
    return list(reading.ledger.actuals), _with_year_answered(settings, reading.log)


def _with_year_answered(settings: Settings, log: Log) -> Settings:
    if (a_year := log.questions.get(f"{settings.period}s-per-year")) and log.answer(a_year):
        periods = settings.periods_per_year or float(log.answers[a_year.key])
        return replace(settings, periods_per_year=periods)
    return settings


def _has_hourly_capacities(tables: dict[str, Table]) -> bool:
    """They become daily ones, against which a month's sum would be wrong."""
    headings = (text for table in parts_of(tables, "hubs") for text in table.headings.values())
    return any(map(is_hourly, headings))


def _with_plan_for(
    reading: Reading, found: FlowTables, settings: Settings, usual_days: str
) -> Settings:
    """Only Import plans for dated shipments unasked, as scripts must keep their meaning."""
    is_daily = unit_in(settings.period).period in ("", "day")
    if settings.plan_for == "days" and not is_daily:
        message = f"settings: the period is {settings.period}, but plan_for holds each day against"
        reading.log.warn(f"{message} the capacities and costs as they stand. Make them daily.")
    if not (found.days and found.day_choice != "add" and is_daily) or settings.plan_for == "days":
        return settings
    is_usual = usual_days == found.day_choice == "average"
    options = {"days": "One plan that fits every day", "flows": "A plan for these flows alone"}
    question = Question(
        "plan-for", "What is to be planned for?", options, default="days" if is_usual else "flows"
    )
    if (reading.log.answer(question) or question.default) == "flows":
        return settings
    reading.log.note("One plan will serve every day, and its cost is the mean of the days.")
    return replace(settings, plan_for="days")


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
    log = next(iter(tables.values())).log if tables else Log()
    settings = _with_year_answered(settings, log)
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
    bad_breakpoint = any(fault.column in ("up_to", "up_to_km") for fault in known)
    may_be_laid_out = has_distances and bool(known)
    lacks_country = any("(--country)" in fault.message for fault in known)
    for fault in find_faults(scenario, rows):
        is_coordinate = fault.column in ("lat", "lon", "x", "y")
        if fault.table in absent or (fault.column == "up_to" and bad_breakpoint):
            continue
        if not (
            is_coordinate
            and (may_be_laid_out or lacks_country or (fault.table, fault.row) in rows_at_fault)
        ):
            yield fault


def _check_plausibility(
    reading: Reading, scenario: Scenario, measured: dict[str, list[Lane]]
) -> None:
    offices, hubs, tables, log = scenario.offices, scenario.hubs, reading.tables, reading.log
    if scenario.planar and "offices" in tables:
        coordinates.check_plane(tables["offices"], offices)
    log.warnings += coordinates.stray_places("offices", offices, hubs)
    if "hubs" in tables:
        log.warnings += coordinates.stray_places("hubs", hubs, offices)
    for name, lanes in measured.items():
        if lanes:
            lane_lengths.check_lengths(tables[name], lanes, offices, hubs)
