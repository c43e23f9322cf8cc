"""One plan: its cost, its map, its hubs and its table."""

import streamlit as st
from app import page
from streamlit.delta_generator import DeltaGenerator

from postscen.analysis.case import Case
from postscen.analysis.claims.brief import plan_brief
from postscen.analysis.claims.plans import idle_hubs_sentence, todays_cost_sentence
from postscen.analysis.comparison import Difference
from postscen.analysis.inputs import input_differences
from postscen.analysis.running_lanes import has_linehaul
from postscen.analysis.today import Today
from postscen.charts.maps import plan_map, scenario_map
from postscen.model.changes import AdoptPlan
from postscen.ui.editors.saving import desk_for, followed
from postscen.ui.state.cases import case_of, today_of
from postscen.ui.state.reports import Compared, share_plans, today_in_steps
from postscen.ui.state.screen import scaled
from postscen.ui.state.services import jobs, scenarios, solving
from postscen.ui.state.session import (
    go_to,
    number_parameter,
    set_parameter,
)
from postscen.ui.views.baseline_warning import baseline_warning
from postscen.ui.views.costs import costs_view
from postscen.ui.views.demand import days_view, offer_to_plan_for_days
from postscen.ui.views.downloads import report_downloads
from postscen.ui.views.explorer import map_options
from postscen.ui.views.linehaul import linehaul_view
from postscen.ui.views.maps import show_map
from postscen.ui.views.next_step import next_step_button
from postscen.ui.views.no_plan import no_plan
from postscen.ui.views.payback import payback_view
from postscen.ui.views.picker import pick_scenario
from postscen.ui.views.plan import far_offices_view, plan_view
from postscen.ui.views.replanning import solve_todays_network
from postscen.ui.views.result import beside_today_view, hub_loads_view, map_view
from postscen.ui.views.result_topics import result_topics
from postscen.ui.views.runs import live_run, run_label
from postscen.ui.views.service import service_view, service_views
from postscen.ui.views.why import why_view
from postscen.ui.widgets import show
from postscen.ui.widgets.actions import pressed
from postscen.ui.widgets.bindings import select
from postscen.ui.widgets.tabs import tabs
from postscen.workspace.job import Job
from postscen.workspace.scenarios import Entry


def draw() -> None:
    bar = st.container(horizontal=True, vertical_alignment="center")
    with bar:
        entry = pick_scenario()
        job = pick_run(entry)
    if job is None:
        unsolved(entry)
    elif job.is_live:
        with bar:
            st.space("stretch")
            next_step_button(entry)
        live_run(job.id)
    elif case := case_of(entry, job):
        solved(entry, job, case, bar)
    elif no_plan(entry, job, jobs().result(job)):
        go_to("what_if")
    elif job.status != "infeasible" or not job.is_for(entry):
        solve_button(entry, "Solve again")


def solved(entry: Entry, job: Job, case: Case, bar: DeltaGenerator) -> None:
    today = today_in_steps(entry, job)
    is_shown_by_choice = number_parameter("run") is not None
    if share_plans(today, [(job, case)]) and not is_shown_by_choice:
        st.rerun()
    shown = Compared([entry.id], [today.plan, case] if today else [case], today=today)
    report = shown.report
    with bar:
        st.space("stretch")
        next_step_button(entry)
        report_downloads(report.title, case, shown.with_studies, report)
    with st.container():
        caveats(entry, job, case)
        if job.is_for(entry):
            solve_todays_network(entry, report.today)
    plan(entry, case, today and today.among([case]), job.is_for(entry))


def pick_run(entry: Entry) -> Job | None:
    runs = {job.id: job for job in jobs().of(entry)}
    if not runs:
        return None
    live = [job for job in runs.values() if job.is_live]
    job = (
        runs.get(number_parameter("run") or 0)
        or (live[-1] if live else jobs().best(entry))
        or runs[max(runs)]
    )
    labels = {number: run_label(jobs().with_best_bound(run), entry) for number, run in runs.items()}
    select("Run", labels, job.id, lambda run: set_parameter("run", run), width=scaled(380))
    return job


def solve_button(entry: Entry, label: str) -> None:
    if pressed(label, (label, entry.id), type="primary", icon=":material/play_arrow:"):
        solving().solve_now(entry)
        set_parameter("run", None)
        st.rerun()


def unsolved(entry: Entry) -> None:
    variant, today = scenarios().open(entry), today_of(entry)
    scenario, lead = variant.scenario, ""
    if today:
        changed = bool(input_differences(today.variant, variant))
        lead = f"{todays_cost_sentence(today, changed)} The map shows it."
    show.headline("Not solved yet.", lead)
    solve_button(entry, "Solve")
    show_map(plan_map(today) if today else scenario_map(scenario), height=440)


def caveats(entry: Entry, job: Job, case: Case) -> None:
    if not job.is_for(entry):
        with st.container(horizontal=True, vertical_alignment="center"):
            show.notice("warning", f"Out of date: this plan and its files are for “{case.name}”.")
            solve_button(entry, "Solve again")
    if job.state in ("interrupted", "failed"):
        show.notice("warning", f"This run was interrupted, and its best plan kept. {job.message}")


def plan(entry: Entry, case: Case, today: Today | None, fresh: bool) -> None:
    show.brief(plan_brief(case, today, idle_hubs_sentence(case)))
    with st.container():
        baseline_warning(case.variant)
        if fresh and offer_to_plan_for_days(entry, case):
            set_parameter("run", None)
            st.rerun()
    difference = Difference(today.plan, case, today) if today else None
    show.key_figures(case, difference)
    with st.container(horizontal=True, vertical_alignment="center"):
        view = tabs(result_topics(case))
        st.space("stretch")
        focus, streets = map_options([case]) if view in ("map", "maps") else (None, False)
    if focus and view == "maps":
        beside_today_view(case, today.plan if today else None, focus, streets)
    elif focus:
        map_view(case, focus, streets)
    elif view == "costs":
        costs_view(case)
    elif view == "payback":
        payback_view(case, today, entry.id)
    elif view == "why":
        why_view(case, today.plan if today else None)
    elif view == "lanes" and has_linehaul(case.scenario):
        linehaul_view(case, difference)
    elif view == "days" and view in service_views([case]):
        days_view(case, "", "days", today.plan if today else None, entry if fresh else None)
    elif view in service_views([case]):
        service_view(view, [case])
    elif view == "hubs":
        hub_loads_view(case)
    else:
        plan_view(case, today.plan if today else None)
        if fresh and pressed("Adopt as today's plan", help="Later savings are counted from it."):
            desk = desk_for(entry)
            followed(desk, lambda: desk.add(AdoptPlan(plan=case.priced.plan)))
            go_to("what_if")
        far_offices_view(case)


page(draw)
