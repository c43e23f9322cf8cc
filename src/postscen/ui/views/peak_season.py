"""Whether the plan on the page holds in a peak season, and a way to one that does."""

import streamlit as st

from postscen.analysis.case import Case
from postscen.analysis.claims.peak_season import peak_statement
from postscen.analysis.peak_season import fill_with_room_for, peak_record
from postscen.model import words
from postscen.model.changes import SetMaxFill, SetPlanFor
from postscen.ui.editors.saving import NOTHING_TO_CHANGE, desk_button, desk_for
from postscen.ui.state.session import session
from postscen.ui.typed_numbers import NumberRule, Refusal
from postscen.ui.widgets import fields, show
from postscen.workspace.scenarios import Entry

_RULE = NumberRule(0, 900, unit="%", usual=20)


def peak_season_view(case: Case, key: str, today: Case | None, entry: Entry | None) -> None:
    """`entry` is the scenario to plan anew, if the plan shown is for its present inputs."""
    state = session()
    with st.container(border=True, horizontal=True, vertical_alignment="center", wrap=False):
        label = "Peak season, % more mail"
        percent = fields.number(label, f"peak {key}", _RULE, state.peak_percent, width=190)
        try:
            extra = percent() / 100
        except Refusal:  # the field says why
            return
        show.text(*peak_statement(case, extra, today))
        if entry is None or not peak_record(case.priced, extra).overloaded.any():
            return
        desk = desk_for(entry)

        def plan_with_room() -> None:
            state.peak_percent = percent()
            change = SetMaxFill(fill=fill_with_room_for(state.peak_percent / 100))
            if desk.scenario.planned_days and desk.is_already_so(change):
                raise Refusal(NOTHING_TO_CHANGE)
            if desk.entry.parent:  # so that the plan without room stays, to compare with
                desk.branch()
            if not desk.scenario.planned_days:
                desk.add(SetPlanFor(plan_for="days"))
            desk.add_and_solve(change, None)
            name = f"With room for a peak of {words.percent(state.peak_percent / 100, True)}"
            desk.workspace.scenarios.describe(desk.entry, name, desk.entry.note)

        about = "Finds a plan for the usual days that keeps this much capacity free in every hub."
        desk_button(desk, "Plan with room for it", "peak", plan_with_room, help=about)
