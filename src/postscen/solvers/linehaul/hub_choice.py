"""Choosing among optional hubs, where every set of them needs routes of its own."""

import math
from contextlib import suppress
from typing import Protocol

from postscen.solvers.linehaul.annealing import Routed
from postscen.solvers.linehaul.hub_sets import HubSets
from postscen.solvers.linehaul.starts import Start
from postscen.solvers.problem.sides import PlanArrays
from postscen.solvers.runtime.clock import StoppedError
from postscen.solvers.runtime.context import Context
from postscen.solvers.search.site_searcher import SiteSearcher


class Annealer(Protocol):
    def best_routed(self) -> Routed: ...

    def adopt(self, plan: PlanArrays) -> None: ...

    def anneal(self, starts: list[Start], rounds: int, time_fraction: float) -> list[Routed]: ...


class HubChoice:
    def __init__(self, context: Context, linear: SiteSearcher, annealer: Annealer) -> None:
        self.context, self.params, self.sets = context, context.params.linehaul, HubSets(linear)
        self._linear, self._annealer, self._descent_was_cut = linear, annealer, False

    def choose(self, fruitless_descents: int) -> None:
        params, limit = self.params, self.context.clock.limit
        descents = min(fruitless_descents, params.linear_descents)
        self._descend_linearly(descents, params.linear_until * limit)
        until = self.context.params.first.descents_until * limit
        self._change_hubs(until, params.sets_tried, rivals=0)

    def choose_again(self) -> None:
        clock, params = self.context.clock, self.params
        if self._descent_was_cut:
            self._descend_linearly(0, clock.seconds + params.linear_until * clock.time_left)
        until = clock.seconds + params.time_fraction * clock.time_left
        self._change_hubs(until, params.sets_tried_later, params.rival_sets)
        # Otherwise the best set could stay ahead only because it has had the long anneals.
        self._anneal(self._rivals(), params.rounds)

    def _descend_linearly(self, fruitless_descents: int, until: float) -> None:
        """On a slow machine this could take the whole run, and leave no time for a bound."""
        clock, linear = self.context.clock, self._linear
        linear.context.clock, self._descent_was_cut = clock.cut_short(until), True
        with suppress(StoppedError):
            linear.choose_hubs(fruitless_descents)
            self._descent_was_cut = False
        linear.context.clock = clock
        clock.check()
        self._annealer.adopt(linear.best.plan or linear.latest)

    def _change_hubs(self, until: float, most_fruitless: int, rivals: int) -> None:
        """Opens, closes or swaps one hub at a time, in turn in the best plan and in its rivals,
        since a better set may be two moves from the best."""
        context, best, fruitless = self.context, self.context.best, 0
        while best.plan:
            cost, before = best.cost, fruitless
            for origin in [self._annealer.best_routed(), *self._rivals()[:rivals]]:
                if context.clock.seconds > until or fruitless >= most_fruitless:
                    return
                plans = self.sets.next_plans(origin.plan, context.threads.count)
                self._try([Routed(math.inf, plan, origin.routing) for plan in plans])
                fruitless += len(plans)
            if best.cost < cost:
                fruitless = 0
            elif fruitless == before:  # no move is left to try
                return

    def _try(self, plans: list[Routed]) -> None:
        """A quick anneal for each, and a longer one for those that come close to the best."""
        close = self._close_cost
        found = self._anneal(plans, 0)
        self._anneal([one for one in found if one.cost < close], self.params.rounds // 2)

    def _rivals(self) -> list[Routed]:
        plan = self.context.best.plan
        return self.sets.rivals_of(plan, self._close_cost) if plan else []

    @property
    def _close_cost(self) -> float:
        return self.context.best.cost * (1 + self.params.close_call)

    def _anneal(self, plans: list[Routed], rounds: int) -> list[Routed]:
        if not plans:
            return []
        starts = [Start(plan, self.params.reheated) for plan in plans]
        return self._annealer.anneal(starts, rounds, self.params.quick_time_fraction)
