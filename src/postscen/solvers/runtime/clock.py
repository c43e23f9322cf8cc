"""When a run has to stop."""

import math
import time
from collections.abc import Callable
from copy import copy


class StoppedError(Exception):
    """Unwinds a method once it is out of time or cancelled; the incumbent holds what it found."""


class Clock:
    """Runs from the moment that it is made."""

    def __init__(
        self, limit: float = math.inf, cancelled: Callable[[], bool] = lambda: False
    ) -> None:
        self.limit, self.cancelled = limit, cancelled
        self._started = time.perf_counter()
        self._stopped = False

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self._started

    @property
    def time_left(self) -> float:
        return self.limit - self.seconds

    def portion(self, fraction: float) -> "Clock":
        """A clock for one step, which may use this fraction of the time left."""
        return Clock(self.time_left * fraction, self.should_stop)

    def cut_short(self, seconds: float) -> "Clock":
        """It shows the same time and limit, so a step keeps its pace, but stops at `seconds`."""
        shorter = copy(self)
        shorter.cancelled = lambda: self.should_stop() or self.seconds >= seconds
        return shorter

    def should_stop(self) -> bool:
        return self._stopped or self.time_left <= 0 or self.cancelled()

    def check(self) -> None:
        if self.should_stop():
            raise StoppedError

    def stop(self) -> None:
        self._stopped = True
