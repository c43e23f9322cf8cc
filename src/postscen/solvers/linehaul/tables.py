"""A problem with routes, as all of its anneals share it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from postscen.model.costs.linehaul import Routing
from postscen.model.scenario import ROLES, Scenario
from postscen.model.tariff import SLACK
from postscen.solvers.linehaul.kernels.state import Prices, Tables
from postscen.solvers.linehaul.price_tables import in_whole_units, priced_arcs
from postscen.solvers.linehaul.ways import Ways
from postscen.solvers.params.linehaul import Linehaul
from postscen.solvers.problem.problem import Problem
from postscen.solvers.problem.row_tables import row_tables
from postscen.solvers.problem.sides import SIDES, PlanArrays
from postscen.solvers.runtime.clock import Clock
from postscen.solvers.terms.hub_limits import HubLimits
from postscen.solvers.terms.pairing import ABSENT, Pairing

_OFFICES_AT_ONCE = 500


@dataclass(frozen=True)
class RoutedProblem:
    problem: Problem
    ways: Ways
    pairing: Pairing
    prices: Prices
    tables: Tables
    offer: np.ndarray  # by arc
    scale: float  # the price of a usual lane, of which temperatures are fractions

    @classmethod
    def of(cls, scenario: Scenario, problem: Problem) -> "RoutedProblem":
        assert problem.routes
        ways, params, sides = problem.routes.ways, problem.params.linehaul, problem.sides
        network, sites, hubs = ways.arcs.network, problem.sites, problem.hub_count
        pairing = problem.pairing or Pairing.loose([side.offices for side in sides])
        offices = np.union1d(sides[0].offices, sides[1].offices)
        clock = problem.clock if problem.is_large else Clock()  # a small one still gets a plan
        prices, offer, flows = priced_arcs(ways.arcs, offices, 2 * problem.ceiling, params, clock)
        clock.check()
        rows, row_count = row_tables(sides), max(len(side.rows.volume) for side in sides)
        loads = [rows.volume[n, : len(side.mail), :row_count] for n, side in zip(SIDES, sides)]
        home, limits = np.full((2, hubs), ABSENT), HubLimits.of(scenario)
        if sites:
            home = np.where(
                sites.home == ABSENT, ABSENT, [*map(np.take, pairing.office_at, sites.home)]
            )
        scale, settings = _usual_price(problem, ways), scenario.settings
        late_cost = float(settings.late_cost) * scenario.prices_lateness
        tables = Tables(
            hubs=hubs,
            flow=_from_both_sides(flows, clock),
            access=pairing.by_office([side.cost for side in sides]),
            rows=in_whole_units(pairing.by_office(loads)),
            threshold=np.ascontiguousarray(rows.threshold[..., :row_count]),
            overflow_price=np.array([side.overflow_price for side in sides]) * rows.share[:, None],
            greatest_gain=_greatest_gain(problem, ways, pairing, scale, late_cost),
            tied=pairing.tied,
            today=pairing.today,
            move_cost=pairing.move_cost,
            max_moves=pairing.max_moves,
            has_sites=bool(sites),
            optional=network.optional,
            fixed=sites.fixed if sites else np.zeros(hubs),
            home=home,
            is_new=limits.new,
            most_open=limits.most,
            most_new=limits.most_new,
            fewest_kept=limits.fewest_kept,
            least_sites=sites.least_cost if sites else 0.0,
            ways=_ways_worth_trying(ways, params, clock),
            late_cost=late_cost,
            promise=(settings.promise_hours or 0.0) * (1 + SLACK),
            access_hours=np.nan_to_num([network.access_hours(role)[offices] for role in ROLES]),
            dwell=ways.dwell,
        )
        return cls(problem, ways, pairing, prices, tables, offer, scale)

    def open_hubs(self, plan: PlanArrays, routing: Routing) -> np.ndarray:
        """The optional ones."""
        assert self.problem.routes and self.problem.sites
        via = self.problem.routes.in_use(self.problem.sides, plan, routing).via
        passes_on = np.isin(np.arange(len(via)), via)
        return np.asarray(self.problem.sites.used(plan) | (passes_on & self.tables.optional))

    @property
    def is_sampled(self) -> bool:
        """Whether only some days are priced, so that an anneal's cost is an estimate."""
        days = self.ways.arcs.network.days
        return bool(days and 0 < self.prices.last_day - 1 < days.count)

    @cached_property
    def has_barriers(self) -> bool:
        """Whether a move can run into a lane or a rule that has no price."""
        arcs, sites = self.ways.arcs, self.problem.sites
        limits = np.r_[self.ways.largest_flow[arcs.network.trunk_ends], arcs.top[arcs.usable]]
        limits = np.r_[limits, arcs.network.linehaul.transfer_limit[self.ways.via[1:]]]
        return bool((limits < arcs.network.most_mail).any() or (sites and sites.without_costs()))


