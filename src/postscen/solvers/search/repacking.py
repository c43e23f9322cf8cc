"""Searching one side with prices on capacity, for networks whose hubs are nearly full."""

from collections.abc import Sequence

import numpy as np

from postscen.solvers.params.search import Repacking
from postscen.solvers.problem.arrays import INDEX, cheapest_lanes, counted_lists
from postscen.solvers.problem.problem import Problem
from postscen.solvers.problem.sides import PlanArrays
from postscen.solvers.runtime.clock import Clock
from postscen.solvers.search.annealing import walker_of
from postscen.solvers.search.kernels.anneal import BEST
from postscen.solvers.search.kernels.repack import repack_side
from postscen.solvers.search.running_loads import running_loads


def repack(
    problem: Problem,
    side: int,
    start: PlanArrays,
    lane_costs: np.ndarray,
    prices: np.ndarray,
    scale: float,
    generator: np.random.Generator,
    clock: Clock,
    tries: Sequence[Repacking] = (),
) -> np.ndarray:
    """Each try is kept only if it gains. `lane_costs` are given the other side."""
    offices, tries = problem.sides[side], tries or problem.params.offices.repacking
    lanes = cheapest_lanes(lane_costs + np.outer(offices.volume, prices), tries[0].lanes)
    loads = running_loads(problem, start)
    walker = walker_of(problem, side, start, lanes, loads)
    over = offices.loads(start[side]) - (walker.capacity if loads is None else offices.threshold)
    costs = np.array([0.0, walker.overflow_cost()])
    random = generator.integers(2**63, size=1, dtype=np.uint64)
    for settings in tries:
        options = lanes | (walker.hub[:, None] == np.arange(problem.hub_count))
        if settings.hubs and np.isfinite(costs[BEST]):
            centre = walker.hub[generator.integers(len(walker.hub))]
            region = problem.hub_ranks[centre] < generator.integers(*settings.hubs, endpoint=True)
            region[generator.choice(np.argsort(prices)[: problem.hub_count // 3 + 1])] = True
            options = options & region & region[walker.hub, None]
        movable = np.flatnonzero(options.sum(1) > 1).astype(INDEX)
        part = walker._replace(options=counted_lists(options), movable=movable)
        hot = scale * np.exp(generator.uniform(*np.log(settings.temperature)))
        least = settings.least_penalty * scale / offices.volume.mean()
        walker.penalty[:] = least
        moves = settings.moves_per_office * len(movable) + 1
        most_rounds = 2 * problem.params.offices.moves_per_call // moves
        schedule = _schedule(settings, most_rounds) * [hot, 1, 1]
        varied_prices = prices * generator.uniform(*settings.price_factor)
        pace = schedule, settings.moves_per_office
        repack_side(part, loads, side, over, varied_prices, least, *pace, costs, random)
        if clock.should_stop():
            break
    return walker.hub.astype(int)


def _schedule(settings: Repacking, most_rounds: int) -> np.ndarray:
    """Rows of relative temperature, and the factors for the penalty of an overloaded hub and of
    any other."""
    rounds = max(50, min(settings.rounds, most_rounds))
    tolerated, rate = np.linspace(settings.tolerated, 0.003, rounds), settings.penalty_rate
    factors = np.exp(rate * (1 - tolerated)), np.exp(-rate * tolerated)
    return np.column_stack([np.geomspace(1, 1 / settings.cooling, rounds), *factors])
