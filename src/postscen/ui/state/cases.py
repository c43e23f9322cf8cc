"""Stored runs as cases, priced once for all tabs."""

from dataclasses import replace
from functools import partial

import streamlit as st

from postscen.analysis.case import TODAYS_PLAN, Case, todays_case
from postscen.charts.palette import SERIES
from postscen.ui.state.services import jobs, scenarios, solving, stored_cases
from postscen.workspace.cases import LAST_PLAN
from postscen.workspace.job import Job
from postscen.workspace.scenarios import Entry

# Unlike lru_cache, this makes tabs that ask at the same moment wait for one answer.
priced_once = partial(st.cache_resource, show_spinner=False, hash_funcs={Entry: repr, Job: repr})


def case_of(entry: Entry, job: Job) -> Case | None:
    """With the best bound of any run on the same inputs."""
    return _case_of(entry, jobs().with_best_bound(job))


@priced_once(max_entries=8)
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


@priced_once(max_entries=6)
def _today(network: str, changes: str) -> Case | None:
    return todays_case(TODAYS_PLAN, scenarios().variant(network, changes))


def last_plan_now(entry: Entry) -> Case | None:
    """The last plan, or else today's, at the scenario's present inputs."""
    job = solving().last_run(entry)
    if job and job.is_for(entry) and (case := case_of(entry, job)):
        return replace(case, name=LAST_PLAN)
    return _repriced(entry, job)


@priced_once(max_entries=2)
def _repriced(entry: Entry, job: Job | None) -> Case | None:
    return stored_cases().repriced(entry, job)
