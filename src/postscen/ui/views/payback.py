"""When the one-off costs of the plan on the page pay back. It needs no further run."""

import streamlit as st

from postscen.analysis.business_case import business_case
from postscen.analysis.business_case.tables import payback_table
from postscen.analysis.case import Case
from postscen.analysis.claims import business_case as claims
from postscen.analysis.claims.claim import joined
from postscen.analysis.comparison import Difference
from postscen.analysis.today import Today
from postscen.charts.business_case import npv_chart
from postscen.ui.state.session import go_to
from postscen.ui.widgets import show
from postscen.ui.widgets.actions import pressed

_NO_TODAY = "A payback is counted against today's plan, and this comparison has none."
_OTHER_INPUTS = (
    "This scenario's mail or prices differ from today's, so its saving is not the investment's. "
    "The business case study prices today's plan on the same inputs."
)


def payback_view(chosen: Case, today: Today | None, scenario_id: str | None = None) -> None:
    if today is None:
        show.notice("info", _NO_TODAY)
        return
    is_choice = Difference(today.plan, chosen).is_choice
    if not chosen.investment:
        show.notice("info", f"“{chosen.name}” has no one-off costs to pay back.")
    elif is_choice and (case := business_case(today.plan, chosen, today.replanned)):
        title = claims.case_statement(case).title
        show.text(title, joined(claims.work_sentence(case), claims.proof_sentence(case)))
        if shortages := [sentence for _, sentence in claims.room_sentences(case)]:
            show.notice("warning", joined(*shortages))
        table, chart = st.columns(2, gap="medium")
        with table.container(key="paybacks"):
            show.small_table(payback_table(case), None)
        with chart:
            show.chart(npv_chart(case), "payback", 290)
        show.text(small=claims.terms_sentence(case))
    else:
        show.notice("info", _OTHER_INPUTS)
    about = "It adds the cash flow by year, break-even figures and other sets of hubs."
    if scenario_id and pressed("Open the business case study", help=about):
        go_to("studies", scenario_id, kind="business-case")
