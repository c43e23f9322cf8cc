"""The rounds where hubs are optional."""

from dataclasses import replace

from postscen.solvers.bound.ascent import REPACKING, Ascent, Cooling
from postscen.solvers.bound.site_ascent import SiteAscent
from postscen.solvers.rounds.packing import pack_both_sides, pack_exactly
from postscen.solvers.runtime.context import Context
from postscen.solvers.search.annealing import Annealing
from postscen.solvers.search.site_searcher import PATIENCE, SiteSearcher

FIRST_COOLING = Cooling(hot=0.05, cold=0.001, sweeps=60, proofs=3, time_fraction=0.75)
LATER_COOLING = Cooling(hot=0.02, cold=0.0003, sweeps=40, proofs=3, time_fraction=0.7)
WIDE_ANNEALING = Annealing(rounds=200, temperature=0.05)
FRUITLESS_DESCENTS = {"heuristic": 16, "exact": 3}  # in a row, before the first bound
SEARCH_FRACTION = 0.35  # of the time limit, after which the first bound comes first
FEW_LANES = 4000
REGIONS = 10
DESCENTS = 3
SETS_RECONSIDERED = 4


def first_round(context: Context, method: str) -> Ascent:
    searcher, best, clock = SiteSearcher(context), context.best, context.clock
    searcher.begin()
    if best.plan is None:
        searcher.explore(WIDE_ANNEALING.scaled_to(context.problem))
    if best.plan is None:
        pack_exactly(searcher)
    if best.plan is None and not best.settled:
        pack_both_sides(searcher)
    searcher.relocate(2 * PATIENCE)
    fruitless = 0
    while fruitless < FRUITLESS_DESCENTS[method] and clock.seconds < SEARCH_FRACTION * clock.limit:
        cost = best.cost
        searcher.shake(descents=1)
        fruitless = 0 if best.cost < cost else fruitless + 1
    searcher.reconsider(SETS_RECONSIDERED)
    ascent = SiteAscent(context, searcher)
    ascent.cool(FIRST_COOLING)
    return ascent


def later_round(ascent: Ascent, effort: int) -> Ascent:
    searcher = ascent.searcher
    assert isinstance(searcher, SiteSearcher)
    for _ in range(effort):
        if searcher.hubs_are_full:
            searcher.explore(WIDE_ANNEALING.scaled_to(searcher.problem))
            searcher.repack(REPACKING)
        searcher.polish(regions=REGIONS)
        searcher.relocate(PATIENCE)
        searcher.shake(DESCENTS)
        searcher.reconsider(SETS_RECONSIDERED)
    cold, sweeps = LATER_COOLING.cold / effort**0.5, LATER_COOLING.sweeps * effort
    ascent.cool(replace(LATER_COOLING, cold=cold, sweeps=sweeps))
    return ascent


def before_branching(ascent: Ascent) -> Ascent:
    """With few lanes left, the tree's nodes are quick, and close a gap sooner than more cooling."""
    return ascent if ascent.relaxation.live[0].sum() <= FEW_LANES else later_round(ascent, effort=1)
