"""The flows that exist. In a large network most pairs of offices have none."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

FLOWS_AT_ONCE = 100_000  # small enough to stay in the processor's cache


class SomeFlows(NamedTuple):
    at: slice  # among all that exist
    origins: np.ndarray
    destinations: np.ndarray
    volume: np.ndarray

    @property
    def pairs(self) -> tuple[np.ndarray, np.ndarray]:
        return self.origins, self.destinations


@dataclass(frozen=True, eq=False)
class Carried:
    flows: np.ndarray  # [origin, destination]
    cells: np.ndarray  # the flat positions of those above 0, in order

    @classmethod
    def of(cls, flows: np.ndarray) -> "Carried":
        cells = np.flatnonzero(flows > 0)
        return cls(flows, cells.astype(np.int32) if flows.size < 2**31 else cells)

    def __len__(self) -> int:
        return len(self.cells)

    @property
    def volume(self) -> np.ndarray:
        return self.flows.take(self.cells)

    def parts(self, size: int = FLOWS_AT_ONCE) -> Iterator[SomeFlows]:
        for first in range(0, len(self), size):
            at = slice(first, first + size)
            cells = self.cells[at].astype(np.intp)
            origins = cells // self.flows.shape[1]
            destinations = cells - origins * self.flows.shape[1]
            yield SomeFlows(at, origins, destinations, self.flows.take(cells))

    def table(self, values: np.ndarray) -> np.ndarray:
        """[origin, destination], from a value for each flow."""
        table = np.zeros(self.flows.shape, values.dtype)
        table.put(self.cells, values)
        return table

    def sums(
        self, starts: np.ndarray, ends: np.ndarray, count: int, values: np.ndarray | None = None
    ) -> np.ndarray:
        """[start, end]: of a value for each flow, or else of the volumes. `starts` and `ends` put
        each office in one of `count` groups."""
        sums = np.zeros(count * count)
        for part in self.parts(max(FLOWS_AT_ONCE, len(sums))):
            groups = starts[part.origins] * count + ends[part.destinations]
            sums += np.bincount(
                groups, part.volume if values is None else values[part.at], len(sums)
            )
        return sums.reshape(count, count)
