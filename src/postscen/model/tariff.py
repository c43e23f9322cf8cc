"""Tariffs: the one definition of what a volume costs on a lane."""

import math
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import groupby

import numpy as np
from numpy.typing import ArrayLike

from postscen.model.fleet import Vehicle, cheapest_mix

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
    up_to_km: float | None = field(default=None, kw_only=True)  # the end of its zone

    @property
    def top(self) -> float:
        return math.inf if self.up_to is None else self.up_to

    @property
    def reach(self) -> float:
        return math.inf if self.up_to_km is None else self.up_to_km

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
    """Has bands, or as a fleet has vehicles. A fleet is pooled, and as slow as its slowest."""

    name: str
    bands: tuple[Band, ...] = ()
    pooled: bool = field(default=False, kw_only=True)  # a trunk lane is priced on all its flows
    speed: float | None = field(default=None, kw_only=True)  # km an hour
    vehicles: tuple[Vehicle, ...] = field(default=(), kw_only=True)

    def __post_init__(self) -> None:
        bands = sorted(self.bands, key=lambda band: (band.reach, band.top))
        object.__setattr__(self, "bands", tuple(bands))
        object.__setattr__(self, "vehicles", tuple(self.vehicles))
        if self.vehicles:
            speeds = [vehicle.speed for vehicle in self.vehicles if vehicle.speed is not None]
            object.__setattr__(self, "pooled", True)
            object.__setattr__(self, "speed", min(speeds, default=None))

    @property
    def is_fleet(self) -> bool:
        return bool(self.vehicles)

    @property
    def has_zones(self) -> bool:
        return bool(self.bands) and self.bands[0].up_to_km is not None

    @cached_property
    def zones(self) -> dict[float, "Tariff"]:
        """By the km at which each ends: its bands, as a tariff without zones."""
        if not self.has_zones:
            return {math.inf: self}
        return {
            reach: replace(self, bands=tuple(replace(band, up_to_km=None) for band in bands))
            for reach, bands in groupby(self.bands, key=lambda band: band.reach)
        }

    @property
    def top(self) -> float:
        """The largest volume that every zone can price."""
        if self.has_zones:
            return min(zone.top for zone in self.zones.values())
        return self.bands[-1].top if self.bands else math.inf

    def band_of(self, volume: ArrayLike) -> np.ndarray:
        """The position of each volume's band; `len(bands)` past the last. Only for one zone."""
        tops = np.array([band.top for band in self.bands]) * (1 + SLACK)
        return np.searchsorted(tops, np.asarray(volume, float))

    def cost(self, volume: ArrayLike, km: ArrayLike) -> np.ndarray:
        """Zero for no volume, and infinite past the last band or zone."""
        volumes, kms = np.broadcast_arrays(np.asarray(volume, float), np.asarray(km, float))
        if self.is_fleet:
            return np.asarray((self.mix(volumes, kms) * self._trip_costs(kms)).sum(-1))
        cost = np.full(volumes.shape, np.inf)
        if self.has_zones:
            for reach, zone in reversed(self.zones.items()):
                cost = np.where(kms <= reach * (1 + SLACK), zone.cost(volumes, kms), cost)
        for band in () if self.has_zones else reversed(self.bands):
            flat, per_km = band.rates(volumes)
            cost = np.where(volumes <= band.top * (1 + SLACK), flat + per_km * kms, cost)
        return np.where(volumes > 0, cost, 0.0)

    def mix(self, volume: ArrayLike, km: ArrayLike) -> np.ndarray:
        """Of a fleet: how many of each vehicle carry each volume, along a new last axis."""
        volumes, kms = np.broadcast_arrays(np.asarray(volume, float), np.asarray(km, float))
        loads = volumes.ravel() / (1 + SLACK)
        counts = cheapest_mix(self.vehicles, loads, kms.ravel(), self._carbon_price)
        return counts.reshape(*volumes.shape, len(self.vehicles))

    def at_carbon_price(self, price: float) -> "Tariff":
        """A fleet then weighs carbon in choosing its mix, though its price is still the money."""
        if not (self.is_fleet and price):
            return self
        return _WeighedFleet(self.name, vehicles=self.vehicles, carbon_price=price)

    @property
    def _carbon_price(self) -> float:
        return 0.0

    def _trip_costs(self, km: np.ndarray) -> np.ndarray:
        return np.stack([v.fixed + v.per_km * km for v in self.vehicles], axis=-1)

    def rates(self, volume: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The flat and the per-km part of each price. Past the last band, flat is infinite.

        Only for the bands of one zone.
        """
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
        vehicles = (
            replace(vehicle, fixed=vehicle.fixed * flat, per_km=vehicle.per_km * factor)
            for vehicle in self.vehicles
        )
        return replace(self, bands=tuple(bands), vehicles=tuple(vehicles))

    @property
    def emits(self) -> bool:
        if self.is_fleet:
            return any(vehicle.co2_per_km for vehicle in self.vehicles)
        return any(band.co2_per_km or band.co2_per_unit_km for band in self.bands)

    def in_co2(self) -> "Tariff":
        """The tariff whose price is this one's kg of CO2e."""
        if self.is_fleet:
            price = self._carbon_price
            return _WeighedFleet(self.name, vehicles=self.vehicles, carbon_price=price, in_kg=True)
        bands = (
            Band(
                b.up_to,
                per_km=b.co2_per_km,
                per_unit_km=b.co2_per_unit_km,
                vehicle_size=b.vehicle_size,
                up_to_km=b.up_to_km,
            )
            for b in self.bands
        )
        return replace(self, bands=tuple(bands))


@dataclass(frozen=True)
class _WeighedFleet(Tariff):
    carbon_price: float = field(default=0.0, kw_only=True)
    in_kg: bool = field(default=False, kw_only=True)  # whether its price is the mix's CO2e

    @property
    def _carbon_price(self) -> float:
        return self.carbon_price

    def _trip_costs(self, km: np.ndarray) -> np.ndarray:
        if not self.in_kg:
            return super()._trip_costs(km)
        return np.stack([vehicle.co2_per_km * km for vehicle in self.vehicles], axis=-1)
