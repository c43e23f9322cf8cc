"""A plan for pooled trunks, packed as if each lane cost only its lowest rate.

The searches that move one side at a time are far better at packing nearly full hubs.
"""

import math
from copy import copy
from dataclasses import replace

from postscen.solvers.problem.problem import Problem
from postscen.solvers.problem.sides import PlanArrays
from postscen.solvers.runtime.context import Context
from postscen.solvers.search.searcher import Searcher


class BestAtLinearPrices:
    def __init__(self, context: Context, problem: Problem) -> None:
        self._whole, self._problem = context.best, problem
        self.plan: PlanArrays | None = None
        self.cost = math.inf

    def offer(self, plan: PlanArrays) -> float:
        self.plan, self.cost = plan, self._problem.cost(plan)
        return self._whole.offer(plan)


def standing_in(context: Context, simpler: Problem) -> Context:
    """For a search on a simpler problem, whose plans are offered to the true one."""
    inner = copy(context)
    inner.problem = simpler
    inner.best = BestAtLinearPrices(context, simpler)  # type: ignore[assignment]
    inner.hub_sets = {}  # as their costs are not the true ones
    return inner


def linear_start(context: Context) -> None:
    """Only for hubs with several loads, and no other term."""
    problem, params = context.problem, context.params.offices
    if not (problem.has_several_loads and problem.pooling and len(problem.terms) == 1):
        return
    linear = replace(problem, terms=())
    search = Searcher(context, linear, BestAtLinearPrices(context, linear), context.start)
    search.explore(params.quick_packing)
    if search.hubs_are_full:
        search.polish(params.regions_after_packing)
        search.repack()
