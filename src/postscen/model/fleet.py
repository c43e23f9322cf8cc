"""Vehicles, and the cheapest mix of them that holds a volume."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

_TIE = 1e-12  # relative: prices this close are equal, and less CO2 then decides


@dataclass(frozen=True)
class Vehicle:
    """One trip costs fixed + per_km × km."""

    name: str
    size: float
    fixed: float = 0.0
    per_km: float = 0.0
    speed: float | None = None  # km an hour
    co2_per_km: float = 0.0  # kg CO2e


def cheapest_mix(
    vehicles: Sequence[Vehicle], volume: np.ndarray, km: np.ndarray, carbon_price: float
) -> np.ndarray:
    """[load, vehicle]: how many of each carry the load, given each load's volume and km."""
    size, fixed, per_km, co2_per_km = np.array(
        [(v.size, v.fixed, v.per_km, v.co2_per_km) for v in vehicles], float
    ).T
    co2 = co2_per_km * km[:, None]
    price = fixed + per_km * km[:, None] + co2 * carbon_price / 1000
    rate = price / size
    is_cheapest = rate <= rate.min(1, keepdims=True) * (1 + _TIE)
    best_value = np.where(is_cheapest, co2 / size, np.inf).argmin(1)
    counts = np.zeros(price.shape)
    for main in np.unique(best_value):
        loads = np.flatnonzero((best_value == main) & (volume > 0))
        counts[loads] = _MixSearch(size, price[loads], co2[loads], main).run(volume[loads])
    return counts


class _MixSearch:
    """Branch and bound on the other vehicles. The `main` one has the best value, and takes the
    rest."""

    def __init__(self, size: np.ndarray, price: np.ndarray, co2: np.ndarray, main: int) -> None:
        self.size, self.price, self.co2, self.main = size, price, co2, main
        self.best_price, self.best_co2 = np.full((2, len(price)), np.inf)
        self.best_counts = np.zeros(price.shape)

    def run(self, volume: np.ndarray) -> np.ndarray:
        others = [kind for kind in np.argsort(-self.size, kind="stable") if kind != self.main]
        self._branch(np.arange(len(volume)), volume, np.zeros(len(self.size)), others)
        return self.best_counts

    def _branch(
        self, loads: np.ndarray, rest: np.ndarray, counts: np.ndarray, kinds: list[int]
    ) -> None:
        if not kinds:
            self._complete(loads, rest, counts)
            return
        kind, counts = kinds[0], counts.copy()
        while len(loads):
            self._branch(loads, rest, counts, kinds[1:])
            counts[kind] += 1
            is_needed, rest = rest > 0, rest - self.size[kind]
            main_rate = self.price[loads, self.main] / self.size[self.main]
            least = self.price[loads] @ counts + np.maximum(rest, 0.0) * main_rate
            may_win = least <= self.best_price[loads] * (1 + _TIE)
            kept = is_needed & may_win & ~self._are_replaceable(loads, kind, counts[kind])
            loads, rest = loads[kept], rest[kept]

    def _are_replaceable(self, loads: np.ndarray, kind: int, count: float) -> np.ndarray:
        """Whether main vehicles would hold as much as so many of this kind, and be no worse."""
        mains = math.ceil(count * self.size[kind] / self.size[self.main])
        own, theirs = count * self.price[loads, kind], mains * self.price[loads, self.main]
        is_as_clean = mains * self.co2[loads, self.main] <= count * self.co2[loads, kind] * (
            1 + _TIE
        )
        return np.asarray((theirs < own * (1 - _TIE)) | (theirs <= own * (1 + _TIE)) & is_as_clean)

    def _complete(self, loads: np.ndarray, rest: np.ndarray, counts: np.ndarray) -> None:
        mix = np.tile(counts, (len(loads), 1))
        mix[:, self.main] = np.ceil(np.maximum(rest, 0.0) / self.size[self.main])
        price, co2 = (mix * self.price[loads]).sum(1), (mix * self.co2[loads]).sum(1)
        best = self.best_price[loads]
        is_cleaner = (price <= best * (1 + _TIE)) & (co2 < self.best_co2[loads] * (1 - _TIE))
        wins = (price < best * (1 - _TIE)) | is_cleaner
        won = loads[wins]
        self.best_price[won], self.best_co2[won] = price[wins], co2[wins]
        self.best_counts[won] = mix[wins]
