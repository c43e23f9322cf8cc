"""What can be done to the one hub or office that was clicked on the map."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np
import streamlit as st

from postscen.analysis.case import Case, names_by_id
from postscen.analysis.claims.why import office_sentence
from postscen.model import changes, words
from postscen.model.costs.lanes import coordinates
from postscen.model.scenario import ROLES, Hub, HubStatus, Office, Scenario
from postscen.ui.editors.hub_forms import new_hub
from postscen.ui.editors.place_routes import chosen_lane_end, chosen_lane_forms, hub_linehaul_forms
from postscen.ui.editors.saving import apply_button
from postscen.ui.state.desk import Desk
from postscen.ui.state.place import Place, choose_place, chosen_place, place_picker
from postscen.ui.views.maps import maps_are_interactive
from postscen.ui.widgets import actions, fields, show

STATUS_ACTIONS: dict[HubStatus, str] = {
    "closed": "Close it",
    "open": "Keep it open",
    "optional": "Leave it to the solver",
}
COVERED = 0.015  # of the network's size: a hub's disc hides an office this near


def place_panel(desk: Desk, case: Case | None) -> None:
    """`case` has the plan that the map shows, on this scenario."""
    scenario = desk.scenario
    with st.container(border=True, gap="xsmall"):
        start = "Click the map, or choose" if maps_are_interactive() else "Choose"
        place_picker(scenario, f"{start} a place")
        place = chosen_place(scenario)
        if place is None:
            hint = "Close or resize a hub. Lock an office, scale its mail or put a hub there."
            lanes = " Close a lane's road, or fix its route." if scenario.chooses_routes else ""
            show.text(small=hint + lanes)
        elif place.kind == "hub":
            hub = scenario.hubs[index := scenario.hub_index[place.id]]
            if end := chosen_lane_end(scenario, hub):
                chosen_lane_forms(desk, hub, end, case)
            else:
                _hub_forms(desk, index, case)
        else:
            _office_forms(desk, scenario.office_index[place.id], case)


def _product_limits(scenario: Scenario, hub: str) -> str:
    limits = []
    for row in (row for row in scenario.hub_products if row.hub == hub):
        least, item = min(map(row.capacity, ROLES)), scenario.item_volume(row.product)
        if math.isfinite(least):
            amount = (
                f"{words.number(least / item)} items" if item else scenario.settings.volume(least)
            )
            limits.append(f"{row.product} {amount}")
    return f"Capacity: {words.listing(limits)}." if limits else ""


def _hub_forms(desk: Desk, index: int, case: Case | None) -> None:
    scenario = desk.scenario
    hub, volume = scenario.hubs[index], scenario.settings.volume
    loads = {role: f"{volume(case.priced.load[role][index])} of " if case else "" for role in ROLES}
    sizes = [f"{r.capitalize()}: {loads[r]}{volume(hub.capacity(r))}." for r in ROLES]
    if own := _product_limits(scenario, hub.id):
        is_unlimited = hub.outbound_capacity is None and hub.inbound_capacity is None
        sizes = [*([] if is_unlimited else sizes), own]
    states = {"closed": ["Closed."], "optional": ["Left to the solver.", *sizes], "open": sizes}
    show.text(small=" ".join(states[hub.status]))
    labels = STATUS_ACTIONS.copy()
    if hub.status == "closed":
        labels["open"] = "Reopen it"
    with fields.line():
        for status, label in labels.items():
            if status != hub.status:
                change = changes.SetHubStatus(hubs=(hub.id,), status=status)
                apply_button(desk, label, ("place", hub.id, status), change.model_copy)
    with fields.line():
        apply_button(desk, "Resize it", ("resize", hub.id), _resizing(scenario, hub))
    hub_linehaul_forms(desk, hub, case)
    if office := _office_under(scenario, hub):
        label = show.as_plain_label(f"Go to the office {office.label}")
        go = partial(choose_place, Place("office", office.id))
        actions.button(
            label, ("go to", office.id), go, type="tertiary", icon=":material/arrow_forward:"
        )


def _resizing(scenario: Scenario, hub: Hub) -> Callable[[], changes.Change]:
    """By a percentage, unless the hub has no limit to take one of."""
    if any(0 < hub.capacity(role) < np.inf for role in ROLES):
        factor = fields.factor("Capacity, ± %", "place capacity percent", 20.0)
        return lambda: changes.ScaleCapacity(hubs=(hub.id,), factor=factor())
    label, unit = f"New capacity, {scenario.settings.unit_name}", scenario.settings.unit
    capacity = fields.number(label, "place capacity", fields.volume_rule(unit, ""))
    return lambda: changes.SetCapacity(hubs=(hub.id,), capacity=capacity())


def _office_under(scenario: Scenario, hub: Hub) -> Office | None:
    points = coordinates(scenario.offices)
    away = np.hypot(*(points - coordinates([hub])).T)
    is_covered = away.min() <= COVERED * np.ptp(points, axis=0).max()
    return scenario.offices[int(away.argmin())] if is_covered else None


def _office_forms(desk: Desk, index: int, case: Case | None) -> None:
    office, settings = desk.scenario.offices[index], desk.scenario.settings
    show.text(small=office_sentence(case, index) if case else "")
    with fields.line():
        _lock_form(desk, office, case)
    with fields.line():
        factor = fields.factor("Its mail, ± %", "place volume percent")
        apply_button(
            desk,
            "Scale its mail",
            ("volume", office.id),
            lambda: changes.ScaleVolume(factor=factor(), offices=(office.id,)),
        )
    with fields.line():
        label, rule = f"New hub's capacity, {settings.unit_name}", fields.volume_rule(settings.unit)
        capacity = fields.optional_number(label, "place hub capacity", rule)
        apply_button(
            desk,
            "Put a hub here",
            ("hub at", office.id),
            lambda: new_hub(desk, office, capacity(), "open"),
        )


def _lock_form(desk: Desk, office: Office, case: Case | None) -> None:
    scenario = desk.scenario
    hubs = names_by_id([hub for hub in scenario.hubs if hub.status != "closed"])
    keeps = [case.priced.plan.hubs(role).get(office.id, "") for role in ROLES] if case else []
    if not (options := ({"": "Its present hubs"} if any(keeps) else {}) | hubs):
        return
    hub = fields.choice("Lock to", options, f"lock {office.id} to")

    def lock() -> changes.Change:
        wanted = (hub(), hub()) if hub() else keeps
        outbound, inbound = (hub_id if hub_id in scenario.hub_index else "" for hub_id in wanted)
        return changes.LockOffice(office=office.id, outbound_hub=outbound, inbound_hub=inbound)

    apply_button(desk, "Lock it", ("lock", office.id, keeps), lock)
    if any(lock.office == office.id for lock in scenario.binding_locks):
        unlock = changes.LockOffice(office=office.id)
        apply_button(desk, "Unlock it", ("unlock", office.id), lambda: unlock)
