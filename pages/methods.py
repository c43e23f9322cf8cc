"""The methods against each other on one scenario."""

import streamlit as st
from app import page

from postscen.analysis.claims.comparisons import two_plans_sentence
from postscen.analysis.claims.labels import METHODS_CAPTION
from postscen.analysis.claims.methods import EQUAL_TERMS, exact_against_heuristic
from postscen.analysis.comparison import Difference
from postscen.analysis.methods import methods_table
from postscen.charts.change_maps import difference_map
from postscen.charts.maps import plan_map
from postscen.charts.plans import convergence
from postscen.model import words
from postscen.solvers.methods import METHODS
from postscen.ui.state.cases import case_of
from postscen.ui.state.services import jobs, scenarios, solving
from postscen.ui.views.maps import show_map
from postscen.ui.views.picker import pick_scenario
from postscen.ui.views.runs import refusal_note, usable_methods, wait_for
from postscen.ui.widgets import show
from postscen.workspace.jobs import Job
from postscen.workspace.scenarios import Entry


def draw() -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        entry = pick_scenario()
        chosen = st.pills(
            "Methods",
            methods := usable_methods(entry),
            selection_mode="multi",
            default=methods[:3],
            format_func=lambda method: METHODS[method].title.removesuffix(" (paper)"),
        )
        limit = st.number_input("Seconds each", 0.1, 3600.0, 10.0, 5.0, "%g", width=130)
        if st.button("Run them", type="primary", icon=":material/play_arrow:", disabled=not chosen):
            solving().compare_methods(entry, chosen, limit)
    with st.container():
        refusal_note(entry)
        if live := [job.id for job in jobs().of(entry) if job.is_live and job.is_for(entry)]:
            wait_for(live)
    latest = solving().runs_on_equal_terms(entry)
    if not latest:
        show.headline("How do the methods compare here?", EQUAL_TERMS)
        show.bullets([f"{method.title}. {method.advice}" for method in METHODS.values()])
        return
    settings = scenarios().open(entry).scenario.settings
    results = list(filter(None, map(jobs().result, latest.values())))
    show.headline(*exact_against_heuristic(results, settings))
    show.small_table(methods_table(results).dropna(axis=1, how="all"), settings)
    seconds = next(iter(latest.values())).options.seconds(entry.offices)
    st.caption(f"{EQUAL_TERMS} Each had {words.duration(seconds)}. {METHODS_CAPTION}")
    left, right = st.columns(2, gap="medium")
    with left:
        close_up = st.toggle("Close up on the best plans", True)
        progress = {method: jobs().progress(job) for method, job in latest.items()}
        show.chart(convergence(progress, settings, close_up), "race", 400, font_size=13)
    with right:
        two_plans(entry, latest)


def two_plans(entry: Entry, latest: dict[str, Job]) -> None:
    cases = {METHODS[m].title: case for m, job in latest.items() if (case := case_of(entry, job))}
    if len(cases) < 2:
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        first = st.selectbox("Old links", cases, len(cases) - 1, label_visibility="collapsed")
        st.markdown("to", width="content")
        second = st.selectbox("New links", cases, 0, label_visibility="collapsed")
    difference = Difference(cases[first], cases[second])
    show.text(small=two_plans_sentence(difference))
    show_map(difference_map(difference) if difference.moved else plan_map(cases[first]), 0.48, 340)


page(draw)
