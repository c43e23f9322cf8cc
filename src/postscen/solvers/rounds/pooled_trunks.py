"""The rounds where trunk lanes are pooled. Plans differ widely, so most time goes on anneals."""

from dataclasses import replace
from functools import partial

import numpy as np

from postscen.solvers.bound.ascent import Ascent, Cooling
from postscen.solvers.bound.pooled_ascent import PooledAscent
from postscen.solvers.paper.bound import paper_bound
from postscen.solvers.problem import PlanArrays
from postscen.solvers.rounds.packing import pack_both_sides, pack_exactly
from postscen.solvers.runtime.context import Context
from postscen.solvers.search.annealing import Annealing
from postscen.solvers.search.paired_annealing import PairedSearch
from postscen.solvers.search.searcher import Searcher

QUICK = Annealing(rounds=20, temperature=0.02)
TRIAL = Annealing(rounds=9, temperature=0.1, last_temperature=0.05)  # which times a round
ANNEAL_FRACTION = 0.35  # of the time left; an anneal that is cut short ends hot
FIRST_TEMPERATURES, LAST_TEMPERATURE, LANES = (0.12, 0.35), 0.02, (4, 8)  # pairs are ranges
ROUNDS_TIMES_OFFICES, MOST_ROUNDS_PER_OFFICE = 150_000, 12  # of an anneal of the least effort
FIRST_EFFORTS = {"heuristic": (1, 2, 4, 4), "exact": (1, 2)}
SEARCH_FRACTION = 0.3  # of the time limit, after which the first bound comes first
ANNEALS_PER_ROUND, MOST_EFFORT = 3, 8
POLISH_REGIONS = 20

FIRST_COOLING = Cooling(hot=0.1, cold=0.002, sweeps=120, proofs=4, time_fraction=0.8)
LATER_COOLING = Cooling(hot=0.02, cold=0.001, sweeps=60, proofs=3, time_fraction=0.5)
FEW_LANES, NARROW_GAP = 120, 0.005  # with either, branching pays at once
ROUNDS_BEFORE_BRANCHING = 8


def first_round(context: Context, method: str) -> Ascent:
    searcher, best, clock = Searcher(context), context.best, context.clock
    searcher.explore(QUICK)
    if not context.problem.is_large:
        paper_bound(context)
    for effort in FIRST_EFFORTS[method]:
        if best.plan is None or clock.seconds < SEARCH_FRACTION * clock.limit:
            _anneal(searcher, effort)
    if best.plan is None:
        pack_exactly(searcher)
    if best.plan is None and not best.settled:
        pack_both_sides(searcher)
    ascent = PooledAscent(context, searcher)
    ascent.cool(replace(FIRST_COOLING, sweeps=context.problem.scaled_steps(FIRST_COOLING.sweeps)))
    return ascent


def later_round(ascent: Ascent, effort: int) -> Ascent:
    effort = min(effort, MOST_EFFORT)
    for _ in range(ANNEALS_PER_ROUND):
        _anneal(ascent.searcher, effort)
    ascent.cool(replace(LATER_COOLING, sweeps=LATER_COOLING.sweeps * effort))
    return ascent


def before_branching(ascent: Ascent) -> Ascent:
    """A wide gap is one that no tree would close."""
    best = ascent.context.best
    for number in range(ROUNDS_BEFORE_BRANCHING):
        is_narrow = best.cost <= best.bound * (1 + NARROW_GAP)
        if best.settled or is_narrow or ascent.relaxation.live[0].sum() <= FEW_LANES:
            break
        later_round(ascent, effort=2**number)
    return ascent


def _anneal(searcher: Searcher, effort: int) -> None:
    """Each thread makes one long anneal, on a few lanes of each office."""
    context, problem = searcher.context, searcher.problem
    offices, start = max(len(side.volume) for side in problem.sides), context.best.plan
    rounds = max(min(ROUNDS_TIMES_OFFICES // offices, MOST_ROUNDS_PER_OFFICE * offices), 20)
    lanes = searcher.nearby(int(context.random.integers(*LANES)) if start else problem.hub_count)

    began = context.clock.seconds
    trial = PairedSearch(problem, start or searcher.latest, lanes, np.random.default_rng(0))
    trial.anneal(searcher.scale, TRIAL, context.clock)
    pace = (context.clock.seconds - began) / (2 * TRIAL.rounds)
    in_time = int(min(ANNEAL_FRACTION * context.clock.time_left / pace, 1e9))
    rounds = max(min(problem.scaled_steps(rounds * effort), in_time), 1)

    def run(generator: np.random.Generator) -> PlanArrays:
        temperature = generator.uniform(*FIRST_TEMPERATURES)
        settings = Annealing(rounds, temperature, LAST_TEMPERATURE)
        search = PairedSearch(problem, start or searcher.latest, lanes, generator)
        search.anneal(searcher.scale, settings, context.clock)
        search.anneal_regions(searcher.scale, POLISH_REGIONS, context.clock)
        return search.plan

    generators = context.random.spawn(context.threads.count)
    searcher.offer(context.threads.run([partial(run, generator) for generator in generators]))
