"""The whole problem as a mixed-integer programme, for other solvers.

`paths` has a variable per flow and trunk lane, and the tighter relaxation. `origin-flows` has one
per origin, trunk lane and price term, and is far smaller unless there are many trunk tariffs.

A pooled lane gets a choice of band and whole trips, and a band starts 0.001% past its breakpoint. A
pooled tariff with an exponent is refused. A fleet gets a count of each vehicle on each lane and
day. Loads are counted in average offices, so that coefficients stay near 1.
"""

import math
from pathlib import Path
from typing import Literal

import numpy as np

from postscen.model.errors import refusal
from postscen.model.scenario import Scenario
from postscen.solvers.milp.mps_file import write_model
from postscen.solvers.milp.plan_model import PlanModel
from postscen.solvers.milp.route_rows import RouteRows, needs_paths
from postscen.solvers.problem.building import build_problem
from postscen.solvers.problem.problem import Problem
from postscen.solvers.terms.hub_limits import HubLimits

MOST_COLUMNS = 6_000_000
TINY_COST = 1e-3  # below this, solvers' absolute tolerances would decide the plan
SMALL = 100_000  # columns, up to which `paths` is the default

Formulation = Literal["paths", "origin-flows"]


def write_mps(scenario: Scenario, path: Path, formulation: Formulation | None = None) -> float:
    """out_o_h and in_o_h are 1 if the o-th office uses the h-th hub, both counted from 1.

    open_h is 1 if the h-th hub is an optional one that is open. Returns the money that a unit of
    the objective stands for.
    """
    problem = build_problem(scenario)
    model = PlanModel(problem)
    if not (problem.sites or HubLimits.of(scenario).allow(np.array(False))):
        model.add_rows(1, -np.inf, -1.0)  # the hubs that are open break a limit by themselves
    per_flow, per_term = _sizes(problem)
    if scenario.prices_lateness or (problem.routes and needs_paths(problem)):
        formulation = "paths"  # lateness depends on all of a flow's way
    formulation = formulation or ("paths" if per_flow <= max(SMALL, per_term) else "origin-flows")
    if (columns := per_flow if formulation == "paths" else per_term) > MOST_COLUMNS:
        message = f"the model needs about {columns:,} variables; the limit is {MOST_COLUMNS:,}."
        raise refusal(path.name, f"{message} Export a network with fewer offices or hubs.")
    if problem.routes:
        RouteRows(model, by_flow=formulation == "paths")
    elif formulation == "paths":
        model.add_paths()
    else:
        model.add_origin_flows()
    unit = 1.0
    if model.usual_cost < TINY_COST:
        unit = 10.0 ** math.floor(math.log10(model.usual_cost) - 1)
    write_model(model.named_highs(unit), path)
    return unit


def _sizes(problem: Problem) -> tuple[int, int]:
    """The columns of the two formulations, roughly."""
    paths, terms = problem.hub_count**2, 2 * (len(problem.tariffs) - 1)
    if problem.routes:
        paths, terms = problem.routes.ways.path_count, 1
    elif problem.pooling:
        terms += problem.pooling.day_count - 1
    return problem.flow_count * paths, terms * len(problem.sides[0].volume) * paths
