"""The menu of files that a report can become. Each is made only when clicked."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from postscen.reports.report import Report
from postscen.ui.widgets import show

_FILES = {
    ".pptx": ("PowerPoint deck", "slideshow"),
    ".xlsx": ("Excel workbook", "table"),
    ".html": ("Web report", "language"),
    ".geojson": ("GeoJSON of the last plan", "map"),
}


def report_downloads(name: str, make_report: Callable[[], Report]) -> None:
    def make(ending: str) -> bytes:
        from postscen.reports.formats import WRITERS  # slow to import, and seldom needed

        return WRITERS[ending](make_report())

    with st.popover("Download", icon=":material/download:"):
        for ending, (label, icon) in _FILES.items():
            st.download_button(
                label,
                partial(make, ending),
                show.file_name(name, ending),
                icon=f":material/{icon}:",
                on_click="ignore",
                type="tertiary",
            )
