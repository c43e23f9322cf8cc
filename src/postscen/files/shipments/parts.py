"""Flows that come in several sheets or files, such as one for each month."""

from collections.abc import Sequence

from postscen.files.containers.sheet import Sheet
from postscen.files.log import Log, Question
from postscen.files.recognition.locating import locate_table
from postscen.files.recognition.sheet_claims import glance
from postscen.files.shipments.day_columns import cells_in_columns, find_day_columns
from postscen.files.shipments.duplicates import find_number_column
from postscen.geo.cities import fold
from postscen.model import words
from postscen.model.errors import Fault


def choose_parts(strongest: Sequence[Sheet], weaker: Sequence[Sheet], log: Log) -> list[Sheet]:
    """The sheets to add together. A weaker claimant joins only if it plainly goes on with them."""
    sheets = [*strongest, *(sheet for sheet in weaker if _follow_on([strongest[0], sheet]))]
    if len(sheets) == 1:
        return sheets
    options = {"add": "All of them, added together"} | {f"only:{s.name}": s.name for s in sheets}
    default = "add" if _follow_on(sheets) else None
    question = Question("flows.parts", "Which sheet holds the flows?", options, default=default)
    names = words.listing([f'"{sheet.name}"' for sheet in sheets])
    doubt = f"{names} were added together."
    if not default:
        doubt = f"{names} could each be this table. Name one (--sheet NAME=flows), or add them."
    answer = log.decide(question, Fault("flows", doubt))
    if answer is None:
        log.undecided_sheets.update(sheet.name for sheet in sheets)
    return [sheet for sheet in sheets if answer in ("add", f"only:{sheet.name}")]


def _follow_on(sheets: Sequence[Sheet]) -> bool:
    """Whether they have the same headings, and either numbered shipments or days of their own."""
    tables = [glance("flows", sheet) for sheet in sheets]
    if len({frozenset(map(fold, table.headings.values())) for table in tables}) > 1:
        return False
    if "destination" not in tables[0].columns or not find_day_columns(tables[0]):
        return False
    if find_number_column(tables[0]) is not None:
        return True
    whole = [locate_table("flows", sheet, {}, Log()) for sheet in sheets]
    positions = [find_day_columns(table) for table in whole]
    if not all(positions):
        return False
    days = [day for pair in zip(whole, positions) for day in cells_in_columns(*pair).texts if day]
    return len(set(days)) == len(days)