def _usual_price(problem: Problem, ways: Ways) -> float:
    """Of a direct lane with an even share of the mail, or of a small office's lanes if more."""
    network, hubs = ways.arcs.network, problem.hub_count
    used = min(hubs, problem.sites.most + network.always_open.sum() if problem.sites else hubs)
    offer, start, end = np.nonzero(ways.arcs.pooled)
    volume, prices = network.flows.sum() / max(used, 1) ** 2, [np.zeros(0)]
    for number, lanes in enumerate(network.linehaul.offers):
        prices.append(lanes.cost(start[offer == number], end[offer == number], volume))
    found = np.concatenate(prices)
    found = found[np.isfinite(found) & (found > 0)]
    side = problem.sides[0]
    rates = ways.least_rate[np.isfinite(ways.least_rate)]
    office = np.median(np.where(side.allowed, side.cost, np.inf).min(1))
    office += np.median(side.mail) * (np.median(rates) if rates.size else 0.0)
    lane = np.median(found) if found.size else 0.0
    return float(max(lane, 0.3 * office, problem.ceiling * 1e-9))


def _greatest_gain(
    problem: Problem, ways: Ways, pairing: Pairing, scale: float, late_cost: float
) -> np.ndarray:
    params, rates = problem.params.linehaul, ways.least_rate[np.isfinite(ways.least_rate)]
    is_irregular = rates.size < ways.least_rate.size or ways.arcs.alone.any()
    if is_irregular or problem.hub_count <= params.few_hubs:
        return np.full((2, len(pairing.tied)), np.inf)
    mail = pairing.by_office([side.mail for side in problem.sides])
    return np.asarray(params.greatest_gain * scale + mail * (np.median(rates) + late_cost))


def _cheapest_first(rates: np.ndarray, count: int) -> np.ndarray:
    if rates.shape[1] <= 2 * count:
        return np.argsort(rates, axis=1, kind="stable")[:, :count]
    cheapest = np.argpartition(rates, count, axis=1)[:, :count]
    order = np.take_along_axis(rates, cheapest, 1).argsort(1, kind="stable")
    return np.take_along_axis(cheapest, order, 1)


def _from_both_sides(flows: np.ndarray, clock: Clock) -> np.ndarray:
    both = np.empty((2, *flows.shape))
    for first in range(0, len(flows), _OFFICES_AT_ONCE):
        clock.check()
        rows = slice(first, first + _OFFICES_AT_ONCE)
        both[0, rows], both[1, rows] = flows[rows], flows[:, rows].swapaxes(0, 1)
    return both


def _ways_worth_trying(ways: Ways, params: Linehaul, clock: Clock) -> np.ndarray:
    """[pair]: a count, then the stops from the cheapest up."""
    longest, lists = min(params.most_ways, len(ways.via)), []
    for start in range(ways.hub_count):
        clock.check()
        rates = ways.rates(start)
        order = _cheapest_first(rates, longest)
        rates = np.take_along_axis(rates, order, 1)
        is_near = (rates <= params.detour * rates[:, :1]) | (
            np.arange(longest) < params.fewest_ways
        )
        lists.append(np.c_[(is_near & np.isfinite(rates)).sum(1), ways.via[order]])
    return np.concatenate(lists)
