"""The first page: every scenario, and the ways to get a new one."""

from functools import partial

import streamlit as st
from app import page

from postscen.files.writing.writer import as_workbook
from postscen.generate.examples import template
from postscen.model.variants.variant import Variant
from postscen.ui.editors.import_questions import file_drop
from postscen.ui.state.services import jobs, scenarios, services
from postscen.ui.state.session import go_to, parameter, session
from postscen.ui.views.runs import wait_for
from postscen.ui.views.scenario_list import offer_examples, scenario_list
from postscen.ui.widgets import show
from postscen.ui.widgets.actions import pressed
from postscen.ui.widgets.downloading import download_button
from postscen.workspace.backup import backup_bytes


def draw() -> None:
    session().scenario = parameter("scenario") or session().scenario
    show.headline(
        "Which network shall we look at?",
        "Check its baseline, re-plan it, ask what happens if things change, and decide.",
    )
    listing, new = st.columns([7, 3], gap="large")
    with listing:
        with st.container():  # always there, so that open menus below it are not rebuilt
            live = [job.id for job in jobs().live() if job.kind == "run"]
            if live and not session().dialog:  # a redrawn dialog would lose the cursor
                wait_for(live)
        scenario_list(entries := scenarios().all())
        offer_examples()
        if not entries:
            show.notice(
                "info", "There are no scenarios yet. Drop your files here, or generate one."
            )
    with new:
        show.text("Your own network", "You see what was understood before anything is saved.")
        file_drop(leads_to="upload")
        download_button(
            "Template workbook",
            lambda on_progress: as_workbook(Variant(template()), on_progress, explained=True),
            "postscen-template.xlsx",
            icon=":material/table:",
            width="stretch",
        )
        if pressed("Generate a network", icon=":material/auto_awesome:", width="stretch"):
            go_to("generate")
        download_button(
            "Back up everything",
            partial(backup_bytes, services().workspace.database),
            "postscen-backup.sqlite",
            icon=":material/archive:",
            width="stretch",
            help="One file with every scenario and run. `postscen restore FILE` brings it back.",
        )


def draw_with_dialog() -> None:
    draw()
    if dialog := session().dialog:
        dialog()


page(draw_with_dialog)
