"""Trunk lanes that are priced once, on all their flows.

A problem's trunk tables give such a lane a linear price that is never above the true one, so that
every bound on them holds. What the lane costs beyond that is its excess.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from postscen.model.costs.network import Lanes
from postscen.model.tariff import SLACK, Band, Tariff
from postscen.solvers.arrays import padded
from postscen.solvers.kernels import trunk as columns
from postscen.solvers.kernels.pooled_lanes import (
    CARBON,
    EXPONENT,
    FIELDS,
    TOP,
    TRIP,
    TRIPS_PER_UNIT,
    UNIT,
)
from postscen.solvers.kernels.simd import HUGE
from postscen.solvers.trunk_tables import band_row, band_table


@dataclass(frozen=True)
class Pooling:
    lanes: Lanes  # with the true tariffs
    linear: np.ndarray  # [i, j]: the price of a unit in the tables; 0 on other lanes
    flows: np.ndarray  # [s, t]

    @classmethod
    def of(cls, lanes: Lanes, flows: np.ndarray) -> tuple["Pooling", Lanes]:
        """Also the lanes with their linear tariffs."""
        tariffs = tuple(_linear(t, flows.sum()) if t.pooled else t for t in lanes.tariffs)
        flat, per_km = (
            np.array([*(getattr(t.bands[0], rate) for t in tariffs), 0.0, 0.0])[lanes.tariff]
            for rate in ("per_unit", "per_unit_km")
        )
        linear = (flat + per_km * lanes.km) * (lanes.pooled & lanes.allowed)
        return cls(lanes, linear, flows), replace(lanes, tariffs=tariffs)

    @cached_property
    def pooled(self) -> np.ndarray:
        return self.lanes.pooled & self.lanes.allowed

    def among(self, hubs: np.ndarray) -> "Pooling":
        between, lanes = np.ix_(hubs, hubs), self.lanes
        fewer = Lanes(
            lanes.km[between], lanes.tariff[between], lanes.allowed[between], lanes.tariffs
        )
        return Pooling(fewer, self.linear[between], self.flows)

    def volumes(self, plan: tuple[np.ndarray, np.ndarray]) -> np.ndarray:
        hubs = len(self.linear)
        lane = plan[0][:, None] * hubs + plan[1]
        return np.bincount(lane.ravel(), self.flows.ravel(), hubs * hubs).reshape(hubs, hubs)

    def excess(self, plan: tuple[np.ndarray, np.ndarray], barred: float) -> float:
        """A lane that is past its last band costs `barred`."""
        volume, hubs = self.volumes(plan) * self.pooled, np.arange(len(self.linear))
        cost = self.lanes.cost(hubs[:, None], hubs, volume)
        return float(np.where(np.isinf(cost), barred, cost - self.linear * volume).sum())

    @cached_property
    def bands(self) -> np.ndarray:
        """[i, band, field, j], with each lane's km worked in. Other lanes cost nothing."""
        first, rows = band_table(self.lanes.tariffs)
        rows = np.vstack([rows, band_row(Band())])
        tariff = np.where(self.pooled, self.lanes.tariff, 0)
        start = np.where(self.pooled, first[tariff], len(rows) - 1)
        count = np.where(self.pooled, np.diff(first)[tariff], 1)
        # A lane with fewer bands repeats its last.
        padded_rows = rows[
            start[:, None] + np.minimum(np.arange(count.max())[:, None], count[:, None] - 1)
        ]
        km, table = self.lanes.km[:, None], np.zeros((len(count), count.max(), FIELDS, len(count)))
        table[:, :, TOP] = np.minimum(padded_rows[..., columns.TOP], HUGE)
        table[:, :, TRIP] = padded_rows[..., columns.FIXED] + padded_rows[..., columns.PER_KM] * km
        table[:, :, UNIT] = (
            padded_rows[..., columns.PER_UNIT] + padded_rows[..., columns.PER_UNIT_KM] * km
        )
        table[:, :, TRIPS_PER_UNIT] = padded_rows[..., columns.TRIPS_PER_UNIT]
        table[:, :, EXPONENT] = padded_rows[..., columns.EXPONENT]
        table[:, :, CARBON] = padded_rows[..., columns.CARBON] * km
        return table

    @cached_property
    def bands_by_side(self) -> np.ndarray:
        """[side, own hub, band, field, other hub], padded to whole vectors."""
        return padded(np.array([self.bands, self.bands.transpose(3, 1, 2, 0)]))


def _linear(tariff: Tariff, most: float) -> Tariff:
    """The least that any band charges a unit, for volumes up to `most`."""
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
