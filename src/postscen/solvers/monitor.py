"""What every method shares: the clock, the best plan and bound so far, and the threads."""

import math
import threading
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from typing import Any, TypeVar

import numpy as np

from postscen.model.pricing import PricedPlan, price
from postscen.model.result import Progress
from postscen.model.scenario import Scenario
from postscen.solvers.problem import Hubs, Problem, plan_of

Outcome = TypeVar("Outcome")


class StoppedError(Exception):
    """Unwinds a method once it is out of time or cancelled; the monitor holds what it found."""


@dataclass
class Monitor:
    scenario: Scenario
    problem: Problem
    started: float
    time_limit: float
    target_gap: float
    seed: int
    threads: int
    cancelled: Callable[[], bool]
    on_progress: Callable[[Progress], None] | None
    start: Hubs | None = None
    best: Hubs | None = None
    priced: PricedPlan | None = None
    cost: float = math.inf
    bound: float = 0.0
    infeasible: bool = False
    reasons: list[str] = field(default_factory=list)
    details: dict[str, Any] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.random = np.random.default_rng(self.seed)
        self._pool = ThreadPoolExecutor(max(1, self.threads - 1))
        self._lock = threading.RLock()
        self._closed = False
        self._last_report = -math.inf

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self.started

    @property
    def time_left(self) -> float:
        return self.time_limit - self.seconds

    @property
    def cutoff(self) -> float:
        """Whatever is proven to cost this much cannot improve on the best plan by enough."""
        if self.best is None:
            return self.problem.ceiling
        return self.cost / (1 + max(self.target_gap * 0.999, 1e-10))

    @property
    def finished(self) -> bool:
        return self.infeasible or (self.best is not None and self.bound >= self.cutoff)

    def should_stop(self) -> bool:
        return self._closed or self.time_left <= 0 or self.cancelled()

    def check(self) -> None:
        if self.should_stop():
            raise StoppedError

    def offer(self, hubs: Hubs) -> bool:
        """Keeps the plan if the model's own pricing finds it feasible and cheaper."""
        with self._lock:
            priced = price(self.scenario, plan_of(self.scenario, self.problem, hubs))
            if priced.breaches or priced.cost >= self.cost:
                return False
            self.best, self.priced, self.cost = (
                (hubs[0].copy(), hubs[1].copy()),
                priced,
                priced.cost,
            )
            self._report(better_plan=True)
            return True

    def prove(self, bound: float) -> None:
        """Records a lower bound on the cost of every feasible plan."""
        with self._lock:
            if self.best is None and bound >= self.problem.ceiling:
                self.infeasible = True
            elif bound > self.bound:
                self.bound = min(float(bound), self.cost)
                if self.seconds - self._last_report > 0.02 + self.seconds / 50:
                    self._report(better_plan=False)

    def together(self, tasks: Sequence[Callable[[], Outcome]]) -> list[Outcome]:
        """Runs the tasks side by side. Methods merge the outcomes in order, never as they come,
        so that a seed gives the same plan whenever the clock does not cut a run short."""
        if self.threads == 1 or len(tasks) == 1:
            return [task() for task in tasks]
        futures = [self._pool.submit(task) for task in tasks[1:]]
        return [tasks[0](), *(future.result() for future in futures)]

    def close(self) -> None:
        self._closed = True
        self._pool.shutdown(cancel_futures=True)

    def _report(self, better_plan: bool) -> None:
        self._last_report = self.seconds
        if self.on_progress:
            cost = self.cost if self.priced else None
            plan = self.priced.plan if self.priced and better_plan else None
            bound = min(self.bound, self.cost) or None
            self.on_progress(Progress(self.seconds, cost, bound, plan))
