"""Asking HiGHS for any plan at all, where the search finds none."""

from functools import partial

import numpy as np

from postscen.model.scenario import ROLES
from postscen.solvers.infeasibility.diagnosis import unpackable
from postscen.solvers.infeasibility.model import least_overflow
from postscen.solvers.infeasibility.overflow import build_overflow_problem
from postscen.solvers.milp.assignment import Assigned, assign
from postscen.solvers.problem.sides import SIDES, PlanArrays
from postscen.solvers.search.search import Search


def pack_exactly(search: Search) -> None:
    """Where hubs are too full for the search, HiGHS finds a packing or proves there is none."""
    context = search.context

    def pack(side: int) -> Assigned:
        offices, hubs = context.problem.sides[side], search.latest[side]
        if offices.fits(hubs):
            return Assigned(hubs, impossible=False, bound=0.0)
        free = np.where(offices.allowed, 0.0, np.inf)
        return assign(offices, free, context.clock.portion(1 / 3), seed=context.seed)

    first, second = context.threads.run([partial(pack, side) for side in SIDES])
    for role, packed in zip(ROLES, (first, second)):
        if packed.impossible:
            context.best.reasons.append(unpackable(context.scenario, role))
            context.best.prove(np.inf)
    if first.hubs is not None and second.hubs is not None:
        _polish(search, (first.hubs, second.hubs))


def pack_both_sides(search: Search) -> None:
    """HiGHS finds a plan within the trunks' limits and the rules, or proves that there is none."""
    context = search.context
    problem = build_overflow_problem(context.scenario, context.params.remedies)
    if problem.sides_are_independent:
        return
    solved = least_overflow(problem, SIDES, None, context.clock.portion(1 / 2), may_overflow=False)
    if solved.infeasible:
        context.best.prove(np.inf)
    elif solved.hubs:
        _polish(search, (solved.hubs[0], solved.hubs[1]))


def _polish(search: Search, plan: PlanArrays) -> None:
    search.latest = plan
    search.context.best.offer(plan)
    if offices := search.among_open_hubs():
        offices.polish(search.params.offices.regions_after_packing)
