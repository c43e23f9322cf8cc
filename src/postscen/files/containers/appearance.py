"""What a sheet's owner sees, and its stored values alone do not tell."""

from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

NO_STORED_VALUE = "a formula with no stored value"
DAY_ZERO = date(1899, 12, 30)
MAC_DAY_ZERO = date(1904, 1, 1)


class Block(NamedTuple):
    """Positions from 0, ends included."""

    top: int
    left: int
    bottom: int
    right: int


@dataclass
class Appearance:
    is_hidden: bool = False
    day_zero: date = DAY_ZERO  # from which the workbook counts dates
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    merged: list[Block] = field(default_factory=list)
    broken: dict[tuple[int, int], str] = field(default_factory=dict)  # errors, and NO_STORED_VALUE
    placeholders: set[tuple[int, int]] = field(default_factory=set)  # formulas whose 0 is in doubt
