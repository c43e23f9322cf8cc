"""A ledger's sheet as actuals, among a network's files or by itself."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import islice

from postscen.files.choices import Choices
from postscen.files.containers.sheet import Sheet
from postscen.files.containers.sources import Upload, read_sheets
from postscen.files.ledger import LEDGER
from postscen.files.ledger.amounts import choose_amounts, read_rows
from postscen.files.ledger.conversion import Conversion
from postscen.files.ledger.layout import MOST_ROWS, find_layout
from postscen.files.ledger.matching import Line, actuals_of, matched_lines
from postscen.files.ledger.spans import span_in
from postscen.files.ledger.wording import NO_COST, proposal
from postscen.files.log import Log, Question
from postscen.files.recognition.as_seen import leave_out_hidden_rows
from postscen.files.recognition.block import Block
from postscen.model import words
from postscen.model.errors import Fault, ScenarioError
from postscen.model.result import NOT_MODELLED
from postscen.model.scenario import Actual, Settings

_TITLES = re.compile(
    r"ledger|actuals|actual (cost|spend)|p ?& ?l\b|\bpnl\b|profit and loss|trial balance|\bopex\b"
    r"|expenses|\bspend|hauptbuch|\bguv\b|ist-?kosten|главная книга|расходы|факт"
)
_MOST_LINES_UNNAMED = 300


@dataclass
class Ledger:
    """`actuals` is empty while the log holds a fault."""

    log: Log
    settings: Settings  # of the scenario that it is read for
    lines: list[Line] = field(default_factory=list)
    actuals: tuple[Actual, ...] = ()


def is_named_ledger(sheet: Sheet) -> bool:
    title = f"{sheet.title} {sheet.file_title}".casefold().replace("_", " ")
    if not _TITLES.search(title):
        return False
    parts = _parts_named(sheet)
    return bool(parts) or (parts is not None and LEDGER in title)


def reads_like_ledger(sheet: Sheet) -> bool:
    """For a sheet that is nothing else. A price list names the legs too, but no hub's costs."""
    parts = _parts_named(sheet) if len(sheet.filled_rows) <= _MOST_LINES_UNNAMED else None
    return bool(parts and len(parts) > 2 and parts & {"handling", "fixed"})


def read_ledger(sheets: Sequence[Sheet], choices: Choices, settings: Settings) -> Ledger:
    ledger = Ledger(log := Log(choices.answers), settings)
    if (sheet := _choose_sheet(sheets, log)) is None:
        return ledger
    if (layout := find_layout(sheet)) is None:
        remedy = (
            f"Give each cost a row with its name and its amount, in at most {MOST_ROWS:,} rows."
        )
        log.fault(LEDGER, f"no lines with amounts were found in {sheet.name}. {remedy}")
        return ledger
    table = Block(LEDGER, sheet, log, layout.heading_row, layout.headings, {}, layout.rows)
    leave_out_hidden_rows(table)
    if (chosen := choose_amounts(layout, table)) is None:
        return ledger
    rows = read_rows(layout, table, chosen, choices.decimal)
    conversion = Conversion(layout, table, settings)
    amounts = iter(conversion.money([figure for row in rows for figure in row.figures]))
    periods = conversion.periods(chosen)
    if log.faults:
        return ledger
    costs = [sum(islice(amounts, len(row.figures))) / periods for row in rows]
    ledger.lines = matched_lines(table, rows, costs)
    actuals = actuals_of(table, ledger.lines, settings)
    ledger.actuals = () if log.faults else actuals
    return ledger


def read_ledger_files(uploads: Sequence[Upload], choices: Choices, settings: Settings) -> Ledger:
    """Files that the user has said are a ledger."""
    log = Log(choices.answers)
    try:
        sheets = [s for s in read_sheets(uploads, choices.encoding, log) if s.filled_rows.size]
    except ScenarioError as error:
        sheets, log.faults = [], list(error.faults)
    if log.faults or not sheets:
        log.faults = log.faults or [Fault(LEDGER, "the file is empty. Choose another.")]
        return Ledger(log, settings)
    likely = [s for s in sheets if is_named_ledger(s)] or [s for s in sheets if _parts_named(s)]
    return read_ledger(likely or sheets, choices, settings)


def pass_on(ledger: Ledger, log: Log) -> None:
    """A ledger changes no cost, so what is wrong with it holds up no network."""
    own = ledger.log
    log.questions = own.questions | log.questions
    log.notes += [] if own.faults else own.notes
    log.warnings += own.warnings
    if own.unsettled & log.unsettled and own.unsettled <= log.unsettled:
        return  # the network waits for the same answer
    for fault in own.faults[:5]:
        log.warn(f"{fault} Until then, the ledger is left out.")


def _choose_sheet(sheets: Sequence[Sheet], log: Log) -> Sheet | None:
    shown = [sheet for sheet in sheets if not sheet.appearance.is_hidden] or list(sheets)
    if len(shown) == 1:
        return shown[0]
    by_name = {sheet.name: sheet for sheet in shown}
    spans = {name: span_in(sheet.title) for name, sheet in by_name.items()}
    years = {span.year: name for name, span in spans.items() if span.year and span.is_bare_year}
    latest = years[max(years)] if len(years) == len(shown) else None
    if latest and re.search("budget|plan|forecast", latest, re.IGNORECASE):
        latest = None
    options = {name: name for name in by_name}
    question = Question(f"{LEDGER}.sheet", "Which sheet has the actuals?", options, default=latest)
    taken = f', and "{latest}" was taken' if latest else ""
    doubt = f"{words.listing(list(by_name))} could each be the ledger{taken}."
    answer = log.decide(question, Fault(LEDGER, doubt))
    return by_name[answer] if answer else None


def _parts_named(sheet: Sheet) -> set[str] | None:
    """None if it has no lines with amounts."""
    if not sheet.filled_rows.size or (layout := find_layout(sheet.head(2000))) is None:
        return None
    names = {sheet.text(row, at) for row in layout.rows for at in (layout.names, *layout.groups)}
    return set(filter(None, map(proposal, names))) - {NO_COST, NOT_MODELLED}
