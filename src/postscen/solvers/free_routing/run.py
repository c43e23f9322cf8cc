"""One run of free routing, beside the best plan with one hub an office at the same prices."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from postscen.model.open_today import hubs_open_today
from postscen.model.result import OPTIMAL_GAP, Plan, Result, check_bound, status_of
from postscen.model.scenario import ROLES, Scenario
from postscen.solvers.free_routing.consignments import Consignments, check_scenario
from postscen.solvers.free_routing.findings import Findings, Split
from postscen.solvers.free_routing.prices import better_prices, bound_of
from postscen.solvers.free_routing.rounding import NO_ROUTING, Routing, rounded
from postscen.solvers.infeasibility.site_diagnosis import home_reasons
from postscen.solvers.methods import Options
from postscen.solvers.params import USUAL, Params
from postscen.solvers.run import run_method
from postscen.solvers.runtime.clock import Clock, StoppedError
from postscen.solvers.warm_up import compile_kernels

METHOD = "free-routing"
NO_ROOM = "The consignments cannot be routed within the hubs' capacities and the usable lanes."


class _Search:
    def __init__(self, flows: Consignments, clock: Clock) -> None:
        self.flows, self.clock = flows, clock
        self.best, self.bound = NO_ROUTING, 0.0

    @property
    def is_impossible(self) -> bool:
        return self.bound > self.flows.problem.ceiling

    def run(self) -> None:
        flows, clock, hubs = self.flows, self.clock, self.flows.problem.hub_count
        params = flows.problem.params.free_routing
        count = (
            hubs**2
            if len(flows.volume) * hubs**2 <= params.few_routes
            else min(params.listed_routes, hubs**2)
        )
        prices = np.zeros(2 * hubs)
        routes = flows.routes(prices, count, clock)
        room = min(side.capacity.sum() for side in flows.problem.sides)  # overflow included
        if np.isinf(routes.cost[:, 0]).any() or room < flows.volume.sum():
            self.bound = np.inf
            return
        unit_cost = routes.cost[:, 0].sum() / flows.volume.sum() or 1.0
        for temperature in params.temperatures:
            self.bound = max(self.bound, bound_of(flows, routes, prices))
            prices = better_prices(flows, routes, prices, temperature * unit_cost, clock)
            routes = flows.routes(prices, count, clock)
        self.bound, most = max(self.bound, bound_of(flows, routes, prices)), params.first_routes
        while not self.is_impossible and self.best.cost > self.bound * (1 + OPTIMAL_GAP):
            clock.check()
            is_last = most >= routes.cost.size
            found, bound = rounded(
                flows, routes, prices, most, clock.portion(1 if is_last else 0.5)
            )
            self.best = min(self.best, found, key=lambda routing: routing.cost)
            self.bound, most = max(self.bound, bound), 4 * most
            if is_last:
                return


def route_freely(
    scenario: Scenario,
    time_limit: float,
    start: Plan | None = None,
    cancelled: Callable[[], bool] = lambda: False,
    params: Params = USUAL,
) -> Result:
    """The result has no plan. Its `details` are `Findings`."""
    check_scenario(scenario)
    compile_kernels(scenario)
    one_hub = Options("exact", params.free_routing.one_hub_fraction * time_limit, threads=1)
    is_hopeless = any(home_reasons(scenario)) or _breaks_a_limit_on_hubs(scenario)
    if is_hopeless or not scenario.flows.any():
        result = run_method(scenario, one_hub)
        return replace(result, method=METHOD, plan=None, details=_details(result, []))
    Consignments.of(_tiny(scenario), Clock()).routes(np.zeros(2 * len(scenario.hubs)), 1, Clock())
    clock = Clock(time_limit, cancelled)
    flows = Consignments.of(scenario, Clock(), params)
    single = run_method(flows.with_one_hub_each(), one_hub, start, None, cancelled)
    search = _Search(flows, clock)
    with suppress(StoppedError):
        search.run()
    if search.is_impossible:
        return Result(METHOD, "infeasible", "infeasible", seconds=clock.seconds, reasons=(NO_ROOM,))
    cost, splits = search.best.cost, []
    if single.cost is not None and single.cost <= cost * (1 + 1e-11):
        cost = single.cost
    elif np.isfinite(cost):
        splits = _splits(flows, search.best)
    check_bound(search.bound, cost)
    found, bound = cost if np.isfinite(cost) else None, min(search.bound, cost)
    status = status_of(found, bound)
    reason = "gap" if status == "optimal" else "time_limit" if clock.should_stop() else "exhausted"
    return Result(
        METHOD, status, reason, found, bound, clock.seconds, details=_details(single, splits)
    )


def _breaks_a_limit_on_hubs(scenario: Scenario) -> bool:
    """No hub is optional, so the statuses alone decide."""
    settings, today = scenario.settings, hubs_open_today(scenario)
    kept = {hub.id for hub in scenario.hubs if hub.status == "open"}
    limited = (
        (kept, settings.max_hubs),
        (kept - today, settings.max_opened),
        (today - kept, settings.max_closed),
    )
    return any(most is not None and len(hubs) > most for hubs, most in limited)


def _tiny(scenario: Scenario) -> Scenario:
    """With one flow, for compiling before the clock starts."""
    flows = np.zeros(scenario.flows.shape)
    flows.flat[scenario.flows.argmax()] = scenario.flows.max()
    return replace(scenario, flows=flows)


def _details(single: Result, splits: list[Split]) -> dict[str, Any]:
    return Findings(
        single_hub_cost=single.cost,
        single_hub_bound=single.lower_bound,
        single_hub_status=single.status,
        splits=splits,
    ).model_dump()


def _splits(flows: Consignments, routing: Routing) -> list[Split]:
    """Each office and direction with several hubs, and its volume at each."""
    scenario, hubs, found = flows.scenario, flows.problem.hub_count, []
    for side, (role, positions) in enumerate(zip(ROLES, np.nonzero(flows.carried))):
        offices = flows.problem.sides[side].offices
        cells = positions * hubs + routing.hubs[side] % hubs
        for office, loads in zip(
            offices, np.bincount(cells, flows.volume, len(offices) * hubs).reshape(-1, hubs)
        ):
            if len(used := np.flatnonzero(loads)) > 1:
                volumes = {scenario.hubs[hub].id: float(loads[hub]) for hub in used}
                found.append(Split(office=scenario.offices[office].id, role=role, hubs=volumes))
    return found
