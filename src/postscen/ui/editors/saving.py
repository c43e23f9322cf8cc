"""Saving edits as changes, and the list that shows them."""

from collections.abc import Sequence
from functools import partial

import streamlit as st

from postscen.model.changes import Change, SetCapacity, SetTariff
from postscen.model.scenario import Scenario
from postscen.model.variant import Variant
from postscen.ui.state.services import scenarios
from postscen.ui.state.session import reporting, select_scenario, session
from postscen.ui.widgets import show
from postscen.ui.widgets.bindings import bound
from postscen.workspace.scenarios import ConflictError, Entry


def edited_scenario() -> Scenario:
    """For callbacks: the scenario as this tab last showed or wrote it."""
    return scenarios().open(_entry()).scenario


@reporting
def add_change(change: Change) -> None:
    changes = list(scenarios().open(_entry()).changes)
    if changes and _replaces(change, changes[-1]):
        changes.pop()
    step = Variant(scenarios().open(_entry()).scenario, (change,)).steps[0]
    if step.misfit:
        session().notices.append(("error", f"That change was not made: {step.misfit}."))
        return
    try:
        _save([*changes, change])
    except ConflictError:
        session().refused = change


def conflict_notice() -> None:
    if (change := session().refused) is None:
        return

    def settle(keep: bool) -> None:
        session().refused = None
        if keep:
            add_change(change)

    description = Variant(edited_scenario(), (change,)).steps[0].description
    with st.container(horizontal=True, vertical_alignment="center"):
        message = "Another tab changed this scenario first; its version is shown."
        show.notice("warning", f"{message} Your edit is not saved yet: {description}.")
        st.button("Add my edit", type="primary", on_click=settle, args=(True,))
        st.button("Discard it", on_click=settle, args=(False,))


def change_list(entry: Entry) -> None:
    steps = scenarios().open(entry).steps
    with st.container(horizontal=True, vertical_alignment="center"):
        show.text("Changes", "" if steps else "None yet. The first one starts a new variant.")
        undoable = scenarios().can_undo(entry)
        st.button("Undo", icon=":material/undo:", disabled=not undoable, on_click=_undo)
    for position, step in enumerate(steps):
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            binding = bound(f"change {position}", step.change.enabled, partial(_switch, position))
            label = f"Change {position + 1} is on"
            st.toggle(
                label,
                step.change.enabled,
                **binding,
                label_visibility="collapsed",
            )
            if step.misfit:
                show.notice("warning", f"{step.description}. Left out: {step.misfit}.")
            else:
                st.text(step.description, width="stretch")
            st.button(
                "Remove",
                key=f"remove {position}",
                type="tertiary",
                on_click=_remove,
                args=(position,),
            )


def _entry() -> Entry:
    entry = session().editing
    if entry is None:
        raise ConflictError("The page was reloaded. Make the edit again.")
    return entry


def _save(changes: Sequence[Change]) -> None:
    """A base network stays as it is: its first change starts a variant."""
    entry = _entry()
    if entry.parent is None and not scenarios().open(entry).changes:
        entry = scenarios().edit(scenarios().branch(entry, ()), changes)
    else:
        entry = scenarios().edit(entry, changes)
    session().editing = entry
    select_scenario(entry.id)


def _replaces(change: Change, last: Change) -> bool:
    """Moving one slider or one tariff several times is a single change."""
    if isinstance(change, SetTariff) and isinstance(last, SetTariff):
        return last.enabled and change.tariff == last.tariff
    if isinstance(change, SetCapacity) and isinstance(last, SetCapacity):
        return last.enabled and (change.hubs, change.role) == (last.hubs, last.role)
    return False


@reporting
def _switch(position: int, enabled: bool) -> None:
    changes = list(scenarios().open(_entry()).changes)
    changes[position] = changes[position].model_copy(update={"enabled": enabled})
    _save(changes)


@reporting
def _remove(position: int) -> None:
    changes = scenarios().open(_entry()).changes
    _save(changes[:position] + changes[position + 1 :])


@reporting
def _undo() -> None:
    session().editing = scenarios().undo(_entry())
