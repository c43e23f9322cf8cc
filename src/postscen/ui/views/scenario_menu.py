"""A scenario's More menu, and the dialogs that it opens."""

from collections.abc import Callable
from functools import partial
from typing import Literal

import streamlit as st

from postscen.files.writing.writer import as_workbook, as_zip
from postscen.model.changes import CHANGES
from postscen.model.progress import OnProgress
from postscen.ui.state.services import jobs, scenarios
from postscen.ui.state.session import go_to, session
from postscen.ui.views.picker import names_of
from postscen.ui.widgets import show
from postscen.ui.widgets.actions import button, pressed
from postscen.ui.widgets.downloading import download_button
from postscen.workspace.database import WorkspaceError
from postscen.workspace.scenarios import Entry


def more_menu(entry: Entry, kind: Literal["secondary", "tertiary"] = "secondary") -> None:
    with st.popover("More", key=f"more {entry.id} {entry.name} {session().menus}", type=kind):
        _items(entry)


def _items(entry: Entry) -> None:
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
    if all(change.corrects_today for change in CHANGES.validate_json(entry.changes)):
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
