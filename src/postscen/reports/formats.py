"""The files that a report can become, by ending."""

from collections.abc import Callable

from postscen.reports.geojson import geojson
from postscen.reports.report import Report
from postscen.reports.slides import slide_deck
from postscen.reports.web import web_page
from postscen.reports.workbook import report_workbook

WRITERS: dict[str, Callable[[Report], bytes]] = {
    ".pptx": slide_deck,
    ".xlsx": report_workbook,
    ".html": web_page,
    ".geojson": lambda report: geojson(report.cases[-1]),
}
