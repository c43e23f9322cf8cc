"""Stored runs and studies, on the inputs and under the name that they were solved for."""

from collections.abc import Sequence

from postscen.analysis.case import TODAYS_PLAN, Case, solved_case, todays_case
from postscen.analysis.inputs import input_differences
from postscen.model.costs.pricing import current_plan, price
from postscen.model.scenario import Scenario
from postscen.model.variants.variant import Variant
from postscen.studies.kinds import KINDS
from postscen.studies.study import Study
from postscen.workspace.job import Job
from postscen.workspace.jobs import Jobs
from postscen.workspace.scenarios import Entry, Scenarios

LAST_PLAN = "The last plan"


class Cases:
    def __init__(self, scenarios: Scenarios, jobs: Jobs) -> None:
        self.scenarios, self.jobs = scenarios, jobs

    def is_up_to_date(self, entry: Entry, job: Job) -> bool:
        """A study may depend on more than a run does, such as today's plan or the history."""
        if job.kind == "run" or not job.is_for(entry):
            return job.is_for(entry)
        return self._is_about(job, self.scenarios.open(entry).scenario)

    def variant_of(self, entry: Entry, job: Job) -> Variant:
        if self.is_up_to_date(entry, job):  # a run's plan for today may since have been replaced
            return self.scenarios.open(entry)
        return self.scenarios.variant(job.network, job.changes)

    def name_of(self, entry: Entry, job: Job) -> str:
        """The scenario's present name stands for its present inputs, and never for others."""
        # Version 1 gave jobs no name, and cut long made-up names in the middle of a word.
        is_fresh = self.is_up_to_date(entry, job)
        name = entry.name if is_fresh else job.name
        if not name or (name.endswith("…") and not entry.named):
            parent = self.scenarios.get(entry.parent)
            name = self.scenarios.made_up_name(parent, self.variant_of(entry, job))
        if name == entry.name and not is_fresh:
            return f"{name} (before the latest changes)"
        return name

    def of_run(self, entry: Entry, job: Job, colour: int = 0) -> Case | None:
        if (result := self.jobs.result(job)) is None:
            return None
        variant, result = self.variant_of(entry, job), job.with_its_bound(result)
        return solved_case(self.name_of(entry, job), variant, result, colour)

    def repriced(self, entry: Entry, job: Job | None) -> Case | None:
        """The job's plan, or else today's, at the scenario's present inputs."""
        variant = self.scenarios.open(entry)
        scenario = variant.scenario
        if job and (result := self.jobs.result(job)) and result.plan:
            return Case(LAST_PLAN, variant, price(scenario, result.plan))
        today = todays_case(TODAYS_PLAN, variant)
        if today is None or not input_differences(today.variant, variant):
            return today
        name = f"{TODAYS_PLAN} at the new inputs"
        return Case(name, variant, price(scenario, current_plan(scenario)))

    def study(self, entry: Entry, job: Job) -> Study:
        scenario = self.scenarios.variant(job.network, job.changes).scenario
        points, outcomes = self.jobs.points(job), self.jobs.outcomes(job)
        kind = KINDS[job.design.kind]
        return kind(scenario, job.design, points, outcomes, self.name_of(entry, job))

    def studies_for(self, entry: Entry, cases: Sequence[Case]) -> list[Study]:
        """For each case and kind, the newest finished study, or else the newest with an outcome."""
        chosen: dict[tuple[str, str], Job] = {}
        for job in sorted(self.jobs.of(entry, "study"), key=lambda job: job.state != "done"):
            has_outcome = job.state == "done" or len(self.jobs.finishing_times(job)) > 1
            if has_outcome and any(self._is_about(job, case.scenario) for case in cases):
                chosen.setdefault((job.fingerprint, job.design.kind), job)
        return [self.study(entry, job) for job in chosen.values()]

    def _is_about(self, job: Job, scenario: Scenario) -> bool:
        if job.fingerprint != scenario.fingerprint:
            return False
        inputs = KINDS[job.design.kind].inputs
        return inputs(self.scenarios.variant(job.network, job.changes).scenario) == inputs(scenario)

    def baseline_of(self, entry: Entry, job: Job, study: Study) -> Case | None:
        """The plan that a study's differences are counted from."""
        if study.baseline is None:
            return None
        return solved_case(study.name, self.variant_of(entry, job), study.baseline)
