"""The parts of format 3 that this release cannot use. Leaving them out would change the answer."""

from collections.abc import Sequence

from postscen.files.containers.sheet import Sheet
from postscen.model import words
from postscen.model.errors import refusal

_TABLES = {"actuals"}
_COLUMNS = {"opening_cost", "closing_cost"}
_SETTINGS = {"max_opened", "max_closed", "years", "discount_rate", "growth"}


def check_format_3(sheets: Sequence[Sheet]) -> None:
    filled = [sheet for sheet in sheets if sheet.codes.any()]
    found = {sheet.title for sheet in filled} & _TABLES
    for sheet in filled:
        found |= set(sheet.texts(sheet.filled_rows[0]).values()) & _COLUMNS
        if sheet.title == "settings":
            found |= {sheet.text(row, 0) for row in sheet.filled_rows} & _SETTINGS
    if found:
        parts = words.listing(sorted(found), len(found))
        message = f"this postscen cannot use {parts} of format_version 3. Upgrade to open it."
        raise refusal("settings", message)
