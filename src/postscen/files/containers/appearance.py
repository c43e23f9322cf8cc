"""What a sheet's owner sees, and its stored values alone do not tell."""

from dataclasses import dataclass, field
from typing import NamedTuple

NO_STORED_VALUE = "a formula with no stored value"


class Block(NamedTuple):
    """Positions from 0, ends included."""

    top: int
    left: int
    bottom: int
    right: int


@dataclass
class Appearance:
    is_hidden: bool = False
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    merged: list[Block] = field(default_factory=list)
    broken: dict[tuple[int, int], str] = field(default_factory=dict)  # errors, and NO_STORED_VALUE
    placeholders: set[tuple[int, int]] = field(default_factory=set)  # formulas whose 0 is in doubt
