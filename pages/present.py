"""A comparison for the room: one screen at a time, in large type."""

import streamlit as st
from app import page

from postscen.model.scenario import Settings
from postscen.model.schema.columns import MOST_COMPARED
from postscen.reports.section import Section
from postscen.reports.story import sections_of
from postscen.ui.state.reports import compared, usual_comparison
from postscen.ui.state.services import scenarios
from postscen.ui.state.session import go_to, parameter, session, set_parameter
from postscen.ui.views.maps import show_still_map
from postscen.ui.views.picker import selected
from postscen.ui.views.replanning import solve_todays_network
from postscen.ui.widgets import pager, show

STYLE = """
.st-key-bar, [data-testid="stElementToolbar"] { display: none !important; }
.st-key-replanning { position: fixed; bottom: .5rem; left: 25%; width: 50%; z-index: 10; }
html:root { font-size: max(15px, min(1.1vw, 1.95vh)) !important; }
.ps-headline { font-size: 2.3rem !important; }
.ps-lead, .ps-list { font-size: 1.4rem !important; }
.ps-list li { margin: .5rem 0 !important; }
.ps-topic, .ps-legend, .ps-figure span { font-size: 1.1rem !important; }
.ps-table, .ps-name, .ps-figure i { font-size: 1.3rem !important; }
.ps-figure { flex-basis: 30% !important; padding: 1.2rem 1.4rem !important; }
.st-key-slide-0 .ps-list { font-size: 1.6rem !important; }
.st-key-slide-0 .ps-list li { margin: 1rem 0 !important; }
.ps-figure b { font-size: 2.1rem !important; }
"""
WIDTH = 1100


def draw() -> None:
    wanted = parameter("compare")
    tokens = wanted.split(",") if wanted else [*(session().compared or session().chosen_comparison)]
    tokens = tokens or usual_comparison(selected(scenarios().all()))
    set_parameter("compare", ",".join(tokens))
    del tokens[MOST_COMPARED:]
    shown = compared(tokens)
    if not shown.cases:
        show.headline("There is nothing to present yet.", "No scenario has an up-to-date plan.")
        if st.button("Go to Compare", type="primary"):
            go_to("compare", compare=",".join(tokens))
        return
    report = shown.with_studies()
    with st.container(key="replanning"):
        if shown.baseline:
            solve_todays_network(shown.baseline, report.today)
    st.html(f"<style>{STYLE}{pager.STYLE}</style>")
    sections = sections_of(report)
    if pager.pager(len(sections)):
        go_to("compare", compare=",".join(tokens))
    for number, section in enumerate(sections):
        with st.container(key=pager.slide_key(number)):
            slide(section, report.settings, f"chart {number}")


def slide(section: Section, settings: Settings | None, key: str) -> None:
    show.headline(section.title, section.lead, section.topic)
    if section.figures:
        show.figures(section.figures)
    is_split = bool(section.bullets and section.maps)
    left, right = st.columns(2, gap="medium") if is_split else (st.container(), st.container())
    with left:
        show.bullets(section.bullets)
    with right:
        maps(section, WIDTH // 2 if is_split else WIDTH)
    if section.table is not None:
        show.small_table(section.table.head(10), settings)
    if section.chart:
        show.chart(section.chart, key, 480 if section.table is None else 340, font_size=19)


def maps(section: Section, width: int) -> None:
    """Browsers allow a page only so many interactive maps, and these need no controls."""
    for picture, column in zip(section.maps, st.columns(len(section.maps) or 1)):
        with column:
            show.text(picture.title if len(section.maps) > 1 else "")
            show_still_map(picture, width // len(section.maps), 450)


page(draw)
