"""The menu of files that a report can become. Each is made only when clicked."""

from functools import partial

import streamlit as st

from postscen.analysis.case import Case
from postscen.ui.state.cases import report_with_studies
from postscen.ui.widgets import show

_FILES = {
    ".pptx": ("PowerPoint deck", "slideshow"),
    ".xlsx": ("Excel workbook", "table"),
    ".html": ("Web report", "language"),
    ".geojson": ("GeoJSON of the last plan", "map"),
}


def report_downloads(cases: list[Case], tokens: list[str]) -> None:
    def make(ending: str) -> bytes:
        from postscen.reports.formats import WRITERS  # slow to import, and seldom needed

        return WRITERS[ending](report_with_studies(cases, tokens))

    with st.popover("Download", icon=":material/download:"):
        for ending, (label, icon) in _FILES.items():
            st.download_button(
                label,
                partial(make, ending),
                show.file_name(cases[-1].name, ending),
                icon=f":material/{icon}:",
                on_click="ignore",
                type="tertiary",
            )
