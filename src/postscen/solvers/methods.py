"""The methods on offer, in words. This module is light enough for pages and help texts."""

import math
import os
from dataclasses import dataclass

from postscen.model import words
from postscen.model.errors import check_fields, refusal
from postscen.model.result import OPTIMAL_GAP
from postscen.model.rules import rules_in_use
from postscen.model.rules.rule import Rule
from postscen.model.scenario import Scenario

MOST_DEFAULT_THREADS = 8
_ONLY_ALTER_TABLES = (  # so that any method can honour them
    *("max_hubs", "home_office", "carbon_price", "max_fill"),
    *("one-off costs", "max_opened", "max_closed"),
)


@dataclass(frozen=True)
class Method:
    title: str
    advice: str
    time_limit: float
    takes_start: bool = False  # whether it begins from a given plan
    honours_all_rules: bool = False


METHODS = {
    "heuristic": Method(
        "Heuristic",
        "For everyday what-ifs: a very good plan at once, with a proven gap.",
        time_limit=10,
        takes_start=True,
        honours_all_rules=True,
    ),
    "exact": Method(
        "Exact",
        "When a decision is close: goes on until the plan is proven the cheapest.",
        time_limit=60,
        takes_start=True,
        honours_all_rules=True,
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


def refused_rules(method: str, scenario: Scenario) -> list[Rule]:
    if METHODS[method].honours_all_rules:
        return []
    further = (rule for rule in rules_in_use(scenario) if not rule.is_basic)
    return [rule for rule in further if rule.name not in _ONLY_ALTER_TABLES]


def check_rules(method: str, scenario: Scenario) -> None:
    if rules := [rule.name for rule in refused_rules(method, scenario)]:
        message = f"{method} cannot honour {words.listing(rules, last='or')}."
        raise refusal("method", f"{message} Use heuristic or exact.")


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
    capacity_price: float | None = None  # with one, fixes are worked out where no plan exists
    compares_average_day: bool = True  # in a plan for the days, by also solving their mean

    def __post_init__(self) -> None:
        limit, threads, price = self.time_limit, self.threads, self.capacity_price
        check_fields(
            self,
            ("method", self.method in METHODS, f"Use one of {', '.join(METHODS)}."),
            ("time_limit", limit is None or 0 < limit < math.inf, "Enter seconds above 0."),
            ("gap", 0 <= self.gap < math.inf, "Enter a fraction from 0 up, such as 0.01 for 1%."),
            ("seed", self.seed >= 0, "Enter a whole number from 0 up."),
            ("threads", threads is None or 1 <= threads <= 256, "Enter 1 to 256."),
            ("capacity_price", price is None or 0 <= price <= 1e15, "Enter a price from 0 up."),
        )

    def thread_count(self) -> int:
        return self.threads or min(available_cores(), MOST_DEFAULT_THREADS)

    def seconds(self, offices: int) -> float:
        """The time limit. The default grows with large networks, so that there is a proof."""
        return self.time_limit or max(METHODS[self.method].time_limit, offices // 25)
