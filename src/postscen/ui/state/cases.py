"""Stored runs as cases, priced once for all tabs."""

from dataclasses import replace
from functools import partial

import streamlit as st

from postscen.analysis.case import TODAYS_PLAN, Case, todays_case
from postscen.charts.palette import SERIES
from postscen.reports.report import Report
from postscen.studies.study import Study
from postscen.ui.state.services import jobs, scenarios, solving, stored_cases
from postscen.workspace.cases import LAST_PLAN
from postscen.workspace.job import Job
from postscen.workspace.scenarios import Entry

TODAY = ".today"  # after a scenario's id in a comparison: its `current` plan

# Unlike lru_cache, this makes tabs that ask at the same moment wait for one answer.
_priced_once = partial(st.cache_resource, show_spinner=False, hash_funcs={Entry: repr, Job: repr})


def case_of(entry: Entry, job: Job) -> Case | None:
    """With the best bound of any run on the same inputs."""
    return _case_of(entry, jobs().with_best_bound(job))


@_priced_once(max_entries=8)
def _case_of(entry: Entry, job: Job) -> Case | None:
    return stored_cases().of_run(entry, job, _colour(entry))


def _colour(entry: Entry) -> int:
    """The first colour for a base network, and the others for variants in the order made."""
    earlier = sum(bool(other.parent) and other.number < entry.number for other in scenarios().all())
    return 1 + earlier % (len(SERIES) - 1) if entry.parent else 0


def best_case(entry: Entry | None) -> Case | None:
    job = entry and jobs().best(entry)
    return case_of(entry, job) if entry and job else None


def today_of(entry: Entry, job: Job | None = None) -> Case | None:
    """With an out-of-date job, today as it stood for that run."""
    content = job if job and not job.is_for(entry) else entry
    return _today(content.network, content.changes)


@_priced_once(max_entries=6)
def _today(network: str, changes: str) -> Case | None:
    return todays_case(TODAYS_PLAN, scenarios().variant(network, changes))


def last_plan_now(entry: Entry) -> Case | None:
    """The last plan, or else today's, at the scenario's present inputs."""
    job = solving().last_run(entry)
    if job and job.is_for(entry) and (case := case_of(entry, job)):
        return replace(case, name=LAST_PLAN)
    return _repriced(entry, job)


@_priced_once(max_entries=2)
def _repriced(entry: Entry, job: Job | None) -> Case | None:
    return stored_cases().repriced(entry, job)


def usual_comparison(entry: Entry) -> list[str]:
    if entry.parent:
        return [entry.parent, entry.id]
    return [entry.id + TODAY, entry.id] if today_of(entry) else [entry.id]


def compared_cases(tokens: list[str]) -> tuple[list[Case], list[Entry]]:
    """The cases named in a comparison, and the scenarios among them that have no plan."""
    cases, unsolved = [], []
    for token in tokens:
        if entry := scenarios().get(token.removesuffix(TODAY)):
            if not token.endswith(TODAY):
                if case := best_case(entry):
                    cases.append(case)
                else:
                    unsolved.append(entry)
            elif today := today_of(entry):
                cases.append(replace(today, name=f"{entry.name}, today"))
    return cases, unsolved


def report_with_studies(cases: list[Case], tokens: list[str]) -> Report:
    """Adds the named scenarios' studies that were made on the inputs of one of the cases."""
    ids = dict.fromkeys(token.removesuffix(TODAY) for token in tokens)
    studies: list[Study] = []
    for entry in filter(None, map(scenarios().get, ids)):
        studies += stored_cases().studies_for(entry, cases)
    return Report(cases, studies)
