"""Two to six scenarios side by side. The first is the baseline."""

import streamlit as st
from app import page

from postscen.analysis.comparison import Difference
from postscen.charts.change_maps import scales_on_changes
from postscen.charts.maps import Scales
from postscen.model.schema.columns import MOST_COMPARED
from postscen.reports.report import Report
from postscen.ui.state.reports import TODAY, compared, usual_comparison
from postscen.ui.state.screen import scaled
from postscen.ui.state.services import jobs, scenarios
from postscen.ui.state.session import go_to, parameter, session, set_parameter
from postscen.ui.views import comparison
from postscen.ui.views.compare_answer import answer, pending
from postscen.ui.views.downloads import report_downloads
from postscen.ui.views.explorer import map_options
from postscen.ui.views.linehaul import linehaul_view
from postscen.ui.views.payback import payback_view
from postscen.ui.views.picker import names_of, selected
from postscen.ui.views.replanning import solve_todays_network
from postscen.ui.views.result_topics import compare_topics
from postscen.ui.views.runs import wait_for
from postscen.ui.views.service import service_view
from postscen.ui.views.why import why_view
from postscen.ui.widgets import show
from postscen.ui.widgets.actions import pressed
from postscen.ui.widgets.bindings import select, select_many
from postscen.ui.widgets.tabs import tabs


def draw() -> None:
    bar = st.container(horizontal=True, vertical_alignment="center")
    with bar:
        tokens = pick_scenarios()
    # Before any result is read, or a run that ends meanwhile is missed.
    live = [job.id for job in jobs().live() if job.scenario in tokens and job.kind == "run"]
    shown = compared(tokens)
    with st.container():
        if live:
            wait_for(live)
        else:
            pending(shown)
    if not shown.cases or not (report := shown.report).differences:
        if not shown.unsolved:
            show.headline(
                "Choose at least two scenarios.",
                "The first is the baseline. A scenario's plan of today can be one.",
            )
        return
    cases = report.cases
    with st.container():
        if shown.baseline and not live:
            solve_todays_network(shown.baseline, report.today)
    with bar:
        if pressed("Present", icon=":material/slideshow:"):
            go_to("present", compare=",".join(tokens))
        report_downloads(report.title, cases[-1], shown.with_studies, report)
    answer(report, tokens)
    details(report)


def details(report: Report) -> None:
    cases = report.cases
    with st.container(horizontal=True, vertical_alignment="center"):
        view = tabs(compare_topics(cases))
        st.space("stretch")
        is_whole = view == "maps" and st.toggle("Whole network")
        difference = pick_difference(report)
        work, step = difference.work, difference.like_for_like
        focus, streets = map_options(cases) if view in ("overview", "maps") else (None, False)
    if focus and view == "overview":
        comparison.answer_view(report, difference, focus, streets)
    elif focus:
        scales = Scales.of(cases) if is_whole else scales_on_changes(report.differences)
        comparison.maps_view(cases, scales, focus, streets)
    elif view == "costs":
        comparison.compared_costs_view(report)
    elif view == "payback":
        payback_view(difference.case, report.today)
    elif view == "moved":
        comparison.moved_view(work)
    elif view == "hubs":
        comparison.hubs_view(report, difference)
    elif view == "why":
        why_view(work.case, work.baseline)
    elif view == "lanes" and work.linehaul.are_counted:
        linehaul_view(work.case, work, f"{work.case.name}: ")
    else:
        service_view(view, [step.case] if step.mismatch else [step.baseline, step.case])


def pick_scenarios() -> list[str]:
    entries = scenarios().all()
    names, options = names_of(entries), dict[str, str]()
    for entry in entries:
        options |= {entry.id: names[entry.id], entry.id + TODAY: f"{names[entry.id]}, today"}
    if parameter("compare"):
        wanted = parameter("compare").split(",")
    else:
        wanted = [token for token in session().chosen_comparison if token in options]
        wanted = wanted or usual_comparison(selected(entries))
    tokens = [token for token in dict.fromkeys(wanted) if token in options][:MOST_COMPARED]
    set_parameter("compare", ",".join(tokens) or "none")
    if tokens != usual_comparison(selected(entries)):
        session().chosen_comparison = tokens
    session().compared = tokens
    baseline, others = next(iter(tokens), None), tokens[1:]

    def choose(*chosen: str | None) -> None:
        session().chosen_comparison = list(filter(None, chosen))
        set_parameter("compare", ",".join(session().chosen_comparison))

    def rebase(new: str) -> None:
        choose(new, *(baseline if token == new else token for token in others))

    select("Baseline", options, baseline, rebase, width=scaled(300), placeholder="Baseline")
    st.markdown("against", width="content")
    select_many(
        "Compared with",
        options,
        others,
        lambda chosen: choose(baseline, *chosen),
        label_visibility="collapsed",
        max_selections=MOST_COMPARED - 1,
        placeholder="Scenarios to compare",
    )
    return tokens


def pick_difference(report: Report) -> Difference:
    by_name = {difference.case.name: difference for difference in report.differences}
    names = list(by_name)
    assert report.leading is not None
    if len(names) == 1:
        return by_name[names[0]]
    return by_name[
        st.selectbox(
            "In detail",
            names,
            names.index(report.leading.case.name),
            label_visibility="collapsed",
            width=300,
        )
    ]


page(draw)
