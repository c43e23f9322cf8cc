"""The menu of files that a report can become. Each is made only when clicked."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from postscen.analysis.case import Case
from postscen.model.progress import OnProgress
from postscen.reports.geojson import warning_about
from postscen.reports.report import Report
from postscen.ui.widgets import show
from postscen.ui.widgets.downloading import download_button

_FILES = {
    ".pptx": ("PowerPoint deck", "slideshow"),
    ".xlsx": ("Excel workbook", "table"),
    ".html": ("Web report", "language"),
    ".geojson": ("GeoJSON of the last plan", "map"),
}


def report_downloads(last: Case, make_report: Callable[[], Report]) -> None:
    """The files are named after the report's last case."""

    def make(ending: str, on_progress: OnProgress) -> bytes:
        from postscen.reports.formats import WRITERS  # slow to import, and seldom needed

        return WRITERS[ending](make_report(), on_progress)

    with st.popover("Download", icon=":material/download:"):
        for ending, (label, icon) in _FILES.items():
            download_button(
                label,
                partial(make, ending),
                show.file_name(last.name, ending),
                warning_about(last) if ending == ".geojson" else "",
                icon=f":material/{icon}:",
                type="tertiary",
            )
