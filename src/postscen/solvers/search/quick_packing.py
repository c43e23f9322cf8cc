"""A plan that fits, chosen as if the trunk were free, which gives HiGHS somewhere to start."""

import numpy as np

from postscen.solvers.problem.arrays import cheapest_lanes
from postscen.solvers.problem.sides import PlanArrays
from postscen.solvers.runtime.context import Context
from postscen.solvers.search.anneals import Anneals
from postscen.solvers.search.search import cost_per_office


def quick_packing(context: Context) -> PlanArrays | None:
    problem, params = context.problem.with_free_trunks(), context.params.offices
    costs = [np.where(side.allowed, side.cost, np.inf) for side in problem.sides]
    first, second = (cheapest_lanes(by_lane, 2 * params.nearby_hubs) for by_lane in costs)
    anneals = Anneals(cost_per_office(problem, costs), context.random, context.clock)
    plan = anneals.whole(problem, problem.nearest, (first, second), params.quick_packing)
    plan = anneals.regions(problem, plan, (first, second), params.quick_packing_regions)
    if not problem.fits(plan):
        return None
    context.best.offer(plan)
    return plan
