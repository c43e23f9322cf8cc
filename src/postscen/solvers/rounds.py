"""The rounds of `heuristic` and `exact`, in which search and bound take turns."""

from collections.abc import Iterable
from dataclasses import replace

from postscen.solvers.bound.ascent import Ascent
from postscen.solvers.linehaul.searcher import RoutedSearcher
from postscen.solvers.paper.bound import paper_bound
from postscen.solvers.params.search import Annealing
from postscen.solvers.problem.sides import LaneMasks
from postscen.solvers.runtime.context import Context
from postscen.solvers.search.linear_start import linear_start
from postscen.solvers.search.search import Search
from postscen.solvers.search.searcher import Searcher
from postscen.solvers.search.site_searcher import SiteSearcher


def search_of(context: Context) -> Search:
    if context.problem.routes:
        return RoutedSearcher(context, search_of)
    if context.problem.sites:
        return SiteSearcher(context)
    return Searcher(context, context.problem, context.best, context.start)


class Rounds:
    """The first round is `first_anneals`, `find_a_plan`, `first_search` and `first_bound`."""

    def __init__(self, context: Context, before_tree: bool) -> None:
        self.context, self.problem, self.best = context, context.problem, context.best
        self.search, params = search_of(context), context.params.first
        self.has_bound = False
        self._efforts, self._descents = list(params.long_efforts), params.fruitless_descents
        if before_tree:
            self._efforts = self._efforts[: params.long_anneals_for_exact]
            self._descents = params.fruitless_descents_for_exact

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

    def first_anneals(self) -> None:
        params, problem, best = self.context.params.first, self.problem, self.best
        self.search.begin()
        self._explore(params.quick, scaled=False)
        self._polish(params.quick_regions)
        if params.proves_paper_bound and not problem.is_large:
            paper_bound(self.context)
        if best.plan is None or not problem.is_large:
            for annealing in params.second:
                if best.plan is None or self.is_before(params.second_until):
                    self._explore([annealing])
            self._polish(params.second_regions)
        if problem.barred_or_vast_trunks.any():
            for _ in range(problem.scaled_steps(params.vacating_tries)):
                if best.plan and self.is_before(params.vacating_until):
                    self._explore([params.vacating])

    def find_a_plan(self) -> None:
        while self._efforts and self.best.plan is None:
            self._anneal_long(self._efforts.pop(0))
        if self.best.plan is None:
            linear_start(self.context)
        for _ in range(self.context.params.first.repackings):
            if self.best.plan is None and (offices := self.search.among_open_hubs()):
                offices.repack()

    def first_search(self) -> None:
        """The set of hubs comes first, and then long anneals within it."""
        params, search = self.context.params.first, self.search
        search.choose_hubs(self._descents)
        for effort in self._efforts:
            if self.is_before(params.long_until):
                self._anneal_long(effort)
        if search.hubs_are_full:  # only now, as it would draw the long anneals to a poor plan
            linear_start(self.context)

    def first_bound(self) -> None:
        self.ascent, self.has_bound = Ascent(self.context, self.search), True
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

    def is_before(self, fraction: float) -> bool:
        return self.context.clock.seconds < fraction * self.context.clock.limit
