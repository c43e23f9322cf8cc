"""Forms for lanes and locks."""

from collections.abc import Callable

import streamlit as st

from postscen.model import changes
from postscen.model.scenario import LEGS, Scenario
from postscen.ui.editors.linehaul_forms import linehaul_forms
from postscen.ui.editors.saving import apply_button, chosen
from postscen.ui.state.desk import Desk
from postscen.ui.typed_numbers import NumberRule, Refusal
from postscen.ui.widgets import fields

_LEGS = {leg: leg.capitalize() for leg in LEGS}
_ACTIONS = {action: action for action in ("Forbid", "Allow", "Set km", "Set tariff", "Set hours")}


def lane_forms(desk: Desk) -> None:
    if is_in_use := desk.scenario.chooses_routes:
        linehaul_forms(desk)
    with fields.row("Change one lane"):
        _lane_form(desk)
    with fields.row("Cap the length of a leg"):
        leg = fields.choice("Leg to cap", _LEGS, "capped leg")
        rule = NumberRule(blank="No limit", unit="km", usual=1000)
        km = fields.optional_number("Longest lane, km", "leg km", rule)
        apply_button(desk, "Cap length", "cap", lambda: changes.CapLegLength(leg=leg(), km=km()))
    with fields.row("Lock an office to a hub"):
        _lock_form(desk)
    if not is_in_use:
        with st.expander("Plan the linehaul: transfers, modes and routes"):
            linehaul_forms(desk)


def _lane_form(desk: Desk) -> None:
    offices, hubs = desk.scenario.offices, desk.scenario.hubs
    leg = fields.choice("Leg", _LEGS, "lane leg", 1)
    drawn_leg = leg()
    start = fields.pick_one("From", offices if leg() == "collection" else hubs, f"from {leg()}")
    end = fields.pick_one("To", offices if leg() == "delivery" else hubs, f"to {leg()}")
    action = fields.choice("Change", _ACTIONS, "lane change")
    drawn_action = action()
    values = _value_field(desk.scenario, drawn_action)

    def make() -> changes.Change:
        if (leg(), action()) != (drawn_leg, drawn_action) or not (start() and end()):
            raise Refusal("Fill in the whole lane first.")
        lane = {"leg": drawn_leg, "start": start(), "end": end()}
        return changes.SetLane.model_validate(lane | values())

    apply_button(desk, "Change lane", ("lane", drawn_leg), make)


def _value_field(scenario: Scenario, action: str) -> Callable[[], dict[str, object]]:
    if action == "Set km":
        km = fields.number("Km", "lane km", NumberRule(unit="km", usual=1000))
        return lambda: {"km": km()}
    if action == "Set hours":
        hours = fields.number("Hours", "lane hours", NumberRule(unit="h"))
        return lambda: {"hours": hours()}
    if action == "Set tariff":
        names = {name: name for name in scenario.tariff_index}
        tariff = fields.choice("Tariff", names, "lane tariff")
        return lambda: {"tariff": tariff()}
    return lambda: {"allowed": action == "Allow"}


def _lock_form(desk: Desk) -> None:
    scenario = desk.scenario
    office = fields.pick_one("Office", scenario.offices, "lock office")
    outbound = fields.pick_one("Outbound hub", scenario.hubs, "lock outbound", "Free")
    inbound = fields.pick_one("Inbound hub", scenario.hubs, "lock inbound", "Free")

    def unlock() -> changes.LockOffice:
        return changes.LockOffice(office=chosen(office(), "an office"))

    def lock() -> changes.Change:
        locked = unlock().office
        chosen(outbound() or inbound(), "a hub")
        return changes.LockOffice(office=locked, outbound_hub=outbound(), inbound_hub=inbound())

    apply_button(desk, "Lock", "lock", lock)
    apply_button(desk, "Unlock", "unlock", unlock)
