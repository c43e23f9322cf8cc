"""Telling the caller how a run is going."""

import math
from collections.abc import Callable

from postscen.model.result import Plan, Progress
from postscen.solvers.runtime.clock import Clock

OnProgress = Callable[[Progress], None]


class Reporter:
    def __init__(self, clock: Clock, on_progress: OnProgress | None) -> None:
        self._clock, self._on_progress = clock, on_progress
        self._last = -math.inf

    @property
    def is_due(self) -> bool:
        """Reports of the bound alone get rarer as the run goes on."""
        seconds = self._clock.seconds
        return seconds - self._last > 0.02 + seconds / 50

    def report(self, cost: float, bound: float, better_plan: Plan | None = None) -> None:
        """`cost` is infinite while there is no plan."""
        self._last = self._clock.seconds
        if self._on_progress:
            known_cost = cost if math.isfinite(cost) else None
            known_bound = min(bound, cost) or None
            self._on_progress(Progress(self._last, known_cost, known_bound, better_plan))
