"""Two local searches: over a whole plan, and over one side a few hubs at a time."""

from functools import cache

import numpy as np

from postscen.solvers.kernels.simd import WIDTH
from postscen.solvers.params.search import Annealing
from postscen.solvers.problem.arrays import INDEX, counted_lists, rate_scratch, reach_of
from postscen.solvers.problem.problem import Problem
from postscen.solvers.problem.sides import SIDES, LaneMasks, PlanArrays
from postscen.solvers.runtime.clock import Clock
from postscen.solvers.search.kernels.anneal import BEST, Walker, anneal, anneal_side
from postscen.solvers.search.kernels.loads import RunningLoads
from postscen.solvers.search.running_loads import load_and_capacity, running_loads


def anneal_plan(
    problem: Problem,
    start: PlanArrays,
    lanes: LaneMasks,
    scale: float,
    settings: Annealing,
    generator: np.random.Generator,
    clock: Clock,
) -> PlanArrays:
    """The best feasible plan met, or else the last one."""
    params = problem.params.offices
    moves, hot = params.moves_per_office, scale * settings.temperature
    loads = running_loads(problem, start)
    first, second = (walker_of(problem, side, start, lanes[side], loads) for side in SIDES)
    for walker in (first, second):
        walker.penalty[:] = np.minimum(10 * hot / np.median(walker.volume), walker.overflow_price)
    costs = np.array(
        [problem.cost(start, first.table) - problem.overflow_cost(start), problem.ceiling]
    )
    random = generator.integers(2**63, size=1, dtype=np.uint64)
    cooling = max(1.0, settings.temperature / settings.last_temperature)
    schedule = schedule_of(settings.rounds, cooling) * [hot, 1, 1]
    step = max(
        1, params.moves_per_call // (moves * (len(start[0]) + len(start[1])) + problem.flow_count)
    )
    for row in range(0, len(schedule), step):
        part = schedule[row : row + step]
        anneal(problem.trunks, (first, second), loads, part, moves, costs, random, rate_scratch())
        if clock.should_stop():
            break
    if costs[BEST] < problem.ceiling:
        return first.best.astype(int), second.best.astype(int)
    return first.hub.astype(int), second.hub.astype(int)


def anneal_regions(
    problem: Problem,
    side: int,
    start: PlanArrays,
    lanes: np.ndarray,
    scale: float,
    regions: int,
    generator: np.random.Generator,
    clock: Clock,
) -> np.ndarray:
    """Many short anneals around random hubs, each kept only if it gains.

    Each lets hubs overflow and then raises their penalties until they fit, which repacks full hubs.
    An overloaded start is annealed whole until it fits.
    """
    loads = running_loads(problem, start)
    walker = walker_of(problem, side, start, lanes, loads)
    costs = np.array([0.0, walker.overflow_cost()])
    random = generator.integers(2**63, size=1, dtype=np.uint64)
    lanes = lanes | (walker.hub[:, None] == np.arange(problem.hub_count))
    rank, settings = problem.hub_ranks, problem.params.offices.region
    for _ in range(regions):
        inside, options = np.arange(len(lanes)), lanes
        if np.isfinite(costs[BEST]):
            centre = walker.hub[generator.integers(len(walker.hub))]
            region = rank[centre] < generator.integers(*settings.hubs, endpoint=True)
            inside = np.flatnonzero(region[walker.hub])
            options = lanes[inside] & region
        movable = inside[options.sum(1) > 1].astype(INDEX)
        if movable.size:
            volume = walker.volume[movable].mean()
            temperature = np.exp(generator.uniform(*np.log(settings.temperature)))
            hot = scale * temperature * np.sqrt(volume / walker.volume.mean())
            walker.penalty[:] = np.minimum(10 * hot / volume, walker.overflow_price)
            walker.options[inside] = counted_lists(options)  # no other office's are read
            part = walker._replace(movable=movable)
            schedule = schedule_of(settings.rounds, settings.cooling) * [hot, 1, 1]
            anneal_side(part, loads, side, schedule, settings.moves_per_office, costs, random)
        if clock.should_stop():
            break
    return walker.hub.astype(int)


@cache
def schedule_of(rounds: int, span: float) -> np.ndarray:
    """Rows of relative temperature and penalty factors. At first a hub may be over its capacity
    in about one round of seven; the last rounds only raise penalties."""
    rate, tolerated = min(0.5, 30 / rounds), np.linspace(0.15, 0.003, rounds)
    factors = np.exp(rate * (1 - tolerated)), np.exp(-rate * tolerated)
    cooling = np.c_[np.geomspace(1, 1 / span, rounds), *factors]
    return np.vstack([cooling, np.tile([1 / span, 2.0, 1.0], (8, 1)), [0.01 / span, 2.0, 1.0]])


def walker_of(
    problem: Problem,
    side: int,
    start: PlanArrays,
    lanes: np.ndarray,
    loads: RunningLoads | None,
) -> Walker:
    this, hub = problem.sides[side], start[side].astype(INDEX)
    offices = np.arange(len(hub))
    at_hub = hub == np.arange(problem.hub_count)[:, None]
    lanes = lanes | at_hub.T
    # Every lane in a block's reach is priced anyway, so swaps may use them all.
    in_reach = np.logical_or.reduceat(lanes, offices[::WIDTH])[offices // WIDTH]
    load, capacity = load_and_capacity(problem, side, start, loads)
    return Walker(
        volume=this.volume,
        capacity=capacity,
        overflow_price=this.overflow_price,
        options=counted_lists(lanes),
        movable=np.flatnonzero(lanes.sum(1) > 1).astype(INDEX),
        reach=reach_of(lanes),
        table=problem.table(side, start[1 - side], in_reach & this.allowed),
        hub=hub,
        priced_at=hub.copy(),
        best=hub.copy(),
        load=load,
        penalty=np.zeros(problem.hub_count),
        members=counted_lists(at_hub),
        slot=at_hub.cumsum(1)[hub, offices].astype(INDEX),
    )
