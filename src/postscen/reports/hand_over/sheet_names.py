"""Names that Excel takes for tabs."""

import re
from collections.abc import Iterator, Sequence
from itertools import count

_LONGEST = 31  # as Excel counts, in UTF-16
_NOT_ALLOWED = re.compile(r"[\[\]:*?/\\\s\x00-\x1f\x7f\ufffe\uffff]+")
_RESERVED = {"history"}


def sheet_names(wanted: Sequence[str]) -> list[str]:
    """They differ in more than letter case. The earlier of two keeps its name."""
    taken, names = set(_RESERVED), []
    for text in wanted:
        name = next(name for name in _spellings(text) if name.casefold() not in taken)
        taken.add(name.casefold())
        names.append(name)
    return names


def _spellings(text: str) -> Iterator[str]:
    plain = _NOT_ALLOWED.sub(" ", text).strip("' ") or "Hub"
    for number in count(1):
        ending = f" ({number})" if number > 1 else ""
        start = plain.encode("utf-16-le")[: 2 * (_LONGEST - len(ending))]
        yield start.decode("utf-16-le", "ignore").rstrip("' ") + ending
