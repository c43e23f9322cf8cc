"""Comparisons of stored scenarios, with the three plans that they rest on."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from postscen.analysis.case import Case
from postscen.analysis.today import Today
from postscen.charts.palette import SERIES
from postscen.reports.report import Report, WithoutPlan
from postscen.ui.state.cases import case_of, priced_once, today_of
from postscen.ui.state.services import jobs, replanning, scenarios, stored_cases
from postscen.workspace.job import Job
from postscen.workspace.scenarios import Entry

TODAY = ".today"  # after a scenario's id in a comparison: its `current` plan


@dataclass
class Compared:
    """What a list of scenarios comes to, as far as they are solved."""

    tokens: Sequence[str]
    cases: list[Case] = field(default_factory=list)
    unsolved: list[Entry] = field(default_factory=list)
    today: Today | None = None
    baseline: Entry | None = None  # whose plan for today that is

    @property
    def report(self) -> Report:
        left_out = [
            WithoutPlan(entry.name, jobs().result(job) if (job := jobs().best(entry)) else None)
            for entry in self.unsolved
        ]
        return Report(self.cases, today=self.today, without_plan=left_out)

    def with_studies(self) -> Report:
        """Adds the scenarios' studies that were made on the inputs of one of the cases."""
        ids = dict.fromkeys(token.removesuffix(TODAY) for token in self.tokens)
        studies = [
            study
            for entry in filter(None, map(scenarios().get, ids))
            for study in stored_cases().studies_for(entry, self.cases)
        ]
        return replace(self.report, studies=studies)


def usual_comparison(entry: Entry) -> list[str]:
    if entry.parent:
        return [entry.parent, entry.id]
    return [entry.id + TODAY, entry.id] if today_of(entry) else [entry.id]


def compared(tokens: Sequence[str]) -> Compared:
    found, solved = Compared(tokens), list[tuple[Job, Case]]()
    for token in tokens:
        if (entry := scenarios().get(token.removesuffix(TODAY))) is None:
            continue
        if token.endswith(TODAY):
            today = today_of(entry)
            case = today and replace(today, name=f"{entry.name}, today")
        elif (job := jobs().best(entry)) and (case := case_of(entry, job)):
            solved.append((job, case))
        else:
            found.unsolved.append(entry)
            continue
        if case:
            found.cases.append(case)
            found.baseline = found.baseline or entry
    found.today = today_in_steps(found.baseline) if found.baseline else None
    return compared(tokens) if share_plans(found.today, solved) else found


def today_in_steps(entry: Entry, job: Job | None = None) -> Today | None:
    """With an out-of-date job, today as it stood for that run."""
    content = job if job and not job.is_for(entry) else entry
    if (today := _unsolved_today(content.network, content.changes, today_of(entry, job))) is None:
        return None
    return _solved_today(content.network, content.changes, replanning().run_for(today), today)


def share_plans(today: Today | None, solved: list[tuple[Job, Case]]) -> bool:
    """Whether a scenario has just got a better plan from another."""
    if today and today.replanned and (job := replanning().run_for(today)):
        solved = [*solved, (job, today.replanned)]
    if len({job.id for job, _ in solved}) < 2 or any(job.is_live for job, _ in solved):
        return False
    return replanning().share_plans(solved)


@priced_once(max_entries=6)
def _unsolved_today(network: str, changes: str, _plan: Case | None) -> Today | None:
    return Today(_plan) if _plan else None


@priced_once(max_entries=6)
def _solved_today(network: str, changes: str, job: Job | None, _today: Today) -> Today:
    return replanning().with_run(_today, job, len(SERIES) - 1)
