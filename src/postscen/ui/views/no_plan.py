"""What a page shows for a run that found no plan."""

import streamlit as st

from postscen.analysis.sentences import extra_capacity_sentence
from postscen.model.changes import AddCapacity
from postscen.model.result import Result
from postscen.ui.editors.saving import add_change
from postscen.ui.state.services import scenarios
from postscen.ui.state.session import session
from postscen.ui.views.runs import ending, solve_now
from postscen.ui.widgets import show
from postscen.workspace.jobs import Job
from postscen.workspace.scenarios import Entry


def no_plan(entry: Entry, job: Job, result: Result | None) -> bool:
    """Says why, and offers the capacity that would help. True if that has just been added."""
    if (
        result is None
        or job.state in ("failed", "interrupted")
        or result.stop_reason == "cancelled"
    ):
        show.headline(f"The run {ending(job)} before it found a plan.", job.message)
        return False
    if result.status != "infeasible":
        show.headline(
            "No plan was found in time.",
            "One may still exist. Allow more time, or use the exact method.",
        )
        return False
    show.headline("No plan exists.", "This is proven; more time would not help.")
    show.notice("error", "", result.reasons)
    if not result.extra_capacity or job.fingerprint != entry.fingerprint:
        return False
    with st.container(horizontal=True, vertical_alignment="center"):
        show.notice("info", extra_capacity_sentence(scenarios().open(entry).scenario, result))
        if not st.button("Add this capacity and solve", type="primary"):
            return False
    session().editing = entry
    add_change(AddCapacity(extras=result.extra_capacity))
    solve_now(session().editing or entry)
    return True
