"""Compiling or loading the kernels before any clock starts."""

import threading
from functools import cache

import numpy as np

from postscen.model.scenario import LEGS, Hub, Office, Scenario
from postscen.model.tariff import Band, Tariff
from postscen.solvers.bound.ascent import HOT, Ascent
from postscen.solvers.bound.proof import certify
from postscen.solvers.methods import Options
from postscen.solvers.paper.tree import dive
from postscen.solvers.runtime.clock import Clock
from postscen.solvers.runtime.context import Context
from postscen.solvers.search.annealing import Annealing
from postscen.solvers.search.searcher import Searcher

_ONE_AT_A_TIME = threading.Lock()


def compile_kernels() -> None:
    with _ONE_AT_A_TIME:
        _call_every_kernel()


@cache
def _call_every_kernel() -> None:
    scenario = Scenario(
        offices=tuple(Office(str(n), x=n, y=0) for n in range(3)),
        hubs=tuple(Hub(str(n), x=n, y=1, outbound_capacity=7) for n in range(2)),
        flows=np.ones((3, 3)),
        tariffs=tuple(Tariff(leg, (Band(per_km=1),)) for leg in LEGS),
    )
    context = Context(scenario, Options(gap=0.0, threads=1), Clock())
    searcher = Searcher(context)
    searcher.explore(Annealing(rounds=2, temperature=HOT))
    relaxation = Ascent(context, searcher).relaxation
    relaxation.sweep(temperature=1.0)
    certify(relaxation, temperature=1.0)
    dive(context)
    context.close()
