"""The places along the top and side of a matrix of flows that comes with no list of offices."""

import numpy as np

from postscen.files.containers.sheet import make_sheet
from postscen.files.recognition.headings import is_total
from postscen.files.recognition.locating import HEADING_SEARCH_ROWS
from postscen.files.recognition.table import Table


def places_of_matrix(flows: Table) -> Table | None:
    """As a table of offices. None for a list, and for a matrix whose places are mere numbers."""
    sheet = flows.sheet
    if "destination" in flows.columns:
        return None
    for top in sheet.filled_rows[:HEADING_SEARCH_ROWS].tolist():
        along = [text for text in sheet.texts(top).values() if not is_total(text)]
        below = sheet.filled_rows[sheet.filled_rows > top]
        side = {next(iter(sheet.texts(row).values())) for row in below[: 2 * len(along)]}
        names = list(dict.fromkeys(text for text in along if text in side))
        if len(names) > max(1, len(along) / 2) and not any(map(str.isdigit, "".join(names))):
            listed = make_sheet(sheet.name, sheet.title, [["name"], *([name] for name in names)])
            rows, columns = np.arange(1, len(names) + 1), {"id": 0}
            return Table("offices", listed, flows.log, 0, {0: "name"}, columns, rows)
    return None
