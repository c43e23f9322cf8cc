"""Past days' flows. Each day stays compressed until it is asked for."""

import hashlib
import zlib
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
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
    product: str | None = None  # None is every product

    def of(self, flows: np.ndarray, product: str = "") -> np.ndarray:
        if self.product not in (None, product):
            return flows
        return flows * np.where(self.origins[:, None] | self.destinations, self.factor, 1.0)


class Consignments(NamedTuple):
    """Every day's flows with their products added together, a day after another."""

    day: np.ndarray
    cell: np.ndarray  # origin × offices + destination
    volume: np.ndarray


@dataclass(frozen=True, eq=False)
class History:
    """Make one with `History.of`. It changes a cost only where a scenario plans for its days."""

    offices: int
    stored: Mapping[str, bytes] = field(repr=False)  # by day, in order
    scalings: tuple[Scaling, ...] = field(default=(), repr=False)
    products: tuple[str, ...] = ()

    @classmethod
    def of(
        cls,
        days: Mapping[str, ArrayLike] | Iterable[tuple[str, ArrayLike]],
        products: Sequence[str] = (),
    ) -> "History":
        """From each day's name and flows, which are square arrays in the order of the offices.

        With `products`, a day has one such array for each.
        """
        stored, sizes, rows = dict[str, bytes](), set[tuple[int, ...]](), 0
        order = sorted(range(len(products)), key=products.__getitem__)
        for day, values in days.items() if isinstance(days, Mapping) else days:
            flows = np.asarray(values, float)
            sizes.add(flows.shape)
            _check(day, flows, sizes, len(products))
            flows = flows[order] if products else flows
            cells = np.flatnonzero(flows)
            rows += len(cells)
            content = np.diff(cells, prepend=0).astype("<i4"), flows.flat[cells].astype("<f8")
            stored[day] = zlib.compress(b"".join(part.tobytes() for part in content), 1)
            check_size(len(stored), rows)
        if not stored:
            raise refusal("history", "there are no days. Give at least one.")
        return cls(
            sizes.pop()[-1], stored, products=tuple(sorted(products)) if any(products) else ()
        )

    @property
    def days(self) -> tuple[str, ...]:
        return tuple(self.stored)

    def flows(self, day: str) -> np.ndarray:
        parts = self.by_product(day)
        return np.asarray(parts.sum(0) if self.products else parts[0])

    def by_product(self, day: str) -> np.ndarray:
        """One array for each product, or a single one where there are none."""
        content = zlib.decompress(self.stored[day])
        rows, products = len(content) // _ROW_BYTES, self.products or ("",)
        parts = np.zeros((len(products), self.offices, self.offices))
        steps = np.frombuffer(content, "<i4", rows)
        parts.ravel()[steps.cumsum(dtype=np.int64)] = np.frombuffer(
            content, "<f8", rows, steps.nbytes
        )
        for scaling in self.scalings:
            for at, product in enumerate(products):
                parts[at] = scaling.of(parts[at], product)
        return parts

    @property
    def consignments(self) -> Consignments:
        return self._unpacked[0]

    @property
    def office_volumes(self) -> np.ndarray:
        """[sent or received, day, product, office]"""
        return self._unpacked[1]

    @cached_property
    def mean(self) -> np.ndarray:
        _, cell, volume = self.consignments
        flows = np.bincount(cell, volume, self.offices**2) / len(self.stored)
        flows.flags.writeable = False
        return flows.reshape(self.offices, -1)

    @cached_property
    def mean_by_product(self) -> np.ndarray:
        return np.asarray(sum(map(self.by_product, self.stored)) / len(self.stored))

    @cached_property
    def digest(self) -> str:
        """Of the days' flows, whatever the days are called and however they are stored."""
        digest = hashlib.sha256(str(len(self.stored)).encode())
        for array, kind in zip(self.consignments, ("<i2", "<i4", "<f8")):
            digest.update(array.astype(kind, copy=False).data)
        return digest.hexdigest()

    @cached_property
    def _unpacked(self) -> tuple[Consignments, np.ndarray]:
        columns, totals = [], []
        for number, day in enumerate(self.stored):
            parts = self.by_product(day)
            flows = parts.sum(0).ravel()
            cells = np.flatnonzero(flows).astype(np.int32)
            columns.append((np.full(len(cells), number, np.int16), cells, flows[cells]))
            totals.append((parts.sum(2), parts.sum(1)))
        return Consignments(*map(np.concatenate, zip(*columns))), np.array(totals).swapaxes(0, 1)

    def scaled(self, scaling: Scaling) -> "History":
        return replace(self, scalings=(*self.scalings, scaling))

    def only(self, day: str) -> "History":
        return replace(self, stored={day: self.stored[day]})

    def without(self, days: Collection[str]) -> "History":
        return replace(self, stored={d: flows for d, flows in self.stored.items() if d not in days})

    def settled(self) -> "History":
        """With the scalings worked into what is stored."""
        if not self.scalings:
            return self
        flows_on = self.by_product if self.products else self.flows
        return History.of(((day, flows_on(day)) for day in self.days), self.products)

    def __eq__(self, other: object) -> bool:
        if self is other:
            return True
        if not isinstance(other, History) or self._outline != other._outline:
            return False
        if self.stored == other.stored and not (self.scalings or other.scalings):
            return True
        return all(np.array_equal(self.by_product(d), other.by_product(d)) for d in self.days)

    def __hash__(self) -> int:
        return hash(self._outline)

    @property
    def _outline(self) -> object:
        return self.offices, self.days, self.products


def check_size(days: int, rows: int) -> None:
    if days > MOST_DAYS or rows > MOST_HISTORY_ROWS:
        limit = f"{MOST_DAYS:,} days and {MOST_HISTORY_ROWS:,} rows"
        raise refusal("history", f"it is over the limit of {limit}. Leave out the older days.")


def _check(day: object, flows: np.ndarray, sizes: set[tuple[int, ...]], products: int) -> None:
    if not isinstance(day, str) or not day or day != day.strip():
        raise refusal("history", f'"{day}" cannot name a day. Use text, such as "2026-03-02".')
    square = flows.shape[-1:] * 2
    if not square or flows.shape != ((products, *square) if products else square) or len(sizes) > 1:
        each = ", for each product" if products else ""
        message = f"{day} has the shape {flows.shape}. Give a row and column per office{each}."
        raise refusal("history", message)
    if not ((flows >= 0) & (flows <= LARGEST_NUMBER)).all():
        raise refusal("history", f"{day} has a volume that is negative or not finite. Correct it.")
