"""Import: what was understood from the files, to correct before anything is saved."""

from dataclasses import replace
from pathlib import PurePosixPath
from typing import Any

import streamlit as st
from app import page

from postscen.charts.maps import network_map
from postscen.files.choices import Choices
from postscen.files.containers.sources import is_database
from postscen.files.reader import read
from postscen.files.reading import Reading
from postscen.model import words
from postscen.model.errors import MOST_FAULTS_SHOWN
from postscen.model.open_today import hubs_open_today
from postscen.model.variants.variant import Variant
from postscen.reports.key_figures import Figure
from postscen.ui.editors.flow_update import (
    ask_about_actuals,
    choose_scenario_to_update,
    updated_copy,
)
from postscen.ui.editors.import_questions import (
    assumed_answers,
    file_drop,
    more_files,
    open_questions,
    sheet_choices,
)
from postscen.ui.editors.ledger_lines import ledger_assumptions, ledger_lines
from postscen.ui.state import imports
from postscen.ui.state.imports import Import
from postscen.ui.state.services import scenarios, services, solving
from postscen.ui.state.session import go_to, parameter, session, set_parameter
from postscen.ui.views.backup_import import offer_backup
from postscen.ui.views.import_messages import doubts_sentence, for_the_page, other_warnings
from postscen.ui.views.maps import show_map
from postscen.ui.widgets import show
from postscen.ui.widgets.actions import pressed


def draw() -> None:
    work = session().importing = session().importing or imports.kept(parameter("files"))
    if work is None:
        with st.container():
            invitation()
        return
    st.empty()  # takes the invitation away at once, as files dropped on it would now be lost
    imports.keep(work)
    set_parameter("files", work.id)
    if len(work.uploads) == 1 and is_database(work.uploads[0].content):
        if offer_backup(work.uploads[0]):
            finish(work)
            go_to("scenarios")
        return
    with st.container():
        reading = work.reading = work.reading or read_files(work)
    problems = len(reading.log.faults) + len(work.unsaved)
    files = words.listing([upload.name for upload in work.uploads])
    title = (
        "Ready to save."
        if reading.variant and not work.unsaved
        else f"{words.count(problems, 'thing')} to settle before saving."
    )
    show.headline(
        title, f"From {files}. Nothing has been saved yet. {doubts_sentence(reading.log)}"
    )
    left, right = st.columns(2, gap="large")
    with left:
        with st.container():
            if reading.log.faults:
                faults = for_the_page(reading.log.faults, reading.log)
                with st.container(height=240 if problems > 5 else "content", border=False):
                    show.notice("error", "", faults[:MOST_FAULTS_SHOWN])
        with st.container():
            recalled_answers(work)
            if work.flows_for or "offices" not in reading.tables:
                choose_scenario_to_update(work)
                ask_about_actuals(work)
        with st.container():
            open_questions(work, reading)
        with st.container():
            warnings(reading)
        with st.container():
            assumed_answers(work, reading)
        with st.container():
            if reading.ledger:
                ledger_lines(work, reading.ledger)
                ledger_assumptions(work, reading.ledger)
        more_files(work)
        with st.container(border=True):
            sheet_choices(work, reading)
    with right:
        with st.container():
            save_buttons(work, reading)
        preview(reading)


def warnings(reading: Reading) -> None:
    if texts := other_warnings(reading.log):
        with st.container(height=300 if len(texts) > 6 else "content", border=False):
            show.notice("warning", "", texts)
    if left_out := reading.left_out:
        label = "Download the rows that were left out"
        st.download_button(label, left_out.as_csv, "left-out.csv", on_click="ignore")


def invitation() -> None:
    show.headline(
        "Import your network.",
        "A table of shipments is enough to start; the rest can be chosen here.",
    )
    if parameter("files"):
        show.notice("warning", "The files of that import are no longer kept. Drop them again.")
    file_drop()
    show.bullets(
        [
            "Excel, OpenDocument and CSV files are read as they are, in English or Russian.",
            "Places are found by their coordinates, postcodes or towns.",
            "Flows and distances may be lists or matrices. Titles and totals are left out.",
            "A file of flows alone can update a scenario that is already here.",
        ]
    )


