"""The parts of format version 2 that this release cannot honour.

Leaving one out would change the costs unnoticed, so a file of that version that uses one is
refused. Declaring a column or key in `model/columns.py` lifts its refusal.
"""

from collections.abc import Iterator, Mapping, Sequence

from postscen.files.containers.sheet import Sheet
from postscen.files.recognition.table import Table
from postscen.geo.cities import fold
from postscen.model.columns import SETTINGS, TABLES
from postscen.model.errors import Fault

_TABLES = ("history",)
_KEYS = ("periods_per_year",)
_MESSAGE = "this needs a newer postscen. Upgrade to open it, or remove it."


def unsupported_parts(tables: Mapping[str, Table], sheets: Sequence[Sheet]) -> Iterator[Fault]:
    for sheet in sheets:
        name = fold(sheet.title)
        if name in _TABLES and name not in TABLES and len(sheet.filled_rows) > 1:
            yield Fault(name, _MESSAGE)
    settings = tables["settings"]
    unread = {fold(key) for key in _KEYS} - {fold(column.name) for column in SETTINGS}
    for row, key, value in zip(settings.rows, settings.texts("key"), settings.texts("value")):
        if fold(key) in unread and value:
            yield Fault("settings", _MESSAGE, int(row) + 1, key)
