"""Looking for any plan where trunks are barred, by charging for a barred flow, more and more.

At the full price every plan with one such flow looks as bad as any other set of hubs' best, and
nothing leads a search towards the plans that have none.
"""

from collections.abc import Callable

from postscen.solvers.runtime.context import Context
from postscen.solvers.search.linear_start import standing_in
from postscen.solvers.search.search import Search


def raise_barriers(search: Search, search_of: Callable[[Context], Search]) -> None:
    context, params, start = search.context, search.params.offices, search.context.start
    if context.problem.routes or not context.problem.barred_trunks.any():
        return
    for price in params.barred_prices:
        inner = standing_in(context, context.problem.softened(price * search.scale))
        inner.start = start
        soft = search_of(inner)
        soft.begin()
        soft.descend()
        if offices := soft.among_open_hubs():
            offices.explore(params.quick_packing)
        start = soft.best.plan or soft.latest
        if context.best.plan:
            return
