"""Building a MILP from arrays of columns and rows."""

from collections.abc import Sequence

import highspy
import numpy as np

from postscen.solvers.milp.highs import new_highs

NO_COLUMN = -1


class SparseModel:
    def __init__(self) -> None:
        self.column_count = self.row_count = 0
        self._costs: list[np.ndarray] = []
        self._uppers: list[np.ndarray] = []
        self._kinds: list[highspy.HighsVarType] = []
        self._row_bounds: list[np.ndarray] = []
        self._entries: list[tuple[np.ndarray, ...]] = []

    def add_columns(
        self, costs: np.ndarray, usable: np.ndarray, *, whole: bool = False, upper: float = 1.0
    ) -> np.ndarray:
        """Variables from 0 up. Returns their numbers, and NO_COLUMN where not `usable`."""
        usable = np.broadcast_to(usable, costs.shape)
        numbers = self.column_count + usable.cumsum().reshape(usable.shape) - 1
        count, kinds = int(usable.sum()), highspy.HighsVarType
        self._costs.append(costs[usable])
        self._uppers.append(np.full(count, upper))
        self._kinds += [kinds.kInteger if whole else kinds.kContinuous] * count
        self.column_count += count
        return np.where(usable, numbers, NO_COLUMN)

    def add_rows(self, count: int, lower: float, upper: float | np.ndarray) -> np.ndarray:
        self._row_bounds.append(np.array([np.full(count, lower), np.broadcast_to(upper, count)]))
        self.row_count += count
        return np.arange(self.row_count - count, self.row_count)

    def enter(self, rows: np.ndarray, columns: np.ndarray, values: np.ndarray | float) -> None:
        """Sets coefficients, broadcasting the three. Zeros and NO_COLUMN are skipped."""
        row, column, value = np.broadcast_arrays(rows, columns, values)
        kept = (column != NO_COLUMN) & (value != 0)
        self._entries.append((row[kept], column[kept], value[kept]))

    @property
    def usual_cost(self) -> float:
        """Of the columns that cost anything."""
        costs = np.abs(np.concatenate(self._costs))
        return float(np.median(costs[costs > 0])) if costs.any() else 1.0

    def highs(
        self, offset: float = 0.0, names: Sequence[str] = (), cost_unit: float = 1.0
    ) -> highspy.Highs:
        rows, columns, values = (np.concatenate(part) for part in zip(*self._entries))
        order = np.argsort(columns, kind="stable")
        model = highspy.HighsLp()
        model.num_col_, model.num_row_ = self.column_count, self.row_count
        model.col_cost_, model.offset_ = np.concatenate(self._costs) / cost_unit, offset / cost_unit
        model.col_lower_ = np.zeros(self.column_count)
        model.col_upper_ = np.concatenate(self._uppers)
        model.row_lower_, model.row_upper_ = np.concatenate(self._row_bounds, axis=1)
        model.a_matrix_.start_ = np.searchsorted(columns[order], np.arange(self.column_count + 1))
        model.a_matrix_.index_, model.a_matrix_.value_ = rows[order], values[order]
        model.integrality_, model.col_names_ = self._kinds, list(names)
        highs = new_highs()
        highs.passModel(model)
        return highs
