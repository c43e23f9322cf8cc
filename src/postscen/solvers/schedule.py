"""The `heuristic` and `exact` methods: search and bound in turns, and for `exact` a tree."""

from collections.abc import Iterator
from contextlib import closing, suppress
from dataclasses import replace
from functools import partial

from postscen.model.costs.pricing import current_plan, price
from postscen.solvers.bound.early_bound import early_bound
from postscen.solvers.bound.terms.pooled_lanes import PooledLanesTerm
from postscen.solvers.bound.tree import Tree
from postscen.solvers.cliques.conflicts import Conflicts
from postscen.solvers.cliques.listing import Listing
from postscen.solvers.cliques.proof import CliqueProof
from postscen.solvers.cliques.starts import likely_cliques
from postscen.solvers.infeasibility.packing import pack_both_sides, pack_exactly
from postscen.solvers.linehaul.ways import ways_of
from postscen.solvers.milp.small_routes import is_small, settle_small
from postscen.solvers.paper.bound import access_bound
from postscen.solvers.params.treatments import for_a_clique
from postscen.solvers.problem.sides import LaneMasks
from postscen.solvers.rounds import Rounds, search_of
from postscen.solvers.runtime.clock import StoppedError
from postscen.solvers.runtime.context import Context
from postscen.solvers.runtime.part import part_of
from postscen.solvers.search.few_hubs import few_hub_sets
from postscen.solvers.search.first_plan import pack_first_plan
from postscen.solvers.search.soft_barriers import raise_barriers


def heuristic(context: Context) -> None:
    _solve(context, is_exact=False)


def exact(context: Context) -> None:
    _solve(context, is_exact=True)


def _solve(context: Context, is_exact: bool) -> None:
    best, problem, params = context.best, context.problem, context.params.cliques
    _take_what_is_known(context)
    rounds = Rounds(context, before_tree=is_exact)
    _first_plans(rounds)
    cliques = _clique_proof(context, is_exact)
    _find_a_plan(rounds, cliques)
    rounds.first_search()
    if best.settled:
        return
    rise = cliques.bound - cliques.listing.first_floor if cliques else 0.0
    if not (cliques and rise > params.decisive_rise * cliques.bound):
        rounds.first_bound()
    suits_highs = is_exact and problem.routes and is_small(context)
    if suits_highs and not best.settled and settle_small(context):
        return
    if cliques and (rise > params.part_of_gap * (best.cost - best.bound) or not rounds.has_bound):
        while cliques.is_open and not best.settled:
            cliques.step()
        return
    for _ in _later_steps(rounds, is_exact):
        pass


def _take_what_is_known(context: Context) -> None:
    """The plans and the bound that need no search."""
    scenario = context.scenario
    if context.start:
        context.best.offer(context.start, context.start_routing)
    if scenario.counts_moves and scenario.current:
        context.offer(current_plan(scenario))
    access_bound(context)
    if context.problem.is_large:
        pack_first_plan(context)
        early_bound(context)
    else:
        context.best.prove(Listing(context, Conflicts.for_search(context.problem, False)).bound)


def _first_plans(rounds: Rounds) -> None:
    context, best, params = rounds.context, rounds.best, rounds.context.params.cliques
    if context.problem.barred_trunks.any():
        for number, lanes in enumerate(likely_cliques(context)[: params.most_starts]):
            if number and not rounds.is_before(params.starts_until):
                break
            if number < params.starts or best.plan is None:
                _search_within(context, lanes)
    if best.plan is None:
        raise_barriers(rounds.search, search_of)
    rounds.first_anneals()
    for lanes in few_hub_sets(context):
        _search_within(context, lanes)
    if context.problem.routes:
        _solve_without_transfers(context)


def _search_within(context: Context, lanes: LaneMasks) -> None:
    if part := part_of(context, lanes, for_a_clique(context.params)):
        rounds = Rounds(part, before_tree=True)
        rounds.first_anneals()
        rounds.find_a_plan()


