"""Many what-ifs in one click, with their ranking or curve."""

import streamlit as st
from app import page

from postscen.charts.maps import study_map
from postscen.charts.studies import study_chart
from postscen.model import words
from postscen.solvers.methods import Options
from postscen.studies.design import TITLES
from postscen.studies.findings import Findings
from postscen.ui.editors.study_form import study_form
from postscen.ui.state.cases import best_case, findings_of
from postscen.ui.state.services import jobs, scenarios
from postscen.ui.state.session import (
    go_to,
    number_parameter,
    reporting,
    set_parameter,
)
from postscen.ui.views.downloads import report_downloads
from postscen.ui.views.maps import show_map
from postscen.ui.views.picker import pick_scenario
from postscen.ui.views.runs import stop_button, waiting_reason
from postscen.ui.widgets import show
from postscen.ui.widgets.bindings import pressed, select
from postscen.workspace.jobs import Job
from postscen.workspace.scenarios import Entry


def draw() -> None:
    bar = st.container(horizontal=True, vertical_alignment="center")
    with bar:
        entry = pick_scenario()
    form, results = st.columns([27, 73], gap="large")
    with form:
        if design := study_form(scenarios().open(entry).scenario):
            set_parameter("study", jobs().queue_study(entry, design))
    with bar:
        job = pick_study(entry)
    with results:
        if job is None:
            show.headline(
                "No studies yet.",
                "Choose a question and start it. It runs in the background, on every core.",
            )
        elif job.is_live:
            under_way(job.id)
        else:
            finished(entry, job)
    if job and not job.is_live and (case := best_case(entry)):
        with bar:
            st.space("stretch")
            report_downloads([case], [entry.id])


def pick_study(entry: Entry) -> Job | None:
    studies = {job.id: job for job in jobs().of(entry, "study")}
    if not studies:
        return None
    job = studies.get(number_parameter("study") or 0) or studies[max(studies)]
    labels = {
        number: f"Study {number} · {TITLES[study.design.kind]}" for number, study in studies.items()
    }
    select("Past studies", labels, job.id, lambda study: set_parameter("study", study), width=320)
    return job


@st.fragment(run_every=1)
def under_way(job_id: int) -> None:
    job = jobs().get(job_id)
    if job is None or not job.is_live:
        st.rerun()
    findings = findings_of(job)
    done, total = len(findings.outcomes), len(findings.points)
    times = [job.started or 0, *(t for t in jobs().finishing_times(job) if t > (job.started or 0))]
    lead = waiting_reason(job) if job.state == "queued" else "You can leave this page."
    if job.state == "running" and len(times) > 2:
        left = (times[-1] - times[0]) / (len(times) - 1) * (total - done)
        lead = f"About {words.duration(max(left, 1))} left. {lead}"
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        show.headline(f"{findings.title}: {done} of {total} solved.", lead)
        stop_button([job.id])
    st.progress(done / total)
    chart(findings)


def finished(entry: Entry, job: Job) -> None:
    findings = findings_of(job)
    show.headline(
        findings.headline, "Whiskers and the table give each figure's proven range.", findings.title
    )
    if job.fingerprint != entry.fingerprint:
        show.notice("warning", "Out of date: the scenario has changed since this study.")
    failed = int((findings.table["Status"] == "failed").sum())
    if job.state != "done" or failed:
        with st.container(horizontal=True, vertical_alignment="center"):
            state = (
                f"{words.count(failed, 'what-if')} failed"
                if job.state == "done"
                else f"The study is {job.state}"
            )
            show.notice(
                "warning", f"{state}; {len(findings.table) - failed} are solved. {job.message}"
            )
            st.button("Resume", on_click=reporting(jobs().resume), args=(job.id,))
    if findings.table.empty:
        return
    chart(findings)
    if findings.design.kind in ("hub-outage", "add-capacity"):
        show_map(study_map(findings), 0.7, 400)
    show.table(findings.table.dropna(axis=1, how="all"), findings.scenario.settings, findings.title)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        number = st.selectbox(
            "What-if to open", findings.table.index, format_func=lambda n: findings.points[n].label
        )
        if pressed("Open as a scenario"):
            go_to("what_if", open_point(entry, job, findings, number).id)


def chart(findings: Findings) -> None:
    if shape := study_chart(findings):
        show.chart(shape, "study chart", 470)


def open_point(entry: Entry, job: Job, findings: Findings, number: int) -> Entry:
    changes = (
        scenarios().variant(job.network, job.changes).changes + findings.points[number].changes
    )
    point, options = (
        scenarios().branch(entry, changes, job.network),
        Options("exact", job.design.time_limit),
    )
    if result := findings.outcomes[number].result:
        jobs().record(point, options, result)
    return point


page(draw)
