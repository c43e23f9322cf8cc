"""Offices, hubs and their rules as a MILP, and two ways to add the trunk where it is direct."""

from itertools import count

import highspy
import numpy as np

from postscen.solvers.milp.load_rows import add_load_rows, finite
from postscen.solvers.milp.sparse_model import NO_COLUMN, SparseModel
from postscen.solvers.problem.problem import Problem
from postscen.solvers.problem.surcharges import late_costs
from postscen.solvers.problem.trunk_tables import flow_costs
from postscen.solvers.terms.term import PlanColumns, VolumeRows


class PlanModel(SparseModel):
    def __init__(self, problem: Problem) -> None:
        super().__init__()
        self.problem = problem
        self.names: dict[int, str] = {}  # by column
        self.choice = []  # by side: the column of each lane, or -1
        for prefix, side in zip(("out", "in"), problem.sides):
            lanes = self.add_columns(side.cost, side.allowed, whole=True)
            self.choice.append(lanes)
            for office, hub in np.argwhere(side.allowed):
                self.names[lanes[office, hub]] = f"{prefix}_{side.offices[office] + 1}_{hub + 1}"
            self.enter(self.add_rows(len(lanes), 1.0, 1.0)[:, None], lanes, 1.0)
        self.columns = PlanColumns(self.choice, np.full(problem.hub_count, NO_COLUMN))
        self.columns.has_routes = bool(problem.routes)
        for term in problem.terms:
            term.add_to(self, self.columns)
        opened = self.columns.opened
        for hub in np.flatnonzero(opened != NO_COLUMN):
            self.names[opened[hub]] = f"open_{hub + 1}"
        for side, lanes in zip(problem.sides, self.choice):
            capacity = finite(side.rows.threshold, side)
            unit = float(side.mail.mean()) if len(side.mail) else 1.0  # keeps coefficients near 1
            rows = add_load_rows(self, side, lanes, capacity * (opened == NO_COLUMN), unit)
            self.enter(rows, opened, -capacity / unit)
            price = np.broadcast_to(side.overflow_price * side.rows.day_share * unit, rows.shape)
            self.enter(rows, self.add_columns(price, np.isfinite(price), upper=np.inf), -1.0)
        self.flows = problem.trunks[0].volume[:, : len(problem.sides[1].volume)]

    def add_paths(self) -> None:
        trunk, (origins, destinations) = self.problem.trunks[0], self.choice
        for origin, volumes in enumerate(self.flows):
            ends = np.flatnonzero(volumes)
            costs = np.zeros((len(ends), *trunk.km.shape))
            for index, tariff in enumerate(self.problem.tariffs):
                on = trunk.tariff == index
                costs[:, on] = flow_costs(
                    trunk, tariff, index, (origin, ends[:, None]), trunk.km[on]
                )
            costs += late_costs(trunk, origin, ends)
            usable = np.isfinite(costs) & (origins[origin, :, None] >= 0)
            # The rows keep a share within 1. Given that bound too, HiGHS's presolve can lose plans.
            paths = self.add_columns(costs, usable & (destinations[ends, None] >= 0), upper=np.inf)
            for rows, per_unit, flows in self.columns.volume_rows:
                self.enter(rows, paths, flows[origin, ends, None, None] * per_unit)
            for axis, lanes in ((2, origins[origin]), (1, destinations[ends])):
                rows = self.add_rows(paths[:, 0].size, 0.0, 0.0).reshape(len(ends), len(trunk.km))
                self.enter(np.expand_dims(rows, axis), paths, 1.0)
                self.enter(rows, lanes, -1.0)

    def add_origin_flows(self) -> None:
        trunk = self.problem.trunks[0]
        for index, tariff in enumerate(self.problem.tariffs):
            on, unpadded = trunk.tariff == index, np.s_[:, : self.flows.shape[1]]
            flat, far = (flow_costs(trunk, tariff, index, unpadded, km) for km in (0.0, 1024.0))
            barred = np.isinf(flat)
            flat[barred] = far[barred] = 0.0
            self._add_term(flat, on * 1.0, True)
            self._add_term((far - flat) / 1024, on * trunk.km, True)
            self._add_term(barred * 1.0, np.zeros(on.shape), ~on)
        for counted in self.columns.volume_rows:
            self._add_term(counted.flows, np.zeros(trunk.km.shape), True, counted)

    def named_highs(self, cost_unit: float) -> highspy.Highs:
        others = (f"f{number}" for number in count())
        names = [self.names.get(column) or next(others) for column in range(self.column_count)]
        return self.highs(offset=self.problem.constant, names=names, cost_unit=cost_unit)

    def _add_term(
        self,
        weights: np.ndarray,
        lane_costs: np.ndarray,
        usable: np.ndarray | bool,
        counted: VolumeRows | None = None,
    ) -> None:
        """Σ_t weights[s,t] × lane_costs[i(s), j(t)], as shares of each origin's total weight."""
        if not (counted or lane_costs.any()) and np.all(usable):
            return
        origins, destinations = self.choice
        for origin in np.flatnonzero(weights.any(1)):
            total = weights[origin].sum()
            is_open = usable & (origins[origin, :, None] >= 0)
            shares = self.add_columns(total * lane_costs, is_open, upper=np.inf)
            if counted:
                self.enter(counted.rows, shares, total * counted.per_unit)
            leaving, arriving = (self.add_rows(self.problem.hub_count, 0.0, 0.0) for _ in range(2))
            self.enter(leaving[:, None], shares, 1.0)
            self.enter(leaving, origins[origin], -1.0)
            self.enter(arriving, shares, 1.0)
            self.enter(arriving, destinations, -weights[origin, :, None] / total)
