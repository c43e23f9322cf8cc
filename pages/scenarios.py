"""The first page: every scenario, and the ways to get a new one."""

from collections.abc import Callable
from functools import partial

import streamlit as st
from app import page

from postscen.analysis.claims.runs import solved_label
from postscen.files.writing.writer import as_workbook, as_zip
from postscen.generate.examples import template
from postscen.model import words
from postscen.model.progress import OnProgress
from postscen.model.variants.variant import Variant
from postscen.ui.editors.import_questions import file_drop
from postscen.ui.state.services import jobs, scenarios, services, solving
from postscen.ui.state.session import go_to, parameter, session
from postscen.ui.views.picker import names_of
from postscen.ui.views.runs import wait_for
from postscen.ui.widgets import show
from postscen.ui.widgets.actions import button, pressed
from postscen.ui.widgets.downloading import download_button
from postscen.workspace.backup import backup_bytes
from postscen.workspace.database import WorkspaceError
from postscen.workspace.examples import add_new_examples, decline_new_examples, new_examples
from postscen.workspace.scenarios import Entry


def draw() -> None:
    session().scenario = parameter("scenario") or session().scenario
    show.headline(
        "Which network shall we look at?",
        "Solve one to see its plan on a map, then ask what happens if things change.",
    )
    listing, new = st.columns([7, 3], gap="large")
    with listing:
        with st.container():  # always there, so that open menus below it are not rebuilt
            live = [job.id for job in jobs().live() if job.kind == "run"]
            if live and not session().dialog:  # a redrawn dialog would lose the cursor
                wait_for(live)
        offer_examples()
        depths: dict[str | None, int] = {None: -1}
        for entry in (entries := scenarios().all()):
            depths[entry.id] = depths[entry.parent] + 1
            scenario_row(entry, min(depths[entry.id], 4))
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


def offer_examples() -> None:
    if names := new_examples(scenarios()):
        with st.container(horizontal=True, vertical_alignment="center"):
            show.notice("info", f"There are new examples: {'; '.join(names)}.")
            for label, act in (("Add them", add_new_examples), ("No thanks", decline_new_examples)):
                button(label, label, partial(act, scenarios()))


def scenario_row(entry: Entry, depth: int) -> None:
    best = jobs().best(entry)
    state = "Result out of date" if any(job.cost for job in jobs().of(entry)) else "Not solved yet"
    if best:
        state = solved_label(best.cost, best.lower_bound)
    size = f"{words.count(entry.offices, 'office')}, {words.count(entry.hubs, 'hub')}"
    with st.container(
        border=True, horizontal=True, vertical_alignment="center", wrap=False, key=f"row-{entry.id}"
    ):
        name = f"↳ {entry.name}" if depth else entry.name
        show.text(name, f"{size}. {state}. {entry.note}", depth)
        if pressed(
            "Result" if best else "Solve",
            f"open {entry.id}",
            type="secondary" if best else "primary",
            width=80,
        ):
            if not best:
                solving().solve_now(entry)
            go_to("result", entry.id)
        if pressed("What if", f"edit {entry.id}"):
            go_to("what_if", entry.id)
        with st.popover("More", key=f"more {entry.id} {entry.name} {session().menus}"):
            more_menu(entry)


def more_menu(entry: Entry) -> None:
    def make(ending: str, on_progress: OnProgress) -> bytes:
        variant = scenarios().export(entry)
        if ending == ".zip":
            return as_zip(variant, on_progress, for_excel=True)
        return as_workbook(variant, on_progress)

    for label, ending in (("workbook", ".xlsx"), ("CSV files", ".zip")):
        download_button(
            f"Download as {label}",
            partial(make, ending),
            show.file_name(entry.name, ending),
            key=f"download {ending} {entry.id}",
            type="tertiary",
        )
    actions: dict[str, Callable[[], object]] = {
        "Apply its changes to another network": partial(open_dialog, partial(reapply, entry)),
        "Rename or add a note": partial(open_dialog, partial(rename, entry)),
        "Duplicate": partial(duplicate, entry),
        "Delete": partial(open_dialog, partial(delete, entry)),
    }
    if entry.changes == "[]":
        del actions["Apply its changes to another network"]
    for label, action in actions.items():
        button(label, (label, entry.id), action, type="tertiary")


def open_dialog(dialog: Callable[[], None]) -> None:
    """It is drawn with every run until it is closed, so the end of a solve leaves it open."""
    session().menus += 1
    session().dialog = dialog


def close_dialog() -> None:
    session().dialog = None


def duplicate(entry: Entry) -> None:
    session().menus += 1
    scenarios().duplicate(entry)


@st.dialog("Name and note", on_dismiss=close_dialog)
def rename(entry: Entry) -> None:
    with st.form("describe", border=False):
        name, note = st.text_input("Name", entry.name), st.text_area("Note", entry.note)
        if not st.form_submit_button("Save", type="primary"):
            return
    try:
        scenarios().describe(entry, name, note.strip())
    except WorkspaceError as error:
        show.notice("error", str(error))
    else:
        close_dialog()
        st.rerun()


@st.dialog("Delete this scenario?", on_dismiss=close_dialog)
def delete(entry: Entry) -> None:
    def for_good() -> None:
        close_dialog()
        scenarios().delete(entry)

    runs, studies = (len(jobs().of(entry, kind)) for kind in ("run", "study"))
    variants = sum(other.parent == entry.id for other in scenarios().all())
    lines = ["This cannot be undone."]
    if runs + studies:
        lines.append(
            f"Its runs and studies ({runs + studies}) go with it; any under way are stopped."
        )
    if variants:
        lines.append(f"Its variants ({variants}) are kept, whole.")
    show.text(entry.name, " ".join(lines))
    with st.container(horizontal=True):
        button("Delete for good", ("for good", entry.id), for_good, type="primary")
        button("Keep it", "keep it", close_dialog)


@st.dialog("Apply the same changes elsewhere", on_dismiss=close_dialog)
def reapply(entry: Entry) -> None:
    names = names_of([other for other in reversed(scenarios().all()) if other.id != entry.id])
    chosen = st.selectbox("To", names, format_func=names.__getitem__)
    st.caption(
        "This makes a new variant. Any change that does not fit there is named and left out."
    )
    if pressed("Apply", type="primary") and (base := scenarios().get(chosen)):
        go_to("what_if", scenarios().reapply(entry, base).id)


def draw_with_dialog() -> None:
    draw()
    if dialog := session().dialog:
        dialog()


page(draw_with_dialog)
