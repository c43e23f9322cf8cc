"""The paper's bound (20), in which every flow takes its cheapest trunk."""

from functools import partial

import numpy as np

from postscen.solvers.kernels.trunk import add_trunk
from postscen.solvers.problem.arrays import INDEX, padded, rate_scratch, reach_of
from postscen.solvers.problem.sides import SIDES
from postscen.solvers.runtime.context import Context


def access_bound(context: Context) -> list[float]:
    """Proves the cheapest collection and delivery, which is instant, and returns the two."""
    problem = context.problem
    nearest = [np.where(s.allowed, s.cost, np.inf).min(1).sum() for s in problem.sides]
    context.best.prove((problem.least_constant + sum(nearest)) * (1 - 1e-12))
    return nearest


def paper_bound(context: Context) -> list[np.ndarray]:
    """Proves formula (20), and returns each side's Σ min c of formulas (16) and (17)."""
    problem, nearest = context.problem, access_bound(context)
    sums = context.threads.run([partial(_least_trunks, context, side) for side in SIDES])
    for side, offices in enumerate(problem.sides):
        full = np.where(
            offices.allowed, offices.cost + sums[side][:, : len(offices.volume)].T, np.inf
        )
        context.best.prove(
            (problem.least_constant + full.min(1).sum() + nearest[1 - side]) * (1 - 1e-12)
        )
    return sums


def _least_trunks(context: Context, side: int) -> np.ndarray:
    problem = context.problem
    offices, trunk = problem.sides[side], problem.trunks[1 - side]
    table, reach, rates = (
        padded(np.zeros(offices.cost.T.shape)),
        reach_of(offices.allowed),
        rate_scratch(),
    )
    for office, lanes in enumerate(problem.sides[1 - side].reachable):
        context.clock.check()
        add_trunk(trunk, office, np.flatnonzero(lanes).astype(INDEX), 1.0, reach, table, rates)
    return table
