"""One way in to the two annealing kernels: a side at a time, or both sides at once."""

import numpy as np

from postscen.solvers.params.search import Annealing
from postscen.solvers.problem.problem import Problem
from postscen.solvers.problem.sides import LaneMasks, PlanArrays
from postscen.solvers.runtime.clock import Clock, StoppedError
from postscen.solvers.search.annealing import anneal_plan, anneal_regions
from postscen.solvers.search.paired_annealing import PairedSearch


class Anneals:
    """One thread's anneals. `scale` is the cost per office, of which temperatures are fractions."""

    def __init__(self, scale: float, generator: np.random.Generator, clock: Clock) -> None:
        self.scale, self.generator, self.clock = scale, generator, clock

    def whole(
        self, problem: Problem, start: PlanArrays, lanes: LaneMasks, settings: Annealing
    ) -> PlanArrays:
        """The best feasible plan met, or else the last one."""
        if not problem.moves_sides_together:
            return anneal_plan(
                problem, start, lanes, self.scale, settings, self.generator, self.clock
            )
        search = PairedSearch(problem, start, lanes, self.generator, is_rough=True)
        search.anneal(self.scale, settings, self.clock)
        return search.plan

    def regions(
        self, problem: Problem, plan: PlanArrays, lanes: LaneMasks, count: int
    ) -> PlanArrays:
        """Short anneals around random hubs, `count` for each side."""
        if not problem.moves_sides_together:
            plan = self.regions_of_side(problem, 0, plan, lanes, count), plan[1]
            return plan[0], self.regions_of_side(problem, 1, plan, lanes, count)
        if self.clock.should_stop():
            return plan
        try:
            search = PairedSearch(problem, plan, lanes, self.generator)
        except StoppedError:  # the plan may be the run's best
            return plan
        search.anneal_regions(self.scale, count // 2, self.clock)
        return search.plan

    def regions_of_side(
        self, problem: Problem, side: int, plan: PlanArrays, lanes: LaneMasks, count: int
    ) -> np.ndarray:
        if self.clock.should_stop():
            return plan[side]
        common = self.generator, self.clock
        try:
            return anneal_regions(problem, side, plan, lanes[side], self.scale, count, *common)
        except StoppedError:
            return plan[side]
