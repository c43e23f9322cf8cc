"""What if's answer: at once from the last plan, while a run lasts, and once it is solved."""

import streamlit as st

from postscen.analysis.case import Case
from postscen.analysis.claims.brief import briefly
from postscen.analysis.claims.claim import Statement, joined
from postscen.analysis.claims.comparisons import repricing_statement
from postscen.analysis.claims.labels import NO_PLAN_EXISTS
from postscen.analysis.claims.linehaul_alone import against_baseline, plans_linehaul_alone
from postscen.analysis.claims.plans import idle_hubs_sentence
from postscen.analysis.claims.real_days import fitting_sentence
from postscen.model import words
from postscen.solvers.infeasibility.diagnosis import obvious_reasons
from postscen.ui.state.cases import best_case, case_of, today_of
from postscen.ui.state.services import jobs, scenarios
from postscen.ui.views.demand import offer_to_plan_for_days
from postscen.ui.views.no_plan import no_plan_headline
from postscen.ui.views.runs import stop_button, waiting_reason
from postscen.ui.widgets import show
from postscen.workspace.cases import LAST_PLAN
from postscen.workspace.job import Rank
from postscen.workspace.scenarios import Entry

REFRESH_SECONDS = 0.25


def baseline_of(entry: Entry) -> Case | None:
    """The parent's plan. Against one that may move offices, keeping them would look like a loss,
    so the linehaul alone is held against today's plan."""
    parent = scenarios().get(entry.parent)
    if plans_linehaul_alone(scenarios().open(entry).scenario):
        is_alike = parent and plans_linehaul_alone(scenarios().open(parent).scenario)
        if not is_alike and (today := today_of(entry)):
            return today
    return best_case(parent)


def live_runs(entry: Entry) -> list[int]:
    """Those that the answer waits for. Of a parent's long run, that is only its first plan."""
    runs = [job for job in jobs().live() if job.kind == "run" and not job.is_aid]
    current_ids = [job.id for job in runs if job.scenario == entry.id and job.is_for(entry)]
    parent = scenarios().get(entry.parent)
    solved = jobs().best(entry)
    if parent is None or not (current_ids or (solved and solved.cost is not None)):
        return current_ids
    has_baseline = jobs().best(parent) is not None
    return current_ids + [
        job.id
        for job in runs
        if job.scenario == parent.id and job.is_for(parent)
        if job.rank != Rank.CHOSEN or not has_baseline
    ]


@st.fragment(run_every=REFRESH_SECONDS)
def under_way(entry: Entry, job_ids: list[int]) -> None:
    live = [job for job in map(jobs().get, job_ids) if job and job.is_live]
    baseline = baseline_of(entry)
    scenario_jobs = [job for job in live if job.scenario == entry.id]
    job = jobs().best(entry)
    case = job and case_of(entry, job)
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        if case:
            so_far = against_baseline(case, baseline, still_solving=bool(scenario_jobs))
            show.brief(briefly(so_far, [case]))
        elif live:
            show.headline("Re-solving…", waiting_reason(live[0]))
        if scenario_jobs:
            stop_button([scenario_jobs[0].id])
    if not live or not live_runs(entry):  # only now, as the whole page takes longer
        st.rerun()


def outcome(entry: Entry, solved: Case | None, last: Case | None) -> None:
    baseline, job = baseline_of(entry), jobs().best(entry)
    if solved:
        title, lead = against_baseline(solved, baseline)
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            lead = joined(lead, idle_hubs_sentence(solved), fitting_sentence(solved))
            show.brief(briefly(Statement(title, lead), [solved]))
            if offer_to_plan_for_days(entry, solved):
                st.rerun()
    elif job:
        no_plan_headline(entry, job, jobs().result(job))
    else:
        instant_effect(entry, last, baseline)
        for run in jobs().of(entry)[:1]:
            if run.is_for(entry):
                show.notice("warning", f"The last run ended without a plan. {run.message}")


def instant_effect(entry: Entry, last: Case | None, baseline: Case | None) -> None:
    if reasons := obvious_reasons(scenarios().open(entry).scenario):
        shown = " ".join(reasons[:3])
        if len(reasons) > 3:
            shown = f"{words.and_more(f'{shown} And', reasons[3:])}."
        lead = f"{shown} Re-solve to see what would fix it."
        show.headline(f"{NO_PLAN_EXISTS}.", lead)
    elif last is None:
        show.headline("Not solved yet.", "Make your changes, then press Re-solve.")
    else:
        before = baseline if last.name == LAST_PLAN else today_of(entry)
        show.headline(*repricing_statement(last, before))
