"""A side's loads as rows: one for each day and layer that can limit a hub."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from postscen.model.costs.loads import Loads
from postscen.model.tariff import SLACK
from postscen.solvers.kernels.simd import HUGE


@dataclass(frozen=True)
class Rows:
    volume: np.ndarray  # [row, office]
    layer: np.ndarray  # by row
    threshold: np.ndarray  # [row, hub]: a soft capacity, or a hard limit with the slack; else HUGE
    overflow_price: np.ndarray  # by hub; infinite if its limits are hard
    day_share: float  # each row's part in the mean cost of overflow

    @classmethod
    def of(cls, loads: Loads, offices: np.ndarray) -> "Rows":
        soft = loads.soft.any(0)
        threshold = np.minimum(
            np.where(loads.soft, loads.capacity, loads.limit * (1 + SLACK)), HUGE
        )
        kept = []
        for layer, limits in enumerate(threshold):
            # A limit of 0 only forbids lanes. The first row stays, so that there is one.
            has_limit = ((limits > 0) & (limits < HUGE)).any()
            if has_limit or not layer:
                daily = loads.volume[:, layer, offices]
                days = np.arange(len(daily)) if loads.soft[layer].any() else _unsurpassed(daily)
                kept += [(day, layer) for day in (days if has_limit else days[:1])]
        days, layers = np.array(kept).T
        price = np.where(soft, loads.overflow_price, np.inf)
        volume = np.ascontiguousarray(loads.volume[days, layers][:, offices])
        return cls(volume, layers, threshold[layers], price, 1 / len(loads.volume))

    @cached_property
    def soft(self) -> np.ndarray:
        return np.isfinite(self.overflow_price)

    @cached_property
    def limit(self) -> np.ndarray:
        """[row, hub]: the load that no plan may pass."""
        return np.where(self.soft & (self.threshold > 0), HUGE, self.threshold)

    @cached_property
    def binds(self) -> np.ndarray:
        """[row, hub]: the thresholds that some choice of offices could pass."""
        return (self.threshold > 0) & (self.threshold < self.volume.sum(1, keepdims=True))

    def loads(self, hubs: np.ndarray) -> np.ndarray:
        """[row, hub]"""
        cells = np.arange(len(self.volume))[:, None] * self.threshold.shape[1] + hubs
        sums = np.bincount(cells.ravel(), self.volume.ravel(), self.threshold.size)
        return sums.reshape(self.threshold.shape)

    def overflow_cost(self, hubs: np.ndarray) -> float:
        if not self.soft.any():
            return 0.0
        loads = self.loads(hubs)
        over = np.where(loads > self.threshold * (1 + SLACK), loads - self.threshold, 0.0).sum(0)
        return float(over[self.soft] @ self.overflow_price[self.soft]) * self.day_share

    def fitting(self, taken: np.ndarray | float = 0.0) -> np.ndarray:
        """[office, hub]: whether it fits beside these loads, in every row."""
        fits = np.ones((self.volume.shape[1], self.threshold.shape[1]), bool)
        for volume, room in zip(self.volume, self.limit - taken):
            fits &= volume[:, None] <= room
        return fits

    def among(self, hubs: np.ndarray) -> "Rows":
        threshold = np.ascontiguousarray(self.threshold[:, hubs])
        return replace(self, threshold=threshold, overflow_price=self.overflow_price[hubs])


def _unsurpassed(daily: np.ndarray) -> np.ndarray:
    """The days that no other day reaches at every office, the largest first."""
    kept: list[int] = []
    for day in np.argsort(-daily.sum(1), kind="stable"):
        if not (daily[kept] >= daily[day]).all(1).any():
            kept.append(int(day))
    return np.array(kept)
