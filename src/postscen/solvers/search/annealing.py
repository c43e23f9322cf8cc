"""Two local searches: over a whole plan, and over one side a few hubs at a time."""

from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from postscen.solvers.arrays import INDEX, counted_lists, rate_scratch, reach_of
from postscen.solvers.kernels.simd import WIDTH
from postscen.solvers.problem import SIDES, LaneMasks, PlanArrays, Problem
from postscen.solvers.runtime.clock import Clock
from postscen.solvers.search.kernels.anneal import BEST, Walker, anneal, anneal_side

# Temperatures are fractions of `scale`, the cost per office.
LAST_TEMPERATURE = 0.0005
MOVES_PER_OFFICE = 30  # in a round
MOVES_PER_CALL = 2_000_000  # the clock is checked between calls


@dataclass(frozen=True)
class Annealing:
    """One anneal of a whole plan."""

    rounds: int
    temperature: float  # the first
    last_temperature: float = LAST_TEMPERATURE

    def scaled_to(self, problem: Problem) -> "Annealing":
        return replace(self, rounds=problem.scaled_steps(self.rounds))


@dataclass(frozen=True)
class RegionAnnealing:
    """One short anneal of the offices at a few nearby hubs. Pairs are ranges to draw from."""

    hubs: tuple[int, int]
    temperature: tuple[float, float]
    cooling: float  # the first temperature over the last
    rounds: int
    moves_per_office: int


REGION = RegionAnnealing(
    hubs=(10, 20), temperature=(0.01, 0.5), cooling=20.0, rounds=20, moves_per_office=10
)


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
    moves, hot = MOVES_PER_OFFICE, scale * settings.temperature
    first, second = (walker_of(problem, side, start, lanes[side]) for side in SIDES)
    for walker in (first, second):
        walker.penalty[:] = np.minimum(10 * hot / np.median(walker.volume), walker.overflow_price)
    costs = np.array(
        [problem.cost(start, first.table) - problem.overflow_cost(start), problem.ceiling]
    )
    random = generator.integers(2**63, size=1, dtype=np.uint64)
    cooling = max(1.0, settings.temperature / settings.last_temperature)
    schedule = schedule_of(settings.rounds, cooling) * [hot, 1, 1]
    step = max(1, MOVES_PER_CALL // (moves * (len(start[0]) + len(start[1])) + problem.flow_count))
    for row in range(0, len(schedule), step):
        part = schedule[row : row + step]
        anneal(problem.trunks, (first, second), part, moves, costs, random, rate_scratch())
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
    walker = walker_of(problem, side, start, lanes)
    costs = np.array([0.0, walker.overflow_cost()])
    random = generator.integers(2**63, size=1, dtype=np.uint64)
    lanes = lanes | (walker.hub[:, None] == np.arange(problem.hub_count))
    rank = problem.hub_ranks
    for _ in range(regions):
        options = lanes
        if np.isfinite(costs[BEST]):
            centre = walker.hub[generator.integers(len(walker.hub))]
            region = rank[centre] < generator.integers(*REGION.hubs, endpoint=True)
            options = lanes & region & region[walker.hub, None]
        movable = np.flatnonzero(options.sum(1) > 1).astype(INDEX)
        if movable.size:
            volume = walker.volume[movable].mean()
            temperature = np.exp(generator.uniform(*np.log(REGION.temperature)))
            hot = scale * temperature * np.sqrt(volume / walker.volume.mean())
            walker.penalty[:] = np.minimum(10 * hot / volume, walker.overflow_price)
            part = walker._replace(options=counted_lists(options), movable=movable)
            schedule = schedule_of(REGION.rounds, REGION.cooling) * [hot, 1, 1]
            anneal_side(part, schedule, REGION.moves_per_office, costs, random)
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


def walker_of(problem: Problem, side: int, start: PlanArrays, lanes: np.ndarray) -> Walker:
    this, hub = problem.sides[side], start[side].astype(INDEX)
    offices = np.arange(len(hub))
    at_hub = hub == np.arange(problem.hub_count)[:, None]
    lanes = lanes | at_hub.T
    # Every lane in a block's reach is priced anyway, so swaps may use them all.
    in_reach = np.logical_or.reduceat(lanes, offices[::WIDTH])[offices // WIDTH]
    return Walker(
        volume=this.volume,
        capacity=this.search_threshold,
        overflow_price=this.overflow_price,
        options=counted_lists(lanes),
        movable=np.flatnonzero(lanes.sum(1) > 1).astype(INDEX),
        reach=reach_of(lanes),
        table=problem.table(side, start[1 - side], in_reach & this.allowed),
        hub=hub,
        priced_at=hub.copy(),
        best=hub.copy(),
        load=this.loads(start[side]),
        penalty=np.zeros(problem.hub_count),
        members=counted_lists(at_hub),
        slot=at_hub.cumsum(1)[hub, offices].astype(INDEX),
    )
