"""A comparison for the room: one screen at a time, in large type."""

import streamlit as st
from app import page

from postscen.charts.map_layout import map_layout
from postscen.model.scenario import Settings
from postscen.model.schema.columns import MOST_COMPARED
from postscen.reports.section import WIDE, Section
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
.ps-notice { font-size: 1.2rem !important; }
.ps-figures { flex-wrap: wrap !important; }
.ps-figure { flex-basis: 16rem !important; padding: .8rem 1.2rem !important; }
.ps-figure b { font-size: 1.9rem !important; }
"""
WIDTH, WIDTH_BESIDE_TEXT = 1100, 660
MAP_HEIGHT, HEIGHT_BELOW_TEXT = 420, 320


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
    show.headline(section.title, section.lead, section.label)
    if section.warning:
        show.notice("warning", section.warning)
    is_wide = bool(section.maps) and section.maps[0].frame.shape >= WIDE
    is_beside = section.map_has_company and not (is_wide and section.figures)
    room = WIDTH_BESIDE_TEXT if is_beside else WIDTH // max(len(section.maps), 1)
    if is_beside:
        width = map_layout(section.maps[0], room, MAP_HEIGHT).width
        left, right = st.columns([WIDTH - width, width], gap="medium")
    elif section.chart and section.bullets:
        left, right = st.columns([1, 2], gap="medium")
    else:
        left, right = st.container(), st.container()
    with left:
        if section.figures:
            show.figures(section.figures)
        show.bullets(section.bullets)
        if section.table is not None:
            show.small_table(section.table.head(10), settings)
    with left if section.maps else right:
        if section.chart:
            show.chart(section.chart, key, 480 if section.table is None else 340, font_size=19)
    with right:
        maps(section, room, is_beside)


def maps(section: Section, room: int, fills_column: bool) -> None:
    """Browsers allow a page only so many interactive maps, and these need no controls."""
    if not section.maps:
        return
    height = HEIGHT_BELOW_TEXT if section.map_has_company and not fills_column else MAP_HEIGHT
    widths = [map_layout(picture, room, height).width for picture in section.maps]
    spare = 0 if fills_column else WIDTH - sum(widths)
    for picture, column in zip(section.maps, st.columns([*widths, spare] if spare > 0 else widths)):
        with column:
            show.text(picture.title if len(section.maps) > 1 else section.map_caption)
            show_still_map(picture, room, height, stretch=True)


page(draw)
