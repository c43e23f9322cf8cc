"""From a scenario to its problem."""

from dataclasses import replace

import numpy as np

from postscen.model.costs.carried import Carried
from postscen.model.costs.network import network_of
from postscen.model.scenario import ROLES, Scenario
from postscen.model.tariff import SLACK
from postscen.solvers.kernels import trunk as columns
from postscen.solvers.kernels.trunk import Trunk
from postscen.solvers.linehaul.ways import all_ways, ways_of
from postscen.solvers.params import USUAL, Params
from postscen.solvers.problem.flow_tables import FlowTables, blocks_with_mail
from postscen.solvers.problem.problem import Problem
from postscen.solvers.problem.sides import SIDES, Side, build_side
from postscen.solvers.problem.surcharges import surcharges_of
from postscen.solvers.problem.trunk_tables import (
    band_table,
    dearest_trunk,
    distinct_tariffs,
    mean_rates,
    with_carbon,
)
from postscen.solvers.runtime.clock import Clock
from postscen.solvers.terms.pairing import Pairing
from postscen.solvers.terms.pooling import Pooling
from postscen.solvers.terms.routes import Routes
from postscen.solvers.terms.sites import Sites
from postscen.solvers.terms.term import Term


def build_problem(
    scenario: Scenario, params: Params = USUAL, clock: Clock | None = None
) -> Problem:
    """A large network takes a while, and raises `StoppedError` if the clock is cancelled. Its
    time limit is left to later steps, so that a short run still has a plan."""
    network, clock = network_of(scenario), clock or Clock()
    (origins, destinations), terms = build_sides(scenario)
    offices = origins.offices, destinations.offices
    tables = FlowTables(network.carried, offices, Clock(cancelled=clock.cancelled))
    volumes = [tables.fill(side, tables.zeros(side), network.flows) for side in SIDES]
    carried = Carried.of(volumes[0])
    lanes, settings = network.lanes["trunk"], scenario.settings
    if ways := ways_of(scenario):
        routes = Routes(ways)
        lanes, terms = routes.floor_lanes(), (*terms, routes)
    elif scenario.has_co2:
        lanes = replace(
            lanes, tariffs=tuple(with_carbon(t, settings.carbon_price) for t in lanes.tariffs)
        )
    tariff, tariffs = distinct_tariffs(lanes)
    first_band, bands = band_table(tariffs)
    one_off = network.one_off @ (network.always_open != network.open_today)  # no optional hub open
    constant = float(network.fixed @ network.always_open + one_off * settings.one_off_share)
    ceiling = constant + settings.late_cost * origins.mail.sum()
    ceiling += dearest_trunk(network.largest_flows, bands, lanes.km.max(), network.pools)
    for side in (origins, destinations):
        dearest_overflow = side.overflow_price.max(initial=0.0, where=side.soft)
        overflow = side.mail.sum() * (2 if scenario.hub_products else 1)  # of all, and of a product
        ceiling += side.cost.max(1).sum() + dearest_overflow * overflow
    ceiling += sum(term.most_cost for term in terms)
    ceiling = ceiling * 1.001 + 1e-6
    if network.pools and not ways:
        pooling, lanes = Pooling.of(
            lanes, Routes(all_ways(scenario)), offices, carried, barred=2 * ceiling
        )
        terms += (pooling,)
        tariff, tariffs = distinct_tariffs(lanes)
        first_band, bands = band_table(tariffs)
    surcharges = surcharges_of(scenario, offices, ways)

    def trunk(side: int, km: np.ndarray, tariff: np.ndarray) -> Trunk:
        volume = logs = volumes[side]
        if (bands[:, columns.EXPONENT] != 1).any():
            logs = np.log(volume, out=tables.zeros(side), where=volume > 0)
        rates = mean_rates(network.days, tariffs, tables, side)
        prices = km.copy(), tariff.copy(), first_band, bands, rates
        return Trunk(volume, logs, blocks_with_mail(volume), *prices, 2 * ceiling, surcharges[side])

    trunks = trunk(0, lanes.km, tariff), trunk(1, lanes.km.T, tariff.T)
    for term in terms:
        params = term.tuned(params)
    sides = origins, destinations
    return Problem(sides, trunks, carried, tariffs, constant, ceiling, terms, params, clock)


def build_sides(scenario: Scenario) -> tuple[tuple[Side, Side], tuple[Term, ...]]:
    """Also the terms on offices' hubs, without the lanes that those plainly forbid."""
    origins, destinations = (build_side(scenario, role) for role in ROLES)
    offices = [origins.offices, destinations.offices]
    found = Pairing.of(scenario, offices), Sites.of(scenario, offices)
    terms = tuple(term for term in found if term)
    for term in terms:
        term.prune((origins.reachable, destinations.reachable))
        term.prune((origins.allowed, destinations.allowed))
    return (origins, destinations), terms


def trunk_limits(scenario: Scenario) -> np.ndarray:
    """[hub, hub]: the largest flow that can go between them, with the slack."""
    if ways := ways_of(scenario):
        return ways.largest_flow
    lanes = network_of(scenario).lanes["trunk"]
    return np.where(lanes.allowed, lanes.top * (1 + SLACK), 0.0)
