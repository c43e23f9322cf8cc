"""A plan's loads, as the searches' kernels keep them."""

import numpy as np

from postscen.solvers.problem.arrays import aligned_copy
from postscen.solvers.problem.problem import Problem
from postscen.solvers.problem.sides import SIDES, PlanArrays
from postscen.solvers.search.kernels.loads import RunningLoads


def running_loads(problem: Problem, plan: PlanArrays) -> RunningLoads | None:
    """None where each hub has a single load, which a walker holds itself."""
    if not (tables := problem.row_tables):
        return None
    over = aligned_copy(-tables.threshold)
    for side in SIDES:
        loads = problem.sides[side].rows.loads(plan[side])
        over[side, :, : len(loads)] += loads.T
    return RunningLoads(tables.volume, over, tables.share)


def load_and_capacity(
    problem: Problem, side: int, plan: PlanArrays, loads: RunningLoads | None
) -> tuple[np.ndarray, np.ndarray]:
    """By hub, for a walker."""
    if loads is None:
        return problem.sides[side].loads(plan[side]), problem.sides[side].search_threshold[0]
    return loads.over[side].clip(0).sum(1) * loads.share[side], np.zeros(problem.hub_count)
