"""The methods against each other on one scenario."""

from functools import partial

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
from postscen.ui.state.services import jobs, scenarios, services, stored_cases
from postscen.ui.state.session import number_parameter, set_parameter
from postscen.ui.typed_numbers import NumberRule
from postscen.ui.views.maps import show_map
from postscen.ui.views.picker import pick_scenario
from postscen.ui.views.runs import refusal_note, usable_methods, wait_for
from postscen.ui.widgets import fields, show
from postscen.ui.widgets.actions import pressed, refusing
from postscen.ui.widgets.bindings import select
from postscen.workspace.comparisons import Comparison
from postscen.workspace.job import Job
from postscen.workspace.scenarios import Entry


def draw() -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        entry = pick_scenario()
        chosen = st.pills(
            "Methods",
            methods := usable_methods(entry),
            selection_mode="multi",
            default=methods[:3],
            format_func=short_title,
        )
        rule = NumberRule(0.1, 3600, unit="s")
        seconds = fields.number("Seconds each", "seconds each", rule, 10, width=130)
        looks = {"type": "primary", "icon": ":material/play_arrow:", "disabled": not chosen}
        if pressed("Run them", ("compare methods", entry.id), **looks):
            with refusing():
                services().workspace.comparisons.start(entry, chosen, seconds())
            set_parameter("comparison", None)
    comparisons = services().workspace.comparisons.of(entry)
    with st.container():
        refusal_note(entry)
        if live := [job.id for each in comparisons for job in each.runs if job.is_live]:
            wait_for(live)
        comparison = pick_comparison(entry, comparisons)
    latest = comparison.whole_runs if comparison else {}
    if not latest:
        show.headline("How do the methods compare here?", EQUAL_TERMS)
        show.bullets([f"{method.title}. {method.advice}" for method in METHODS.values()])
        return
    first = next(iter(latest.values()))
    settings = scenarios().variant(first.network, first.changes).scenario.settings
    results = list(filter(None, map(jobs().result, latest.values())))
    show.headline(*exact_against_heuristic(results, settings))
    show.small_table(methods_table(results).dropna(axis=1, how="all"), settings)
    each = words.duration(first.options.seconds(entry.offices))
    st.caption(f"{EQUAL_TERMS} Each had {each}. {METHODS_CAPTION}")
    left, right = st.columns(2, gap="medium")
    with left:
        close_up = st.toggle("Close up on the best plans", True)
        progress = {method: jobs().progress(job) for method, job in latest.items()}
        show.chart(convergence(progress, settings, close_up), "race", 400, font_size=13)
    with right:
        two_plans(entry, latest)


def pick_comparison(entry: Entry, comparisons: list[Comparison]) -> Comparison | None:
    """The newest, unless the user has picked another."""
    if not comparisons:
        return None
    by_id = {comparison.first.id: comparison for comparison in comparisons}
    chosen = by_id.get(number_parameter("comparison") or 0) or comparisons[0]
    if len(comparisons) > 1:
        labels = {
            comparison.first.id: label_of(entry, comparison, len(comparisons) - position)
            for position, comparison in enumerate(comparisons)
        }
        select("Comparison", labels, chosen.first.id, partial(set_parameter, "comparison"))
    if not chosen.first.is_for(entry):
        name = stored_cases().name_of(entry, chosen.first)
        show.notice("warning", f"Out of date: this comparison is for “{name}”.")
    return chosen


def label_of(entry: Entry, comparison: Comparison, number: int) -> str:
    methods = ", ".join(short_title(job.options.method) for job in comparison.runs)
    each = words.duration(comparison.first.options.seconds(entry.offices))
    label = f"Comparison {number} · {methods} · {each} each"
    return label if comparison.first.is_for(entry) else f"{label} · out of date"


def short_title(method: str) -> str:
    return METHODS[method].title.removesuffix(" (paper)")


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
    differs = difference.moved or difference.linehaul
    show_map(difference_map(difference) if differs else plan_map(cases[first]), 0.48, 340)


page(draw)
