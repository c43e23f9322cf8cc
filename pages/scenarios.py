"""The first page: every scenario, and the ways to get a new one."""

from functools import partial

import streamlit as st
from app import page

from postscen.analysis.claims.runs import solved_label
from postscen.files.writing.writer import as_workbook, as_zip
from postscen.generate.examples import template
from postscen.model import words
from postscen.model.progress import OnProgress
from postscen.model.variant import Variant
from postscen.ui.editors.import_questions import file_drop
from postscen.ui.state.services import jobs, scenarios, services, solving
from postscen.ui.state.session import go_to, parameter, reporting, session
from postscen.ui.views.picker import names_of
from postscen.ui.views.runs import wait_for
from postscen.ui.widgets import show
from postscen.ui.widgets.downloading import download_button
from postscen.workspace.backup import backup_bytes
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
        if live := [job.id for job in jobs().live() if job.kind == "run"]:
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
        if file_drop():
            go_to("upload")
        download_button(
            "Template workbook",
            lambda on_progress: as_workbook(Variant(template()), on_progress, explained=True),
            "postscen-template.xlsx",
            icon=":material/table:",
            width="stretch",
        )
        if st.button("Generate a network", icon=":material/auto_awesome:", width="stretch"):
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
                st.button(label, on_click=reporting(act), args=(scenarios(),))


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
        if st.button(
            "Result" if best else "Solve",
            f"open {entry.id}",
            type="secondary" if best else "primary",
            width=80,
        ):
            if not best:
                solving().solve_now(entry)
            go_to("result", entry.id)
        if st.button("What if", f"edit {entry.id}"):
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
    actions = {"Rename or add a note": rename, "Duplicate": duplicate, "Delete": delete}
    if entry.changes != "[]":
        actions = {"Apply its changes to another network": reapply} | actions
    for label, action in actions.items():
        if st.button(label, f"{label} {entry.id}", type="tertiary"):
            session().menus += 1
            session().dialog = partial(action, entry)
            st.rerun()


def duplicate(entry: Entry) -> None:
    scenarios().duplicate(entry)
    st.rerun()


@st.dialog("Name and note")
def rename(entry: Entry) -> None:
    with st.form("describe", border=False):
        name, note = st.text_input("Name", entry.name), st.text_area("Note", entry.note)
        if st.form_submit_button("Save", type="primary"):
            reporting(scenarios().describe)(entry, name, note.strip())
            st.rerun()


@st.dialog("Delete this scenario?")
def delete(entry: Entry) -> None:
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
        if st.button("Delete for good", type="primary"):
            reporting(scenarios().delete)(entry)
            st.rerun()
        if st.button("Keep it"):
            st.rerun()


@st.dialog("Apply the same changes elsewhere")
def reapply(entry: Entry) -> None:
    names = names_of([other for other in reversed(scenarios().all()) if other.id != entry.id])
    chosen = st.selectbox("To", names, format_func=names.__getitem__)
    st.caption(
        "This makes a new variant. Any change that does not fit there is named and left out."
    )
    if st.button("Apply", type="primary") and (base := scenarios().get(chosen)):
        go_to("what_if", scenarios().reapply(entry, base).id)


def draw_with_dialog() -> None:
    """A dialog opens on the run after its menu has closed."""
    draw()
    dialog, session().dialog = session().dialog, None
    if dialog:
        dialog()


page(draw_with_dialog)
