"""One side's capacitated assignment as a MILP on HiGHS."""

from collections.abc import Sequence
from dataclasses import dataclass

import highspy
import numpy as np

from postscen.solvers.milp.highs import run_highs
from postscen.solvers.milp.load_rows import add_load_rows, finite
from postscen.solvers.milp.sparse_model import SparseModel
from postscen.solvers.problem.sides import Side
from postscen.solvers.runtime.clock import Clock


@dataclass(frozen=True)
class Assigned:
    hubs: np.ndarray | None
    impossible: bool  # proven to have no assignment
    bound: float


def assign(
    side: Side,
    costs: np.ndarray,
    clock: Clock,
    *,
    start: np.ndarray | None = None,
    excluded: Sequence[np.ndarray] = (),
    seed: int = 0,
) -> Assigned:
    """Minimises `costs[office, hub]` to HiGHS's gap of 1e-4; an infinite cost forbids the lane.

    `excluded` assignments may not recur.
    """
    usable = np.isfinite(costs)
    if not usable.any(1).all():
        return Assigned(None, True, np.inf)
    office, hub = np.nonzero(usable)
    column = np.cumsum(usable).reshape(usable.shape) - 1
    highs = _model(side, costs, usable)
    highs.setOptionValue("random_seed", seed % 2**31)
    everyone = np.arange(len(costs))
    for hubs in excluded:
        taken = column[everyone, hubs].astype(np.int32)
        highs.addRow(-np.inf, len(taken) - 1, len(taken), taken, np.ones(len(taken)))
    found: list[np.ndarray] = []
    if start is not None and usable[everyone, start].all():
        values = (start[office] == hub).astype(float)
        highs.setSolution(len(values), np.arange(len(values), dtype=np.int32), values)

    def keep(values: np.ndarray) -> bool:
        chosen = np.zeros(usable.shape)
        chosen[usable] = values
        hubs = chosen.argmax(1)
        # HiGHS's tolerance is looser than the format's slack.
        if not side.fits(hubs):
            return False
        found.append(hubs)
        return True

    outcome = run_highs(highs, clock, keep)
    return Assigned(found[-1] if found else None, outcome.infeasible and not found, outcome.bound)


def _model(side: Side, costs: np.ndarray, usable: np.ndarray) -> highspy.Highs:
    """Its columns are the usable lanes, an office after another."""
    model = SparseModel()
    lanes = model.add_columns(costs, usable, whole=True)
    model.enter(model.add_rows(len(lanes), 1.0, 1.0)[:, None], lanes, 1.0)
    add_load_rows(model, side, lanes, finite(side.rows.limit, side), side.volume.mean())
    return model.highs()
