"""The whole problem as a mixed-integer programme, for other solvers.

`paths` has a variable per flow and trunk lane, and the tighter relaxation. `origin-flows` has one
per origin, trunk lane and price term, and is far smaller unless there are many trunk tariffs.
"""

from pathlib import Path
from typing import Literal

import highspy
import numpy as np

from postscen.files.writing.atomic import replacing
from postscen.model.errors import refusal
from postscen.model.scenario import Scenario
from postscen.solvers.problem import Problem, build_problem

MOST_COLUMNS = 6_000_000
SMALL = 100_000  # columns, up to which `paths` is the default

Formulation = Literal["paths", "origin-flows"]


def write_mps(scenario: Scenario, path: Path, formulation: Formulation | None = None) -> None:
    """out_o_h and in_o_h are 1 if the o-th office uses the h-th hub, both counted from 1."""
    problem = build_problem(scenario)
    model = _Model(problem)
    per_flow = problem.flows * problem.hubs**2
    per_term = 2 * (len(problem.tariffs) - 1) * len(problem.sides[0].volume) * problem.hubs**2
    formulation = formulation or ("paths" if per_flow <= max(SMALL, per_term) else "origin-flows")
    if (columns := per_flow if formulation == "paths" else per_term) > MOST_COLUMNS:
        message = f"the model needs about {columns:,} variables; the limit is {MOST_COLUMNS:,}."
        raise refusal(path.name, f"{message} Export a network with fewer offices or hubs.")
    if formulation == "paths":
        model.add_paths()
    else:
        model.add_origin_flows()
    with replacing(path) as temporary:
        temporary.touch()  # raises the usual error where nothing can be written
        if model.highs().writeModel(str(temporary)) == highspy.HighsStatus.kError:
            raise refusal(path.name, "the model could not be written. Check the free disk space.")


class _Model:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.costs: list[np.ndarray] = []
        self.bounds: list[np.ndarray] = []
        self.entries: list[tuple[np.ndarray, ...]] = []
        self.names: list[str] = []
        self.size = self.rows = 0
        self.choice = []  # by side: the column of each lane, or -1
        for prefix, side in zip(("out", "in"), problem.sides):
            lanes = self._columns(side.cost, side.allowed)
            self.choice.append(lanes)
            office, hub = np.nonzero(side.allowed)
            self.names += [f"{prefix}_{o + 1}_{h + 1}" for o, h in zip(side.offices[office], hub)]
            self._enter(self._rows(len(lanes), 1.0, 1.0)[:, None], lanes, 1.0)
            room = np.minimum(side.capacity, 2 * side.volume.sum())
            self._enter(self._rows(problem.hubs, -np.inf, room), lanes, side.volume[:, None])
        self.flows = problem.trunks[0].volume[:, : len(problem.sides[1].volume)]

    def add_paths(self) -> None:
        trunk, (origins, destinations) = self.problem.trunks[0], self.choice
        for origin, volumes in enumerate(self.flows):
            ends = np.flatnonzero(volumes)
            costs = np.zeros((len(ends), *trunk.km.shape))
            for index, tariff in enumerate(self.problem.tariffs):
                on = trunk.tariff == index
                costs[:, on] = tariff.cost(volumes[ends, None], trunk.km[on])
            usable = np.isfinite(costs) & (origins[origin, :, None] >= 0)
            paths = self._columns(costs, usable & (destinations[ends, None] >= 0))
            for axis, lanes in ((2, origins[origin]), (1, destinations[ends])):
                rows = self._rows(paths[:, 0].size, 0.0, 0.0).reshape(len(ends), len(trunk.km))
                self._enter(np.expand_dims(rows, axis), paths, 1.0)
                self._enter(rows, lanes, -1.0)

    def add_origin_flows(self) -> None:
        trunk = self.problem.trunks[0]
        for index, tariff in enumerate(self.problem.tariffs):
            on, flat = trunk.tariff == index, tariff.cost(self.flows, 0.0)
            barred = np.isinf(flat)
            carried = np.where(barred, 0.0, self.flows)
            flat = tariff.cost(carried, 0.0)
            self._add_term(flat, on * 1.0, True)
            self._add_term((tariff.cost(carried, 1024.0) - flat) / 1024, on * trunk.km, True)
            self._add_term(barred * 1.0, np.zeros(on.shape), ~on)

    def highs(self) -> highspy.Highs:
        rows, columns, values = (np.concatenate(part) for part in zip(*self.entries))
        order, costs = np.argsort(columns, kind="stable"), np.concatenate(self.costs)
        model = highspy.HighsLp()
        model.num_col_, model.num_row_, model.offset_ = self.size, self.rows, self.problem.constant
        model.col_cost_, model.col_lower_, model.col_upper_ = costs, costs * 0, costs * 0 + 1
        model.row_lower_, model.row_upper_ = np.concatenate(self.bounds, axis=1)
        model.a_matrix_.start_ = np.searchsorted(columns[order], np.arange(self.size + 1))
        model.a_matrix_.index_, model.a_matrix_.value_ = rows[order], values[order]
        binaries, kinds = len(self.names), highspy.HighsVarType
        model.integrality_ = [kinds.kInteger] * binaries + [kinds.kContinuous] * (
            self.size - binaries
        )
        model.col_names_ = self.names + [f"f{number}" for number in range(self.size - binaries)]
        highs = highspy.Highs()
        highs.silent()
        highs.passModel(model)
        return highs

    def _add_term(
        self, weights: np.ndarray, lane_costs: np.ndarray, usable: np.ndarray | bool
    ) -> None:
        """Σ_t weights[s,t] × lane_costs[i(s), j(t)], as shares of each origin's total weight."""
        if not lane_costs.any() and np.all(usable):
            return
        origins, destinations = self.choice
        for origin in np.flatnonzero(weights.any(1)):
            total = weights[origin].sum()
            shares = self._columns(total * lane_costs, usable & (origins[origin, :, None] >= 0))
            leaving, arriving = (self._rows(self.problem.hubs, 0.0, 0.0) for _ in range(2))
            self._enter(leaving[:, None], shares, 1.0)
            self._enter(leaving, origins[origin], -1.0)
            self._enter(arriving, shares, 1.0)
            self._enter(arriving, destinations, -weights[origin, :, None] / total)

    def _columns(self, costs: np.ndarray, usable: np.ndarray) -> np.ndarray:
        usable = np.broadcast_to(usable, costs.shape)
        numbers = np.where(usable, self.size + usable.cumsum().reshape(usable.shape) - 1, -1)
        self.costs.append(costs[usable])
        self.size += int(usable.sum())
        return numbers

    def _rows(self, count: int, lower: float, upper: float | np.ndarray) -> np.ndarray:
        self.bounds.append(np.array([np.full(count, lower), np.broadcast_to(upper, count)]))
        self.rows += count
        return np.arange(self.rows - count, self.rows)

    def _enter(self, rows: np.ndarray, columns: np.ndarray, values: np.ndarray | float) -> None:
        row, column, value = np.broadcast_arrays(rows, columns, values)
        kept = (column >= 0) & (value != 0)
        self.entries.append((row[kept], column[kept], value[kept]))
