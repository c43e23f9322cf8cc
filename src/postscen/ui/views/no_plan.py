"""What a page shows for a run that found no plan."""

import streamlit as st

from postscen.analysis.claims.runs import extra_capacity_sentence, no_plan_statement
from postscen.model.changes import AddCapacity
from postscen.model.result import Result
from postscen.ui.editors.saving import add_change
from postscen.ui.state.services import scenarios, solving
from postscen.ui.state.session import session
from postscen.ui.views.runs import ending
from postscen.ui.widgets import show
from postscen.workspace.jobs import Job
from postscen.workspace.scenarios import Entry


def no_plan(entry: Entry, job: Job, result: Result | None) -> bool:
    """Says why, and offers the capacity that would help. True if that has just been added."""
    if result is None or job.state in ("failed", "interrupted"):
        show.headline(f"The run {ending(job)} before it found a plan.", job.message)
        return False
    show.headline(*no_plan_statement(result, out_of_date=not job.is_for(entry)))
    if result.reasons:
        show.notice("error", "", result.reasons)
    if not result.extra_capacity or not job.is_for(entry):
        return False
    with st.container(horizontal=True, vertical_alignment="center"):
        show.notice("info", extra_capacity_sentence(scenarios().open(entry).scenario, result))
        if not st.button("Add this capacity and solve", type="primary"):
            return False
    session().editing = entry
    add_change(AddCapacity(extras=result.extra_capacity))
    solving().solve_now(session().editing or entry)
    return True
