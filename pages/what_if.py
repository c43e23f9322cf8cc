"""The workbench: change the network, see the effect at once, and re-plan in one click."""

from functools import partial

import streamlit as st
from app import page

from postscen.analysis.case import Case
from postscen.analysis.claims.comparisons import against_parent, repricing_statement
from postscen.analysis.claims.labels import NO_PLAN_EXISTS
from postscen.analysis.comparison import Difference
from postscen.charts.change_maps import difference_map, plan_with_moves
from postscen.charts.maps import network_map, plan_map
from postscen.charts.picture import Picture
from postscen.model.scenario import Scenario
from postscen.solvers.diagnosis import obvious_reasons
from postscen.ui.editors.capacities import capacity_editor
from postscen.ui.editors.change_forms import common_forms, hub_forms, lane_forms
from postscen.ui.editors.place_forms import place_panel
from postscen.ui.editors.rule_forms import rule_forms
from postscen.ui.editors.saving import change_list, conflict_notice
from postscen.ui.editors.service_forms import service_forms
from postscen.ui.editors.site_forms import site_forms
from postscen.ui.editors.tariffs import tariff_editor
from postscen.ui.state.cases import best_case, case_of, last_plan_now, today_of
from postscen.ui.state.place import choose_place, chosen_place
from postscen.ui.state.services import jobs, scenarios, solving
from postscen.ui.state.session import DrawnMap, go_to, reporting, select_scenario, session
from postscen.ui.views.maps import maps_are_interactive, show_map
from postscen.ui.views.no_plan import no_plan
from postscen.ui.views.picker import pick_scenario
from postscen.ui.views.runs import stop_button, waiting_reason
from postscen.ui.views.why import chain, nearest_alternatives
from postscen.ui.widgets import show
from postscen.ui.widgets.bindings import bound, pressed
from postscen.workspace.cases import LAST_PLAN
from postscen.workspace.scenarios import Entry

VIEWS = {
    "common": "Map",
    "capacity": "Capacities",
    "tariffs": "Tariffs",
    "hubs": "New hubs and costs",
    "sites": "Choose hubs",
    "lanes": "Lanes and locks",
    "rules": "Rules",
    "service": "Time and CO2",
}
FORMS = {
    "common": common_forms,
    "hubs": hub_forms,
    "lanes": lane_forms,
    "rules": rule_forms,
    "sites": site_forms,
    "service": service_forms,
}
REFRESH_SECONDS = 0.25
MOST_LINKS = 3


def draw() -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        entry = pick_scenario()
        # A click is handled during this run, and must meet the revision that was on the screen.
        shown = session().editing
        session().editing = shown if shown and shown.id == entry.id else entry
        st.space("stretch")
        actions(entry)
    conflicts, effect = st.container(), st.container()
    variant, parent = scenarios().open(entry), scenarios().get(entry.parent)
    scenario = variant.scenario
    live = live_runs(entry)  # before any result is read, or one that ends meanwhile is missed
    solved, last, baseline = best_case(entry), last_plan_now(entry), best_case(parent)
    difference = None
    if solved and baseline and baseline.scenario.planar == scenario.planar:
        difference = Difference(baseline, solved)
    main, side = st.columns([64, 36], gap="medium")
    with main:
        view = show.views(VIEWS if maps_are_interactive() else VIEWS | {"common": "Common"})
        map_leads = view == "common" and maps_are_interactive()
        above_the_forms = st.container()
        if view == "capacity":
            capacity_editor(scenario, last)
        elif view == "tariffs":
            tariff_editor(scenario, variant.base, last if last and last.priced.priceable else None)
        else:
            FORMS[view](scenario)
    with side:
        with st.container():
            if view == "common":
                place_panel(scenario, last)
        session().editing = entry
        with st.container(gap="xsmall"):
            change_list(entry)
    with conflicts:
        conflict_notice()
    with effect:
        if live:
            re_solving(entry, live)
        else:
            outcome(entry, solved, last)
    with above_the_forms if map_leads else side:
        close_up = not map_leads
        picture = map_to_keep(entry, close_up) if live else None
        picture = picture or map_of(scenario, last, difference, close_up)
        session().last_map = DrawnMap(entry.network, close_up, picture)
        if place := chosen_place(scenario) if view == "common" else None:
            picture = picture.pointing_at(*place, f"[{place.label(scenario)}]")
        if map_leads:
            show_map(picture, 0.63, 455, click_key="network", on_click=choose_place)
        else:
            show_map(picture, 0.35, 330)
        if last and place and place.kind == "office":
            nearest_alternatives(last, scenario.office_index[place.id])
    with side:
        if difference and difference.moved:
            chain(difference, MOST_LINKS)


