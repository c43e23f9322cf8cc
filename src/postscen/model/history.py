"""Past days' flows. Each day stays compressed until it is asked for."""

import zlib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from postscen.model.errors import refusal
from postscen.model.schema.columns import LARGEST_NUMBER, MOST_DAYS, MOST_HISTORY_ROWS

_ROW_BYTES = 12  # a step to the next cell, and its volume


class Scaling(NamedTuple):
    """Multiplies the flows from the chosen origins, and those to the chosen destinations."""

    origins: np.ndarray
    destinations: np.ndarray
    factor: float

    def of(self, flows: np.ndarray) -> np.ndarray:
        return flows * np.where(self.origins[:, None] | self.destinations, self.factor, 1.0)


@dataclass(frozen=True, eq=False)
class History:
    """Make one with `History.of`. It changes no cost."""

    offices: int
    stored: Mapping[str, bytes] = field(repr=False)  # by day, in order
    scalings: tuple[Scaling, ...] = field(default=(), repr=False)

    @classmethod
    def of(cls, days: Mapping[str, ArrayLike] | Iterable[tuple[str, ArrayLike]]) -> "History":
        """From each day's name and flows, which are square arrays in the order of the offices."""
        stored, sizes, rows = dict[str, bytes](), set[tuple[int, ...]](), 0
        for day, values in days.items() if isinstance(days, Mapping) else days:
            flows = np.asarray(values, float)
            sizes.add(flows.shape)
            _check(day, flows, sizes)
            cells = np.flatnonzero(flows)
            rows += len(cells)
            content = np.diff(cells, prepend=0).astype("<i4"), flows.flat[cells].astype("<f8")
            stored[day] = zlib.compress(b"".join(part.tobytes() for part in content), 1)
            check_size(len(stored), rows)
        if not stored:
            raise refusal("history", "there are no days. Give at least one.")
        return cls(sizes.pop()[0], stored)

    @property
    def days(self) -> tuple[str, ...]:
        return tuple(self.stored)

    def flows(self, day: str) -> np.ndarray:
        content = zlib.decompress(self.stored[day])
        rows, flows = len(content) // _ROW_BYTES, np.zeros((self.offices,) * 2)
        steps = np.frombuffer(content, "<i4", rows)
        flows.flat[steps.cumsum()] = np.frombuffer(content, "<f8", rows, steps.nbytes)
        for scaling in self.scalings:
            flows = scaling.of(flows)
        return flows

    def scaled(self, scaling: Scaling) -> "History":
        return replace(self, scalings=(*self.scalings, scaling))

    def only(self, day: str) -> "History":
        return replace(self, stored={day: self.stored[day]})

    def settled(self) -> "History":
        """With the scalings worked into what is stored."""
        return History.of((day, self.flows(day)) for day in self.days) if self.scalings else self

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, History) or (self.offices, self.days) != (
            other.offices,
            other.days,
        ):
            return False
        if self.stored == other.stored and not (self.scalings or other.scalings):
            return True
        return self is other or all(
            np.array_equal(self.flows(d), other.flows(d)) for d in self.days
        )

    def __hash__(self) -> int:
        return hash((self.offices, self.days))


def check_size(days: int, rows: int) -> None:
    if days > MOST_DAYS or rows > MOST_HISTORY_ROWS:
        limit = f"{MOST_DAYS:,} days and {MOST_HISTORY_ROWS:,} rows"
        raise refusal("history", f"it is over the limit of {limit}. Leave out the older days.")


def _check(day: object, flows: np.ndarray, sizes: set[tuple[int, ...]]) -> None:
    if not isinstance(day, str) or not day or day != day.strip():
        raise refusal("history", f'"{day}" cannot name a day. Use text, such as "2026-03-02".')
    if flows.ndim != 2 or len(flows) != len(flows.T) or len(sizes) > 1:
        message = f"{day} has the shape {flows.shape}. Give a row and column per office."
        raise refusal("history", message)
    if not ((flows >= 0) & (flows <= LARGEST_NUMBER)).all():
        raise refusal("history", f"{day} has a volume that is negative or not finite. Correct it.")
