"""Each depot's postcodes, short enough to read."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import groupby

from postscen.model.scenario import Postcodes

READING = "A short postcode stands for all that start with it. The narrowest entry wins."


def entry(row: Postcodes) -> str:
    return f"{row.postcode}–{row.last_postcode}" if row.last_postcode else row.postcode


def postcodes_by_office(rows: Sequence[Postcodes]) -> dict[str, str]:
    """Neighbours become a range, unless entries can overlap: it might then hide another's code."""
    ordered = sorted(rows, key=lambda row: row.postcode)
    is_plain = len({len(row.postcode) for row in rows}) == 1
    is_plain &= not any(row.last_postcode for row in rows)
    entries = defaultdict[str, list[str]](list)
    for office, neighbours in groupby(ordered, lambda row: row.office):
        codes = list(map(entry, neighbours))
        entries[office] += [f"{codes[0]}–{codes[-1]}"] if is_plain and len(codes) > 2 else codes
    return {office: ", ".join(listed) for office, listed in entries.items()}
