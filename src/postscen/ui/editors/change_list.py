"""The list of a scenario's changes, and of the edits that are not saved."""

from functools import partial

import streamlit as st

from postscen.analysis.baseline.variance import calibration_in
from postscen.model import words
from postscen.model.variants.variant import Step, Variant
from postscen.ui.editors.saving import desk_button, desk_switch
from postscen.ui.state.desk import Desk
from postscen.ui.widgets import show


def change_list(desk: Desk) -> None:
    steps = _steps(desk.variant)
    what_ifs = [pair for pair in zip(desk.change_names, steps) if not pair[1].change.corrects_today]
    show.text("Changes", "" if what_ifs else "None yet. The first one starts a new variant.")
    if calibration_in(desk.variant.changes):
        show.text(small="Today's rates are calibrated, on Baseline.")
    for number, (name, step) in enumerate(what_ifs, 1):
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            label, is_on = f"Change {number} is on", step.change.enabled
            desk_switch(desk, label, name, is_on, partial(desk.switch, name), labelled=False)
            if step.misfit:
                show.notice("warning", f"{step.description}. Left out: {step.misfit}.")
            else:
                show.line(step.description, "ps-change")
            desk_button(desk, "Remove", name, partial(desk.remove, name), type="tertiary")


def _steps(variant: Variant) -> tuple[Step, ...]:
    """Worded afresh where a list was cut short, so that this page knows the rest of it."""
    if any(words.is_abridged(step.description) for step in variant.steps):
        return Variant(variant.base, variant.changes).steps
    return variant.steps


def unsaved_notice(desk: Desk) -> None:
    if not desk.unsaved:
        return
    lines = [
        f"{table}: “{cell.text}” for {cell.label}" for (table, _, _), cell in desk.unsaved.items()
    ]
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        show.notice("warning", "Not saved, and not in the answer:", lines)
        desk_button(desk, "Discard", "discard cells", desk.unsaved.clear, type="tertiary")


def conflict_notice(desk: Desk) -> None:
    if not (steps := desk.refused_steps()):
        return
    several = len(steps) > 1
    message = (
        "Another tab changed this scenario first; its version is shown. "
        f"Your {'edits are' if several else 'edit is'} not saved yet:"
    )
    lines = [
        f"{step.description}. It no longer fits: {step.misfit}."
        if step.misfit
        else step.description
        for step in steps
    ]
    add, discard = ("Add my edits", "Discard them") if several else ("Add my edit", "Discard it")
    with st.container(horizontal=True, vertical_alignment="center"):
        show.notice("warning", message, lines)
        desk_button(desk, add, "add refused", desk.add_refused, type="primary")
        desk_button(desk, discard, "discard refused", desk.refused.clear)
