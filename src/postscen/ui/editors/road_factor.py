"""How much longer the roads are than the straight line, as a correction of today."""

import streamlit as st

from postscen.analysis.baseline.variance import priced_today
from postscen.files.unstated_terms import LONGEST_DETOUR
from postscen.model import words
from postscen.model.changes import SetDetour
from postscen.model.costs.pricing import current_plan, price
from postscen.model.scenario import Scenario
from postscen.ui.state.baseline import BaselineDesk
from postscen.ui.typed_numbers import NumberRule, Refusal
from postscen.ui.widgets import actions, fields, show

_LABEL = "Km of road for each km in a straight line"


def road_factor_form(desk: BaselineDesk, today: Scenario) -> None:
    with st.expander("Length of the roads"):
        rule = NumberRule(1, LONGEST_DETOUR)
        with fields.line():
            detour = fields.number(_LABEL, f"detour {desk.scenario}", rule, today.settings.detour)
            actions.button("Correct", ("detour", desk.scenario), lambda: _correct(desk, detour()))
        show.text(small="Roads are often 1.25 times as long. Lengths from your files stay.")


def _correct(desk: BaselineDesk, detour: float) -> None:
    era, fact = desk.era, SetDetour(detour=detour)
    today, breakdown = priced_today(era.today_with([*era.corrections, fact]))
    if breakdown is None:
        breach = next(iter(price(today, current_plan(today)).breaches), "")
        roads = f"roads {words.exact(detour)} times as long"
        raise Refusal(f"That was not saved: with {roads}, today's plan cannot run. {breach}")
    desk.state(fact)
