"""The `heuristic` and `exact` methods: search and bound in turns, and for `exact` a tree."""

from collections.abc import Iterable
from contextlib import closing, suppress
from dataclasses import replace

from postscen.model.costs.pricing import current_plan, price
from postscen.solvers.bound.ascent import Ascent
from postscen.solvers.bound.tree import Tree
from postscen.solvers.infeasibility.packing import pack_both_sides, pack_exactly
from postscen.solvers.linehaul.searcher import RoutedSearcher
from postscen.solvers.linehaul.ways import ways_of
from postscen.solvers.milp.small_routes import is_small, settle_small
from postscen.solvers.paper.bound import access_bound, paper_bound
from postscen.solvers.params.search import Annealing
from postscen.solvers.problem.sides import LaneMasks
from postscen.solvers.runtime.clock import StoppedError
from postscen.solvers.runtime.context import Context
from postscen.solvers.search.linear_start import linear_start
from postscen.solvers.search.search import Search
from postscen.solvers.search.searcher import Searcher
from postscen.solvers.search.site_searcher import SiteSearcher


def heuristic(context: Context) -> None:
    _until_stalled(Rounds(context, before_tree=False))


def _until_stalled(rounds: "Rounds") -> None:
    best, params, effort, stalled = rounds.best, rounds.context.params.later, 1, 0
    while not best.settled and stalled < params.most_stalled:
        gap = best.cost - best.bound
        rounds.later_round(effort)
        stalled = 0 if best.cost - best.bound < params.stalled * gap else stalled + 1
        effort = min(2 * effort, params.most_effort)


def exact(context: Context) -> None:
    best, params = context.best, context.params.before_branching
    rounds, routes = Rounds(context, before_tree=True), context.problem.routes
    if routes and not best.settled and is_small(context) and settle_small(context):
        return
    if routes and routes.pools:  # a tree over offices cannot close a gap that is in the lanes
        _until_stalled(rounds)
        return
    for number in range(params.most_rounds):
        is_narrow = best.cost <= best.bound * (1 + params.narrow_gap)
        if best.settled or is_narrow or rounds.ascent.relaxation.live[0].sum() <= params.few_lanes:
            break
        rounds.later_round(min(2**number, context.params.later.most_effort))
    if params.tries_without_crowding and not best.settled:
        rounds.ascent.drop_crowding_if_useless()
    term_bytes = sum(side.term_bytes for side in rounds.ascent.relaxation.state)
    while not best.settled and term_bytes > context.params.tree.most_copied_bytes:
        rounds.later_round(effort=2)
    if not best.settled:
        tree = Tree(rounds.ascent)
        while not best.settled and tree.is_open:
            tree.grow()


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


def search_of(context: Context) -> Search:
    if context.problem.routes:
        return RoutedSearcher(context, search_of)
    if context.problem.sites:
        return SiteSearcher(context)
    return Searcher(context, context.problem, context.best, context.start)


class Rounds:
    """Making one plays the first round."""

    def __init__(self, context: Context, before_tree: bool) -> None:
        self.context, self.problem, self.best = context, context.problem, context.best
        self._take_what_is_known()
        self.search = search_of(context)
        self._first_anneals()
        if self.problem.routes:
            _solve_without_transfers(context)
        self._first_search(before_tree)
        self.ascent = Ascent(context, self.search)
        self._first_cooling()

    def later_round(self, effort: int) -> None:
        params, search = self.context.params.later, self.search
        lists = self.ascent.relaxation.listed if params.on_short_lists else None
        for _ in range(effort):
            if not params.wide_only_when_full:
                self._explore(params.wide)
            elif search.hubs_are_full:
                self._explore(params.wide)
                if offices := search.among_open_hubs():
                    offices.repack()
            self._explore(params.on_short_lists, lists)
            self._polish(self.problem.scaled_steps(params.regions), lists)
            search.choose_hubs_again()
        for _ in range(params.long_anneals):
            self._anneal_long(effort)
        self._later_cooling(effort)

    def _take_what_is_known(self) -> None:
        """The plans and the bound that need no search."""
        context, scenario = self.context, self.context.scenario
        if context.start:
            self.best.offer(context.start, context.start_routing)
        if scenario.counts_moves and scenario.current:
            context.offer(current_plan(scenario))
        access_bound(context)

    def _first_anneals(self) -> None:
        params, problem, best = self.context.params.first, self.problem, self.best
        self.search.begin()
        self._explore(params.quick, scaled=False)
        self._polish(params.quick_regions)
        if params.proves_paper_bound and not problem.is_large:
            paper_bound(self.context)
        if best.plan is None or not problem.is_large:
            for annealing in params.second:
                if best.plan is None or self._is_before(params.second_until):
                    self._explore([annealing])
            self._polish(params.second_regions)
        if problem.barred_or_vast_trunks.any():
            for _ in range(problem.scaled_steps(params.vacating_tries)):
                if best.plan and self._is_before(params.vacating_until):
                    self._explore([params.vacating])

    def _first_search(self, before_tree: bool) -> None:
        """Any plan at all comes first, then the set of hubs, and then long anneals within it."""
        params, best, search = self.context.params.first, self.best, self.search
        efforts, descents = list(params.long_efforts), params.fruitless_descents
        if before_tree:
            efforts = efforts[: params.long_anneals_for_exact]
            descents = params.fruitless_descents_for_exact
        while efforts and best.plan is None:
            self._anneal_long(efforts.pop(0))
        if best.plan is None:
            linear_start(self.context)
        if best.plan is None:
            pack_exactly(search)
        if best.plan is None and not best.settled:
            pack_both_sides(search)
        search.choose_hubs(descents)
        for effort in efforts:
            if self._is_before(params.long_until):
                self._anneal_long(effort)
        if search.hubs_are_full:  # only now, as it would draw the long anneals to a poor plan
            linear_start(self.context)

    def _first_cooling(self) -> None:
        params = self.context.params.first
        cooling = replace(params.cooling, sweeps=self.problem.scaled_steps(params.cooling.sweeps))
        if self.problem.is_large:
            cooling = replace(cooling, proofs=params.proofs_when_large)
        if self.ascent.hubs_are_full:
            cooling = replace(cooling, proofs=params.proofs_when_full)
        self.ascent.cool(cooling)

    def _later_cooling(self, effort: int) -> None:
        params = self.context.params
        cooling = replace(
            params.later.cooling,
            cold=params.later.cooling.cold / effort**params.later.colder,
            sweeps=self.problem.scaled_steps(params.later.cooling.sweeps) * effort,
        )
        if self.best.plan and not self.ascent.began_with_plan:
            self.ascent = Ascent(self.context, self.search)
            cooling = replace(cooling, hot=params.first.cooling.hot)
        bins = min(params.bins.per_effort * effort, params.bins.most_per_office)
        self.ascent.relaxation.bins_per_office = bins
        self.ascent.cool(cooling)

    def _explore(
        self, anneals: Iterable[Annealing], lanes: LaneMasks | None = None, scaled: bool = True
    ) -> None:
        for annealing in anneals:
            if offices := self.search.among_open_hubs():
                offices.explore(self.problem.scaled(annealing) if scaled else annealing, lanes)

    def _polish(self, regions: int, lanes: LaneMasks | None = None) -> None:
        if regions and (offices := self.search.among_open_hubs()):
            offices.polish(regions, lanes)

    def _anneal_long(self, effort: int) -> None:
        if offices := self.search.among_open_hubs():
            offices.anneal_long(effort)

    def _is_before(self, fraction: float) -> bool:
        return self.context.clock.seconds < fraction * self.context.clock.limit
