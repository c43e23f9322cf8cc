"""Trunk lanes that are priced once, on all their flows.

A problem's trunk tables give such a lane a linear price that is never above the true one, so that
every bound on them holds. What the lane costs beyond that is its excess.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from postscen.model.costs.carried import Carried
from postscen.model.costs.lanes import Lanes
from postscen.model.errors import refusal
from postscen.model.tariff import Band
from postscen.solvers.kernels import trunk as band_columns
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
from postscen.solvers.milp.sparse_model import NO_COLUMN, SparseModel
from postscen.solvers.params import Params
from postscen.solvers.params.treatments import for_pooled_trunks, for_stepped_prices
from postscen.solvers.problem.sides import PlanArrays
from postscen.solvers.problem.trunk_tables import band_row, band_table, linear_tariff
from postscen.solvers.terms.pooled_days import bounding_bands, smooth_bands
from postscen.solvers.terms.routes import Routes
from postscen.solvers.terms.term import PlanColumns, Term, VolumeRows

_SAMPLE_HUBS = 10
ABOVE = 1e-5  # in a MILP, a band starts this far past the one before, clear of solvers' tolerances


@dataclass(frozen=True)
class Pooling(Term):
    joins_sides = True

    lanes: Lanes  # with the true tariffs
    linear: np.ndarray  # [i, j]: the price of a unit in the tables; 0 on other lanes
    flows: np.ndarray  # [s, t]; the mean, where the plan is for the days
    barred: float  # the cost of a lane that is past its last band
    daily_flows: np.ndarray  # [day, s, t]
    carried: Carried  # of `flows`
    direct: Routes | None = None  # the same lanes as arcs, for the bound

    @classmethod
    def of(
        cls,
        lanes: Lanes,
        direct: Routes,
        offices: tuple[np.ndarray, np.ndarray],
        carried: Carried,
        barred: float,
    ) -> tuple["Pooling", Lanes]:
        """Also the lanes with their linear tariffs."""
        network, pairs = direct.ways.arcs.network, np.ix_(*offices)
        flows = np.ascontiguousarray(carried.flows[:, : len(offices[1])])
        daily = (
            np.array([day[pairs] for day in network.days.flows()]) if network.days else flows[None]
        )
        most = network.most_mail
        tariffs = tuple(linear_tariff(t, most) if t.pooled else t for t in lanes.tariffs)
        flat, per_km = (
            np.array([*(getattr(t.bands[0], rate) for t in tariffs), 0.0, 0.0])[lanes.tariff]
            for rate in ("per_unit", "per_unit_km")
        )
        linear = (flat + per_km * lanes.km) * (lanes.pooled & lanes.allowed)
        return cls(lanes, linear, flows, barred, daily, carried, direct), replace(
            lanes, tariffs=tariffs
        )

    @cached_property
    def pooled(self) -> np.ndarray:
        return self.lanes.pooled & self.lanes.allowed

    @cached_property
    def has_steps(self) -> bool:
        """Whether a tariff has several bands with a price for each trip."""
        tariffs = (self.lanes.tariffs[n] for n in np.unique(self.lanes.tariff[self.pooled]))
        return any(sum(bool(b.fixed or b.per_km) for b in t.bands) > 1 for t in tariffs)

    def among(self, hubs: np.ndarray) -> "Pooling":
        between, lanes = np.ix_(hubs, hubs), self.lanes
        fewer = Lanes(
            lanes.km[between], lanes.tariff[between], lanes.allowed[between], lanes.tariffs
        )
        return replace(self, lanes=fewer, linear=self.linear[between])

    @property
    def day_count(self) -> int:
        return len(self.daily_flows)

    @property
    def by_days(self) -> bool:
        return self.day_count > 1

    def volumes(self, plan: PlanArrays) -> np.ndarray:
        """[day, i, j]"""
        hubs = len(self.linear)
        sums = np.zeros((self.day_count, hubs * hubs))
        for part in self.carried.parts():
            lane = plan[0][part.origins] * hubs + plan[1][part.destinations]
            for day, flows in zip(sums, self.daily_flows):
                day += np.bincount(lane, flows[part.pairs], hubs * hubs)
        return sums.reshape(-1, hubs, hubs)

    def cost(self, plan: PlanArrays) -> float:
        """The excess."""
        volume, hubs = self.volumes(plan) * self.pooled, np.arange(len(self.linear))
        cost = self.lanes.cost(hubs[:, None], hubs, volume).mean(0)
        excess = cost - self.linear * volume.mean(0)
        return float(np.where(np.isinf(cost), self.barred, excess).sum())

    @cached_property
    def bands(self) -> np.ndarray:
        """[i, band, field, j], with each lane's km worked in. Other lanes cost nothing."""
        first, rows = band_table(self.lanes.tariffs)
        rows = np.vstack([rows, band_row(Band())])
        tariff = np.where(self.pooled, self.lanes.tariff, 0)
        start = np.where(self.pooled, first[tariff], len(rows) - 1)
        count = np.where(self.pooled, np.diff(first)[tariff], 1)
        # A lane with fewer bands repeats its last.
        by_band = rows[
            start[:, None] + np.minimum(np.arange(count.max())[:, None], count[:, None] - 1)
        ]
        km, table = self.lanes.km[:, None], np.zeros((len(count), count.max(), FIELDS, len(count)))
        table[:, :, TOP] = np.minimum(by_band[..., band_columns.TOP], HUGE)
        table[:, :, TRIP] = (
            by_band[..., band_columns.FIXED] + by_band[..., band_columns.PER_KM] * km
        )
        table[:, :, UNIT] = (
            by_band[..., band_columns.PER_UNIT] + by_band[..., band_columns.PER_UNIT_KM] * km
        )
        table[:, :, TRIPS_PER_UNIT] = by_band[..., band_columns.TRIPS_PER_UNIT]
        table[:, :, EXPONENT] = by_band[..., band_columns.EXPONENT]
        table[:, :, CARBON] = by_band[..., band_columns.CARBON] * km
        return table

    @cached_property
    def smooth_bands(self) -> np.ndarray:
        """Neighbouring offices stand in for a hub's, to show how a lane's days vary."""
        groups = min(len(self.linear), _SAMPLE_HUBS)
        first, second = (np.arange(size) * groups // size for size in self.flows.shape)
        daily = self.volumes((first, second)).reshape(self.day_count, -1)
        return smooth_bands(self.lanes, daily[:, daily.any(0)], self.flows.sum())

    @cached_property
    def least_share(self) -> float:
        """Of the days, on which any one flow has mail."""
        return float((self.daily_flows > 0).mean(0)[self.flows > 0].min())

    @cached_property
    def bounding_bands(self) -> np.ndarray:
        if not self.by_days:
            return self.bands
        carried = self.flows > 0
        peak = (self.daily_flows.max(0)[carried] / self.flows[carried]).max() * (1 + 1e-12)
        return bounding_bands(self.bands, self.least_share, float(peak))

    def tuned(self, params: Params) -> Params:
        return for_pooled_trunks(for_stepped_prices(params) if self.has_steps else params)

    def add_to(self, model: SparseModel, columns: PlanColumns) -> None:
        for flows in self.daily_flows:
            if flows.any():
                unit = flows[flows > 0].mean()
                columns.volume_rows.append(self.add_day(model, flows, unit, self.day_count))

    def add_day(
        self, model: SparseModel, flows: np.ndarray, unit: float, days: int, above: float = ABOVE
    ) -> VolumeRows:
        """A lane takes at most one band, with whole trips. Its volume is counted in `unit`s, and
        its flows pay the linear price themselves."""
        lanes = self.lanes
        for number in np.unique(lanes.tariff[self.pooled]):
            if any(band.exponent != 1 for band in lanes.tariffs[number].bands):
                message = (
                    f'"{lanes.tariffs[number].name}" is pooled and has an exponent, which a linear'
                )
                raise refusal(
                    "tariffs", f"{message} model cannot hold. Use bands, or solve it here."
                )
        bands = self.bands.transpose(0, 3, 1, 2)[self.pooled]  # [lane, band, field]
        total, trip = flows.sum(), bands[..., TRIP] / days
        top = np.minimum(bands[..., TOP], total * (1 + 2 * ABOVE))
        low = np.c_[np.zeros(len(top)), top[:, :-1] * (1 + above)]
        exists, by_vehicle = low < top, bands[..., TRIPS_PER_UNIT] > 0
        rate = (bands[..., UNIT] - self.linear[self.pooled][:, None]) * unit / days
        volume = model.add_columns(rate, exists, upper=np.inf)
        chosen = model.add_columns(trip * ~by_vehicle, exists, whole=True)
        trips = model.add_columns(trip, exists & by_vehicle, whole=True, upper=np.inf)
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
        lane_rows = np.zeros(self.pooled.shape, int)
        lane_rows[self.pooled] = rows = model.add_rows(len(top), 0.0, 0.0)
        model.enter(rows[:, None], volume, -1.0)
        return VolumeRows(lane_rows, self.pooled / unit, flows)
