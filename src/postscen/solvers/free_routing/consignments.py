"""A scenario's flows as consignments that each pay for their own three legs."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from postscen.model import words
from postscen.model.costs.loads import ALL_MAIL
from postscen.model.costs.network import NO_HUB, NO_OFFICE, network_of
from postscen.model.errors import refusal
from postscen.model.scenario import ACCESS_LEG, ROLES, Lane, Scenario
from postscen.model.tariff import SLACK, Band, Tariff
from postscen.solvers.free_routing.findings import refused_rules
from postscen.solvers.free_routing.kernels.routes import cheapest_routes
from postscen.solvers.kernels.simd import HUGE
from postscen.solvers.params import USUAL, Params
from postscen.solvers.problem.arrays import padded, rate_scratch
from postscen.solvers.problem.building import build_problem
from postscen.solvers.problem.problem import Problem
from postscen.solvers.problem.sides import SIDES
from postscen.solvers.runtime.clock import Clock

MOST_LEGS = 30_000_000  # flows × hubs


class Routes(NamedTuple):
    """Some routes of each consignment, the cheapest at the prices first."""

    cost: np.ndarray  # [flow, rank], without the prices; infinite where there is no such route
    hubs: np.ndarray  # [side, flow, rank]; the inbound ones are numbered after the outbound


def check_scenario(scenario: Scenario) -> None:
    if rules := [rule.name for rule in refused_rules(scenario)]:
        names = words.listing(rules, len(rules), "or")
        message = f"it cannot honour {names}, as each consignment goes alone."
        raise refusal("free routing", f"{message} Study a variant without that.")
    if scenario.flows.size * len(scenario.hubs) > MOST_LEGS:
        message = f"offices × offices × hubs is over the limit of {MOST_LEGS:,}."
        raise refusal("free routing", f"{message} Merge some offices.")


@dataclass(frozen=True)
class Consignments:
    scenario: Scenario
    problem: Problem
    legs: tuple[np.ndarray, np.ndarray]  # [s, hub, t]: collection and delivery; HUGE if unusable

    @classmethod
    def of(cls, scenario: Scenario, clock: Clock, params: Params = USUAL) -> "Consignments":
        problem = build_problem(scenario, params)
        legs = _legs(scenario, problem, 0, clock), _legs(scenario, problem, 1, clock)
        # Alone, flows may cost far more on their other legs than the problem allows for.
        dearest = sum(np.where(leg < HUGE, leg, 0.0).max(1).sum() for leg in legs)
        ceiling = 2 * (problem.ceiling + float(dearest))
        first, second = (trunk._replace(barred=2 * ceiling) for trunk in problem.trunks)
        return cls(scenario, replace(problem, trunks=(first, second), ceiling=ceiling), legs)

    @property
    def carried(self) -> np.ndarray:
        return self.problem.trunks[0].volume > 0

    @property
    def volume(self) -> np.ndarray:
        return self.problem.trunks[0].volume[self.carried]

    @property
    def capacity(self) -> np.ndarray:
        """Of the outbound hubs, and then of the inbound, with the slack."""
        sides, total = self.problem.sides, self.volume.sum()
        return np.minimum(
            np.concatenate([side.threshold * (1 + SLACK * side.soft) for side in sides]), 2 * total
        )

    @property
    def overflow_price(self) -> np.ndarray:
        return np.concatenate([side.overflow_price for side in self.problem.sides])

    def routes(self, prices: np.ndarray, count: int, clock: Clock) -> Routes:
        problem, hubs = self.problem, self.problem.hub_count
        trunk, rates = problem.trunks[0], rate_scratch()
        origins, width = trunk.volume.shape
        costs, routes = (
            np.empty((origins, count, width)),
            np.zeros((origins, count, width), np.int64),
        )
        # The prices could lift a usable route above the price of a barred one.
        barred = trunk.barred + 2 * prices.max() * trunk.volume.max()
        trunk = trunk._replace(barred=2 * barred)
        costs[:] = barred
        for s, volume in enumerate(trunk.volume):
            clock.check()
            first, last = (
                leg[s] + np.outer(p, volume) for leg, p in zip(self.legs, np.split(prices, 2))
            )
            cheapest_routes(trunk, s, first, last, costs[s], routes[s], rates)
        cost, route = (by_flow.transpose(0, 2, 1)[self.carried] for by_flow in (costs, routes))
        ends = np.array([route // hubs, hubs + route % hubs])
        bare = cost - self.volume[:, None] * prices[ends].sum(0)
        return Routes(np.where(cost < barred, bare, np.inf), ends)

    def with_one_hub_each(self) -> Scenario:
        """The usual model at these prices: a lane's km stand for what the office's flows pay."""
        scenario, network = self.scenario, network_of(self.scenario)
        name = max(scenario.tariff_index, key=len) + " alone"
        lanes = [lane for lane in scenario.lanes if lane.leg == "trunk"]
        for side, role in zip(SIDES, ROLES):
            offices, leg = self.problem.sides[side].offices, ACCESS_LEG[role]
            sums = np.where(self.carried[:, None], self.legs[side], 0.0).sum(0 if side else 2)
            sums = (sums.T if side else sums)[: len(offices)]
            sums = sums - np.outer(
                network.volume[role][offices], network.loads["outbound"].handling[ALL_MAIL]
            )
            hours = np.nan_to_num(network.access_hours(role) - network.dwell)
            for (at, hub), cost in np.ndenumerate(sums):
                ends = scenario.offices[offices[at]].id, scenario.hubs[hub].id
                usable, time = bool(cost < HUGE / 2), max(float(hours[offices[at], hub]), 0.0)
                km = max(float(cost), 0.0) if usable else 0.0
                start, end = ends[::-1] if side else ends
                lanes.append(Lane(leg, start, end, km, name, usable, time))
        settings = replace(scenario.settings, max_collection_km=None, max_delivery_km=None)
        tariffs = *scenario.tariffs, Tariff(name, (Band(per_km=1.0),))
        return replace(
            scenario, tariffs=tariffs, lanes=tuple(lanes), settings=settings, history=None
        )


def _legs(scenario: Scenario, problem: Problem, side: int, clock: Clock) -> np.ndarray:
    network, role, hubs = network_of(scenario), ROLES[side], np.arange(problem.hub_count)[:, None]
    lanes, offices = network.lanes[ACCESS_LEG[role]], problem.sides[side].offices
    required = network.locked[role].copy()
    hosts = np.flatnonzero(network.home[role] != NO_OFFICE)
    required[network.home[role][hosts]] = hosts
    flows, legs = problem.trunks[0].volume[:, : len(problem.sides[1].offices)], []
    for s, volume in enumerate(flows):
        clock.check()
        office = offices if side else offices[s]
        start, end = (hubs, office) if side else (office, hubs)
        cost = (
            lanes.cost(start, end, volume)
            + network.loads["outbound"].handling[ALL_MAIL][:, None] * volume
        )
        if scenario.has_co2 and scenario.settings.carbon_price:
            cost += lanes.in_co2.cost(start, end, volume) * scenario.settings.carbon_price / 1000
        usable = (required[office] == NO_HUB) | (required[office] == hubs)
        usable = usable & (volume <= problem.sides[side].capacity[:, None])
        legs.append(np.where(usable, np.minimum(cost, HUGE), HUGE))
    return padded(np.array(legs), HUGE)
