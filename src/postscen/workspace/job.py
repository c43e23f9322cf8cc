"""One run or study in the queue."""

import json
from dataclasses import dataclass, replace
from enum import IntEnum
from typing import Literal

from postscen.model.result import Result, best_bound, gap_between, status_of
from postscen.solvers.methods import Options
from postscen.studies.design import Design
from postscen.workspace.scenarios import Entry

State = Literal["queued", "running", "stopping", "done", "stopped", "interrupted", "failed"]


class Rank(IntEnum):
    """A run goes before those of lower rank, which pause for it. Workspaces store the numbers."""

    CHOSEN = 0  # with a method and time limit of the user's choosing
    ONE_CLICK = 1
    WHAT_IF = 2


@dataclass(frozen=True)
class Job:
    id: int
    kind: Literal["run", "study"]
    scenario: str
    network: str
    changes: str
    fingerprint: str
    request: str
    state: State
    message: str
    created: float
    started: float | None
    cost: float | None
    lower_bound: float | None
    status: str | None
    seconds: float | None
    name: str  # the scenario's, when the job was queued
    rank: int
    comparison: int | None  # the first run of the comparison of methods that this is part of
    is_aid: bool  # whether it solves today's network for a scenario, which does not list it

    def is_for(self, entry: Entry) -> bool:
        """Whether the job is up to date."""
        return self.fingerprint == entry.fingerprint

    @property
    def is_live(self) -> bool:
        return self.state in ("queued", "running", "stopping")

    @property
    def is_paused(self) -> bool:
        return self.state == "queued" and self.started is not None

    @property
    def options(self) -> Options:
        return Options(**json.loads(self.request))

    @property
    def design(self) -> Design:
        return Design.model_validate_json(self.request)

    def with_its_bound(self, result: Result) -> Result:
        """The job may carry a better bound than its result, proved by another run."""
        if result.cost is None or (self.lower_bound or 0.0) <= (result.lower_bound or 0.0):
            return result
        bound = best_bound((self.lower_bound, result.lower_bound), result.cost)
        return replace(result, lower_bound=bound, status=status_of(result.cost, bound))

    @property
    def gap(self) -> float | None:
        return gap_between(self.cost, self.lower_bound)
