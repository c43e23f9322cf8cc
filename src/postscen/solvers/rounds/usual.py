"""The rounds for a problem with no optional hubs and no pooled lanes."""

from dataclasses import dataclass, replace

from postscen.solvers.bound.ascent import COLD, HOT, Ascent, Cooling
from postscen.solvers.paper.bound import paper_bound
from postscen.solvers.rounds.packing import pack_both_sides, pack_exactly
from postscen.solvers.runtime.context import Context
from postscen.solvers.search.annealing import Annealing
from postscen.solvers.search.searcher import Searcher


@dataclass(frozen=True)
class Search:
    """Anneals of the whole plan, and then of regions."""

    anneals: tuple[Annealing, ...]
    regions: int


FIRST_SEARCH = Search((Annealing(rounds=20, temperature=0.005),), regions=10)
SECOND_SEARCH = Search(
    (Annealing(rounds=200, temperature=0.02), Annealing(rounds=200, temperature=0.08)), regions=40
)
SECOND_SEARCH_FRACTION = 0.15  # of the time limit, after which the first bound comes first
# One end of a barred trunk must be idle, and only further anneals try the other end.
VACATING, VACATING_TRIES, VACATING_FRACTION = Annealing(rounds=40, temperature=0.02), 12, 0.25
FIRST_COOLING = Cooling(hot=HOT, cold=COLD * 3, sweeps=120, proofs=4, time_fraction=0.9)
FIRST_PROOFS_WHEN_LARGE = 3
FIRST_PROOFS_WHEN_FULL = 8  # each renews the short lists

# Later rounds, for each unit of effort.
WIDE_ANNEALING = Annealing(rounds=300, temperature=0.1)
SHORT_LIST_ANNEALING = Annealing(rounds=300, temperature=0.02)
SHORT_LIST_REGIONS = 100
LATER_COOLING = Cooling(hot=HOT / 5, cold=COLD, sweeps=120, proofs=3, time_fraction=0.95)
BINS_PER_OFFICE, MOST_BINS_PER_OFFICE = 256, 1024


def first_round(context: Context, method: str) -> Ascent:
    problem, best, clock = context.problem, context.best, context.clock
    searcher = Searcher(context)
    for annealing in FIRST_SEARCH.anneals:
        searcher.explore(annealing)
    searcher.polish(regions=FIRST_SEARCH.regions)
    if not problem.is_large:
        paper_bound(context)
    if best.plan is None or not problem.is_large:
        for annealing in SECOND_SEARCH.anneals:
            if best.plan is None or clock.seconds < SECOND_SEARCH_FRACTION * clock.limit:
                searcher.explore(annealing.scaled_to(problem))
        searcher.polish(regions=SECOND_SEARCH.regions)
    if problem.barred_or_vast_trunks.any():
        for _ in range(problem.scaled_steps(VACATING_TRIES)):
            if best.plan and clock.seconds < VACATING_FRACTION * clock.limit:
                searcher.explore(VACATING.scaled_to(problem))
    if best.plan is None:
        pack_exactly(searcher)
    if best.plan is None and not best.settled:
        pack_both_sides(searcher)
    cooling = replace(FIRST_COOLING, sweeps=problem.scaled_steps(FIRST_COOLING.sweeps))
    if problem.is_large:
        cooling = replace(cooling, proofs=FIRST_PROOFS_WHEN_LARGE)
    ascent = Ascent(context, searcher)
    if ascent.hubs_are_full:
        cooling = replace(cooling, proofs=FIRST_PROOFS_WHEN_FULL)
    ascent.cool(cooling)
    return ascent


def later_round(ascent: Ascent, effort: int) -> Ascent:
    searcher, listed = ascent.searcher, ascent.relaxation.listed
    problem = searcher.problem
    for _ in range(effort):
        searcher.explore(WIDE_ANNEALING.scaled_to(problem))
        searcher.explore(SHORT_LIST_ANNEALING.scaled_to(problem), listed)
        searcher.polish(regions=problem.scaled_steps(SHORT_LIST_REGIONS), lanes=listed)
    cooling = replace(
        LATER_COOLING,
        cold=LATER_COOLING.cold / effort**0.5,
        sweeps=problem.scaled_steps(LATER_COOLING.sweeps) * effort,
    )
    if ascent.context.best.plan and not ascent.began_with_plan:
        ascent = Ascent(ascent.context, searcher)
        cooling = replace(cooling, hot=FIRST_COOLING.hot)
    ascent.relaxation.bins_per_office = min(BINS_PER_OFFICE * effort, MOST_BINS_PER_OFFICE)
    ascent.cool(cooling)
    return ascent


def before_branching(ascent: Ascent) -> Ascent:
    ascent = later_round(ascent, effort=1)
    if not ascent.context.best.settled:
        ascent.drop_crowding_if_useless()
    return ascent
