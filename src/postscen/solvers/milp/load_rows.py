"""A side's capacities as rows of a MILP."""

import numpy as np

from postscen.solvers.milp.sparse_model import SparseModel
from postscen.solvers.problem.sides import Side


def add_load_rows(
    model: SparseModel, side: Side, lanes: np.ndarray, upper: np.ndarray, unit: float = 1.0
) -> np.ndarray:
    """Holds each hub's loads, in `unit`s, within `upper`. Returns the rows, by load and hub."""
    rows = model.add_rows(upper.size, -np.inf, upper.ravel() / unit).reshape(upper.shape)
    for own, volume in zip(rows, side.rows.volume):
        model.enter(own, lanes, volume[:, None] / unit)
    return rows


def finite(limits: np.ndarray, side: Side) -> np.ndarray:
    """Limits by load and hub, with none so vast that it spoils a solver's scaling."""
    return np.asarray(np.minimum(limits, 2 * side.rows.volume.sum(1, keepdims=True)))
