"""An optional hub is open only while it is used. One that is dear to close, or may not close,
then needs an office even where none would choose it."""

from collections.abc import Sequence

import numpy as np

from postscen.solvers.problem.problem import Problem
from postscen.solvers.problem.sides import SIDES, LaneMasks, PlanArrays

FEW_OFFICES = 2  # up to here a search could empty a hub

Token = tuple[int, int, int]  # a side, an office and its hub


def tokens_for(problem: Problem, plan: PlanArrays, hubs: np.ndarray) -> list[Token]:
    """For each of these hubs, the office that loses least by using it."""
    if not hubs.any():
        return []
    extra = []
    for side, offices in enumerate(problem.sides):
        costs = np.minimum(problem.lane_costs(side, plan[1 - side]), problem.ceiling)
        own = costs[np.arange(len(costs)), plan[side]]
        is_alone = np.bincount(np.r_[plan], minlength=problem.hub_count)[plan[side]] == 1
        extra.append(np.where(offices.allowed, costs - (own - is_alone * own)[:, None], np.inf))
    if pairing := problem.pairing:
        first, second = pairing.position[:, pairing.tied]
        extra[0][first] = extra[1][second] = extra[0][first] + extra[1][second]
    tokens = []
    for hub in np.flatnonzero(hubs).tolist():
        side = min(SIDES, key=lambda side: extra[side][:, hub].min())
        if np.isfinite(extra[side][office := int(extra[side][:, hub].argmin()), hub]):
            tokens.append((side, office, hub))
            extra[side][office] = np.inf
    return tokens


def tokens_in(problem: Problem, plan: PlanArrays) -> list[Token]:
    """An office of each such hub that the plan barely uses."""
    assert problem.sites
    count = np.bincount(np.r_[plan], minlength=problem.hub_count)
    tokens = []
    for hub in np.flatnonzero(problem.sites.needs_use & (count > 0) & (count <= FEW_OFFICES)):
        side = 0 if hub in plan[0] else 1
        tokens.append((side, int((plan[side] == hub).argmax()), int(hub)))
    return tokens


def pin(lanes: LaneMasks, tokens: Sequence[Token], hubs: np.ndarray) -> None:
    """`lanes` are to these `hubs` only."""
    for side, office, hub in tokens:
        lanes[side][office] &= hubs == hub
