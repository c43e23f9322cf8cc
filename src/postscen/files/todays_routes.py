"""A file of today's routes, for a network that is already here."""

from collections.abc import Sequence

from postscen.files.choices import Choices
from postscen.files.containers.sheet import Sheet
from postscen.files.containers.sources import Upload, read_sheets
from postscen.files.log import Log
from postscen.files.rate_cards.routes import read_routes
from postscen.files.recognition.as_seen import leave_out_hidden_rows, spread_merged_cells
from postscen.files.recognition.ids import Matcher
from postscen.files.recognition.locating import locate_table
from postscen.files.recognition.sheet_claims import claim, glance
from postscen.model import words
from postscen.model.errors import ScenarioError
from postscen.model.routes import Route
from postscen.model.scenario import Office, Scenario
from postscen.model.schema.linehaul_faults import route_faults

TABLE = "current_routes"


def read_todays_routes(
    uploads: Sequence[Upload], choices: Choices, scenario: Scenario
) -> tuple[tuple[Route, ...], Log]:
    """There are no routes while the log holds a fault."""
    log = Log(choices.answers)
    try:
        sheets = read_sheets(uploads, choices.encoding, log)
    except ScenarioError as error:
        sheets, log.faults = [], list(error.faults)
    if log.faults or (sheet := _sheet_of_routes(sheets, log)) is None:
        return (), log
    table = locate_table(TABLE, sheet, {}, log)
    spread_merged_cells(table)
    leave_out_hidden_rows(table)
    hubs = Matcher("hub", scenario.hubs)
    tariffs = Matcher("tariff", [Office(tariff.name) for tariff in scenario.tariffs])
    numbered = list(read_routes(table, hubs, tariffs, {}))
    routes = tuple(route for _, route in numbered)
    log.faults += route_faults(scenario, TABLE, routes, [row for row, _ in numbered])
    if not (routes or log.faults):
        log.fault(TABLE, f"{sheet.name} has no rows. Add a row for each route.")
    return () if log.faults else routes, log


def _sheet_of_routes(sheets: Sequence[Sheet], log: Log) -> Sheet | None:
    filled = [sheet for sheet in sheets if sheet.filled_rows.size]
    fitting = [sheet for sheet in filled if _has_routes(sheet)]
    fitting = [sheet for sheet in fitting if (claim(sheet) or ("",))[0] == TABLE] or fitting
    if len(fitting) == 1:
        return fitting[0]
    if fitting:
        names = words.listing([sheet.name for sheet in fitting])
        log.fault(TABLE, f"{names} could each hold them. Give only one.")
    else:
        log.fault(TABLE, "no routes were found. Head the columns From, To and Via, or Mode.")
    return None


def _has_routes(sheet: Sheet) -> bool:
    columns = glance(TABLE, sheet).columns.keys()
    return bool(columns & {"via", "tariff"}) and ("lane" in columns or {"from", "to"} <= columns)
