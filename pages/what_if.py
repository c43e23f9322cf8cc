"""The workbench: change the network, see the effect at once, and re-plan in one click."""

import streamlit as st
from app import page

from postscen.analysis.case import Case
from postscen.analysis.claims.brief import briefly
from postscen.analysis.claims.claim import Statement, joined
from postscen.analysis.claims.comparisons import repricing_statement
from postscen.analysis.claims.labels import NO_PLAN_EXISTS
from postscen.analysis.claims.linehaul_alone import against_baseline, plans_linehaul_alone
from postscen.analysis.claims.plans import idle_hubs_sentence
from postscen.analysis.claims.real_days import fitting_sentence
from postscen.analysis.comparison import Difference
from postscen.charts.change_maps import difference_map, plan_with_moves
from postscen.charts.lane_maps import lane_changes_map
from postscen.charts.maps import network_map, plan_map
from postscen.charts.picture import Picture
from postscen.model import words
from postscen.model.scenario import Scenario
from postscen.solvers.infeasibility.diagnosis import obvious_reasons
from postscen.ui.editors.change_list import change_list, conflict_notice, unsaved_notice
from postscen.ui.editors.place_forms import place_panel
from postscen.ui.editors.place_routes import choose_lane, choose_place_alone
from postscen.ui.editors.saving import desk_button, desk_for, desk_switch
from postscen.ui.editors.topics import WITH_MAP, choose_topic, draw_topic
from postscen.ui.state.cases import best_case, case_of, last_plan_now, today_of
from postscen.ui.state.desk import Desk
from postscen.ui.state.place import chosen_place
from postscen.ui.state.reports import share_plans, usual_comparison
from postscen.ui.state.services import jobs, re_solving, scenarios
from postscen.ui.state.session import DrawnMap, go_to, session
from postscen.ui.views.baseline_warning import baseline_warning
from postscen.ui.views.demand import offer_to_plan_for_days
from postscen.ui.views.maps import maps_are_interactive, show_map
from postscen.ui.views.no_plan import no_plan_headline, remedies
from postscen.ui.views.picker import pick_scenario
from postscen.ui.views.runs import stop_button, waiting_reason
from postscen.ui.views.why import chain, nearest_alternatives
from postscen.ui.widgets import show
from postscen.ui.widgets.actions import pressed
from postscen.workspace.cases import LAST_PLAN
from postscen.workspace.job import Rank
from postscen.workspace.scenarios import Entry

REFRESH_SECONDS = 0.25
MOST_LINKS = 3


def draw() -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        entry = pick_scenario()
        desk = desk_for(entry)
        st.space("stretch")
        actions(entry, desk)
    with st.container():
        conflict_notice(desk)
    effect = st.container(key="effect")
    scenario, parent = scenarios().open(entry).scenario, scenarios().get(entry.parent)
    live = live_runs(entry)  # before any result is read, or one that ends meanwhile is missed
    if not live:
        runs = [
            (candidate, job)
            for candidate in (entry, parent)
            if candidate and (job := jobs().best(candidate))
        ]
        share_plans(
            None, [(job, case) for candidate, job in runs if (case := case_of(candidate, job))]
        )
    solved, last, baseline = best_case(entry), last_plan_now(entry), baseline_of(entry)
    difference = None
    if solved and baseline and baseline.scenario.planar == scenario.planar:
        difference = Difference(baseline, solved)
    main, side = st.columns([64, 36], gap="medium")
    with main:
        with st.container():
            failed = None if live or solved else jobs().best(entry)
            if failed and remedies(entry, failed, jobs().result(failed)):
                st.rerun()
        view = choose_topic(scenario)
        has_places = view in WITH_MAP
        map_leads = has_places and maps_are_interactive()
        above_the_forms = st.container()
        draw_topic(view, desk, last)
    with side:
        with st.container():
            unsaved_notice(desk)
        with st.container():
            if has_places:
                place_panel(desk, last)
        with st.container(gap="xsmall"):
            change_list(desk)
    with effect:
        if live:
            under_way(entry, live)
        else:
            outcome(entry, solved, last)
        baseline_warning(*(scenarios().open(each) for each in (entry, parent) if each))
    with above_the_forms if map_leads else side:
        close_up = not map_leads
        picture = map_to_keep(entry, close_up) if live else None
        picture = picture or map_of(scenario, last, difference, close_up)
        session().last_map = DrawnMap(entry.network, close_up, picture)
        if place := chosen_place(scenario) if has_places else None:
            picture = picture.pointing_at(*place, f"[{place.label(scenario)}]")
        if map_leads:
            show_map(
                picture,
                0.63,
                455,
                click_key="network",
                on_click=choose_place_alone,
                on_lane=choose_lane,
            )
        else:
            show_map(picture, 0.35, 400)
        if last and place and place.kind == "office":
            nearest_alternatives(last, scenario.office_index[place.id])
    with side:
        if difference and difference.moved:
            chain(difference, MOST_LINKS)


def baseline_of(entry: Entry) -> Case | None:
    """The parent's plan. Against one that may move offices, keeping them would look like a loss,
    so the linehaul alone is held against today's plan."""
    parent = scenarios().get(entry.parent)
    if plans_linehaul_alone(scenarios().open(entry).scenario):
        is_alike = parent and plans_linehaul_alone(scenarios().open(parent).scenario)
        if not is_alike and (today := today_of(entry)):
            return today
    return best_case(parent)


def map_to_keep(entry: Entry, close_up: bool) -> Picture | None:
    """Drawing a map for the second that a quick solve takes would slow that solve."""
    drawn = session().last_map
    if drawn and (drawn.network, drawn.is_close_up) == (entry.network, close_up):
        return drawn.picture if re_solving().is_quick(entry) else None
    return None


def map_of(
    scenario: Scenario, last: Case | None, difference: Difference | None, close_up: bool
) -> Picture:
    if difference and difference.moved:
        return difference_map(difference) if close_up else plan_with_moves(difference)
    if difference and close_up and difference.linehaul:
        return lane_changes_map(difference.linehaul)
    return plan_map(last) if last else network_map(scenario.offices, scenario.hubs)


def actions(entry: Entry, desk: Desk) -> None:
    def set_automatic(wanted: bool) -> None:
        re_solving().set_automatic(wanted, desk.entry)
        re_solving().after_edit(desk.entry)

    hint = "After each edit. It starts on where a solve takes about a second."
    is_on = re_solving().is_automatic(entry)
    desk_switch(desk, "Re-solve by itself", "automatic", is_on, set_automatic, hint=hint)
    undoable = scenarios().can_undo(entry)
    desk_button(
        desk, "Undo", "undo", desk.undo, repeats=True, icon=":material/undo:", disabled=not undoable
    )
    about = "Starts a new variant from this one."
    desk_button(desk, "Branch", "branch", desk.branch, icon=":material/fork_right:", help=about)
    if pressed("Compare", icon=":material/compare_arrows:"):
        chosen = session().chosen_comparison
        go_to(
            "compare",
            entry.id,
            compare=",".join(chosen if entry.id in chosen else usual_comparison(entry)),
        )
    desk_button(
        desk,
        "Re-solve",
        "re-solve",
        lambda: re_solving().solve(desk.entry),
        type="primary",
        icon=":material/play_arrow:",
    )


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


page(draw)
