"""Comparisons of methods: runs that were queued together, on equal terms."""

from collections.abc import Iterable
from dataclasses import dataclass

from postscen.model.result import Plan
from postscen.solvers.methods import METHODS, Options, refused_rules
from postscen.workspace.job import Job
from postscen.workspace.jobs import Jobs
from postscen.workspace.scenarios import Entry, Scenarios

COLD_START = Plan({}, {})  # with no start at all, two of the methods would begin from today's plan


@dataclass(frozen=True)
class Comparison:
    runs: tuple[Job, ...]

    @property
    def first(self) -> Job:
        return self.runs[0]

    @property
    def whole_runs(self) -> dict[str, Job]:
        """By method. A run that was cut short did not have the same time as the others."""
        done = {job.options.method: job for job in self.runs if job.state == "done"}
        return {method: done[method] for method in METHODS if method in done}


class Comparisons:
    def __init__(self, scenarios: Scenarios, jobs: Jobs) -> None:
        self.scenarios, self.jobs = scenarios, jobs

    def start(self, entry: Entry, methods: Iterable[str], seconds: float) -> None:
        scenario = self.scenarios.open(entry).scenario
        usable = [method for method in methods if not refused_rules(method, scenario)]
        self.jobs.queue_together(entry, [Options(method, seconds) for method in usable], COLD_START)

    def of(self, entry: Entry) -> list[Comparison]:
        """Newest first, without those that were stopped before any run had finished."""
        groups: dict[int, list[Job]] = {}
        for job in self.jobs.of(entry):
            if job.comparison is not None:
                groups.setdefault(job.comparison, []).insert(0, job)
        return [
            Comparison(tuple(runs))
            for runs in groups.values()
            if any(job.is_live or job.state == "done" for job in runs)
        ]
