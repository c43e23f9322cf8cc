"""Compiling or loading the kernels before any clock starts."""

import math
import threading
import time
from functools import cache

import numpy as np

from postscen.model.scenario import LEGS, Hub, Office, Scenario
from postscen.model.tariff import Band, Tariff
from postscen.solvers.ascent import HOT, Ascent
from postscen.solvers.monitor import Monitor
from postscen.solvers.paper_tree import dive
from postscen.solvers.problem import build_problem
from postscen.solvers.proof import certify
from postscen.solvers.search import Searcher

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
    problem, now = build_problem(scenario), time.perf_counter()
    monitor = Monitor(scenario, problem, now, math.inf, 0.0, 0, 1, lambda: False, None)
    searcher = Searcher(monitor)
    searcher.explore(2, HOT)
    relaxation = Ascent(monitor, searcher).relaxation
    relaxation.sweep(1.0)
    certify(relaxation, 1.0)
    dive(monitor)
    monitor.close()
