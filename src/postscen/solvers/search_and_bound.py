"""The `heuristic` and `exact` methods: search and bound in turns, and for `exact` a tree."""

from typing import Protocol

from postscen.model.costs.pricing import current_plan
from postscen.solvers.bound.ascent import Ascent
from postscen.solvers.bound.tree import Tree
from postscen.solvers.paper.bound import access_bound
from postscen.solvers.problem import arrays_of
from postscen.solvers.rounds import hub_choice, pooled_trunks, usual
from postscen.solvers.runtime.context import Context

MOST_EFFORT = 32  # the heuristic doubles its effort each round, up to this
MOST_STALLED_ROUNDS = 3  # in a row
STALLED = 0.97  # a round has stalled if this much of the gap is left
MOST_COPIED_BYTES = 300 * 2**20  # of prices on pooled lanes, for a node of the tree


class Rounds(Protocol):
    def first_round(self, context: Context, method: str) -> Ascent: ...
    def later_round(self, ascent: Ascent, effort: int) -> Ascent: ...
    def before_branching(self, ascent: Ascent) -> Ascent: ...


def heuristic(context: Context) -> None:
    rounds, best = _begin(context), context.best
    ascent, effort, stalled = rounds.first_round(context, "heuristic"), 1, 0
    while not best.settled and stalled < MOST_STALLED_ROUNDS:
        gap = best.cost - best.bound
        ascent = rounds.later_round(ascent, effort)
        stalled = 0 if best.cost - best.bound < STALLED * gap else stalled + 1
        effort = min(2 * effort, MOST_EFFORT)


def exact(context: Context) -> None:
    rounds, best = _begin(context), context.best
    ascent = rounds.first_round(context, "exact")
    if not best.settled:
        ascent = rounds.before_branching(ascent)
    while not best.settled and _is_too_large_to_copy(ascent):
        ascent = rounds.later_round(ascent, effort=2)
    if not best.settled:
        tree = Tree(ascent)
        while not best.settled and tree.is_open:
            tree.grow()


def _begin(context: Context) -> Rounds:
    """Takes the plans and the bound that need no search."""
    problem, scenario = context.problem, context.scenario
    if context.start:
        context.best.offer(context.start)
    if scenario.counts_moves and scenario.current:
        context.best.offer(arrays_of(scenario, problem, current_plan(scenario)))
    access_bound(context)
    if problem.sites:
        return hub_choice
    return pooled_trunks if problem.pooling else usual


def _is_too_large_to_copy(ascent: Ascent) -> bool:
    prices = (side.lane_prices for side in ascent.relaxation.state)
    return sum(priced.extra.nbytes for priced in prices if priced) > MOST_COPIED_BYTES
