"""Stored runs as cases, priced once for all tabs."""

from functools import partial

import streamlit as st

from postscen.analysis.case import Case, solved_case, todays_case
from postscen.charts.palette import SERIES
from postscen.model.pricing import current_plan, price
from postscen.model.result import Plan
from postscen.reports.story import Report
from postscen.studies.findings import Findings
from postscen.ui.state.services import jobs, scenarios
from postscen.workspace.jobs import Job
from postscen.workspace.scenarios import Entry

TODAY = ".today"  # after a scenario's id in a comparison: its `current` plan

# Unlike lru_cache, this makes tabs that ask at the same moment wait for one answer.
_priced_once = partial(st.cache_resource, show_spinner=False, hash_funcs={Entry: repr, Job: repr})


@_priced_once(max_entries=8)
def case_of(entry: Entry, job: Job) -> Case | None:
    """On the content that the run solved, which may since have been edited."""
    result = jobs().result(job)
    variant = scenarios().variant(job.network, job.changes)
    if job.fingerprint == entry.fingerprint:
        variant = scenarios().open(entry)
    return solved_case(entry.name, variant, result, _colour(entry)) if result else None


def _colour(entry: Entry) -> int:
    """The first colour for a base network, and the others for variants in the order made."""
    earlier = sum(bool(other.parent) and other.number < entry.number for other in scenarios().all())
    return 1 + earlier % (len(SERIES) - 1) if entry.parent else 0


def best_case(entry: Entry | None) -> Case | None:
    job = entry and jobs().best(entry)
    return case_of(entry, job) if entry and job else None


@_priced_once(max_entries=6)
def today_of(entry: Entry, name: str = "Today's plan") -> Case | None:
    return todays_case(name, scenarios().open(entry))


def last_plan(entry: Entry) -> Plan | None:
    return _plan_of(_last_run(entry))


def last_plan_now(entry: Entry) -> Case | None:
    """The last plan, or else today's, at the scenario's present inputs."""
    job = _last_run(entry)
    if job and job.fingerprint == entry.fingerprint and (case := case_of(entry, job)):
        return Case("The last plan", case.priced)
    return _repriced(entry, job)


def _last_run(entry: Entry) -> Job | None:
    """The scenario's best plan, or its newest even if out of date, or else its parent's."""
    for source in filter(None, (entry, scenarios().get(entry.parent))):
        for job in filter(None, (jobs().best(source), *jobs().of(source))):
            if job.cost is not None:
                return job
    return None


def _plan_of(job: Job | None) -> Plan | None:
    return result.plan if job and (result := jobs().result(job)) else None


@_priced_once(max_entries=2)
def _repriced(entry: Entry, job: Job | None) -> Case | None:
    scenario = scenarios().open(entry).scenario
    if plan := _plan_of(job):
        return Case("The last plan", price(scenario, plan))
    if scenario.current:
        return Case("Today's plan", price(scenario, current_plan(scenario)))
    return None


def usual_comparison(entry: Entry) -> list[str]:
    if entry.parent:
        return [entry.parent, entry.id]
    return [entry.id + TODAY, entry.id] if today_of(entry) else [entry.id]


def compared_cases(tokens: list[str]) -> tuple[list[Case], list[Entry]]:
    """The cases named in a comparison, and the scenarios among them that have no plan."""
    cases, unsolved = [], []
    for token in tokens:
        if entry := scenarios().get(token.removesuffix(TODAY)):
            case = (
                today_of(entry, f"{entry.name}, today")
                if token.endswith(TODAY)
                else best_case(entry)
            )
            if case:
                cases.append(case)
            elif not token.endswith(TODAY):
                unsolved.append(entry)
    return cases, unsolved


def findings_of(job: Job) -> Findings:
    scenario = scenarios().variant(job.network, job.changes).scenario
    return Findings(scenario, job.design, jobs().outcomes(job))


def report_with_studies(cases: list[Case], tokens: list[str]) -> Report:
    """Adds each scenario's newest up-to-date study of each kind."""
    newest: dict[tuple[str, str], Findings] = {}
    for entry in filter(None, map(scenarios().get, (t.removesuffix(TODAY) for t in tokens))):
        for job in jobs().of(entry, "study"):
            if job.fingerprint == entry.fingerprint and len(jobs().finishing_times(job)) > 1:
                newest.setdefault((entry.id, job.design.kind), findings_of(job))
    return Report(cases, list(newest.values()))
