"""The table of settings, with a key and a value to a row."""

import difflib
from typing import Any

import numpy as np

from postscen.files.recognition.headings import word_for
from postscen.files.recognition.records import filled_records
from postscen.files.recognition.shares import YEARLY_RATES, settle_rate
from postscen.files.recognition.table import Table
from postscen.geo.cities import fold
from postscen.model.errors import refusal
from postscen.model.scenario import Settings
from postscen.model.schema.columns import NEWEST_FORMAT, SETTINGS

_OTHER_NAMES = {
    "years": "horizon years|planning horizon years|payback years|срок лет",
    "discount_rate": "wacc|cost of capital|discount rate pa|ставка дисконтирования",
    "growth": "growth rate|yearly growth|annual growth|volume growth|growth pa|рост",
    "max_opened": "most hubs built",
    "max_closed": "most hubs closed",
}
_KNOWN = {
    fold(name): column
    for column in SETTINGS
    for name in (column.name, *_OTHER_NAMES.get(column.name, column.name).split("|"))
}


def read_settings(table: Table) -> tuple[Settings, float]:
    """With the version of the format that they state."""
    values: dict[str, Any] = {}
    for row, record in filled_records(table):
        column = _KNOWN.get(fold(record["key"]))
        if column is None:
            close = difflib.get_close_matches(record["key"], [c.name for c in SETTINGS], 1)
            hint = f" If it is {close[0]}, rename it." if close else ""
            table.log.warnings.append(f'settings: "{record["key"]}" was left out.{hint}')
        elif column.name in values:
            table.log.fault("settings", f"{column.name} is set twice. Keep one.", row, "key")
        elif "value" in record and column.kind == "number":
            if column.name in YEARLY_RATES:
                settle_rate(table, column.name, record["key"], [record["value"]])
            number = table.numbers(column, np.array([row - 1]), [table.columns["value"]])[0, 0]
            if not np.isnan(number):
                values[column.name] = (
                    int(number) if column.whole and number % 1 == 0 else float(number)
                )
        elif "value" in record and column.kind == "flag":
            if not (word := word_for(record["value"], ("yes", "no"))):
                message = f'"{record["value"]}" is not known. Enter yes or no.'
                table.log.fault("settings", message, row, column.name)
            values[column.name] = word == "yes"
        elif "value" in record and column.kind == "choice":
            values[column.name] = record["value"].casefold()
        elif "value" in record:
            values[column.name] = record["value"]
    if (version := values.pop("format_version", 1)) > NEWEST_FORMAT:
        message = f"format_version {version:g} is from a newer postscen. Upgrade to open it."
        raise refusal("settings", message)
    return Settings(**values), version
