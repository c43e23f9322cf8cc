"""Compiling or loading the kernels before any clock starts."""

import threading
from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np

from postscen.model.costs.network import network_of
from postscen.model.fleet import Vehicle
from postscen.model.history import History
from postscen.model.scenario import LEGS, Hub, HubStatus, Office, Scenario, Settings
from postscen.model.tariff import Band, Tariff
from postscen.solvers.bound.ascent import Ascent
from postscen.solvers.bound.proof import certify
from postscen.solvers.linehaul.searcher import RoutedSearcher
from postscen.solvers.linehaul.ways import ways_of
from postscen.solvers.methods import Options
from postscen.solvers.paper.bound import paper_bound
from postscen.solvers.paper.tree import dive
from postscen.solvers.params import USUAL, Params
from postscen.solvers.params.search import Annealing, Repacking
from postscen.solvers.rounds import search_of
from postscen.solvers.runtime.clock import Clock
from postscen.solvers.runtime.context import Context
from postscen.solvers.search.linear_start import linear_start
from postscen.solvers.search.repacking import repack
from postscen.solvers.search.searcher import Searcher

_ONE_AT_A_TIME = threading.Lock()


class _Kind(NamedTuple):
    """What decides which kernels a scenario needs."""

    paired: bool = False
    sites: bool = False
    late: bool = False
    pooled: bool = False
    several_loads: bool = False
    routes: bool = False


def compile_kernels(scenario: Scenario | None = None) -> None:
    """Those that only some rules need are compiled only for a scenario that has them."""
    with _ONE_AT_A_TIME:
        _call_kernels(_Kind())
        if scenario:
            paired = scenario.settings.same_hub or scenario.counts_moves
            pooled = any(tariff.pooled and not tariff.is_fleet for tariff in scenario.tariffs)
            several = network_of(scenario).loads["outbound"].are_several
            late = scenario.prices_lateness
            kind = _Kind(paired, scenario.chooses_hubs, late, pooled, several)
            _call_kernels(kind)
            if ways_of(scenario):
                _call_kernels(kind._replace(late=True, pooled=False))  # for the least rates
                _call_route_kernels()
            if scenario.planned_days:  # for the average day's plan
                _call_kernels(kind._replace(several_loads=bool(scenario.hub_products)))


def _tiny_context(kind: _Kind, params: Params = USUAL) -> Context:
    status: HubStatus = "optional" if kind.sites else "open"
    scenario = Scenario(
        offices=tuple(Office(str(n), x=n, y=0) for n in range(3)),
        hubs=tuple(Hub(str(n), x=n, y=1, outbound_capacity=7, status=status) for n in range(2)),
        flows=np.ones((3, 3)),
        tariffs=tuple(Tariff(leg, (Band(per_km=1),), pooled=kind.pooled, speed=1) for leg in LEGS),
        settings=Settings(same_hub=kind.paired, promise_hours=1, late_cost=float(kind.late)),
        history=History.of({"1": np.ones((3, 3)), "2": np.eye(3)}),
    ).with_settings(plan_for="days" if kind.several_loads else "flows")
    if kind.routes:
        fleets = tuple(Tariff(leg, vehicles=(Vehicle("van", 2, 1, speed=1),)) for leg in LEGS)
        scenario = replace(scenario, tariffs=fleets)
    params = params.changed(offices={"repacking": (Repacking(rounds=1, hubs=None),)})
    return Context(scenario, Options(gap=0.0, threads=1), Clock(), params=params)


@cache
def _call_route_kernels() -> None:
    context = _tiny_context(_Kind(routes=True))
    search = RoutedSearcher(context, search_of)
    search.polish(regions=0)
    Ascent(context, search).relaxation.sweep(temperature=1.0)
    context.close()


@cache
def _call_kernels(kind: _Kind) -> None:
    context = _tiny_context(kind._replace(sites=False))
    searcher = Searcher(context, context.problem, context.best, start=None)
    searcher.explore(Annealing(rounds=2, temperature=0.05))
    searcher.polish(regions=1)
    linear_start(context)
    relaxation = Ascent(context, searcher).relaxation
    relaxation.sweep(temperature=1.0)
    certify(relaxation, temperature=1.0)
    paper_bound(context)
    if kind.pooled:
        context = _tiny_context(kind._replace(sites=False), USUAL.changed(lane_prices={"most": 0}))
        Ascent(context, search_of(context)).relaxation.sweep(temperature=1.0)
    if kind.sites:
        context = _tiny_context(kind)
        Ascent(context, search_of(context)).relaxation.sweep(temperature=1.0)
    if kind.several_loads or not (kind.paired or kind.pooled or kind.sites):
        problem, prices = context.problem, np.ones(2)
        costs = problem.lane_costs(0, problem.nearest[1])
        repack(problem, 0, problem.nearest, costs, prices, 1.0, context.random, context.clock)
    if kind == _Kind():
        dive(context)
    context.close()
