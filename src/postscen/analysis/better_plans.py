"""Offering one scenario's plan to another, so that a difference is not the luck of two searches."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from postscen.analysis.claims.claim import ROUNDING
from postscen.model.costs.linehaul import DIRECT
from postscen.model.costs.network import network_of
from postscen.model.costs.pricing import cost_if_feasible, price
from postscen.model.result import Plan, Result, best_bound, status_of
from postscen.model.routes import Route
from postscen.model.scenario import ROLES, Scenario


def improved(scenario: Scenario, result: Result, offers: Iterable[Plan | None]) -> Result | None:
    """The result with the cheapest of the offers that keeps every rule, if that beats its own."""
    if result.status == "infeasible":
        return None
    best, least = None, (result.cost or 0.0) * (1 - ROUNDING) if result.plan else float("inf")
    if least <= (result.lower_bound or 0.0):
        return None
    for offer in offers:
        if offer is None or offer == result.plan:
            continue
        plan = _for_the_mail_of(scenario, offer)
        if (cost := cost_if_feasible(scenario, plan)) is not None and cost < least:
            best, least = plan, cost
    if best is None:
        return None
    priced = price(scenario, best)
    bound = best_bound([result.lower_bound], priced.cost)
    result = replace(result, lower_bound=bound, status=status_of(priced.cost, bound))
    return replace(
        result, plan=best, cost=priced.cost, breakdown=priced.breakdown, **priced.figures
    )


def _for_the_mail_of(scenario: Scenario, plan: Plan) -> Plan:
    volume = network_of(scenario).volume
    outbound, inbound = (
        {
            office.id: plan.hubs(role)[office.id]
            for office, mail in zip(scenario.offices, volume[role])
            if mail and office.id in plan.hubs(role)
        }
        for role in ROLES
    )
    return Plan(outbound, inbound, _routes_on_offer(scenario, plan.routes))


def _routes_on_offer(scenario: Scenario, routes: Iterable[Route]) -> tuple[Route, ...]:
    """Without the transfers and modes that the scenario lacks, and with those that it fixes."""
    linehaul = network_of(scenario).linehaul
    by_pair = {(route.start, route.end): route for route in routes}
    for lock in scenario.route_locks:
        own = by_pair.get((lock.start, lock.end), lock)
        by_pair[lock.start, lock.end] = replace(lock, tariff=lock.tariff or own.tariff)
    routing, _ = linehaul.read(by_pair.values())
    via = np.where(linehaul.transfers[routing.via], routing.via, DIRECT)
    return linehaul.routes(routing._replace(via=via))
