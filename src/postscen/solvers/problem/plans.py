"""Plans between a scenario's ids and a problem's arrays."""

from dataclasses import replace

import numpy as np

from postscen.model.costs.linehaul import Routing
from postscen.model.costs.network import NO_HUB
from postscen.model.costs.pricing import hub_indexes
from postscen.model.result import Plan
from postscen.model.scenario import ROLES, Scenario
from postscen.solvers.problem.problem import Problem
from postscen.solvers.problem.sides import PlanArrays, Side


def plan_of(scenario: Scenario, sides: tuple[Side, Side], plan: PlanArrays) -> Plan:
    pairs = (sorted(zip(s.offices.tolist(), h.tolist())) for s, h in zip(sides, plan))
    outbound, inbound = ({scenario.offices[o].id: scenario.hubs[h].id for o, h in p} for p in pairs)
    return Plan(outbound, inbound)


def routed_plan_of(
    scenario: Scenario, problem: Problem, plan: PlanArrays, routing: Routing | None
) -> Plan:
    named = plan_of(scenario, problem.sides, plan)
    if problem.routes:
        return replace(named, routes=problem.routes.listed(problem.sides, plan, routing))
    return named


def routing_of(problem: Problem, plan: Plan) -> Routing | None:
    """The plan's routes, with the plainest in place of any that cannot be used now."""
    if not problem.routes:
        return None
    ways = problem.routes.ways
    return ways.fitted(ways.arcs.network.linehaul.read(plan.routes)[0])


def usable_hubs(scenario: Scenario, problem: Problem, plan: Plan) -> PlanArrays:
    """The plan's hubs, with NO_HUB in place of any that cannot be used now."""
    found = []
    for side, role in zip(problem.sides, ROLES):
        hubs = hub_indexes(scenario, plan, role)[side.offices]
        found.append(np.where(side.allowed[np.arange(len(hubs)), hubs], hubs, NO_HUB))
    return found[0], found[1]


def arrays_of(scenario: Scenario, problem: Problem, plan: Plan) -> PlanArrays:
    """The plan's hubs, with the nearest in place of any that cannot be used now."""
    pairs = zip(usable_hubs(scenario, problem, plan), problem.nearest)
    first, second = (np.where(hubs == NO_HUB, nearest, hubs) for hubs, nearest in pairs)
    return first, second
