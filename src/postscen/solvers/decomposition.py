"""The paper's `decomposition` (§2, end of §4.2), with Problems 1 to 4 on HiGHS."""

from functools import partial

import numpy as np

from postscen.solvers.assignment import Assigned, assign
from postscen.solvers.monitor import Monitor
from postscen.solvers.paper_bound import paper_bound
from postscen.solvers.problem import SIDES, Hubs
from postscen.solvers.search import quick_packing

LONGEST_SUBPROBLEM = 15.0  # seconds


def decomposition(monitor: Monitor) -> None:
    problem = monitor.problem
    starts = quick_packing(monitor)
    paper_bound(monitor)
    tried: tuple[list[np.ndarray], list[np.ndarray]] = [], []
    floors = [np.inf, np.inf]  # by side: a bound on every plan with an assignment already tried
    while not (tried[0] and monitor.finished):
        alone = monitor.together([partial(_alone, monitor, s, tried[s], starts) for s in SIDES])
        for side, assigned in enumerate(alone):
            if assigned.hubs is None and assigned.proven:  # every assignment has been tried
                monitor.prove(floors[side] * (1 - 1e-7))
                return
        if alone[0].hubs is not None and alone[1].hubs is not None:
            monitor.offer((alone[0].hubs, alone[1].hubs))
        given = monitor.together([partial(_given, monitor, side, alone) for side in SIDES])
        costs = []
        for side, assigned in zip(SIDES, reversed(given)):
            if (fixed := alone[side].hubs) is None:
                continue
            tried[side].append(fixed)
            own_cost = problem.sides[side].cost[np.arange(len(fixed)), fixed].sum()
            floors[side] = min(floors[side], problem.constant + own_cost + assigned.bound)
            if assigned.hubs is not None:
                pair = (assigned.hubs, fixed) if side else (fixed, assigned.hubs)
                monitor.offer(pair)
                costs.append(problem.cost(pair))
        if min(costs, default=np.inf) < problem.ceiling and "rounds" not in monitor.details:
            monitor.details["first_round_cost"] = min(costs)
        monitor.details["rounds"] = monitor.details.get("rounds", 0) + 1
        monitor.check()


def _alone(monitor: Monitor, side: int, tried: list[np.ndarray], starts: Hubs | None) -> Assigned:
    """Problem 1 or 2: the next-best assignment of a side by its own leg's cost."""
    own = monitor.problem.sides[side]
    start = starts[side] if starts and not tried else None
    return _solve(monitor, side, np.where(own.allowed, own.cost, np.inf), 0.45, start, tried)


def _given(monitor: Monitor, side: int, alone: list[Assigned]) -> Assigned:
    """Problem 3 or 4: a side with its trunk costs, given the other."""
    other = alone[1 - side].hubs
    if other is None:
        return Assigned(None, True, np.inf)
    return _solve(monitor, side, monitor.problem.lane_costs(side, other), 0.9, alone[side].hubs, [])


def _solve(
    monitor: Monitor,
    side: int,
    costs: np.ndarray,
    share: float,
    start: np.ndarray | None,
    tried: list[np.ndarray],
) -> Assigned:
    if monitor.threads == 1 and side == 0:
        share /= 2  # the other side is still to come
    seconds = min(LONGEST_SUBPROBLEM, monitor.time_left * share)
    own = monitor.problem.sides[side]
    assigned = assign(
        own, costs, seconds, monitor.should_stop, start=start, excluded=tried, seed=monitor.seed
    )
    if assigned.hubs is None and not assigned.proven:
        return Assigned(start, False, assigned.bound)
    return assigned
