"""The trunk's tariffs as tables for kernels, with the carbon price folded in."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from postscen.model.costs.days import Days
from postscen.model.costs.lanes import FREE, Lanes
from postscen.model.tariff import SLACK, Band, Tariff
from postscen.solvers.kernels import trunk as columns
from postscen.solvers.kernels.simd import HUGE, WIDTH
from postscen.solvers.kernels.trunk import Trunk
from postscen.solvers.problem.arrays import INDEX
from postscen.solvers.problem.flow_tables import FlowTables


@dataclass(frozen=True)
class CarbonBand(Band):
    """Emissions go by the volume itself, so beside an exponent they need a term of their own."""

    carbon: float = 0.0  # per unit and km

    def rates(self, volume: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        flat, per_km = super().rates(volume)
        return flat, per_km + self.carbon * volume


def with_carbon(tariff: Tariff, carbon_price: float) -> Tariff:
    """Priced in money alone."""

    def folded(band: Band) -> Band:
        per_km = band.per_km + band.co2_per_km * carbon_price / 1000
        carbon = band.co2_per_unit_km * carbon_price / 1000
        band = replace(band, per_km=per_km, co2_per_km=0.0, co2_per_unit_km=0.0)
        if carbon and band.exponent != 1:
            return CarbonBand(**vars(band), carbon=carbon)
        return replace(band, per_unit_km=band.per_unit_km + carbon)

    return replace(tariff, bands=tuple(map(folded, tariff.bands)))


def distinct_tariffs(lanes: Lanes) -> tuple[np.ndarray, tuple[Tariff, ...]]:
    """Each lane's position among the distinct tariffs in use, and those tariffs."""
    forbidden = -3
    used, inverse = np.unique(np.where(lanes.allowed, lanes.tariff, forbidden), return_inverse=True)
    distinct: dict[tuple[Band, ...], int] = {}
    positions = []
    for index in used:
        bands = lanes.tariffs[index].bands if index >= 0 else (Band(),) if index == FREE else ()
        positions.append(distinct.setdefault(bands, len(distinct)))
    tariff = np.array(positions, INDEX)[inverse].reshape(lanes.km.shape)
    return tariff, tuple(Tariff("", bands) for bands in distinct)


def band_table(tariffs: tuple[Tariff, ...]) -> tuple[np.ndarray, np.ndarray]:
    first_band = np.cumsum([0, *(len(t.bands) for t in tariffs)]).astype(INDEX)
    rows = [band_row(band) for tariff in tariffs for band in tariff.bands]
    return first_band, np.array(rows).reshape(-1, columns.CARBON + 1)


def band_row(band: Band) -> list[float]:
    trips_per_unit = 1 / band.vehicle_size / (1 + SLACK) if band.vehicle_size else 0.0
    rates = band.fixed, band.per_km, band.per_unit, band.per_unit_km
    carbon = band.carbon if isinstance(band, CarbonBand) else 0.0
    return [band.top * (1 + SLACK), *rates, band.exponent, trips_per_unit, carbon]


def mean_rates(
    days: Days | None, tariffs: Sequence[Tariff], tables: FlowTables, side: int
) -> np.ndarray:
    """[tariff, flat or per km, s, t]; flat is HUGE for a flow that the tariff cannot carry."""
    if not days:
        return np.zeros((0, 2, 1, WIDTH))
    rates = tables.zeros(side, len(tariffs), 2)
    for tariff, own in zip(tariffs, rates):
        if tariff.bands != (Band(),):
            for table, values in zip(own, days.mean_rates(tariff)):
                tables.fill(side, table, values)
    return rates


def flow_costs(trunk: Trunk, tariff: Tariff, number: int, at: Any, km: ArrayLike) -> np.ndarray:
    """What the flows `at` these positions pay on the trunk's tariff of this number."""
    if not len(trunk.mean_rates):
        return tariff.cost(trunk.volume[at], km)
    flat, per_km = (rates[at] for rates in trunk.mean_rates[number])
    return np.where(flat < HUGE, flat + per_km * np.asarray(km), np.inf)


def dearest_trunk(flows: np.ndarray, bands: np.ndarray, km: float, pooled: bool) -> float:
    """No plan's trunk costs more."""
    if not bands.size:
        return 0.0
    carried, exponents = flows[flows > 0], bands[:, columns.EXPONENT]
    trip = bands[:, columns.FIXED] + bands[:, columns.PER_KM] * km
    unit = bands[:, columns.PER_UNIT] + bands[:, columns.PER_UNIT_KM] * km
    units = carried.sum()
    if (exponents != 1).any():
        units = np.maximum(carried ** exponents.min(), carried ** exponents.max()).sum()
    if pooled and exponents.max() > 1:
        units += max(carried.sum() ** exponents.max(), carried.sum())
    by_volume = (trip * bands[:, columns.TRIPS_PER_UNIT]).max() + bands[
        :, columns.CARBON
    ].max() * km
    return float(trip.max() * carried.size + by_volume * carried.sum() + unit.max() * units)


def linear_tariff(tariff: Tariff, most: float) -> Tariff:
    """The least that any band charges a unit, for volumes up to `most`."""
    if tariff.is_fleet:  # it serves no trunk lane that can be used
        return Tariff(tariff.name, (Band(),))
    flat, per_km, low = np.inf, np.inf, 0.0
    for band in tariff.bands:
        if low < most or np.isinf(flat):
            top = max(min(band.top * (1 + SLACK), most * (1 + SLACK)), 1e-300)
            row = band_row(band)
            trips = max(row[columns.TRIPS_PER_UNIT], 1 / top)
            units = (top if band.exponent <= 1 else low) ** (band.exponent - 1)
            flat = min(flat, trips * band.fixed + units * band.per_unit)
            per_km = min(
                per_km, trips * band.per_km + units * band.per_unit_km + row[columns.CARBON]
            )
        low = band.top
    return Tariff(tariff.name, (Band(tariff.bands[-1].up_to, per_unit=flat, per_unit_km=per_km),))
