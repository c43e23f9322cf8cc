"""The run on today's own network, at which a difference from today is split."""

from dataclasses import replace

from postscen.analysis.better_plans import improved
from postscen.analysis.case import Case, solved_case
from postscen.analysis.today import REPLANNED, Today
from postscen.model.changes import CHANGES
from postscen.solvers.methods import Options
from postscen.workspace.job import Job, Rank
from postscen.workspace.jobs import Jobs
from postscen.workspace.scenarios import Entry, Scenarios
from postscen.workspace.solving import further_options


class Replanning:
    def __init__(self, scenarios: Scenarios, jobs: Jobs) -> None:
        self.scenarios, self.jobs = scenarios, jobs
        self._shared: set[frozenset[tuple[int, float | None]]] = set()  # as pricing takes time

    def run_for(self, today: Today) -> Job | None:
        """The best on these inputs, of whichever scenario."""
        return self.jobs.best_anywhere(today.network.scenario.fingerprint)

    def with_run(self, today: Today, job: Job | None, colour: int = 0) -> Today:
        if job is None or (result := self.jobs.result(job)) is None:
            return today
        result = job.with_its_bound(result)
        result = improved(today.network.scenario, result, [today.plan.priced.plan]) or result
        replanned = solved_case(REPLANNED, today.network, result, colour)
        return Today(today.plan, replanned, result.status == "infeasible")

    def attempts(self, today: Today) -> list[Job]:
        return self.jobs.on_inputs(today.network.scenario.fingerprint)

    def solve_further(self, entry: Entry, today: Today) -> None:
        job = self.run_for(today)
        if job and job.gap != 0 and not any(other.is_live for other in self.attempts(today)):
            self.start(entry, today, further_options(job))

    def start(self, entry: Entry, today: Today, options: Options | None = None) -> None:
        """As a run of the scenario that has these inputs, or else as an aid to this one."""
        fingerprint = today.network.scenario.fingerprint
        owner = next(
            (stored for stored in self.scenarios.all() if stored.fingerprint == fingerprint), None
        )
        changes = CHANGES.dump_json(today.network.changes).decode()
        aid = replace(entry, name=REPLANNED, changes=changes, fingerprint=fingerprint)
        options = options or Options("exact", Options().seconds(entry.offices))
        start = (today.replanned or today.plan).priced.plan
        self.jobs.queue_run(owner or aid, options, start, Rank.ONE_CLICK, is_aid=owner is None)

    def share_plans(self, solved: list[tuple[Job, Case]]) -> bool:
        """Offers each run's scenario the plans of the others. Whether any took one."""
        runs = frozenset((job.id, job.cost) for job, _ in solved)
        if runs in self._shared:
            return False
        self._shared.add(runs)
        plans, has_improved = [case.priced.plan for _, case in solved], False
        for job, case in solved:
            if case.result and (better := improved(case.scenario, case.result, plans)):
                self.jobs.record_beside(job, better)
                has_improved = True
        return has_improved
