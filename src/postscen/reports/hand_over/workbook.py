"""The hand-over of one plan, as an Excel workbook."""

import io

import xlsxwriter

from postscen.analysis.case import TODAYS_PLAN, Case, todays_case
from postscen.model.progress import OnProgress, unheard
from postscen.reports.hand_over.contents import HandOver
from postscen.reports.hand_over.layout import FONT, Layout
from postscen.reports.hand_over.sheet_names import sheet_names
from postscen.reports.report import Report


def hand_over_workbook(case: Case, today: Case | None, on_progress: OnProgress = unheard) -> bytes:
    on_progress(0.0, "Working out the runs")
    contents, content = HandOver(case, today), io.BytesIO()
    lists = contents.lists()
    fixed = ["Overview", *(page.name for page in lists)]  # these keep their names
    names = sheet_names([*fixed, *(contents.names[hub] for hub in contents.hubs)])
    names = [names[0], *names[len(fixed) :], *names[1 : len(fixed)]]
    with xlsxwriter.Workbook(
        content, {"in_memory": True, "default_format_properties": FONT}
    ) as book:
        layout = Layout(book, case.settings, names)
        layout.add(0, contents.overview())
        for position, hub in enumerate(contents.hubs, 1):
            on_progress(0.8 * position / len(names), f"Sheet {names[position]}")
            layout.add(position, contents.hub_page(hub))
        for position, page in enumerate(lists, 1 + len(contents.hubs)):
            layout.add(position, page)
        on_progress(0.8, "Saving")
    return content.getvalue()


def report_hand_over(report: Report, on_progress: OnProgress = unheard, plan: int = -1) -> bytes:
    """Of the report's last plan, or of the one at that position."""
    case = report.cases[plan]
    return hand_over_workbook(case, _today_for(case, report), on_progress)


def _today_for(case: Case, report: Report) -> Case | None:
    """A comparison may hold unrelated networks, and its today is that of the first."""
    offices = set(case.scenario.offices)
    if report.today and len(offices & set(report.today.plan.scenario.offices)) > len(offices) / 2:
        return report.today.plan
    return todays_case(TODAYS_PLAN, case.variant)
