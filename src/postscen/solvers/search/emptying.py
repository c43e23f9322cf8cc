"""A start with one hub emptied. An anneal seldom gets there, as it gains little on the way."""

import numpy as np

from postscen.solvers.problem.problem import Problem
from postscen.solvers.problem.sides import SIDES, LaneMasks, PlanArrays


def emptied(
    problem: Problem, plan: PlanArrays, lanes: LaneMasks, scale: float, random: np.random.Generator
) -> tuple[PlanArrays, LaneMasks] | None:
    """Without one of its hubs, in one role or both. A lightly used one is likelier. None if the
    others lack the room."""
    sides, lanes, hubs = problem.sides, (lanes[0].copy(), lanes[1].copy()), list(plan)
    loads = np.array([side.loads(own) for side, own in zip(sides, plan)])
    drawn = np.where(loads > 0, loads * random.exponential(size=loads.shape), np.inf)
    first, hub = np.unravel_index(drawn.argmin(), drawn.shape)
    is_tied = (problem.pairing and problem.pairing.tied.any()) or random.random() < 0.5
    for side in SIDES if is_tied else [int(first)]:
        lanes[side][:, hub] = False
        room = sides[side].usual_room @ lanes[side].any(0)
        if not lanes[side].any(1).all() or room < sides[side].volume.sum():
            return None
        # Hubs in use come first, or another would just take its place.
        cost = np.where(lanes[side], sides[side].cost + (loads[side] == 0) * scale, np.inf)
        hubs[side] = np.where(plan[side] == hub, cost.argmin(1), plan[side])
    return (hubs[0], hubs[1]), lanes
