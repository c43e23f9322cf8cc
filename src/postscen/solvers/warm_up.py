"""Compiling or loading the kernels before any clock starts."""

import threading
from functools import cache

import numpy as np

from postscen.model.scenario import LEGS, Hub, HubStatus, Office, Scenario, Settings
from postscen.model.tariff import Band, Tariff
from postscen.solvers.bound.ascent import HOT, Ascent
from postscen.solvers.bound.proof import certify
from postscen.solvers.bound.site_ascent import SiteAscent
from postscen.solvers.methods import Options
from postscen.solvers.paper.tree import dive
from postscen.solvers.runtime.clock import Clock
from postscen.solvers.runtime.context import Context
from postscen.solvers.search.annealing import Annealing
from postscen.solvers.search.repacking import REGION, repack
from postscen.solvers.search.searcher import Searcher
from postscen.solvers.search.site_searcher import SiteSearcher

_ONE_AT_A_TIME = threading.Lock()


def compile_kernels(scenario: Scenario | None = None) -> None:
    """Those for optional hubs, or rules that join the sides, only for a scenario that has any."""
    with _ONE_AT_A_TIME:
        _call_usual_kernels()
        if scenario and (scenario.settings.same_hub or scenario.counts_moves):
            _call_paired_kernel()
        if scenario and scenario.chooses_hubs:
            _call_site_kernels()


def _tiny_context(same_hub: bool, status: HubStatus = "open") -> Context:
    scenario = Scenario(
        offices=tuple(Office(str(n), x=n, y=0) for n in range(3)),
        hubs=tuple(Hub(str(n), x=n, y=1, outbound_capacity=7, status=status) for n in range(2)),
        flows=np.ones((3, 3)),
        tariffs=tuple(Tariff(leg, (Band(per_km=1),)) for leg in LEGS),
        settings=Settings(same_hub=same_hub),
    )
    return Context(scenario, Options(gap=0.0, threads=1), Clock())


@cache
def _call_paired_kernel() -> None:
    Searcher(_tiny_context(same_hub=True)).explore(Annealing(rounds=2, temperature=HOT))


@cache
def _call_site_kernels() -> None:
    context = _tiny_context(same_hub=False, status="optional")
    SiteAscent(context, SiteSearcher(context)).relaxation.sweep(temperature=1.0)


@cache
def _call_usual_kernels() -> None:
    context = _tiny_context(same_hub=False)
    searcher = Searcher(context)
    searcher.explore(Annealing(rounds=2, temperature=HOT))
    problem, prices = context.problem, np.ones(2)
    costs = problem.lane_costs(0, problem.nearest[1])
    repack(problem, 0, problem.nearest, costs, prices, 1.0, [REGION], context.random, context.clock)
    relaxation = Ascent(context, searcher).relaxation
    relaxation.sweep(temperature=1.0)
    certify(relaxation, temperature=1.0)
    dive(context)
    context.close()
