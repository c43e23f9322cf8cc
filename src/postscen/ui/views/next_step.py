"""Where a network stands on its way to a decision, and the button for its next step."""

from typing import Any

import streamlit as st

from postscen.ui.state.journey import Step, next_step, steps_of
from postscen.ui.state.services import jobs, solving
from postscen.ui.state.session import go_to
from postscen.ui.widgets import show
from postscen.ui.widgets.actions import pressed
from postscen.workspace.examples import is_example
from postscen.workspace.scenarios import Entry


def is_own_network(entry: Entry) -> bool:
    return entry.parent is None and not is_example(entry)


def step_guide(network: Entry) -> None:
    steps = steps_of(network)
    coming = next_step(steps)
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        for step in steps:
            icon = ":material/check:" if step.is_done else None
            _button(step, step.title, type="primary" if step is coming else "secondary", icon=icon)
    show.text(small=f"Next: {coming.hint}")


def next_step_button(network: Entry) -> None:
    """For a bar with little room. Re-planning is left to the page's own button."""
    if is_own_network(network) and not (step := next_step(steps_of(network))).solves:
        _button(step, f"Next: {step.title}", icon=":material/arrow_forward:")


def _button(step: Step, label: str, **style: Any) -> None:
    if pressed(label, ("step", step.title, step.entry.id), **style):
        if step.solves and not any(job.is_live for job in jobs().of(step.entry)):
            solving().solve_now(step.entry)
        go_to(step.page, step.entry.id, **step.query)
