"""The ascent where hubs are optional."""

from collections import deque
from statistics import fmean

from postscen.solvers.bound.ascent import WIDE_DEPTH, WIDE_GAP, Ascent, Cooling
from postscen.solvers.bound.relaxation import Relaxation
from postscen.solvers.bound.site_relaxation import SWEEPS_PER_FULL_PRICING, SiteRelaxation
from postscen.solvers.problem import LaneMasks
from postscen.solvers.runtime.context import Context
from postscen.solvers.search.site_searcher import SiteSearcher

SHORTEST_LIST = 6
SWEEPS_PER_LISTING = 3
SWEEPS_PER_PROOF = 7.0  # what a proof costs, roughly
HOTTEST = 0.1


class SiteAscent(Ascent):
    kind_of_relaxation = SiteRelaxation
    relaxation: SiteRelaxation
    searcher: SiteSearcher

    def __init__(self, context: Context, searcher: SiteSearcher) -> None:
        super().__init__(context, searcher)
        self.far_lanes = None  # a closed hub's term needs the flows of far lanes too
        self._seconds, self._sweeps = deque[float](maxlen=SWEEPS_PER_FULL_PRICING), 0
        if context.best.plan:
            self.relaxation.start_from(searcher.moves_from(context.best.plan).savings)

    def search_from(self, relaxation: Relaxation) -> None:
        assert isinstance(relaxation, SiteRelaxation)
        shares = [side.share for side in relaxation.state]
        self.searcher.follow(relaxation.chance, shares, self.relaxation.live)

    def short_lists(self, relaxation: Relaxation, wide: bool = False) -> LaneMasks:
        fewest = min(SHORTEST_LIST, self.list_length)
        return self._with_best_plan(relaxation.short_lists(fewest, self.list_length, WIDE_DEPTH))

    def _warmed(self, cooling: Cooling) -> tuple[float, float]:
        gap = self.context.best.cost / self.bound - 1 if self.bound > 0 else 0.0
        return max(cooling.hot, min(gap, HOTTEST)) if gap > WIDE_GAP else cooling.hot, cooling.cold

    def _sweep(self) -> float:
        """Lists change as hubs open and close. Only some sweeps price all lanes."""
        self._seconds.append(super()._sweep())
        if self._sweeps % SWEEPS_PER_LISTING == 0:
            self.relaxation.restrict(self.relaxation.live, self.short_lists(self.relaxation))
        self._sweeps += 1
        return fmean(self._seconds)

    def _sweeps_per_proof(self) -> float:
        return SWEEPS_PER_PROOF
