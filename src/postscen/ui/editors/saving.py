"""Saving edits as changes, and the list that shows them."""

from collections.abc import Sequence
from functools import partial

import streamlit as st

from postscen.model.changes import Change
from postscen.model.editing import appended, overwrites, removed, switched
from postscen.model.reapplying import carried
from postscen.model.variant import Step, Variant
from postscen.ui.state.services import scenarios
from postscen.ui.state.session import Refused, reporting, select_scenario, session
from postscen.ui.widgets import show
from postscen.ui.widgets.bindings import bound
from postscen.workspace.scenarios import ConflictError, Entry


def edited_variant() -> Variant:
    """The variant as this tab last showed or wrote it."""
    return scenarios().open(_entry())


@reporting
def add_change(change: Change) -> None:
    entry, variant = _entry(), edited_variant()
    if misfit := Variant(variant.scenario, (change,)).steps[0].misfit:
        session().notices.append(("error", f"That change was not made: {misfit}."))
        return
    waiting = [edit for edit in _refused(entry) if not overwrites(change, edit.change)]
    try:
        _save(appended(variant.changes, change))
    except ConflictError:
        if scenarios().get(entry.id) is None:
            raise
        waiting.append(Refused(change, entry))
    session().refused[entry.id] = waiting


def conflict_notice() -> None:
    entry = _entry()
    if not (steps := _refused_steps(entry)):
        return
    several = len(steps) > 1
    edits = "edits are" if several else "edit is"
    message = (
        "Another tab changed this scenario first; its version is shown. "
        f"Your {edits} not saved yet:"
    )
    lines = [
        f"{step.description}. It no longer fits: {step.misfit}."
        if step.misfit
        else step.description
        for step in steps
    ]
    with st.container(horizontal=True, vertical_alignment="center"):
        show.notice("warning", message, lines)
        st.button(
            "Add my edits" if several else "Add my edit", type="primary", on_click=_add_refused
        )
        st.button("Discard them" if several else "Discard it", on_click=_discard, args=(entry,))


def change_list(entry: Entry) -> None:
    steps = scenarios().open(entry).steps
    with st.container(horizontal=True, vertical_alignment="center"):
        show.text("Changes", "" if steps else "None yet. The first one starts a new variant.")
        undoable = scenarios().can_undo(entry)
        st.button("Undo", icon=":material/undo:", disabled=not undoable, on_click=_undo)
    for position, step in enumerate(steps):
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            switch = partial(_switch, entry, position)
            binding = bound(f"change {position}", step.change.enabled, switch)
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
                args=(entry, position),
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
    session().editing, session().has_edited = entry, True
    select_scenario(entry.id)


def _refused(entry: Entry) -> list[Refused]:
    return session().refused.get(entry.id, [])


def _refused_steps(entry: Entry) -> list[Step]:
    """The refused edits as they would be made now, after the other tab's changes."""
    variant, steps = scenarios().open(entry), []
    for edit in _refused(entry):
        seen = scenarios().open(edit.made_on)
        made = Variant(seen.base, (*seen.changes, edit.change))
        change = carried(made, variant, seen.changes)[-1]
        variant = Variant(variant.base, (*variant.changes, change))
        steps.append(variant.steps[-1])
    return steps


@reporting
def _add_refused() -> None:
    """Nothing is merged, so the other tab's changes all stay in the list."""
    entry = _entry()
    if steps := _refused_steps(entry):
        _save([*edited_variant().changes, *(step.change for step in steps)])
        _discard(entry)


def _discard(entry: Entry) -> None:
    session().refused.pop(entry.id, None)


@reporting
def _switch(listed: Entry, position: int, enabled: bool) -> None:
    _save(switched(_still_listed(listed, position), position, enabled))


@reporting
def _remove(listed: Entry, position: int) -> None:
    _save(removed(_still_listed(listed, position), position))


def _still_listed(listed: Entry, position: int) -> Variant:
    """Quick clicks arrive together, and the first may have shifted the list under the next."""
    variant, shown = edited_variant(), scenarios().open(listed).changes
    if len(variant.changes) < len(shown) or variant.changes[position].kind != shown[position].kind:
        raise ConflictError("The list of changes had just changed. Look at it, and try again.")
    return variant


@reporting
def _undo() -> None:
    session().editing, session().has_edited = scenarios().undo(_entry()), True
