"""Asking HiGHS for any plan at all, where the search finds none."""

from functools import partial

import numpy as np

from postscen.model.scenario import ROLES
from postscen.solvers.diagnosis import unpackable
from postscen.solvers.extra_capacity.model import least_overflow
from postscen.solvers.extra_capacity.overflow import build_overflow_problem
from postscen.solvers.milp.assignment import Assigned, assign
from postscen.solvers.problem import SIDES
from postscen.solvers.search.searcher import Searcher

POLISH_REGIONS = 40


def pack_exactly(searcher: Searcher) -> None:
    """Where hubs are too full for the search, HiGHS finds a packing or proves there is none."""
    context = searcher.context

    def pack(side: int) -> Assigned:
        offices, hubs = context.problem.sides[side], searcher.latest[side]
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
        searcher.latest = first.hubs, second.hubs
        context.best.offer(searcher.latest)
        searcher.polish(regions=POLISH_REGIONS)


def pack_both_sides(searcher: Searcher) -> None:
    """HiGHS finds a plan within the trunks' limits and the rules, or proves that there is none."""
    context = searcher.context
    problem = build_overflow_problem(context.scenario)
    if problem.sides_are_independent:
        return
    solved = least_overflow(problem, SIDES, None, context.clock.portion(1 / 2), may_overflow=False)
    if solved.infeasible:
        context.best.prove(np.inf)
    elif solved.hubs:
        searcher.latest = solved.hubs[0], solved.hubs[1]
        context.best.offer(searcher.latest)
        searcher.polish(regions=POLISH_REGIONS)
