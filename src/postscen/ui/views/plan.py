"""A plan office by office, beside today's."""

from postscen.analysis.case import Case
from postscen.analysis.claims.far_offices import far_statement, far_table
from postscen.analysis.office_hubs import OfficeHubs
from postscen.ui.widgets import show


def plan_view(case: Case, today: Case | None) -> None:
    show.table(OfficeHubs(case, today).table(), case.settings, "plan", subject=case.name)


def far_offices_view(case: Case) -> None:
    if len(table := far_table(case)):
        show.text(*far_statement(case))
        show.table(table, case.settings)
