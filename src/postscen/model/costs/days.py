"""Trunk prices as means over the days of a history. Each day is counted by itself."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from itertools import pairwise

import numpy as np

from postscen.model.history import History
from postscen.model.tariff import Band, Tariff

_ROWS_AT_ONCE = 200_000  # small enough to stay in the processor's cache


@dataclass(frozen=True, eq=False)
class Days:
    history: History
    _rates: dict[tuple[Band, ...], np.ndarray] = field(default_factory=dict, repr=False)

    @property
    def count(self) -> int:
        return len(self.history.stored)

    @cached_property
    def peak(self) -> np.ndarray:
        """Each flow on its own largest day."""
        _, cell, volume = self.history.consignments
        peak = np.zeros(self.history.offices**2)
        np.maximum.at(peak, cell, volume)
        return peak.reshape(self.history.offices, -1)

    @cached_property
    def totals(self) -> np.ndarray:
        """By day."""
        return np.asarray(self.history.office_volumes[0].sum((1, 2)))

    def flows(self) -> Iterator[np.ndarray]:
        day, cell, volume = self.history.consignments
        ends, size = np.searchsorted(day, np.arange(self.count + 1)), self.history.offices
        for start, end in pairwise(ends):
            yield np.bincount(cell[start:end], volume[start:end], size**2).reshape(size, size)

    def mean_rates(self, tariff: Tariff) -> np.ndarray:
        """[flat or per km, origin, destination]. Flat is infinite for a flow that any day takes
        past the last band."""
        if tariff.bands not in self._rates:
            _, cell, volume = self.history.consignments
            prices = np.empty((2, len(volume)))
            for start in range(0, len(volume), _ROWS_AT_ONCE):
                rows = slice(start, start + _ROWS_AT_ONCE)
                prices[:, rows] = tariff.rates(volume[rows])
            size = self.history.offices
            sums = np.array([np.bincount(cell, part, size**2) for part in prices], float)
            self._rates[tariff.bands] = sums.reshape(2, size, size) / self.count
        return self._rates[tariff.bands]

    def sums(self, group: np.ndarray, groups: int) -> np.ndarray:
        """[day, group]: the volume of the flows in each group, given each flow's."""
        return self._sums(group.ravel()[self.history.consignments[1]], groups)

    def sums_between(self, starts: np.ndarray, ends: np.ndarray, count: int) -> np.ndarray:
        """[day, start, end], where `starts` and `ends` put each office in one of `count` groups."""
        origins, destinations = np.divmod(self.history.consignments[1], self.history.offices)
        sums = self._sums(starts[origins] * count + ends[destinations], count**2)
        return sums.reshape(-1, count, count)

    def _sums(self, group: np.ndarray, groups: int) -> np.ndarray:
        day, _, volume = self.history.consignments
        at = day * np.int64(groups) + group
        return np.bincount(at, volume, self.count * groups).reshape(self.count, groups)


@lru_cache(maxsize=3)
def days_of(history: History) -> Days:
    """Shared by the scenarios that have this history, as what-ifs seldom change it."""
    return Days(history)
