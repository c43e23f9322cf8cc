"""Pooled trunk lanes as columns and rows of a MILP."""

import numpy as np

from postscen.model.errors import refusal
from postscen.solvers.kernels.pooled_lanes import TOP, TRIP, TRIPS_PER_UNIT, UNIT
from postscen.solvers.milp.sparse_model import NO_COLUMN, SparseModel
from postscen.solvers.pooling import Pooling

ABOVE = 1e-5  # a band starts this far past the one before, which is clear of solvers' tolerances


def add_pooled_lanes(model: SparseModel, pooling: Pooling) -> np.ndarray:
    """A lane takes at most one band, with whole trips. Returns by lane the row that its flows'
    volumes go into, in average flows; they pay the linear price themselves."""
    lanes = pooling.lanes
    for number in np.unique(lanes.tariff[pooling.pooled]):
        if any(band.exponent != 1 for band in lanes.tariffs[number].bands):
            message = (
                f'"{lanes.tariffs[number].name}" is pooled and has an exponent, which a linear'
            )
            raise refusal("tariffs", f"{message} model cannot hold. Use bands, or solve it here.")
    bands = pooling.bands.transpose(0, 3, 1, 2)[pooling.pooled]  # [lane, band, field]
    unit, total = volume_unit(pooling), pooling.flows.sum()
    top = np.minimum(bands[..., TOP], total * (1 + 2 * ABOVE))
    low = np.c_[np.zeros(len(top)), top[:, :-1] * (1 + ABOVE)]
    exists, by_vehicle = low < top, bands[..., TRIPS_PER_UNIT] > 0
    rate = (bands[..., UNIT] - pooling.linear[pooling.pooled][:, None]) * unit
    volume = model.add_columns(rate, exists, upper=np.inf)
    chosen = model.add_columns(bands[..., TRIP] * ~by_vehicle, exists, whole=True)
    trips = model.add_columns(bands[..., TRIP], exists & by_vehicle, whole=True, upper=np.inf)
    model.enter(model.add_rows(len(top), -np.inf, 1.0)[:, None], chosen, 1.0)
    for column, size, ends in (
        (chosen, top, (-np.inf, 0.0)),
        (chosen, low, (0.0, np.inf)),
        (trips, 1 / np.where(by_vehicle, bands[..., TRIPS_PER_UNIT], 1.0), (-np.inf, 0.0)),
    ):
        used = column != NO_COLUMN
        rows = model.add_rows(int(used.sum()), *ends)
        model.enter(rows, volume[used], 1.0)
        model.enter(rows, column[used], -size[used] / unit)
    lane_rows = np.zeros(pooling.pooled.shape, int)
    lane_rows[pooling.pooled] = rows = model.add_rows(len(top), 0.0, 0.0)
    model.enter(rows[:, None], volume, -1.0)
    return lane_rows


def volume_unit(pooling: Pooling) -> float:
    return float(pooling.flows[pooling.flows > 0].mean())
