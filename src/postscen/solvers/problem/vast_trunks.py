"""Trunk lanes that people bar with a vast distance or price.

Such prices would swamp the temperatures of the search and the bound. So a relaxation ends those
lanes' tariffs early, and the flows past the end pay the lower price of a barred trunk.
"""

from dataclasses import replace

import numpy as np

from postscen.model.tariff import Tariff
from postscen.solvers.kernels.simd import HUGE
from postscen.solvers.kernels.trunk import Trunk
from postscen.solvers.problem.arrays import padded

VAST = 30  # times a middling lane's price for a middling flow
ORIGINS_SAMPLED = 30


class VastTrunks:
    def __init__(self, trunk: Trunk, tariffs: tuple[Tariff, ...]) -> None:
        self._tariffs, self._numbers = tariffs, trunk.tariff
        prices = _middling_prices(trunk, tariffs)
        self.lanes = np.isfinite(prices) & (prices > 0)  # [hub, hub]
        if self.lanes.any():
            self.lanes &= prices > VAST * np.quantile(prices[self.lanes], 0.4, method="lower")
        # By tariff: each flow's volume, and what it pays on the shortest of its vast lanes.
        self._prices: dict[int, tuple[np.ndarray, np.ndarray]] = {}
        self._shortest: dict[int, float] = {}
        self._by_days = bool(len(trunk.mean_rates))
        for number in np.unique(trunk.tariff[self.lanes]).tolist():
            km = self._shortest[number] = trunk.km[self.lanes & (trunk.tariff == number)].min()
            volumes = np.unique(np.r_[0.0, trunk.volume[trunk.volume > 0]])
            self._prices[number] = volumes, tariffs[number].cost(volumes, km)

    def capped(self, lanes: np.ndarray, barred: float) -> tuple[np.ndarray, tuple[Tariff, ...]]:
        """Each lane's tariff, and the tariffs, such that no flow pays more than it really does."""
        numbers, tariffs = self._numbers.copy(), list(self._tariffs)
        for number, (volumes, prices) in self._prices.items():
            top = volumes[prices < barred].max(initial=0.0)
            numbers[lanes & (self._numbers == number)] = len(tariffs)
            whole = self._tariffs[number]
            tariffs.append(whole if self._by_days else _ending_at(whole, top))
        return numbers, tuple(tariffs)

    def capped_rates(self, trunk: Trunk, barred: float) -> np.ndarray:
        """The trunk's mean rates, followed by those of the tariffs that `capped` adds."""
        if not self._by_days:
            return trunk.mean_rates
        added = trunk.mean_rates[list(self._shortest)]
        for (flat, per_km), km in zip(added, self._shortest.values()):
            flat[flat + per_km * km >= barred] = HUGE
        return padded(np.concatenate([trunk.mean_rates, added]))


def _middling_prices(trunk: Trunk, tariffs: tuple[Tariff, ...]) -> np.ndarray:
    sample = trunk.volume[:: len(trunk.volume) // ORIGINS_SAMPLED + 1]
    volume, prices = np.median(sample[sample > 0]), np.zeros(trunk.km.shape)
    order = np.argsort(trunk.tariff, axis=None, kind="stable")
    for lanes in np.split(order, np.flatnonzero(np.diff(trunk.tariff.flat[order])) + 1):
        prices.flat[lanes] = tariffs[trunk.tariff.flat[lanes[0]]].cost(volume, trunk.km.flat[lanes])
    return prices


def _ending_at(tariff: Tariff, top: float) -> Tariff:
    if not top:
        return replace(tariff, bands=())
    last = int(tariff.band_of(top))
    cut = replace(tariff.bands[last], up_to=min(top, tariff.bands[last].top))
    return replace(tariff, bands=(*tariff.bands[:last], cut))
