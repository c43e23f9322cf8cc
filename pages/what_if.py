"""The workbench: change the network, see the effect at once, and re-plan in one click."""

import streamlit as st
from app import page

from postscen.analysis.case import Case
from postscen.analysis.comparison import Difference
from postscen.charts.change_maps import difference_map, plan_with_moves
from postscen.charts.lane_maps import lane_changes_map
from postscen.charts.maps import plan_map, scenario_map
from postscen.charts.picture import Picture
from postscen.model.scenario import Scenario
from postscen.ui.editors.change_list import change_list, conflict_notice, unsaved_notice
from postscen.ui.editors.place_forms import place_panel
from postscen.ui.editors.place_routes import choose_lane, choose_place_alone
from postscen.ui.editors.saving import desk_button, desk_for, desk_switch
from postscen.ui.editors.topics import WITH_MAP, choose_topic, draw_topic
from postscen.ui.state.cases import best_case, case_of, last_plan_now
from postscen.ui.state.desk import Desk
from postscen.ui.state.place import chosen_place
from postscen.ui.state.reports import share_plans, usual_comparison
from postscen.ui.state.services import jobs, re_solving, scenarios
from postscen.ui.state.session import DrawnMap, go_to, session
from postscen.ui.views.baseline_warning import baseline_warning
from postscen.ui.views.effect import baseline_of, live_runs, outcome, under_way
from postscen.ui.views.maps import maps_are_interactive, show_map
from postscen.ui.views.no_plan import remedies
from postscen.ui.views.picker import pick_scenario
from postscen.ui.views.why import chain, nearest_alternatives
from postscen.ui.widgets.actions import pressed
from postscen.workspace.scenarios import Entry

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
    return plan_map(last) if last else scenario_map(scenario)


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


page(draw)