def finish(work: Import) -> None:
    session().importing = None
    imports.drop(work)
    set_parameter("files", None)


def read_files(work: Import) -> Reading:
    target = scenarios().get(work.flows_for)
    name = (
        PurePosixPath(work.uploads[0].name).stem if len(work.uploads) == 1 else "Imported network"
    )
    base = scenarios().open(target).base if target else None
    earlier = services().workspace.answers.all() if work.may_recall else []
    bar = st.progress(0.0, "Reading the files")

    def on_progress(share: float, doing: str) -> None:
        bar.progress(share, show.as_plain_label(doing))

    reading = read(
        work.uploads, work.choices, name, base, earlier, "average", on_progress, work.unpacked
    )
    bar.empty()
    work.choices, work.may_recall = reading.choices, False
    work.recalled = work.recalled or reading.recalled
    return reading


def recalled_answers(work: Import) -> None:
    def forget() -> None:
        work.choices, work.recalled, work.reading = Choices(), None, None
        work.typed.clear()
        work.unsaved.clear()

    if work.recalled:
        with st.container(horizontal=True, vertical_alignment="center"):
            show.notice("info", f"Your answers for “{work.recalled.source}” were used again.")
            st.button("Answer afresh", on_click=forget)


def save_buttons(work: Import, reading: Reading) -> None:
    variant, target = reading.variant, scenarios().get(work.flows_for)
    usual = f"{target.name}, new flows" if target else variant.base.name if variant else ""
    units: dict[str, Any] = {}
    with st.container(horizontal=True):
        for field, example in (("currency", "EUR"), ("unit", "kg"), ("period", "day")):
            if variant and not target and not getattr(variant.base.settings, field):
                units[field] = st.text_input(
                    field.capitalize(), placeholder=f"Such as {example}"
                ).strip()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        name = st.text_input("Name", placeholder=usual, key=f"name {session().imports}").strip()
        solve = pressed("Save and solve", type="primary", disabled=variant is None)
        save = pressed("Save", disabled=variant is None)
        if pressed("Discard"):
            finish(work)
            st.rerun()
    if work.unsaved and (solve or save):
        cell = next(iter(work.unsaved.values()))
        show.notice("warning", f"Nothing was saved. {cell.label}: {cell.reason}")
    elif variant and (solve or save):
        saved = updated_copy(work) or variant
        settings = replace(saved.base.settings, name=name or usual, **units)
        entry = scenarios().add(Variant(replace(saved.base, settings=settings), saved.changes))
        remembered = replace(reading, recalled=work.recalled).to_remember(entry.name)
        services().workspace.answers.keep(remembered)
        finish(work)
        if solve:
            solving().solve_now(entry)
            go_to("result", entry.id)
        has_ledger = (scenarios().open(target) if target else variant).scenario.actuals
        go_to("baseline" if has_ledger else "solve", entry.id)


def preview(reading: Reading) -> None:
    scenario = reading.variant and reading.variant.scenario
    total = "not read" if reading.flows is None else words.number(reading.flows.sum())
    if any(fault.table == "flows" for fault in reading.log.faults):
        total = "not settled"
    figures = [
        Figure("Offices", f"{len(reading.offices):,}"),
        Figure("Hubs", f"{len(reading.hubs):,}"),
        Figure("Total volume", total, scenario.settings.unit if scenario else ""),
    ]
    if scenario and (measured := sum(lane.km is not None for lane in scenario.lanes)):
        figures.append(Figure("Lanes with their own km", f"{measured:,}"))
    show.figures(figures)
    if reading.totals:
        show.text("Check these against your files")
        show.bullets([f"{label}: {text}" for label, text in reading.totals.items()])
    planar = not any(office.lat is not None for office in reading.offices)
    offices, hubs = (
        [
            p
            for p in places
            if None not in ((p.x, p.y) if planar else (p.lat, p.lon)) and (p.lat is None) == planar
        ]
        for places in (reading.offices, reading.hubs)
    )
    if offices:
        open_today = hubs_open_today(reading.variant.scenario) if reading.variant else ()
        show_map(network_map(offices, hubs, open_today), 0.48, 380)  # type: ignore[arg-type]
    if reading.log.notes:
        show.notice("info", "", for_the_page(reading.log.notes, reading.log))


page(draw)
