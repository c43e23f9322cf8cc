"""Settling a small network with routes on HiGHS, as our tree branches only on offices and hubs."""

import numpy as np

from postscen.solvers.milp.highs import run_highs
from postscen.solvers.milp.plan_model import PlanModel
from postscen.solvers.milp.route_rows import RouteRows
from postscen.solvers.milp.sparse_model import NO_COLUMN
from postscen.solvers.runtime.context import Context

_MARGIN = 1e-10  # for HiGHS's tolerances, which are about 1e-7 of the unit of cost


def is_small(context: Context) -> bool:
    problem = context.problem
    assert problem.routes
    arcs = problem.routes.ways.arcs
    pooled = (arcs.tariffs[number] for number in arcs.tariffs_on(arcs.pooled))
    if any(band.exponent != 1 for tariff in pooled for band in tariff.bands):
        return False
    flows = int(np.count_nonzero(problem.trunks[0].volume))
    return flows * problem.routes.ways.path_count <= problem.params.linehaul.most_milp_columns


def settle_small(context: Context) -> bool:
    """Whether HiGHS finished, and its plan could be used."""
    best, model = context.best, PlanModel(context.problem)
    routes = RouteRows(model, by_flow=True, above=0.0)
    unit = max(best.cost if best.plan else best.bound, 1e-9 * context.problem.ceiling) / 1e4
    highs = model.highs(offset=context.problem.constant, cost_unit=unit)
    highs.setOptionValue("mip_rel_gap", best.target_gap / 2)

    def offer(values: np.ndarray) -> bool:
        first, second = (np.where(c == NO_COLUMN, 0.0, values[c]).argmax(1) for c in model.choice)
        return bool(np.isfinite(best.offer((first, second), routes.routing(values))))

    clock = context.clock.portion(context.params.linehaul.milp_time_fraction)
    outcome = run_highs(highs, clock, offer)
    best.prove(outcome.bound * unit * (1 - _MARGIN))
    context.clock.check()
    return outcome.optimal and outcome.accepted
