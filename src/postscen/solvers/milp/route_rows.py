"""Routes in a MILP: a share of each origin's mail on each path, and a choice of ways and arcs."""

from typing import NamedTuple

import numpy as np

from postscen.model.costs.carried import Carried
from postscen.model.costs.lanes import Lanes
from postscen.model.costs.linehaul import DIRECT, Routing
from postscen.model.tariff import SLACK
from postscen.solvers.linehaul.arcs import trip_prices
from postscen.solvers.milp.plan_model import PlanModel
from postscen.solvers.milp.sparse_model import NO_COLUMN
from postscen.solvers.problem.problem import Problem
from postscen.solvers.terms.pooling import ABOVE, Pooling

NO_ROW = -1


class _Day(NamedTuple):
    flows: np.ndarray  # [s, t], in average flows
    arc_rows: np.ndarray  # sum each pooled arc's volume; the last is for no arc
    stop_rows: np.ndarray  # by hub; the last is for none
    vehicles: np.ndarray  # [arc, vehicle]


def needs_paths(problem: Problem) -> bool:
    """Whether a flow's price or days set it apart from the others of its origin."""
    assert problem.routes
    arcs, more = problem.routes.ways.arcs, problem.trunks[0].surcharges
    if problem.sites and (problem.sites.needs_use & problem.sites.passes_on).any():
        return True  # as one flow that passes through keeps the hub open
    return bool(arcs.alone.any() or arcs.network.days or (more and more.late_cost))


