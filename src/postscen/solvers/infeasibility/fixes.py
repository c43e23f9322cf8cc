"""Two ways out for a scenario that has no plan: the least capacity, and the cheapest at a price."""

from collections.abc import Callable
from dataclasses import replace

from postscen.model.changes import AddCapacity
from postscen.model.costs.pricing import price
from postscen.model.result import ExtraCapacity, Fix, Plan, Result
from postscen.model.scenario import ROLES, Scenario
from postscen.solvers.infeasibility.remedy import Remedy

# Takes a scenario, a plan that fits it, and the fraction of the time left that it may use.
Solve = Callable[[Scenario, Plan | None, float], Result]


def priced_fixes(
    scenario: Scenario, least: Remedy | None, capacity_price: float, solve: Solve
) -> tuple[Fix, ...]:
    """Those for which a plan was found."""
    fixes = []
    if least:
        result = solve(AddCapacity(extras=least.extras).apply(scenario), least.plan, 0.4)
        if result.plan and result.cost is not None:
            figures = capacity_price, result.cost, result.lower_bound
            fixes.append(Fix("least", least.extras, *figures, result.plan))
    hubs = tuple(
        replace(hub, overflow_cost=capacity_price) if hub.overflow_cost is None else hub
        for hub in scenario.hubs
    )
    elastic = replace(scenario, hubs=hubs)
    result = solve(elastic, fixes[0].plan if fixes else None, 1.0)
    if result.plan:
        priced = price(elastic, result.plan)
        extras = tuple(
            ExtraCapacity(hub.id, role, float(amount))
            for role in ROLES
            for hub, amount in zip(scenario.hubs, priced.overflow(role))
            if amount > 0 and hub.overflow_cost is None
        )
        cost = price(AddCapacity(extras=extras).apply(scenario), result.plan).cost
        fixes.append(Fix("cheapest", extras, capacity_price, cost, result.lower_bound, result.plan))
    return tuple(fixes)
