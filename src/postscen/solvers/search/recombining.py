"""Searching a side whose hubs hold a few offices each, and have almost no room to spare.

Anneals there end far apart, and each packs only some of the hubs well. So every hub's packing from
many short anneals is kept, and HiGHS picks one for each hub such that all offices are served.
"""

import numpy as np

from postscen.solvers.milp.highs import run_highs
from postscen.solvers.milp.sparse_model import SparseModel
from postscen.solvers.problem.problem import Problem
from postscen.solvers.problem.sides import PlanArrays
from postscen.solvers.runtime.clock import Clock
from postscen.solvers.search.repacking import repack

# On so small a model, these would take most of HiGHS's time.
_LEFT_OUT = (
    "mip_allow_restart",
    "mip_heuristic_run_rins",
    "mip_heuristic_run_rens",
    "mip_heuristic_run_root_reduced_cost",
    "mip_heuristic_run_feasibility_jump",
)


class Packings:
    """The sets of offices that have been seen to fit each hub of one side."""

    def __init__(self, problem: Problem, side: int, scale: float) -> None:
        self.problem, self.side, self.scale = problem, side, scale
        self.offices, self.params = problem.sides[side], problem.params.offices.recombining
        self._known: dict[tuple[int, bytes], np.ndarray] = {}

    def improve(
        self,
        plan: PlanArrays,
        costs: np.ndarray,
        prices: np.ndarray,
        generator: np.random.Generator,
        clock: Clock,
    ) -> np.ndarray:
        """The side's hubs at no more than they cost in `plan`, which must fit. `costs` are by
        lane, given the other side."""
        cheapest, best = costs.argmin(1), plan[self.side]
        start = (plan[0], cheapest) if self.side else (cheapest, plan[1])
        common = costs, prices, self.scale, generator, clock
        self.add(best)
        for _ in range(self.params.anneals):
            hubs = repack(self.problem, self.side, start, *common, [self.params.repacking])
            self.add(hubs)
            if self.offices.fits(hubs) and _cost(costs, hubs) < _cost(costs, best):
                best = hubs
            if clock.should_stop():
                return best
        return self.combined(costs, best, clock)

    def add(self, hubs: np.ndarray) -> None:
        """The hubs that are not overloaded count, even if others are."""
        rows = self.offices.rows
        for hub in np.flatnonzero((rows.loads(hubs) <= rows.limit).all(0)):
            self._known[int(hub), (hubs == hub).tobytes()] = hubs == hub

    def combined(self, costs: np.ndarray, best: np.ndarray, clock: Clock) -> np.ndarray:
        """The cheapest assignment found among the packings. Those of `best` must be known."""
        keys, members = list(self._known), np.array(list(self._known.values()))
        hubs = np.array([hub for hub, _ in keys])
        cost = np.where(members, costs.T[hubs], 0.0).sum(1) / self.scale
        is_in_best = (members == (best == hubs[:, None])).all(1)
        usable = np.flatnonzero(np.isfinite(cost))
        relaxed = _model(members[usable], hubs[usable], cost[usable], whole=False).highs()
        if not run_highs(relaxed, clock, lambda values: True).optimal:
            return best
        extra = np.where(is_in_best[usable], -1.0, relaxed.getSolution().col_dual)
        ranked = usable[np.argsort(extra, kind="stable")]
        self._known = {
            keys[n]: members[n] for n in ranked[: self.params.kept_per_hub * costs.shape[1]]
        }
        chosen = ranked[: self.params.offered_per_hub * costs.shape[1]]
        highs = _model(members[chosen], hubs[chosen], cost[chosen], whole=True).highs()
        highs.setOptionValue("mip_max_nodes", self.params.most_nodes)
        highs.setOptionValue("mip_pscost_minreliable", 0)  # no strong branching
        for name in _LEFT_OUT:
            highs.setOptionValue(name, False)
        highs.setSolution(
            len(chosen), np.arange(len(chosen), dtype=np.int32), is_in_best[chosen] * 1.0
        )
        found = [best]

        def keep(values: np.ndarray) -> bool:
            taken = chosen[values > 0.5]
            found.append(hubs[taken] @ members[taken])
            return True

        run_highs(highs, clock.portion(self.params.time_fraction), keep)
        return min(found, key=lambda one: _cost(costs, one))


def _model(members: np.ndarray, hubs: np.ndarray, cost: np.ndarray, whole: bool) -> SparseModel:
    """Each office is in one packing, and each hub has at most one."""
    model = SparseModel()
    packings = model.add_columns(cost, np.ones(len(cost), bool), whole=whole)
    model.enter(model.add_rows(members.shape[1], 1.0, 1.0)[:, None], packings, members.T * 1.0)
    model.enter(model.add_rows(hubs.max() + 1, 0.0, 1.0)[hubs], packings, 1.0)
    return model


def _cost(costs: np.ndarray, hubs: np.ndarray) -> float:
    return float(costs[np.arange(len(hubs)), hubs].sum())
