"""Many what-ifs in one click, with their ranking or curve."""

import pandas as pd
import streamlit as st
from app import page

from postscen.analysis.case import Case
from postscen.model import words
from postscen.reports.report import Report
from postscen.studies.kinds import KINDS
from postscen.studies.kinds.business_case import BusinessCaseStudy
from postscen.studies.study import MOST_BARS, Study
from postscen.ui.editors.study_form import kinds_for, study_form
from postscen.ui.state.services import jobs, scenarios, solving, stored_cases
from postscen.ui.state.session import (
    go_to,
    number_parameter,
    set_parameter,
)
from postscen.ui.views.baseline_warning import baseline_warning
from postscen.ui.views.business_case import business_case_view
from postscen.ui.views.downloads import report_downloads
from postscen.ui.views.maps import show_map
from postscen.ui.views.picker import pick_scenario
from postscen.ui.views.runs import ending, is_waiting, stop_button, waiting_reason
from postscen.ui.views.study_details import study_details
from postscen.ui.widgets import show
from postscen.ui.widgets.actions import button, pressed, refusing
from postscen.ui.widgets.bindings import select
from postscen.workspace.job import Job
from postscen.workspace.scenarios import Entry

CHART_HEIGHT, HEIGHT_ABOVE_DETAILS = 470, 240


def draw() -> None:
    bar = st.container(horizontal=True, vertical_alignment="center")
    with bar:
        entry = pick_scenario()
    form, results = st.columns([27, 73], gap="large")
    with form, refusing():
        if design := study_form(scenarios().open(entry).scenario):
            set_parameter("study", solving().start_study(entry, design))
    with bar:
        job = pick_study(entry)
    with results:
        if job is None:
            invitation(entry)
        elif job.is_live:
            under_way(entry, job.id)
        else:
            study = stored_cases().study(entry, job)
            finished(entry, job, study)
            if case := stored_cases().baseline_of(entry, job, study):
                with bar:
                    st.space("stretch")
                    subject = f"{study.title} of {study.name}"
                    report_downloads(subject, case, lambda: study_report(entry, case, study))


def invitation(entry: Entry) -> None:
    lead = "Choose a question and start it. It runs in the background, on every core."
    show.headline("No studies yet.", lead)
    kinds = [KINDS[kind] for kind in kinds_for(scenarios().open(entry).scenario)]
    rows = [(kind.title, kind.question) for kind in kinds]
    show.small_table(pd.DataFrame(rows, columns=["Study", "Its question"]), None)


def study_report(entry: Entry, case: Case, shown: Study) -> Report:
    others = stored_cases().studies_for(entry, [case])
    return Report([case], [shown, *(study for study in others if study.title != shown.title)])


def pick_study(entry: Entry) -> Job | None:
    studies = {job.id: job for job in jobs().of(entry, "study")}
    if not studies:
        return None
    whole = [job for job in studies.values() if job.is_live or job.state == "done"]
    job = studies.get(number_parameter("study") or 0) or (whole or [*studies.values()])[0]
    positions = {job_id: position for position, job_id in enumerate(sorted(studies), 1)}
    labels = {
        study.id: f"Study {positions[study.id]} · {KINDS[study.design.kind].title}"
        + ("" if study.is_live or study.state == "done" else f" · {study.state}")
        for study in studies.values()
    }
    select("Past studies", labels, job.id, lambda study: set_parameter("study", study), width=320)
    with st.popover("Delete", icon=":material/delete:", key=f"delete study {job.id}"):
        show.text(small="This cannot be undone. The scenario and its runs stay.")
        button("Delete this study", ("delete", job.id), lambda: jobs().delete_study(job.id))
    return job


@st.fragment(run_every=1)
def under_way(entry: Entry, job_id: int) -> None:
    job = jobs().get(job_id)
    if job is None or not job.is_live:
        st.rerun()
    study = stored_cases().study(entry, job)
    done, total = len(study.outcomes), len(study.points)
    times = [job.started or 0, *(t for t in jobs().finishing_times(job) if t > (job.started or 0))]
    lead = waiting_reason(job) if is_waiting(job) else "You can leave this page."
    if job.state == "running" and len(times) > 2:
        left = (times[-1] - times[0]) / (len(times) - 1) * (total - done)
        lead = f"About {words.duration(max(left, 1))} left. {lead}"
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        show.headline(f"{study.title}: {done} of {total} done.", lead)
        stop_button([job.id])
    st.progress(done / total)
    chart(study, CHART_HEIGHT)


def finished(entry: Entry, job: Job, study: Study) -> None:
    show.headline(*study.statement, topic=study.title)
    baseline_warning(stored_cases().variant_of(entry, job))
    if not stored_cases().is_up_to_date(entry, job):
        show.notice("warning", f"Out of date: this study is for “{study.name}”.")
    failed = sum(outcome.result is None for outcome in study.outcomes.values())
    if job.state != "done" or failed:
        with st.container(horizontal=True, vertical_alignment="center"):
            state = "The study has ended" if job.state == "done" else f"The study {ending(job)}"
            left = len(study.points) - len(study.outcomes) + failed
            show.notice(
                "warning",
                f"{state}, with {left} of {len(study.points)} runs still to make. {job.message}",
            )
            button("Resume", ("resume", job.id), lambda: jobs().resume(job.id))
    if study.table.empty:
        return
    if isinstance(study, BusinessCaseStudy):
        business_case_view(entry, job, study)
        return
    details = study.details(MOST_BARS)
    chart(study, HEIGHT_ABOVE_DETAILS if details else CHART_HEIGHT)
    if picture := study.map():
        if title := study.map_title():
            show.text(title)
        show_map(picture, 0.7, 400)
    study_details(study, details)
    table = study.table.dropna(axis=1, how="all")
    show.table(table, study.scenario.settings, study.title, subject=study.name)
    if not study.opens_points:
        return
    with st.container(horizontal=True, vertical_alignment="bottom"):
        number = st.selectbox(
            "What-if to open", study.table.index, format_func=lambda n: study.points[n].label
        )
        if pressed("Open as a scenario"):
            go_to("what_if", solving().open_point(entry, job, study, number).id)


def chart(study: Study, height: int) -> None:
    if shape := study.chart():
        show.chart(shape, "study chart", height)


page(draw)
