"""A backup that was dropped on Import."""

import streamlit as st

from postscen.files.containers.sources import Upload
from postscen.model import words
from postscen.ui.state.services import scenarios
from postscen.ui.widgets import show
from postscen.ui.widgets.actions import pressed
from postscen.workspace.backup import scenarios_in
from postscen.workspace.database import WorkspaceError


def offer_backup(upload: Upload) -> bool:
    """True once it has been dealt with."""
    try:
        variants = scenarios_in(upload.name, upload.content)
    except WorkspaceError as error:
        show.headline("This database cannot be used.", str(error))
        return pressed("Discard")
    show.headline(
        f"This is a backup with {words.count(len(variants), 'scenario')}.",
        f"From {upload.name}. Adding them changes nothing that is here.",
    )
    show.bullets(
        [words.listing([variant.base.name for variant in variants], 12)] if variants else []
    )
    show.notice(
        "info",
        "Their runs and studies are not added. To put the whole workspace back, close the "
        "dashboard and run “postscen restore” with this file.",
    )
    with st.container(horizontal=True):
        adding = pressed("Add its scenarios", type="primary", disabled=not variants)
        discarding = pressed("Discard")
    for variant in variants if adding else ():
        scenarios().add(variant)
    return adding or discarding
