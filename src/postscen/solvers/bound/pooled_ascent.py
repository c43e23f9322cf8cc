"""The ascent where trunk lanes are pooled."""

from postscen.solvers.bound.ascent import Ascent, Cooling
from postscen.solvers.bound.relaxation import Relaxation
from postscen.solvers.problem import LaneMasks
from postscen.solvers.runtime.context import Context
from postscen.solvers.search.searcher import Searcher

LONGEST_LIST, SHORTEST_LIST, LIST_DEPTH = 20, 6, 40
MOST_LISTED = 8_000_000  # flows × lanes
MOST_SWEEPS_PER_PROOF = 7.0


class PooledAscent(Ascent):
    """A flow off the short lists pays a pooled lane only its lowest rate, so the lists are long."""

    def __init__(self, context: Context, searcher: Searcher) -> None:
        super().__init__(context, searcher)
        length = int((MOST_LISTED / context.problem.flow_count) ** 0.5)
        self.list_length = min(max(length, min(SHORTEST_LIST, self.list_length)), LONGEST_LIST)

    def short_lists(self, relaxation: Relaxation, wide: bool = False) -> LaneMasks:
        fewest = min(SHORTEST_LIST, self.list_length)
        return self._with_best_plan(relaxation.short_lists(fewest, self.list_length, LIST_DEPTH))

    def search_from(self, relaxation: Relaxation) -> None:
        """Only in the tree: at the root, shares are too mixed to suggest a plan."""
        if relaxation is not self.relaxation:
            super().search_from(relaxation)

    def _warmed(self, cooling: Cooling) -> tuple[float, float]:
        return cooling.hot, cooling.cold

    def _sweeps_per_proof(self) -> float:
        return min(super()._sweeps_per_proof(), MOST_SWEEPS_PER_PROOF)
