"""The methods on offer, in words. This module is light enough for pages and help texts."""

import math
import os
from dataclasses import dataclass

from postscen.model.errors import check_fields
from postscen.model.result import OPTIMAL_GAP

MOST_DEFAULT_THREADS = 8


@dataclass(frozen=True)
class Method:
    title: str
    advice: str
    time_limit: float
    takes_start: bool = False  # whether it begins from a given plan


METHODS = {
    "heuristic": Method(
        "Heuristic",
        "For everyday what-ifs: a very good plan at once, with a proven gap.",
        time_limit=10,
        takes_start=True,
    ),
    "exact": Method(
        "Exact",
        "When a decision is close: goes on until the plan is proven the cheapest.",
        time_limit=60,
        takes_start=True,
    ),
    "decomposition": Method(
        "Decomposition (paper)",
        "For comparison: Zak and Turok's method, one side at a time, with their weak bound.",
        time_limit=30,
    ),
    "algorithm-a": Method(
        "Algorithm A (paper)",
        "For comparison: their best-first search. It finishes only on very small networks.",
        time_limit=30,
    ),
    "dive": Method(
        "Dive (paper)",
        "For comparison: their depth-first search. Quick, rough plans.",
        time_limit=10,
    ),
}


def available_cores() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return cores or 1


@dataclass(frozen=True)
class Options:
    method: str = "heuristic"
    time_limit: float | None = None  # the method's own by default
    gap: float = OPTIMAL_GAP
    seed: int = 0
    threads: int | None = None

    def __post_init__(self) -> None:
        limit, threads = self.time_limit, self.threads
        check_fields(
            self,
            ("method", self.method in METHODS, f"Use one of {', '.join(METHODS)}."),
            ("time_limit", limit is None or 0 < limit < math.inf, "Enter seconds above 0."),
            ("gap", 0 <= self.gap < math.inf, "Enter a fraction from 0 up, such as 0.01 for 1%."),
            ("seed", self.seed >= 0, "Enter a whole number from 0 up."),
            ("threads", threads is None or 1 <= threads <= 256, "Enter 1 to 256."),
        )

    def thread_count(self) -> int:
        return self.threads or min(available_cores(), MOST_DEFAULT_THREADS)

    def seconds(self, offices: int) -> float:
        """The time limit. The default grows with large networks, so that there is a proof."""
        return self.time_limit or max(METHODS[self.method].time_limit, offices // 25)
