"""Tariffs: the one definition of what a volume costs on a lane."""

import math
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import ArrayLike

SLACK = 1e-9  # relative, for breakpoints, vehicle sizes and capacities


@dataclass(frozen=True)
class Band:
    """Prices a whole volume b that is above the previous band's `up_to` and within its own:

    trips × (fixed + per_km × km) + b^exponent × (per_unit + per_unit_km × km)
    """

    up_to: float | None = None
    fixed: float = 0.0
    per_km: float = 0.0
    per_unit: float = 0.0
    per_unit_km: float = 0.0
    exponent: float = 1.0
    vehicle_size: float | None = None
    co2_per_km: float = field(default=0.0, kw_only=True)  # kg CO2e for each trip
    co2_per_unit_km: float = field(default=0.0, kw_only=True)

    @property
    def top(self) -> float:
        return math.inf if self.up_to is None else self.up_to

    def trips(self, volume: np.ndarray) -> np.ndarray | float:
        return np.ceil(volume / self.vehicle_size / (1 + SLACK)) if self.vehicle_size else 1.0

    def rates(self, volume: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The flat part and the per-km part of the price."""
        trips = self.trips(volume)
        units = volume if self.exponent == 1 else volume**self.exponent
        return (
            trips * self.fixed + units * self.per_unit,
            trips * self.per_km + units * self.per_unit_km,
        )


@dataclass(frozen=True)
class Tariff:
    name: str
    bands: tuple[Band, ...]
    pooled: bool = field(default=False, kw_only=True)  # a trunk lane is priced on all its flows
    speed: float | None = field(default=None, kw_only=True)  # km an hour

    def __post_init__(self) -> None:
        object.__setattr__(self, "bands", tuple(sorted(self.bands, key=lambda band: band.top)))

    def band_of(self, volume: ArrayLike) -> np.ndarray:
        """The position of each volume's band; `len(bands)` past the last one."""
        tops = np.array([band.top for band in self.bands]) * (1 + SLACK)
        return np.searchsorted(tops, np.asarray(volume, float))

    def cost(self, volume: ArrayLike, km: ArrayLike) -> np.ndarray:
        """Zero for no volume, and infinite past the last band."""
        volumes, kms = np.broadcast_arrays(np.asarray(volume, float), np.asarray(km, float))
        cost = np.full(volumes.shape, np.inf)
        for band in reversed(self.bands):
            flat, per_km = band.rates(volumes)
            cost = np.where(volumes <= band.top * (1 + SLACK), flat + per_km * kms, cost)
        return np.where(volumes > 0, cost, 0.0)

    def rates(self, volume: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The flat and the per-km part of each price. Past the last band, flat is infinite."""
        flat, per_km = np.full(volume.shape, np.inf), np.zeros(volume.shape)
        for band in reversed(self.bands):
            inside, own = volume <= band.top * (1 + SLACK), band.rates(volume)
            flat, per_km = np.where(inside, own[0], flat), np.where(inside, own[1], per_km)
        return np.where(volume > 0, flat, 0.0), np.where(volume > 0, per_km, 0.0)

    def scaled(self, factor: float, per_km_only: bool = False) -> "Tariff":
        flat = 1.0 if per_km_only else factor
        bands = (
            replace(
                band,
                fixed=band.fixed * flat,
                per_unit=band.per_unit * flat,
                per_km=band.per_km * factor,
                per_unit_km=band.per_unit_km * factor,
            )
            for band in self.bands
        )
        return replace(self, bands=tuple(bands))

    @property
    def emits(self) -> bool:
        return any(band.co2_per_km or band.co2_per_unit_km for band in self.bands)

    def in_co2(self) -> "Tariff":
        """The tariff whose price is this one's kg of CO2e."""
        bands = (
            Band(
                b.up_to,
                per_km=b.co2_per_km,
                per_unit_km=b.co2_per_unit_km,
                vehicle_size=b.vehicle_size,
            )
            for b in self.bands
        )
        return replace(self, bands=tuple(bands))
