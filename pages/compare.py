"""Two to six scenarios side by side. The first is the baseline."""

import streamlit as st
from app import page

from postscen.analysis.claims import comparisons, differences, labels
from postscen.analysis.comparison import Difference
from postscen.analysis.parts import ONE_OFF_COST
from postscen.analysis.summary import LINEHAUL_COLUMNS
from postscen.charts import plans
from postscen.charts.change_maps import changed_places, difference_map, scales_on_changes
from postscen.charts.maps import Scales, plan_map
from postscen.model.schema.columns import MOST_COMPARED
from postscen.reports.key_figures import case_figures
from postscen.reports.report import Report
from postscen.ui.state.reports import TODAY, Compared, compared, usual_comparison
from postscen.ui.state.screen import scaled
from postscen.ui.state.services import jobs, replanning, scenarios, solving
from postscen.ui.state.session import go_to, parameter, session, set_parameter
from postscen.ui.views.downloads import report_downloads
from postscen.ui.views.explorer import drill_down, map_details, map_options
from postscen.ui.views.linehaul import linehaul_view
from postscen.ui.views.maps import show_map
from postscen.ui.views.picker import names_of, selected
from postscen.ui.views.replanning import solve_todays_network
from postscen.ui.views.runs import wait_for
from postscen.ui.views.service import service_view, service_views
from postscen.ui.views.why import chain, why_view
from postscen.ui.views.work_order import work_order_view
from postscen.ui.widgets import show
from postscen.ui.widgets.actions import pressed
from postscen.ui.widgets.bindings import select, select_many

VIEWS = {
    "overview": "Overview",
    "why": "Why",
    "costs": "Costs",
    "maps": "Maps",
    "hubs": "Hubs",
    "moved": "Moved offices",
}
MOST_LINKS = 4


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
        report_downloads(report.title, cases[-1], shown.with_studies)
    assert report.leading is not None
    show.headline(*report.statement)
    show.figures(case_figures(report.leading.case, report.leading))
    with st.container():
        caveats(report, tokens)
    with st.container(horizontal=True, vertical_alignment="center"):
        view = show.views(VIEWS | service_views(cases))
        st.space("stretch")
        is_whole = view == "maps" and st.toggle("Whole network")
        difference = pick_difference(report)
        work, step = difference.work, difference.like_for_like
        focus, streets = map_options(cases) if view in ("overview", "maps") else (None, False)
    clicked = None
    mappable = difference.case.scenario.planar == work.baseline.scenario.planar
    if view == "overview":
        left, right = st.columns([6, 4], gap="medium")
        with left:
            if mappable and (changed_places(work) or work.linehaul):
                picture = difference_map(work, focus)
            else:
                picture = plan_map(difference.case, focus=focus)
            clicked = show_map(picture, 0.58, 390, streets, click_key="changes")
        with right:
            waterfall(difference)
    elif view == "why":
        why_view(work.case, work.baseline)
    elif view == "maps":
        scales = Scales.of(cases) if is_whole else scales_on_changes(report.differences)
        for first in range(0, len(cases), 2):
            for number, column in zip(range(first, len(cases)), st.columns(2)):
                with column:
                    show.text(report.cases[number].name)
                    picture = plan_map(cases[number], scales, focus)
                    clicked = show_map(picture, 0.49, 370, streets, f"map{number}") or clicked
    elif view == "costs":
        show.chart(plans.costs_by_leg(report.comparable), "legs", 130 + 55 * len(report.comparable))
        drill_down(report.comparable)
    elif view == "lanes" and work.linehaul.are_counted:
        linehaul_view(work.case, work, f"{work.case.name}: ")
    elif view not in VIEWS:
        service_view(view, [step.case] if step.mismatch else [step.baseline, step.case])
    elif view == "hubs":
        hubs(report, difference)
    elif work.moved:
        show.table(work.moved_table(), work.case.settings, "moved offices", subject=work.case.name)
    else:
        show.notice("info", labels.NO_MOVES)
    if focus:
        map_details(report.cases, focus, clicked)
    if view == "overview":
        if report.advice:
            show.text("What to do")
            show.bullets(report.advice)
        work_order_view(work)
        if work.moved:
            chain(work, MOST_LINKS)
        overview_tables(report)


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


def pending(shown: Compared) -> None:
    unsolved = shown.unsolved
    for token in shown.tokens:
        if token.endswith(TODAY) and not compared([token]).cases:
            show.notice(
                "warning", "A scenario has no complete plan for today, so that is left out."
            )
    for entry in unsolved:
        if jobs().best(entry):
            show.notice(
                "error", f"{labels.NO_PLAN_EXISTS} for “{entry.name}”. Its Result page says why."
            )
    if solvable := [entry for entry in unsolved if not jobs().best(entry)]:
        with st.container(horizontal=True, vertical_alignment="center"):
            show.notice("info", "No up-to-date plan yet for:", [entry.name for entry in solvable])
            if pressed("Solve", type="primary", icon=":material/play_arrow:"):
                for entry in solvable:
                    solving().solve_now(entry)
                st.rerun()


def caveats(report: Report, tokens: list[str]) -> None:
    if mismatches := [differences.mismatch_sentence(d) for d in report.differences if d.mismatch]:
        show.notice("warning", "", mismatches)
    for case in report.cases:
        if case.priced.breaches:
            show.notice(
                "warning",
                f"“{case.name}” breaks rules that a solved plan must keep:",
                case.priced.breaches[:3],
            )
    if report.idle_hubs:
        show.notice("info", " ".join(report.idle_hubs))
    if unsure := comparisons.uncertain_sentence(report.differences):
        with st.container(horizontal=True, vertical_alignment="center"):
            show.notice("warning", unsure)
            if pressed("Solve further"):
                for entry in filter(None, map(scenarios().get, tokens)):
                    solving().solve_further(entry)
                if report.today and (baseline := scenarios().get(tokens[0].removesuffix(TODAY))):
                    replanning().solve_further(baseline, report.today)
                st.rerun()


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


def waterfall(difference: Difference) -> None:
    if difference.mismatch:
        return
    show.text(differences.totals_sentence(difference))
    if not any(amount for _, amount in difference.steps()):
        return
    bars = plans.waterfall(difference)
    show.chart(bars, "waterfall", min(350, 90 + 60 * len(bars.categories)), font_size=13)
    is_adapted = difference.inputs and not difference.baseline.is_today
    if is_adapted and difference.old_plan_cost is None:
        st.caption(labels.SPLIT_BY_LEG)


def overview_tables(report: Report) -> None:
    summary = report.summary
    apart = [column for column in summary if column in LINEHAUL_COLUMNS]
    if ONE_OFF_COST in summary:  # with its two further columns, the money needs a table to itself
        apart = list(summary.loc[:, "Volume-km":].columns)
    show.small_table(summary.drop(columns=apart), report.settings)
    st.caption(report.summary_caption)
    if apart:
        show.small_table(summary[["Scenario", *apart]], report.settings)
    for difference in report.differences:
        same = "" if difference.inputs else f"{labels.SAME_INPUTS}."
        show.text(f"What differs in “{difference.case.name}”", same)
        show.bullets(difference.inputs)


def hubs(report: Report, difference: Difference) -> None:
    show.chart(plans.hub_loads_compared(report.comparable), "loads", 360)
    pair = difference.baseline, difference.case
    heats = plans.hub_to_hub_compared(pair, 20)
    show.text(small=labels.BETWEEN_HUBS)
    for number, column in enumerate(st.columns(2)):
        with column:
            show.text(pair[number].name)
            show.chart(heats[number], f"flows{number}", 520, font_size=12)


page(draw)
