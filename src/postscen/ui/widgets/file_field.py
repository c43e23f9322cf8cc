"""A field for files that hands each over once, however often the page's run is cut short.

Streamlit's `on_change` is called once, in a run that a later click can end or overtake. The browser
goes on naming a field's files, so they are taken by whichever run first gets as far as the field.
"""

from collections.abc import Callable
from typing import Any

import streamlit as st
from streamlit.runtime import forward_msg_queue

from postscen.files.containers.sources import Upload
from postscen.ui.state.session import go_to, session, uninterrupted
from postscen.ui.widgets.components import source

# A run that starts empties the queue of messages to the browser, apart from these kinds. Without
# the reply that says where to send a file, the browser waits for ever and shows nothing.
if _kept := getattr(forward_msg_queue, "_LIFECYCLE_MSG_TYPES", None):
    vars(forward_msg_queue)["_LIFECYCLE_MSG_TYPES"] = frozenset({*_kept, "file_urls_response"})


def file_field(
    label: str, name: str, take: Callable[[list[Upload]], object], leads_to: str = "", **looks: Any
) -> None:
    """`take` must not call Streamlit. The page is then drawn again, or left for `leads_to`."""
    state = session()
    number = state.file_fields.get(name, 0)
    key = f"{name} {number}"
    chosen = st.file_uploader(label, key=key, **looks)
    if not chosen:
        return
    files = chosen if isinstance(chosen, list) else [chosen]
    with state.inbox.lock, uninterrupted(state):
        if new := [file for file in files if file.file_id not in state.taken_files]:
            take([Upload(file.name, file.getvalue()) for file in new])
            state.taken_files.update(file.file_id for file in new)
        elif not leads_to:  # not sooner, as more may be dropped on it while these are being read
            state.file_fields[name] = number + 1
    if leads_to:
        del st.session_state[key]  # a browser that is still on this page names the files again
        go_to(leads_to)
    st.rerun()


def hold_menu_while_uploading() -> None:
    """For a menu with a field for files, whose upload would be dropped if it closed."""
    st.html(f"<script>{source('held_menu.js')}</script>", unsafe_allow_javascript=True)
