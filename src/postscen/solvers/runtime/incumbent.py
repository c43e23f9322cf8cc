"""The best plan and the best lower bound that a run has so far."""

import math
import threading

from postscen.model.costs.linehaul import Routing
from postscen.model.costs.pricing import PricedPlan, price
from postscen.model.result import check_bound
from postscen.model.scenario import Scenario
from postscen.solvers.problem.plans import plan_of, routed_plan_of
from postscen.solvers.problem.problem import Problem
from postscen.solvers.problem.sides import PlanArrays
from postscen.solvers.runtime.reporter import Reporter


class Incumbent:
    def __init__(
        self, scenario: Scenario, problem: Problem, target_gap: float, reporter: Reporter
    ) -> None:
        self.target_gap = target_gap
        self.plan: PlanArrays | None = None
        self.routing: Routing | None = None  # the plan's, where the problem has routes
        self.priced: PricedPlan | None = None
        self.cost = math.inf
        self.leeway = 0.0  # the fraction by which the answer may be dearer, for fewer moves
        self.allowance = math.inf  # the most that the answer may cost; it never rises
        self.bound = 0.0
        self.infeasible = False
        self.reasons: list[str] = []  # why there is no plan, where a method knows
        self._scenario, self._problem, self._reporter = scenario, problem, reporter
        self._lock = threading.RLock()

    @property
    def cutoff(self) -> float:
        """Whatever is proven to cost this much cannot improve on the best plan by enough."""
        if self.plan is None:
            return self._problem.ceiling
        return min(self.cost, self.allowance / (1 + max(self.target_gap * 0.999, 1e-10)))

    @property
    def gap_left(self) -> float:
        return self.cost - self.bound

    @property
    def settled(self) -> bool:
        """Whether the target gap is reached, or it is proven that no plan exists."""
        return self.infeasible or (self.plan is not None and self.bound >= self.cutoff)

    def offer(self, plan: PlanArrays, routing: Routing | None = None) -> float:
        """Keeps the plan if the model's own pricing finds it feasible and cheaper. Returns its
        cost, which is infinite if it breaks a rule."""
        with self._lock:
            named = routed_plan_of(self._scenario, self._problem, plan, routing)
            priced = price(self._scenario, named)
            if priced.breaches:
                return math.inf
            if priced.cost >= self.cost:
                return priced.cost
            check_bound(self._problem.ceiling if self.infeasible else self.bound, priced.cost)
            self.plan = plan[0].copy(), plan[1].copy()
            self.routing, self.priced, self.cost = routing, priced, priced.cost
            self.allowance = min(self.allowance, self.cost * (1 + self.leeway))
            self._reporter.report(self.cost, self.bound, priced.plan)
            return self.cost

    def prefer(self, plan: PlanArrays) -> None:
        """Makes a feasible plan the answer even if it is dearer, once the method has ended."""
        priced = price(self._scenario, plan_of(self._scenario, self._problem.sides, plan))
        if not priced.breaches:
            self.plan, self.priced, self.cost = plan, priced, priced.cost

    def prove(self, bound: float) -> None:
        """Records a lower bound on the cost of every feasible plan, those in hand included."""
        with self._lock:
            check_bound(bound, self.cost)
            if self.plan is None and bound >= self._problem.ceiling:
                self.infeasible = True
            elif bound > self.bound:
                self.bound = min(float(bound), self.cost)
                if self._reporter.is_due:
                    self._reporter.report(self.cost, self.bound)
