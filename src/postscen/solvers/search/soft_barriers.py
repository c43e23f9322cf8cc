"""Looking for any plan where trunks are barred, by charging for a barred flow, more and more.

At the full price every plan with one such flow looks as bad as any other set of hubs' best, and
nothing leads a search towards the plans that have none.
"""

from collections.abc import Callable
from copy import copy

from postscen.solvers.runtime.context import Context
from postscen.solvers.search.linear_start import BestAtLinearPrices
from postscen.solvers.search.search import Search


def raise_barriers(search: Search, search_of: Callable[[Context], Search]) -> None:
    context, params, start = search.context, search.params.offices, search.context.start
    if context.problem.routes or not context.problem.barred_trunks.any():
        return
    for price in params.barred_prices:
        inner = copy(context)
        inner.problem, inner.start = context.problem.softened(price * search.scale), start
        inner.best = BestAtLinearPrices(context, inner.problem)  # type: ignore[assignment]
        inner.hub_sets = {}  # as their costs are not the true ones
        soft = search_of(inner)
        soft.begin()
        soft.descend()
        if offices := soft.among_open_hubs():
            offices.explore(params.quick_packing)
        start = soft.best.plan or soft.latest
        if context.best.plan:
            return
