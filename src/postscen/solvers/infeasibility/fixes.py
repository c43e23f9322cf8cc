"""Two ways out for a scenario that has no plan: the least capacity, and the cheapest at a price."""

from collections.abc import Callable

from postscen.model.changes import AddCapacity, ScaleCapacity, SetOverflowCost
from postscen.model.costs.network import network_of
from postscen.model.costs.pricing import price
from postscen.model.result import Fix, Plan, Result
from postscen.model.scenario import ROLES, Scenario
from postscen.solvers.infeasibility.remedy import Remedy, extras_for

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
    start, days = fixes[0].plan if fixes else None, network_of(scenario).days
    # Overflow is paid on the days that have it, and capacity on all. At the plain price it is
    # never dearer, which gives the bound. A higher price finds plans with lower peaks.
    result = solve(_elastic(scenario, capacity_price), start, 0.4 if days else 1.0)
    plans = [result.plan, start if days else None]
    if days:
        plans.append(solve(_elastic(scenario, capacity_price * days.count / 2), start, 1.0).plan)
    found = [_fix(scenario, plan, capacity_price, result.lower_bound) for plan in plans if plan]
    return (*fixes, min(found, key=lambda fix: fix.total)) if found else tuple(fixes)


def _elastic(scenario: Scenario, capacity_price: float) -> Scenario:
    """Hard capacities become soft ones, which `max_fill` would otherwise leave alone."""
    fill = scenario.settings.max_fill
    if hard := tuple(hub.id for hub in scenario.hubs if hub.overflow_cost is None):
        scenario = ScaleCapacity(hubs=hard, factor=fill).apply(scenario)
        scenario = SetOverflowCost(hubs=hard, amount=capacity_price / fill).apply(scenario)
    return scenario.with_settings(max_fill=1.0)


def _fix(scenario: Scenario, plan: Plan, capacity_price: float, bound: float | None) -> Fix:
    priced = price(scenario, plan)
    extras = extras_for(scenario, {role: priced.missing_room(role) for role in ROLES})
    cost = price(AddCapacity(extras=extras).apply(scenario), plan).cost
    return Fix("cheapest", extras, capacity_price, cost, bound, plan)