class RouteRows:
    def __init__(self, model: PlanModel, by_flow: bool, above: float = ABOVE) -> None:
        """With `above` at 0, a volume at a breakpoint may take either band."""
        assert model.problem.routes
        self.model, self.ways = model, model.problem.routes.ways
        self.arcs, self.paths, hubs = self.ways.arcs, self.ways.paths, self.ways.hub_count
        self.start, self.end = np.divmod(self.paths.pair, hubs)
        self._between = np.ix_(*(side.offices for side in model.problem.sides))
        self._unit = float(model.flows[model.flows > 0].mean())
        self._rates = {n: self.arcs.flow_rates(n) for n in self.arcs.tariffs_on(self.arcs.alone)}
        self.way_columns = self._add_choice(self.ways.allowed, axis=2)
        self.arc_columns = self._add_choice(self.arcs.usable, axis=0)
        network = self.arcs.network
        days = list(network.days.flows()) if network.days else [network.flows]
        self._days = [self._add_day(f[self._between], len(days), above) for f in days if f.any()]
        for origin, volumes in enumerate(model.flows):
            ends = np.flatnonzero(volumes)
            for group in ends[:, None] if by_flow else [ends]:
                self._add_mail(origin, group)
        self._name_columns()

    def routing(self, values: np.ndarray) -> Routing:
        def chosen(columns: np.ndarray, allowed: np.ndarray, axis: int) -> np.ndarray:
            return np.asarray(np.where(columns == NO_COLUMN, allowed, values[columns]).argmax(axis))

        way = chosen(self.way_columns, self.ways.allowed, 2)
        return Routing(self.ways.via[way], chosen(self.arc_columns, self.arcs.usable, 0))

    def _add_choice(self, allowed: np.ndarray, axis: int) -> np.ndarray:
        """A binary for each option, where there are several."""
        has_choice = allowed.sum(axis, keepdims=True) > 1
        columns = self.model.add_columns(np.zeros(allowed.shape), allowed & has_choice, whole=True)
        self.model.enter(self._rows(has_choice, 1.0, 1.0), columns, 1.0)
        return columns

    def _rows(self, wanted: np.ndarray, lower: float, upper: float | np.ndarray) -> np.ndarray:
        rows = np.full(wanted.shape, NO_ROW)
        rows[wanted] = self.model.add_rows(int(wanted.sum()), lower, upper)
        return rows

    def _add_day(self, flows: np.ndarray, day_count: int, above: float) -> _Day:
        model, arcs, linehaul = self.model, self.arcs, self.arcs.network.linehaul
        rows = self._rows(arcs.by_fleet, -np.inf, 0.0)
        most = max((len(tariff.vehicles) for tariff in arcs.tariffs), default=0)
        vehicles = np.full((*rows.shape, most), NO_COLUMN)
        for number in arcs.tariffs_on(arcs.by_fleet):
            fleet, on = arcs.tariffs[number], arcs.by_fleet & (arcs.tariff == number)
            prices = trip_prices(fleet, arcs.km[on]) / day_count
            trips = model.add_columns(prices, np.array(True), whole=True, upper=np.inf)
            size = np.minimum([vehicle.size for vehicle in fleet.vehicles], flows.sum())
            model.enter(rows[on][:, None], trips, -size * (1 + SLACK) / self._unit)
            vehicles[on, : trips.shape[1]] = trips
        for offer, banded in enumerate(arcs.pooled & ~arcs.by_fleet):
            if banded.any():
                lanes = Lanes(arcs.km[offer], arcs.tariff[offer], banded, arcs.tariffs)
                pooling = Pooling(
                    lanes, np.zeros(banded.shape), flows, 0.0, flows[None], Carried.of(flows)
                )
                counted = pooling.add_day(model, flows, self._unit, day_count, above)
                rows[offer][banded] = counted.rows[banded]
        limited = linehaul.transfers & (linehaul.transfer_limit < flows.sum())
        room = linehaul.transfer_limit[limited] * (1 + SLACK) / self._unit
        stop_rows = np.r_[self._rows(limited, -np.inf, room), NO_ROW]
        return _Day(
            flows / self._unit, np.r_[rows[arcs.usable], NO_ROW], stop_rows, vehicles[arcs.usable]
        )

    def _add_mail(self, origin: int, ends: np.ndarray) -> None:
        """The flows from one origin to these destinations, as shares of their sum."""
        model, paths, hubs = self.model, self.paths, self.ways.hub_count
        outbound, inbound = model.choice[0][origin], model.choice[1][ends]
        volumes, cost = model.flows[origin, ends], self._path_costs(origin, ends)
        usable = np.isfinite(cost) & (outbound[self.start] >= 0) & (inbound >= 0).any(0)[self.end]
        shares = model.add_columns(cost, usable)
        leaving, arriving = (model.add_rows(hubs, 0.0, 0.0) for _ in range(2))
        model.enter(leaving[self.start], shares, 1.0)
        model.enter(leaving, outbound, -1.0)
        model.enter(arriving[self.end], shares, 1.0)
        model.enter(arriving, inbound, -volumes[:, None] / volumes.sum())
        way = np.searchsorted(self.ways.via, paths.via)
        legs = np.array([paths.first, paths.second])
        self._link(shares, self.way_columns.reshape(-1, 1), paths.pair * len(self.ways.via) + way)
        self._link(shares, self.arc_columns[self.arcs.usable][:, None], legs)
        self._link(
            shares, model.columns.opened[:, None], np.where(paths.via == DIRECT, hubs, paths.via)
        )
        for hub, row in model.columns.use_rows.items():
            model.enter(np.array(row), shares[paths.via == hub], 1.0)
        for day in self._days:
            if volume := day.flows[origin, ends].sum():
                for rows in (day.arc_rows[legs], day.stop_rows[paths.via]):
                    model.enter(rows, np.where(rows == NO_ROW, NO_COLUMN, shares), volume)
                self._link(shares, day.vehicles, legs)  # so that no share rides a sliver of one

    def _link(self, shares: np.ndarray, columns: np.ndarray, needed: np.ndarray) -> None:
        """The shares that need a row of `columns` sum to no more than that row does."""
        wanted = np.zeros(len(columns) + 1, bool)  # the last is for paths that need none
        wanted[needed[..., shares != NO_COLUMN]] = True
        rows = self._rows(wanted & np.r_[(columns != NO_COLUMN).any(1), False], -np.inf, 0.0)
        self.model.enter(rows[needed], np.where(rows[needed] == NO_ROW, NO_COLUMN, shares), 1.0)
        has_row = rows[:-1] != NO_ROW
        self.model.enter(rows[:-1][has_row, None], columns[has_row], -1.0)

    def _path_costs(self, origin: int, ends: np.ndarray) -> np.ndarray:
        """Of transfers, unpooled arcs and lateness. The last two only for a single flow."""
        arcs, paths, trunk = self.arcs, self.paths, self.model.problem.trunks[0]
        volume, alone = self.model.flows[origin, ends].sum(), np.zeros(arcs.usable.shape)
        for number, rates in self._rates.items():
            on = arcs.alone & (arcs.tariff == number)
            flat, per_km = rates[:, self._between[0][origin, 0], self._between[1][0, ends[0]]]
            alone[on] = flat + per_km * arcs.km[on]
        by_arc = np.r_[alone[arcs.usable], 0.0]
        unit = np.r_[arcs.network.linehaul.transfer_cost, 0.0][paths.via]
        if (more := trunk.surcharges) and more.late_cost:
            spare = more.spare[origin, self.start] - paths.hours
            unit = unit + more.late_cost * (spare < more.last_hours[self.end, ends[0]])
        return np.asarray(by_arc[paths.first] + by_arc[paths.second] + unit * volume)

    def _name_columns(self) -> None:
        names = self.model.names
        for start, end, way in np.argwhere(self.way_columns != NO_COLUMN):
            names[self.way_columns[start, end, way]] = (
                f"via_{start + 1}_{end + 1}_{self.ways.via[way] + 1}"
            )
        for offer, start, end in np.argwhere(self.arc_columns != NO_COLUMN):
            names[self.arc_columns[offer, start, end]] = f"mode_{start + 1}_{end + 1}_{offer}"
