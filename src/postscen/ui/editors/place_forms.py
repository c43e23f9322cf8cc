"""What can be done to the one hub or office that was clicked on the map."""

from functools import partial

import numpy as np
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from postscen.analysis.case import Case, names_by_id
from postscen.analysis.claims.why import office_sentence
from postscen.model import changes
from postscen.model.network import coordinates
from postscen.model.scenario import ROLES, Hub, HubStatus, Office, Scenario
from postscen.ui.editors.change_forms import apply_button, new_hub
from postscen.ui.state.place import Place, choose_place, chosen_place, place_picker
from postscen.ui.views.maps import maps_are_interactive
from postscen.ui.widgets import show
from postscen.ui.widgets.fields import amount_input, percent_input

STATUS_ACTIONS: dict[HubStatus, str] = {
    "closed": "Close it",
    "open": "Keep it open",
    "optional": "Leave it to the solver",
}
COVERED = 0.015  # of the network's size: a hub's disc hides an office this near


def place_panel(scenario: Scenario, case: Case | None) -> None:
    """`case` has the plan that the map shows, on this scenario."""
    with st.container(border=True, gap="xsmall"):
        start = "Click the map, or choose" if maps_are_interactive() else "Choose"
        place_picker(scenario, f"{start} a place")
        place = chosen_place(scenario)
        if place is None:
            hint = "Close or resize a hub. Lock an office, scale its mail or put a hub there."
            show.text(small=hint)
        elif place.kind == "hub":
            _hub_forms(scenario, scenario.hub_index[place.id], case)
        else:
            _office_forms(scenario, scenario.office_index[place.id], case)


def _line() -> DeltaGenerator:
    return st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall")


def _hub_forms(scenario: Scenario, index: int, case: Case | None) -> None:
    hub, volume = scenario.hubs[index], scenario.settings.volume
    loads = {role: f"{volume(case.priced.load[role][index])} of " if case else "" for role in ROLES}
    sizes = [f"{r.capitalize()}: {loads[r]}{volume(hub.capacity(r))}." for r in ROLES]
    states = {"closed": ["Closed."], "optional": ["Left to the solver.", *sizes], "open": sizes}
    show.text(small=" ".join(states[hub.status]))
    actions = STATUS_ACTIONS.copy()
    if hub.status == "closed":
        actions["open"] = "Reopen it"
    with _line():
        for status, label in actions.items():
            if status != hub.status:
                change = changes.SetHubStatus(hubs=(hub.id,), status=status)
                apply_button(label, f"place {status}", change.model_copy)
    with _line():
        resize = _resizing(scenario, hub)
        apply_button("Resize it", "place resize", lambda: resize)
    if office := _office_under(scenario, hub):
        label = show.as_plain_label(f"Go to the office {office.label}")
        go = partial(choose_place, Place("office", office.id))
        st.button(label, type="tertiary", icon=":material/arrow_forward:", on_click=go)


def _resizing(scenario: Scenario, hub: Hub) -> changes.Change | str:
    """By a percentage, unless the hub has no limit to take one of."""
    if any(0 < hub.capacity(role) < np.inf for role in ROLES):
        factor = percent_input("Capacity, ± %", "place capacity percent", 20.0)
        return changes.ScaleCapacity(hubs=(hub.id,), factor=factor)
    label = f"New capacity, {show.as_plain_label(scenario.settings.unit_name)}"
    if (capacity := amount_input(label, "place capacity")) is None:
        return "Enter a capacity first."
    return changes.SetCapacity(hubs=(hub.id,), capacity=capacity)


def _office_under(scenario: Scenario, hub: Hub) -> Office | None:
    points = coordinates(scenario.offices)
    away = np.hypot(*(points - coordinates([hub])).T)
    is_covered = away.min() <= COVERED * np.ptp(points, axis=0).max()
    return scenario.offices[int(away.argmin())] if is_covered else None


def _office_forms(scenario: Scenario, index: int, case: Case | None) -> None:
    office = scenario.offices[index]
    show.text(small=office_sentence(case, index) if case else "")
    with _line():
        _lock_form(scenario, office, case)
    with _line():
        factor = percent_input("Its mail, ± %", "place volume percent")
        volume = changes.ScaleVolume(factor=factor, offices=(office.id,))
        apply_button("Scale its mail", "place volume", lambda: volume)
    with _line():
        label = f"New hub's capacity, {show.as_plain_label(scenario.settings.unit_name)}"
        capacity = amount_input(label, "place hub capacity", "Unlimited")
        apply_button("Put a hub here", "place hub", lambda: new_hub(office, capacity, "open"))


def _lock_form(scenario: Scenario, office: Office, case: Case | None) -> None:
    hubs = names_by_id([hub for hub in scenario.hubs if hub.status != "closed"])
    keeps = [case.priced.plan.hubs(role).get(office.id, "") for role in ROLES] if case else []
    options = ({"": "Its present hubs"} if any(keeps) else {}) | hubs
    hub = st.selectbox("Lock to", options, format_func=options.__getitem__, key=f"to {office.id}")
    outbound, inbound = keeps if hub == "" else (hub or "", hub or "")
    outbound, inbound = (own if own in scenario.hub_index else "" for own in (outbound, inbound))
    lock = changes.LockOffice(office=office.id, outbound_hub=outbound, inbound_hub=inbound)
    apply_button("Lock it", "place lock", lambda: lock)
    if any(own.office == office.id for own in scenario.binding_locks):
        apply_button("Unlock it", "place unlock", lambda: changes.LockOffice(office=office.id))
