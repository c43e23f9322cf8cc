"""A comparison for the room: large type and no controls."""

import streamlit as st
from app import page

from postscen.model.columns import MOST_COMPARED
from postscen.model.scenario import Settings
from postscen.reports.section import Section
from postscen.reports.story import sections_of
from postscen.ui.state.cases import compared_cases, report_with_studies, usual_comparison
from postscen.ui.state.services import scenarios
from postscen.ui.state.session import go_to, parameter
from postscen.ui.views.maps import show_still_map
from postscen.ui.views.picker import selected
from postscen.ui.widgets import show

STYLE = """<style>
header, [data-testid="stElementToolbar"] { display: none !important; }
[data-testid="stMainBlockContainer"] { padding: 0 4rem !important; }
[data-testid="stMain"] { scroll-snap-type: y proximity; }
[class*="st-key-slide"] { min-height: 100vh; justify-content: center; scroll-snap-align: start; }
.ps-headline { font-size: 2.7rem !important; }
.ps-lead, .ps-list { font-size: 1.5rem !important; }
.ps-topic, .ps-legend, .ps-figure span { font-size: 1.1rem !important; }
.ps-table, .ps-name, .ps-figure i { font-size: 1.3rem !important; }
.ps-figure { flex-basis: 30% !important; padding: 1rem 1.4rem !important; }
.ps-figure b { font-size: 2.4rem !important; }
</style>"""


def draw() -> None:
    wanted = parameter("compare")
    tokens = wanted.split(",") if wanted else usual_comparison(selected(scenarios().all()))
    del tokens[MOST_COMPARED:]
    cases, unsolved = compared_cases(tokens)
    if unsolved or not cases:
        show.headline(
            "There is nothing to present yet.", "Every scenario needs an up-to-date plan."
        )
        if st.button("Go to Compare", type="primary"):
            go_to("compare", compare=",".join(tokens))
        return
    st.html(STYLE)
    report = report_with_studies(cases, tokens)
    for number, section in enumerate(sections_of(report)):
        with st.container(key=f"slide{number}"):
            slide(section, report.settings, f"slide {number}")


def slide(section: Section, settings: Settings | None, key: str) -> None:
    show.headline(section.title, section.lead, section.topic)
    if section.figures:
        show.figures(section.figures)
    show.bullets(section.bullets)
    if section.chart:
        show.chart(section.chart, f"chart {key}", 500, font_size=19)
    # Browsers allow a page only so many interactive maps, and these need no controls.
    for picture, column in zip(section.maps, st.columns(len(section.maps) or 1)):
        with column:
            show.text(picture.title if len(section.maps) > 1 else "")
            show_still_map(picture, 1100 // len(section.maps), 490)
    if section.table is not None:
        show.small_table(section.table.head(10), settings)


page(draw)
