"""Starting runs and watching them."""

from collections.abc import Sequence
from itertools import takewhile

import streamlit as st

from postscen.analysis.claims.runs import progress_figures, proof_phrase, status_label
from postscen.charts.maps import scenario_map
from postscen.charts.plans import convergence
from postscen.model import words
from postscen.model.scenario import Settings
from postscen.reports.key_figures import Figure
from postscen.solvers.methods import METHODS, refused_rules
from postscen.ui.state.screen import PAGE_WIDTH
from postscen.ui.state.services import jobs, scenarios, services
from postscen.ui.views.maps import show_still_map
from postscen.ui.widgets import actions, show
from postscen.workspace.job import Job
from postscen.workspace.scenarios import Entry

REFRESH_SECONDS = 0.5


def run_label(job: Job, entry: Entry) -> str:
    title = [f"Run {job.id}", METHODS[job.options.method].title]
    if job.is_live:  # the list is not redrawn as the run goes on
        return " · ".join([*title, "under way"])
    ended_badly = job.state in ("failed", "interrupted")
    parts = [*title, status_label(job.status) if job.status and not ended_badly else job.state]
    if job.cost is not None:
        parts.append(words.number(job.cost))
    if not job.is_for(entry):
        parts.append("out of date")
    return " · ".join(parts)


def usable_methods(entry: Entry) -> list[str]:
    scenario = scenarios().open(entry).scenario
    return [method for method in METHODS if not refused_rules(method, scenario)]


def refusal_note(entry: Entry) -> None:
    scenario = scenarios().open(entry).scenario
    if rules := dict.fromkeys(rule for m in METHODS for rule in refused_rules(m, scenario)):
        titles = words.listing([rule.title for rule in rules], last="or")
        show.text(small=f"The paper's methods cannot honour {titles}.")


def ending(job: Job) -> str:
    return {"done": "finished", "failed": "failed"}.get(job.state, f"was {job.state}")


def is_waiting(job: Job) -> bool:
    """A job that has been taken up still waits while code for its scenario's rules is compiled."""
    return job.state == "queued" or not services().supervisor.is_ready


def waiting_reason(job: Job) -> str:
    if not services().supervisor.is_ready:
        return "The solver is getting ready. The first time, that can take a minute or two."
    live = jobs().live()
    ahead = list(takewhile(lambda other: other.id != job.id, live))
    if job.is_paused and job.kind == "run" and ahead:
        then = "starts again" if job.comparison else "carries on from its best plan"
        return f"It has paused for {words.count(len(ahead), 'quicker run')}, and then {then}."
    if ahead:
        return f"Waiting for {words.count(len(ahead), 'job')} ahead of it."
    if any(other.started and other.id != job.id for other in live):
        return "A longer job pauses for this, and goes on afterwards."
    return "Starting."


def stop_button(job_ids: Sequence[int]) -> None:
    def stop() -> None:
        for job in reversed(job_ids):
            jobs().stop(job)

    actions.button(
        "Stop" if len(job_ids) == 1 else f"Stop all {len(job_ids)}",
        ("stop", job_ids),
        stop,
        icon=":material/stop_circle:",
        help="Keeps the best so far.",
    )


@st.fragment(run_every=REFRESH_SECONDS)
def live_run(job_id: int) -> None:
    """Redraws by itself while the run lasts, then redraws the page."""
    job = jobs().get(job_id)
    if job is None or not job.is_live:
        st.rerun()
    scenario = scenarios().variant(job.network, job.changes).scenario
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        if job.state == "queued":
            state = "paused" if job.is_paused else "queued"
            show.headline(f"The run is {state}.", waiting_reason(job))
        else:
            seconds = job.options.seconds(len(scenario.offices))
            limit = f"It stops within {words.duration(seconds)}. You can leave this page."
            lead = waiting_reason(job) if is_waiting(job) else limit
            show.headline(f"Solving: {METHODS[job.options.method].title.lower()} method.", lead)
        stop_button([job.id])
    if job.cost is None and not services().supervisor.is_ready:
        show_still_map(scenario_map(scenario), PAGE_WIDTH, 520)
    elif job.started is not None:
        run_progress(job, scenario.settings)


def run_progress(job: Job, settings: Settings) -> None:
    absent = "none yet" if job.is_live else "none"
    figures = progress_figures(job.cost, job.lower_bound, settings)
    show.figures([Figure(label, value or absent) for label, value in figures.items()])
    if (chart := convergence({job.options.method: jobs().progress(job)}, settings, True)).curves:
        show.chart(chart, "run", 280)


@st.fragment(run_every=REFRESH_SECONDS)
def wait_for(job_ids: Sequence[int], purpose: str = "") -> None:
    """One line about runs in the background; redraws the page as each ends."""
    found = [jobs().get(job) for job in job_ids]
    live = [job for job in found if job and job.is_live]
    if len(live) < len(found):
        st.rerun()
    job = min(live, key=lambda job: (job.state == "queued", -job.rank, job.id))
    gap = "" if job.gap is None else f" So far {proof_phrase(job.cost, job.lower_bound)}."
    state = waiting_reason(job) if is_waiting(job) else f"Solving.{gap}"
    with st.container(horizontal=True, vertical_alignment="center"):
        purpose = purpose or f"{words.count(len(live), 'run')} to go."
        show.notice("info", f"{purpose} {state}")
        stop_button(job_ids)
