"""The `heuristic` and `exact` methods: search and bound in turns, and for `exact` a tree."""

from functools import partial
from itertools import count

import numpy as np

from postscen.model.scenario import ROLES
from postscen.solvers.ascent import COLD, HOT, Ascent, paced
from postscen.solvers.assignment import Assigned, assign
from postscen.solvers.diagnosis import unpackable
from postscen.solvers.monitor import Monitor
from postscen.solvers.paper_bound import access_bound, paper_bound
from postscen.solvers.problem import SIDES
from postscen.solvers.search import Searcher
from postscen.solvers.tree import Tree

SEARCH_SHARE = 0.15  # of the time limit, after which the first bound comes before more search
PATIENCE = 3  # rounds without progress, each twice as long as the last


def heuristic(monitor: Monitor) -> None:
    ascent = _start(monitor)
    stalled = 0
    for effort in (min(2**power, 32) for power in count()):
        if monitor.finished or stalled == PATIENCE:
            return
        gap = monitor.cost - monitor.bound
        ascent = _deepen(ascent, effort)
        stalled = 0 if monitor.cost - monitor.bound < 0.97 * gap else stalled + 1


def exact(monitor: Monitor) -> None:
    ascent = _start(monitor)
    if not monitor.finished:
        ascent = _deepen(ascent, 1)
    if not monitor.finished:
        ascent.drop_crowding_if_idle()
    if not monitor.finished:
        tree = Tree(ascent)
        while not monitor.finished and tree.is_open:
            tree.grow()


def _start(monitor: Monitor) -> Ascent:
    if monitor.start:
        monitor.offer(monitor.start)
    access_bound(monitor)
    problem, searcher = monitor.problem, Searcher(monitor)
    searcher.explore(20, 0.005)
    searcher.polish(10)
    if not problem.is_large:
        paper_bound(monitor)
    if monitor.best is None or not problem.is_large:
        for heat in (0.02, 0.08):
            if monitor.best is None or monitor.seconds < SEARCH_SHARE * monitor.time_limit:
                searcher.explore(paced(problem, 200), heat)
        searcher.polish(40)
    if monitor.best is None:
        _pack_exactly(searcher)
    ascent = Ascent(monitor, searcher)
    ascent.cool(HOT, COLD * 3, paced(problem, 120), 3 if problem.is_large else 4, 0.9)
    return ascent


def _deepen(ascent: Ascent, effort: int) -> Ascent:
    searcher, listed = ascent.searcher, ascent.relaxation.listed
    problem = searcher.problem
    for _ in range(effort):
        searcher.explore(paced(problem, 300), 0.1)
        searcher.explore(paced(problem, 300), 0.02, listed)
        searcher.polish(paced(problem, 100), listed)
    hot = HOT / 5
    if ascent.monitor.best and not ascent.began_with_plan:
        ascent, hot = Ascent(ascent.monitor, searcher), HOT
    ascent.relaxation.bins_per_office = min(256 * effort, 1024)
    ascent.cool(hot, COLD / effort**0.5, paced(problem, 120) * effort, 3, 0.95)
    return ascent


def _pack_exactly(searcher: Searcher) -> None:
    """Where hubs are too full for the search, HiGHS finds a packing or proves there is none."""
    monitor = searcher.monitor

    def pack(side: int) -> Assigned:
        own, hubs = monitor.problem.sides[side], searcher.latest[side]
        if own.fits(hubs):
            return Assigned(hubs, False, 0.0)
        free = np.where(own.allowed, 0.0, np.inf)
        return assign(own, free, monitor.time_left / 3, monitor.should_stop, seed=monitor.seed)

    first, second = monitor.together([partial(pack, side) for side in SIDES])
    for role, packed in zip(ROLES, (first, second)):
        if packed.hubs is None and packed.proven:
            monitor.reasons.append(unpackable(monitor.scenario, role))
            monitor.prove(np.inf)
    if first.hubs is not None and second.hubs is not None:
        searcher.latest = first.hubs, second.hubs
        monitor.offer(searcher.latest)
        searcher.polish(40)
