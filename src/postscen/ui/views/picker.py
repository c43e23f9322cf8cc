"""Choosing the scenario that a page is about."""

from collections.abc import Sequence

import streamlit as st

from postscen.analysis.case import distinct
from postscen.ui.state.screen import scaled
from postscen.ui.state.services import scenarios
from postscen.ui.state.session import (
    go_to,
    parameter,
    select_scenario,
    session,
    set_parameter,
)
from postscen.ui.widgets import show
from postscen.ui.widgets.bindings import select
from postscen.workspace.scenarios import Entry


def names_of(entries: Sequence[Entry]) -> dict[str, str]:
    return dict(zip((entry.id for entry in entries), distinct([entry.name for entry in entries])))


def selected(entries: Sequence[Entry]) -> Entry:
    """The scenario in the URL, or else this tab's last one. Ends the page if there is none."""
    if not entries:
        show.headline("There are no scenarios yet.", "Import your own network, or generate one.")
        with st.container(horizontal=True):
            if st.button("Import files", type="primary"):
                go_to("upload")
            if st.button("Generate a network"):
                go_to("generate")
        st.stop()
    known = {entry.id: entry for entry in entries}
    if parameter("scenario") not in ("", *known):
        st.toast("The scenario in this link no longer exists.", icon=":material/warning:")
    entry = known.get(parameter("scenario")) or known.get(session().scenario) or entries[0]
    session().scenario = entry.id
    set_parameter("scenario", entry.id)
    return entry


def pick_scenario() -> Entry:
    entries = scenarios().all()
    entry = selected(entries)
    select("Scenario", names_of(entries), entry.id, select_scenario, width=scaled(430))
    return entry
