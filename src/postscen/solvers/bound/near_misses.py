"""Overloads that the knapsacks miss, because they round volumes down to bins.

An office that misses a hub by a few kg can hold the bound far below every plan, while its share
is all but 1. Narrower bins at that hub close the gap, and so does branching on its offices.
"""

import math

import numpy as np

from postscen.solvers.bound.relaxation import Relaxation
from postscen.solvers.problem.sides import SIDES


def near_misses(relaxation: Relaxation, side: int) -> np.ndarray:
    """[office, hub]: the lanes that make up each such overload."""
    problem, best, params = relaxation.problem, relaxation.context.best, relaxation.params.bins
    offices, choices = problem.sides[side], relaxation.choices[side]
    sure = (
        choices.items
        & choices.listed
        & (relaxation.state[side].share > math.log(params.sure_share))
    )
    excess = (choices.knapsacks.volume * sure).sum(0) - choices.room
    # Each office is rounded down by less than a bin.
    missed = (excess > 0) & ~offices.soft & (excess * choices.bins < sure.sum(0) * choices.room)
    if best.plan is None or problem.is_large or not missed.any():
        return np.zeros_like(sure)
    costs = problem.lane_costs(side, best.plan[1 - side])
    planned = costs[np.arange(len(costs)), best.plan[side]]
    saving = (planned[:, None] - costs).sum(0, where=sure)
    least = max(
        params.missed_part_of_gap * (best.cost - best.bound), params.missed_part_of_cost * best.cost
    )
    return sure & missed & (saving > least)


def narrow_bins(relaxation: Relaxation) -> None:
    """Sets bins that see each near miss. They apply from the next restriction on."""
    for side in SIDES:
        lanes, widest = near_misses(relaxation, side), relaxation.widest_bins[side]
        choices = relaxation.choices[side]
        excess = (choices.knapsacks.volume * lanes).sum(0) - choices.room
        hubs = lanes.any(0)
        widest[hubs] = np.minimum(widest[hubs], excess[hubs] / lanes.sum(0)[hubs])
