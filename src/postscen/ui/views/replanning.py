"""The solve of today's own network, which a page starts when its comparison needs it."""

import streamlit as st

from postscen.analysis.today import Today
from postscen.ui.state.services import replanning
from postscen.ui.views.runs import wait_for
from postscen.ui.widgets import show
from postscen.ui.widgets.actions import pressed
from postscen.workspace.scenarios import Entry


def solve_todays_network(entry: Entry, today: Today | None) -> None:
    """It starts by itself only once, so that Stop holds."""
    if today is None or today.replanned or today.cannot_be_replanned:
        if today and (
            aids := [j.id for j in replanning().attempts(today) if j.is_live and j.is_aid]
        ):
            wait_for(aids, "Re-planning today's network.")
        return
    if not replanning().attempts(today):
        replanning().start(entry, today)
    if live := [job.id for job in replanning().attempts(today) if job.is_live]:
        wait_for(live, "Re-planning today's network, to tell that from the change.")
    elif replanning().run_for(today):  # it ended while this page was being drawn
        st.rerun()
    else:
        with st.container(horizontal=True, vertical_alignment="center"):
            show.notice(
                "warning", "Today's network has not been re-planned, so there is no advice."
            )
            if pressed("Re-plan it"):
                replanning().start(entry, today)
                st.rerun()
