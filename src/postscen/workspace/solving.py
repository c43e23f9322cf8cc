"""Which runs the dashboard's buttons start, and which stored runs they build on."""

from collections.abc import Iterable
from dataclasses import replace

from postscen.model.capacity_price import usual_capacity_price
from postscen.model.result import Plan
from postscen.solvers.methods import METHODS, Options, check_rules, refused_rules
from postscen.studies.design import Design, point_options
from postscen.studies.kinds import new_study
from postscen.studies.study import Study
from postscen.workspace.jobs import Job, Jobs
from postscen.workspace.scenarios import Entry, Scenarios

COLD_START = Plan({}, {})  # with no start at all, two of the methods would begin from today's plan
SHORTEST_FURTHER_RUN = 60  # seconds
QUICK_SECONDS = 3.0  # a solve of a second may take this long on a busy machine
SMALL = 1500  # offices × hubs; taken as quick until a run shows otherwise
_BY_ITSELF = "re-solve by itself"


class Solving:
    def __init__(self, scenarios: Scenarios, jobs: Jobs) -> None:
        self.scenarios, self.jobs = scenarios, jobs

    def last_run(self, entry: Entry) -> Job | None:
        """The scenario's best plan, or its newest even if out of date, or else its parent's."""
        for source in filter(None, (entry, self.scenarios.get(entry.parent))):
            for job in filter(None, (self.jobs.best(source), *self.jobs.of(source))):
                if job.cost is not None:
                    return job
        return None

    def last_plan(self, entry: Entry) -> Plan | None:
        job = self.last_run(entry)
        return result.plan if job and (result := self.jobs.result(job)) else None

    def solve(self, entry: Entry, options: Options, from_last_plan: bool = True) -> int:
        check_rules(options.method, self.scenarios.open(entry).scenario)
        start = self.last_plan(entry) if from_last_plan else None
        return self.jobs.queue_run(entry, options, start)

    def solve_now(
        self, entry: Entry, start: Plan | None = None, capacity_price: float | None = None
    ) -> int:
        """The one-click solve: exact, from the last plan, with a limit that suits a meeting."""
        for job in self.jobs.of(entry):
            if job.is_live and job.is_for(entry):
                return job.id
        if capacity_price is not None:
            self.jobs.database.set_fact(_price_key(entry), repr(capacity_price))
        options = Options(
            "exact", Options().seconds(entry.offices), capacity_price=self.capacity_price(entry)
        )
        return self.jobs.queue_run(entry, options, start or self.last_plan(entry))

    def capacity_price(self, entry: Entry) -> float:
        """The last that was entered for this network, or else a guess."""
        entered = self.jobs.database.fact(_price_key(entry))
        return (
            float(entered) if entered else usual_capacity_price(self.scenarios.open(entry).scenario)
        )

    def solve_after_edits(self, entry: Entry) -> None:
        """Also solves the parent, which the outcome is compared with."""
        for job in self.jobs.of(entry):
            if job.is_live and not job.is_for(entry):
                self.jobs.stop(job.id)
        self.solve_now(entry)
        if (parent := self.scenarios.get(entry.parent)) and not self.jobs.best(parent):
            self.solve_now(parent)

    def re_solves_by_itself(self, entry: Entry) -> bool:
        """Where solving is quick, or the user has asked for it on this network."""
        fact = self.jobs.database.fact
        if fact(_BY_ITSELF) == "no":
            return False
        return fact(f"{_BY_ITSELF} {entry.network}") == "yes" or self.is_quick(entry)

    def re_solve_by_itself(self, wanted: bool, entry: Entry | None = None) -> None:
        """Switching off holds for the whole workspace."""
        for key in (_BY_ITSELF, f"{_BY_ITSELF} {entry.network}") if entry else (_BY_ITSELF,):
            self.jobs.database.set_fact(key, "yes" if wanted else "no")

    def is_quick(self, entry: Entry) -> bool:
        """Judged by the newest whole exact run of the scenario, and that of its parent."""
        sources = filter(None, (entry, self.scenarios.get(entry.parent)))
        if runs := list(filter(None, map(self._newest_whole_run, sources))):
            return any((run.seconds or 0.0) <= QUICK_SECONDS for run in runs)
        pools = any(tariff.pooled for tariff in self.scenarios.open(entry).scenario.tariffs)
        return entry.offices * entry.hubs <= SMALL and not pools

    def _newest_whole_run(self, entry: Entry) -> Job | None:
        """A run that a short time limit ended says nothing of how long a proof takes."""
        for job in self.jobs.of(entry):
            is_telling = job.status == "optimal" or (job.seconds or 0.0) > QUICK_SECONDS
            if job.state == "done" and job.options.method == "exact" and is_telling:
                return job
        return None

    def solve_further(self, entry: Entry) -> None:
        """Tries to close the best run's gap."""
        best = self.jobs.best(entry)
        if best and best.cost is not None and best.gap != 0:
            seconds = max(SHORTEST_FURTHER_RUN, 3 * (best.seconds or 0))
            self.solve(entry, Options("exact", seconds, gap=0))

    def compare_methods(self, entry: Entry, methods: Iterable[str], seconds: float) -> None:
        scenario = self.scenarios.open(entry).scenario
        for method in methods:
            if not refused_rules(method, scenario):
                self.jobs.queue_run(entry, Options(method, seconds), COLD_START)

    def runs_on_equal_terms(self, entry: Entry) -> dict[str, Job]:
        """By method, the newest whole run from no plan that had the newest such run's options."""

        def terms(job: Job) -> Options:
            seconds = job.options.seconds(entry.offices)
            return replace(job.options, method="heuristic", time_limit=seconds, capacity_price=None)

        def began_cold(job: Job) -> bool:
            start = self.jobs.start_plan(job)
            if start is None:
                return not self.scenarios.open(entry).scenario.current
            return start == COLD_START

        runs = [
            job
            for job in self.jobs.of(entry)
            # A result copied from a study was never started as a run.
            if job.is_for(entry) and job.state == "done" and job.started is not None
            if began_cold(job) or not METHODS[job.options.method].takes_start
        ]
        newest = {job.options.method: job for job in runs[::-1] if terms(job) == terms(runs[0])}
        return {method: newest[method] for method in METHODS if method in newest}

    def start_study(self, entry: Entry, design: Design) -> int:
        return self.jobs.queue_study(entry, new_study(self.scenarios.open(entry).scenario, design))

    def open_point(self, entry: Entry, job: Job, study: Study, number: int) -> Entry:
        """A study's what-if as a scenario of its own, with its result."""
        changes = self.scenarios.variant(job.network, job.changes).changes
        point = self.scenarios.branch(entry, changes + study.points[number].changes, job.network)
        if result := study.result(number):
            self.jobs.record(point, point_options(study.design.time_limit), result)
        return point


def _price_key(entry: Entry) -> str:
    return f"capacity price {entry.network}"
