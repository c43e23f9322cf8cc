"""The paper's `decomposition` (§2, end of §4.2), with Problems 1 to 4 on HiGHS."""

from functools import partial

import numpy as np

from postscen.solvers.milp.assignment import Assigned, assign
from postscen.solvers.paper.bound import paper_bound
from postscen.solvers.problem.sides import SIDES, PlanArrays
from postscen.solvers.runtime.clock import Clock
from postscen.solvers.runtime.context import Context
from postscen.solvers.search.quick_packing import quick_packing


def decomposition(context: Context) -> None:
    problem = context.problem
    starts = quick_packing(context)
    paper_bound(context)
    tried: tuple[list[np.ndarray], list[np.ndarray]] = [], []
    floors = [np.inf, np.inf]  # by side: a bound on every plan with an assignment already tried
    while not (tried[0] and context.best.settled):
        alone = context.threads.run([partial(_alone, context, s, tried[s], starts) for s in SIDES])
        for side, assigned in enumerate(alone):
            if assigned.impossible:  # every assignment has been tried
                context.best.prove(floors[side] * (1 - 1e-7))
                return
        if alone[0].hubs is not None and alone[1].hubs is not None:
            context.best.offer((alone[0].hubs, alone[1].hubs))
        given = context.threads.run([partial(_given, context, side, alone) for side in SIDES])
        costs = []
        for side, assigned in zip(SIDES, reversed(given)):
            if (fixed := alone[side].hubs) is None:
                continue
            tried[side].append(fixed)
            own_cost = problem.sides[side].cost[np.arange(len(fixed)), fixed].sum()
            floors[side] = min(floors[side], problem.constant + own_cost + assigned.bound)
            if assigned.hubs is not None:
                pair = (assigned.hubs, fixed) if side else (fixed, assigned.hubs)
                context.best.offer(pair)
                costs.append(problem.cost(pair))
        if min(costs, default=np.inf) < problem.ceiling and "rounds" not in context.details:
            context.details["first_round_cost"] = min(costs)
        context.details["rounds"] = context.details.get("rounds", 0) + 1
        context.clock.check()


def _alone(
    context: Context, side: int, tried: list[np.ndarray], starts: PlanArrays | None
) -> Assigned:
    """Problem 1 or 2: the next-best assignment of a side by its own leg's cost."""
    offices = context.problem.sides[side]
    start = starts[side] if starts and not tried else None
    return _solve(
        context,
        side,
        np.where(offices.allowed, offices.cost, np.inf),
        context.params.paper.alone_time_fraction,
        start,
        tried,
    )


def _given(context: Context, side: int, alone: list[Assigned]) -> Assigned:
    """Problem 3 or 4: a side with its trunk costs, given the other."""
    other = alone[1 - side].hubs
    if other is None:
        return Assigned(None, True, np.inf)
    return _solve(
        context,
        side,
        context.problem.lane_costs(side, other),
        context.params.paper.given_time_fraction,
        alone[side].hubs,
        [],
    )


def _solve(
    context: Context,
    side: int,
    costs: np.ndarray,
    time_fraction: float,
    start: np.ndarray | None,
    tried: list[np.ndarray],
) -> Assigned:
    if context.threads.count == 1 and side == 0:
        time_fraction /= 2  # the other side is still to come
    seconds = min(context.params.paper.longest_subproblem, context.clock.time_left * time_fraction)
    offices = context.problem.sides[side]
    clock = Clock(seconds, context.clock.should_stop)
    assigned = assign(offices, costs, clock, start=start, excluded=tried, seed=context.seed)
    if assigned.hubs is None and not assigned.impossible:
        return Assigned(start, False, assigned.bound)
    return assigned
