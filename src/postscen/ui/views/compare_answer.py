"""The top of Compare: what is still to be solved, the answer and its caveats."""

import streamlit as st

from postscen.analysis.claims import comparisons, differences, labels
from postscen.analysis.claims.brief import briefly
from postscen.reports.report import Report
from postscen.ui.state.reports import TODAY, Compared, compared
from postscen.ui.state.services import jobs, replanning, scenarios, solving
from postscen.ui.views.baseline_warning import baseline_warning
from postscen.ui.widgets import show
from postscen.ui.widgets.actions import pressed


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


def answer(report: Report, tokens: list[str]) -> None:
    assert report.leading is not None
    brief = briefly(report.statement, report.plans)
    unsure = comparisons.uncertain_sentence(report.differences)
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        show.brief(brief)
        if unsure and pressed("Solve further"):
            solve_further(report, tokens)
            st.rerun()
    with st.container():
        baseline_warning(*(case.variant for case in report.cases))
    show.key_figures(report.leading.case, report.leading)
    with st.container():
        caveats(report)
        if unsure and (len(report.differences) > 1 or not brief.admits_doubt):
            show.notice("warning", unsure)


def solve_further(report: Report, tokens: list[str]) -> None:
    for entry in filter(None, map(scenarios().get, tokens)):
        solving().solve_further(entry)
    if report.today and (baseline := scenarios().get(tokens[0].removesuffix(TODAY))):
        replanning().solve_further(baseline, report.today)


def caveats(report: Report) -> None:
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
