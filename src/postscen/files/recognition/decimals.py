"""Whether 1,234 is over a thousand in a table, or a little over one."""

import numpy as np

from postscen.files.recognition.card_headings import all_columns
from postscen.files.recognition.numbers import decimal_marks
from postscen.files.recognition.table import Table


def settle_decimals(tables: list[Table], chosen: str | None) -> None:
    """A table's own numbers settle 1,234. Failing that, tables saved the same way do."""
    marks = [decimal_marks(_numeric_cells(table)) for table in tables]
    for table, table_marks in zip(tables, marks):
        delimiter = table.sheet.delimiter
        alike = (found for t, found in zip(tables, marks) if t.sheet.delimiter == delimiter)
        evidence = table_marks or set().union(*alike)
        if chosen:
            table.decimal = chosen
            if table_marks and chosen not in table_marks:
                message = (
                    f'{table.sheet.name} has numbers with the decimal mark "{min(table_marks)}",'
                )
                table.log.warn(
                    f'{message} but "{chosen}" was chosen. Check the choice (--decimal).'
                )
        elif delimiter == "," and "," not in table_marks and not _has_comma_numbers(table):
            table.decimal = "."  # the clean format
        elif len(evidence) == 1:
            table.decimal = next(iter(evidence))


def _has_comma_numbers(table: Table) -> bool:
    cells = (str(cell) for cell in _numeric_cells(table))
    return any("," in cell and cell[-1].isdigit() for cell in cells)


def _numeric_cells(table: Table) -> list[str | float]:
    kinds = {column.name: column.kind for column in all_columns(table.name)}
    is_numeric = np.ones(table.sheet.codes.shape[1], bool)
    is_list = {"origin", "destination"} <= table.columns.keys() and table.columns.keys() & {
        "volume",
        "km",
    }
    if table.name not in ("flows", "distances", "rate_grid") or is_list:
        is_numeric[:] = False
    for name, position in table.columns.items():
        is_numeric[position] |= kinds.get(name) == "number" or name in ("capacity", "km", "value")
    for position, heading in table.headings.items():
        is_numeric[position] |= table.name == "modes" and any(map(str.isdigit, heading))  # a band
        is_numeric[position] |= heading in table.repeated.get("volume", ())
    if not is_list and table.name in ("flows", "distances"):
        is_numeric[list(table.columns.values())] = False
    codes = table.sheet.distinct(table.sheet.codes[:, is_numeric][table.rows])
    # A sample is evidence enough, and keeps millions of distinct volumes from being parsed twice.
    return [table.sheet.values[code] for code in codes[:100_000]]
