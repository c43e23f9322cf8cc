"""The parts of one run, put together for a method."""

from typing import Any

import numpy as np

from postscen.model.result import Plan
from postscen.model.scenario import Scenario
from postscen.solvers.methods import Options
from postscen.solvers.params import USUAL, Params
from postscen.solvers.problem.building import build_problem
from postscen.solvers.problem.plans import arrays_of, routing_of, usable_hubs
from postscen.solvers.runtime.clock import Clock
from postscen.solvers.runtime.incumbent import Incumbent
from postscen.solvers.runtime.reporter import OnProgress, Reporter
from postscen.solvers.runtime.steadiness import Steadiness
from postscen.solvers.runtime.threads import Threads


class Context:
    def __init__(
        self,
        scenario: Scenario,
        options: Options,
        clock: Clock,
        start: Plan | None = None,
        on_progress: OnProgress | None = None,
        params: Params = USUAL,
    ) -> None:
        self.scenario, self.problem = scenario, build_problem(scenario, params, clock)
        self.params = self.problem.params
        self.start = arrays_of(scenario, self.problem, start) if start else None
        self.start_routing = routing_of(self.problem, start) if start else None
        self.clock, self.options, self.given = clock, options, (start, params)
        self.best = Incumbent(scenario, self.problem, options.gap, Reporter(clock, on_progress))
        self.steadiness = None
        if start and (start.outbound or start.inbound) and not self.problem.routes:
            hubs = usable_hubs(scenario, self.problem, start)
            self.steadiness = Steadiness(self.problem, self.best, hubs)
        self.threads = Threads(options.thread_count())
        self.seed, self.random = options.seed, np.random.default_rng(options.seed)
        self.details: dict[str, Any] = {}  # for the result
        self.hub_sets: dict[tuple[int, ...], float] = {}  # of optional hubs: the least cost found

    def for_scenario(self, scenario: Scenario, clock: Clock) -> "Context":
        """A run like this one, which tells the caller nothing."""
        start, params = self.given
        return Context(scenario, self.options, clock, start, params=params)

    def offer(self, plan: Plan) -> None:
        self.best.offer(
            arrays_of(self.scenario, self.problem, plan), routing_of(self.problem, plan)
        )

    def note_hub_set(self, opened: np.ndarray, cost: float) -> None:
        hubs = tuple(np.flatnonzero(opened).tolist())
        self.hub_sets[hubs] = min(cost, self.hub_sets.get(hubs, cost))

    def steady(self) -> None:
        """Called before a proof, which has less to do afterwards."""
        if self.steadiness:
            self.steadiness.update(self.clock)

    def close(self) -> None:
        self.clock.stop()  # so that tasks still running end
        self.threads.close()
