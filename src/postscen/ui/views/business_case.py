"""A business case study on its page, below the headline."""

import streamlit as st

from postscen.analysis.business_case import BusinessCase
from postscen.analysis.business_case.tables import verdict_table
from postscen.analysis.business_case.year_changes import year_changes
from postscen.analysis.claims import business_case as claims
from postscen.analysis.claims.claim import joined
from postscen.analysis.claims.hub_sets import hub_sets_statement
from postscen.charts.business_case import npv_chart
from postscen.studies.kinds.business_case import BusinessCaseStudy
from postscen.ui.state.services import scenarios, solving
from postscen.ui.state.session import go_to
from postscen.ui.widgets import show
from postscen.ui.widgets.actions import pressed
from postscen.workspace.job import Job
from postscen.workspace.scenarios import Entry

_HEADINGS = {
    "Today cost": "Today's plan",
    "Replanned cost": "Re-planned",
    "Cost": "Chosen plan",
    "Saving": "Saving",
    "Cash flow": "Discounted",
    "NPV": "NPV so far",
    "NPV against replanning": "NPV against re-planning",
}


def business_case_view(entry: Entry, job: Job, study: BusinessCaseStudy) -> None:
    if (case := study.case) is None:
        return
    show.small_table(verdict_table(case), None)
    show.chart(npv_chart(case), "study chart", 270)
    show.text(small=joined(claims.terms_sentence(case), claims.proof_sentence(case)))
    _room(entry, job, study, case)
    if study.scenario.chooses_hubs:
        _hub_sets(entry, job, study)
    _years(entry, job, study, case)


def _room(entry: Entry, job: Job, study: BusinessCaseStudy, case: BusinessCase) -> None:
    sentences = claims.room_sentences(case)
    if not sentences:
        show.text(small=claims.room_summary(case))
    for position, (year, sentence) in enumerate(sentences):
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            show.notice("warning", sentence)
            if year > 1 and pressed(f"Open year {year}", ("short year", job.id, position)):
                _open_year(entry, job, study, year)


def _years(entry: Entry, job: Job, study: BusinessCaseStudy, case: BusinessCase) -> None:
    show.text("Cash flow by year", "Costs leave out one-off costs. The saving is against today.")
    table = study.table[["Year", *_HEADINGS]].rename(columns=_HEADINGS).dropna(axis=1, how="all")
    if any(short := [claims.plans_without_room(case, year) for year in table["Year"]]):
        table["Out of room"] = short
    table.attrs["money"] = list(_HEADINGS.values())
    show.small_table(table, study.scenario.settings)
    years = range(2, case.outlook.years + 1)
    if not (years and any(case.outlook.growth.rates(study.scenario).values())):
        return
    with st.container(horizontal=True, vertical_alignment="bottom"):
        year = st.selectbox("Volumes of", years, len(years) - 1, "Year {}".format, width=160)
        if pressed("Open the year as a scenario"):
            _open_year(entry, job, study, year)


def _open_year(entry: Entry, job: Job, study: BusinessCaseStudy, year: int) -> None:
    changes = scenarios().variant(job.network, job.changes).changes
    changes += year_changes(study.scenario, year)
    _show_as(scenarios().branch(entry, changes, job.network), f"{entry.name}, year {year}")


def _show_as(opened: Entry, name: str) -> None:
    """A name made up from its changes would not say which year or set it is."""
    scenarios().describe(opened, name, opened.note)
    go_to("what_if", opened.id)


def _hub_sets(entry: Entry, job: Job, study: BusinessCaseStudy) -> None:
    table = study.options_table
    others = [case for case in list(study.options.values())[1:] if not claims.keeps_hubs(case)]
    show.text(*hub_sets_statement(len(others)))
    show.small_table(table, study.scenario.settings)
    if len(table) < 2:
        return
    with st.container(horizontal=True, vertical_alignment="bottom"):
        labels = table["Hubs"].to_dict()
        number = st.selectbox("Set of hubs", table.index[1:], format_func=labels.__getitem__)
        if pressed("Open the set as a scenario"):
            _show_as(solving().open_point(entry, job, study, number), labels[number])