def _clique_proof(context: Context, is_exact: bool) -> CliqueProof | None:
    problem = context.problem
    if not (problem.barred_trunks.any() and (conflicts := Conflicts.for_proof(problem))):
        return None
    cliques = CliqueProof(context, conflicts, partial(_clique_steps, is_exact=is_exact))
    cliques.list_first()
    return cliques


def _find_a_plan(rounds: Rounds, cliques: CliqueProof | None) -> None:
    """Or proves that there is none. The cheapest means come first."""
    context, best = rounds.context, rounds.best

    def is_unknown() -> bool:
        return best.plan is None and not best.settled

    if is_unknown():
        rounds.find_a_plan()
    if best.plan is None:  # even if that is proven, as it can name a side that does not fit
        pack_exactly(rounds.search)
    until = context.params.cliques.any_plan_until
    while is_unknown() and cliques and cliques.is_open and rounds.is_before(until):
        cliques.step()
    if is_unknown():
        pack_both_sides(rounds.search)
    if is_unknown() and context.problem.routes and is_small(context):
        settle_small(context)


def _clique_steps(part: Context, is_exact: bool) -> Iterator[None]:
    rounds = Rounds(part, before_tree=is_exact)
    rounds.first_anneals()
    if part.best.cutoff >= part.problem.ceiling:  # no clique has given a plan yet
        rounds.find_a_plan()
        if part.best.plan is None:
            pack_exactly(rounds.search)
    if not part.best.settled:
        rounds.first_bound()
        yield
        yield from _later_steps(rounds, is_exact)


def _later_steps(rounds: Rounds, is_exact: bool) -> Iterator[None]:
    routes = rounds.problem.routes
    # A tree over offices cannot close a gap that is in the lanes.
    if is_exact and not (routes and routes.pools):
        return _until_proven(rounds)
    return _until_stalled(rounds)


def _until_stalled(rounds: Rounds) -> Iterator[None]:
    best, params, effort, stalled = rounds.best, rounds.context.params.later, 1, 0
    while not best.settled and stalled < params.most_stalled:
        gap = best.gap_left
        rounds.later_round(effort)
        stalled = 0 if best.gap_left < params.stalled * gap else stalled + 1
        effort = min(2 * effort, params.most_effort)
        yield


def _until_proven(rounds: Rounds) -> Iterator[None]:
    context, best, params = rounds.context, rounds.best, rounds.context.params.before_branching
    for number in range(params.most_rounds):
        is_narrow = best.gap_left <= best.bound * params.narrow_gap
        if best.settled or is_narrow or rounds.ascent.relaxation.live[0].sum() <= params.few_lanes:
            break
        rounds.later_round(min(2**number, context.params.later.most_effort))
        yield
    if params.tries_without_crowding and not best.settled:
        rounds.ascent.drop_crowding_if_useless()
    term_bytes = sum(side.term_bytes for side in rounds.ascent.relaxation.state)
    is_too_large = term_bytes > context.params.tree.most_copied_bytes
    has_shared_prices = context.problem.pooling and not PooledLanesTerm.applies_to(context.problem)
    while not best.settled and (is_too_large or has_shared_prices):
        rounds.later_round(effort=2)
        yield
    if not best.settled:
        tree = Tree(rounds.ascent)
        while not best.settled and tree.is_open:
            tree.grow()
            yield


def _solve_without_transfers(context: Context) -> None:
    """Where transfers seem to gain little, the searches for direct lanes may do better."""
    scenario, priced, params = context.scenario, context.best.priced, context.params.linehaul
    if not (priced and any(hub.transfers for hub in scenario.hubs)) or context.best.settled:
        return
    plain = replace(scenario, hubs=tuple(replace(h, transfer_cost=None) for h in scenario.hubs))
    direct = price(plain, replace(priced.plan, routes=()))
    if ways_of(plain) or direct.cost > priced.cost * (1 + params.small_gain):
        return
    inner = context.for_scenario(plain, context.clock.portion(params.direct_time_fraction))
    with suppress(StoppedError), closing(inner):
        heuristic(inner)
    if inner.best.priced:
        context.offer(inner.best.priced.plan)
