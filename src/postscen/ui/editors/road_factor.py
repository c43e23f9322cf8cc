"""How much longer the roads are than the straight line, as a correction of today."""

import streamlit as st

from postscen.files.unstated_terms import LONGEST_DETOUR
from postscen.model.changes import SetDetour
from postscen.model.scenario import Scenario
from postscen.ui.state.baseline import BaselineDesk
from postscen.ui.typed_numbers import NumberRule
from postscen.ui.widgets import actions, fields, show

_LABEL = "Km of road for each km in a straight line"


def road_factor_form(desk: BaselineDesk, today: Scenario) -> None:
    def correct() -> None:
        desk.state(SetDetour(detour=detour()))

    with st.expander("Length of the roads"):
        rule = NumberRule(1, LONGEST_DETOUR)
        with fields.line():
            detour = fields.number(_LABEL, f"detour {desk.scenario}", rule, today.settings.detour)
            actions.button("Correct", ("detour", desk.scenario), correct)
        show.text(small="Roads are often 1.25 times as long. Lengths from your files stay.")
