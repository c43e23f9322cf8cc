"""CSV for a spreadsheet program, in which users' text cannot become a formula."""

import codecs
import csv
import io
import re
from collections.abc import Iterable, Sequence

_NUMBER = re.compile(r"[-+]?[\d.,]+")


def guarded(cell: object) -> object:
    """Text that could start a formula gets a quote."""
    return f"'{cell}" if isinstance(cell, str) and cell.startswith(tuple("=+-@\t\r")) else cell


def guarded_unless_number(cell: object) -> object:
    return cell if _NUMBER.fullmatch(str(cell)) else guarded(cell)


def guarded_csv(rows: Iterable[Sequence[object]]) -> bytes:
    """For cells that are all text, some of which are numbers."""
    text = io.StringIO()
    csv.writer(text).writerows(map(guarded_unless_number, row) for row in rows)
    return codecs.BOM_UTF8 + text.getvalue().encode()
