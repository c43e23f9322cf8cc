"""Keeping a run's answer near the plan that it started from."""

from dataclasses import replace

from postscen.solvers.problem.problem import Problem
from postscen.solvers.problem.sides import PlanArrays
from postscen.solvers.runtime.clock import Clock, StoppedError
from postscen.solvers.runtime.incumbent import Incumbent
from postscen.solvers.search.steadying import steadied


class Steadiness:
    """The search goes on from the cheapest plan. The proof must cover the steadier one too."""

    def __init__(self, problem: Problem, best: Incumbent, start: PlanArrays) -> None:
        self._problem, self._best, self._start = problem, best, start
        self._params = problem.params.steadying
        self._plan: PlanArrays | None = None
        self._made_from: PlanArrays | None = None
        if problem.flow_count * problem.hub_count <= self._params.most_lanes:
            best.leeway = self._params.share_of_gap * best.target_gap

    def update(self, clock: Clock) -> None:
        """Frees the proof of the leeway that the steadier plan does not use."""
        best = self._best
        if best.leeway and best.plan and best.plan is not self._made_from:
            self._made_from = best.plan
            self._plan = self._steadied(best.plan, best.allowance, clock)
            best.allowance = max(best.cost, min(best.allowance, self._problem.cost(self._plan)))

    def finish(self, clock: Clock) -> None:
        """Makes the steadier plan the answer. A gap that has met its target stays within it."""
        best = self._best
        if best.plan is None:
            return
        ceiling = best.bound * (1 + 0.9995 * best.target_gap)
        if ceiling < best.cost:
            ceiling = best.cost * (1 + self._params.share_of_gap * best.target_gap)
        plan = best.plan
        if self._plan and plan is self._made_from and self._problem.cost(self._plan) <= ceiling:
            plan = self._plan
        plan = self._steadied(plan, ceiling, clock)
        if any((steady != cheapest).any() for steady, cheapest in zip(plan, best.plan)):
            best.prefer(plan)

    def _steadied(self, plan: PlanArrays, ceiling: float, clock: Clock) -> PlanArrays:
        problem = self._problem
        if clock is not problem.clock:  # the run's own has stopped by now
            problem = replace(problem, clock=clock)
        try:
            return steadied(problem, plan, self._start, ceiling * (1 + 1e-13), clock)
        except StoppedError:
            return plan