def map_to_keep(entry: Entry, close_up: bool) -> Picture | None:
    """Drawing a map for the second that a quick solve takes would slow that solve."""
    drawn = session().last_map
    if drawn and (drawn.network, drawn.is_close_up) == (entry.network, close_up):
        return drawn.picture if solving().is_quick(entry) else None
    return None


def map_of(
    scenario: Scenario, last: Case | None, difference: Difference | None, close_up: bool
) -> Picture:
    if difference and difference.moved:
        return difference_map(difference) if close_up else plan_with_moves(difference)
    return plan_map(last) if last else network_map(scenario.offices, scenario.hubs)


def re_solve_switch(entry: Entry) -> None:
    is_on = solving().re_solves_by_itself(entry)
    if is_on and session().has_edited and not jobs().best(entry):
        solving().solve_after_edits(entry)
    session().has_edited = False
    st.toggle(
        "Re-solve by itself",
        is_on,
        help="After each edit. It starts on where a solve takes about a second.",
        **bound("by itself", is_on, reporting(partial(solving().re_solve_by_itself, entry=entry))),
    )


def actions(entry: Entry) -> None:
    re_solve_switch(entry)
    if st.button(
        "Branch", icon=":material/fork_right:", help="Starts a new variant from this one."
    ):
        select_scenario(scenarios().branch(entry, scenarios().open(entry).changes).id)
        st.rerun()
    if st.button("Compare", icon=":material/compare_arrows:"):
        go_to("compare", entry.id)
    if pressed("Re-solve", type="primary", icon=":material/play_arrow:"):
        solving().solve_after_edits(entry)


def live_runs(entry: Entry) -> list[int]:
    """Those for the scenario as it now is, and for its parent."""
    runs = [job for job in jobs().live() if job.kind == "run"]
    return [
        job.id
        for job in runs
        if job.scenario == entry.parent
        or (job.scenario, job.fingerprint) == (entry.id, entry.fingerprint)
    ]


@st.fragment(run_every=REFRESH_SECONDS)
def re_solving(entry: Entry, job_ids: list[int]) -> None:
    live = [job for job in map(jobs().get, job_ids) if job and job.is_live]
    job = next((job for job in live if job.scenario == entry.id), None) or jobs().best(entry)
    case, baseline = job and case_of(entry, job), best_case(scenarios().get(entry.parent))
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        if case:
            show.headline(*against_parent(case, baseline, still_solving=job in live))
        elif live:
            show.headline("Re-solving…", waiting_reason(live[0]))
        stop_button(job_ids)
    if not live:  # only now, as the rest of the page takes longer than the answer
        st.rerun()


def outcome(entry: Entry, solved: Case | None, last: Case | None) -> None:
    baseline, job = best_case(scenarios().get(entry.parent)), jobs().best(entry)
    if solved:
        show.headline(*against_parent(solved, baseline))
    elif job:
        if no_plan(entry, job, jobs().result(job)):
            st.rerun()
    else:
        instant_effect(entry, last, baseline)
        for run in jobs().of(entry)[:1]:
            if run.is_for(entry):
                show.notice("warning", f"The last run ended without a plan. {run.message}")


def instant_effect(entry: Entry, last: Case | None, baseline: Case | None) -> None:
    if reasons := obvious_reasons(scenarios().open(entry).scenario):
        lead = f"{' '.join(reasons[:3])} Re-solve to see what would fix it."
        show.headline(f"{NO_PLAN_EXISTS}.", lead)
    elif last is None:
        show.headline("Not solved yet.", "Make your changes, then press Re-solve.")
    else:
        before = baseline if last.name == LAST_PLAN else today_of(entry)
        show.headline(*repricing_statement(last, before))


page(draw)
