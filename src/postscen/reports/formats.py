"""The files that a report can become, by ending."""

from typing import Protocol

from postscen.model.progress import OnProgress, unheard
from postscen.reports.deck.slides import slide_deck
from postscen.reports.figures_file import figures_json
from postscen.reports.geojson import geojson
from postscen.reports.report import Report
from postscen.reports.web import web_page
from postscen.reports.workbook import report_workbook


class Writer(Protocol):
    def __call__(self, report: Report, on_progress: OnProgress = unheard) -> bytes: ...


def _last_plan(report: Report, on_progress: OnProgress = unheard) -> bytes:
    on_progress(0.0, "Placing the offices and lanes")
    return geojson(report.cases[-1])


WRITERS: dict[str, Writer] = {
    ".pptx": slide_deck,
    ".xlsx": report_workbook,
    ".html": web_page,
    ".geojson": _last_plan,
    ".json": figures_json,
}
