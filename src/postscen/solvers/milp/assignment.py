"""One side's capacitated assignment as a MILP on HiGHS."""

from collections.abc import Sequence
from dataclasses import dataclass

import highspy
import numpy as np

from postscen.solvers.milp.highs import new_highs, run_highs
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
    highs = _model(side, costs[usable], office, hub)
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


def _model(side: Side, costs: np.ndarray, office: np.ndarray, hub: np.ndarray) -> highspy.Highs:
    offices, hubs, lanes = len(side.volume), len(side.capacity), len(costs)
    unit = side.volume.mean()
    highs = new_highs()
    lower = np.r_[np.ones(offices), np.full(hubs, -np.inf)]
    upper = np.r_[np.ones(offices), np.minimum(side.capacity, side.volume.sum() * 2) / unit]
    highs.addRows(len(lower), lower, upper, 0, np.zeros(len(lower), np.int32), [], [])
    rows = np.c_[office, offices + hub].ravel().astype(np.int32)
    values = np.c_[np.ones(lanes), side.volume[office] / unit].ravel()
    starts = np.arange(0, 2 * lanes, 2, dtype=np.int32)
    highs.addCols(lanes, costs, np.zeros(lanes), np.ones(lanes), 2 * lanes, starts, rows, values)
    highs.changeColsIntegrality(lanes, starts // 2, np.ones(lanes, np.uint8))
    return highs
