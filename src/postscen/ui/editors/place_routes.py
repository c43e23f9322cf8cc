"""Transfers at the hub that was clicked on the map, and the road and route of a clicked lane."""

from contextlib import nullcontext
from functools import partial
from typing import Any

import streamlit as st

from postscen.analysis.case import Case, names_by_id
from postscen.analysis.linehaul_offers import lane_now
from postscen.model import changes
from postscen.model.changes.hubs import usual_transfer_cost
from postscen.model.scenario import Hub, Scenario
from postscen.ui.editors.route_fields import both_ways_choice, road_buttons, route_fields
from postscen.ui.editors.saving import apply_button
from postscen.ui.state.desk import Desk
from postscen.ui.state.place import Place, choose_place
from postscen.ui.state.session import parameter, set_parameter
from postscen.ui.typed_numbers import NumberRule
from postscen.ui.widgets import actions, fields, show
from postscen.ui.widgets.bindings import select


def choose_lane(start: str, end: str | None) -> None:
    choose_place(Place("hub", start))
    set_parameter("lane", end and _lane_text(start, end))


def choose_place_alone(place: Place) -> None:
    choose_place(place)
    set_parameter("lane", None)


def chosen_lane_end(scenario: Scenario, start: Hub) -> Hub | None:
    others = (hub for hub in scenario.hubs if hub is not start)
    return next((hub for hub in others if _lane_text(start.id, hub.id) == parameter("lane")), None)


def _lane_text(start: str, end: str) -> str:
    """With its start, so that it lapses when another hub is chosen."""
    return f"{start} to {end}"


def hub_linehaul_forms(desk: Desk, hub: Hub, case: Case | None) -> None:
    scenario = desk.scenario
    others = [other for other in scenario.hubs if other is not hub and other.status != "closed"]
    if hub.status == "closed" or not others:
        return
    with nullcontext() if scenario.chooses_routes else st.expander("Transfers and roads"):
        if case and hub.transfers:
            passed_on = scenario.settings.volume(case.priced.transfers[scenario.hub_index[hub.id]])
            show.text(small=f"It passes on {passed_on} between other hubs.")
        with fields.line():
            _transfer_form(desk, hub)
        hint = "Its road and route to another hub"
        select("Lane to", names_by_id(others), None, partial(choose_lane, hub.id), placeholder=hint)


def chosen_lane_forms(desk: Desk, start: Hub, end: Hub, case: Case | None) -> None:
    scenario, name = desk.scenario, f"lane {_lane_text(start.id, end.id)}"
    ways = (lane_now(scenario, *ends, case) for ends in ((start, end), (end, start)))
    show.text(f"The lane to {end.label}")
    for way in ways:
        show.text(small=way)
    with fields.line():
        both_ways = both_ways_choice("place both ways")

        def ends() -> dict[str, Any]:
            return {"start": start.id, "end": end.id, "both_ways": both_ways()}

        road_buttons(desk, name, ends)
    if scenario.chooses_routes:
        with fields.line():
            route_fields(desk, name, ends)
    label, back = (
        show.as_plain_label(f"Back to {start.label}"),
        partial(choose_lane, start.id, None),
    )
    actions.button(label, ("back", start.id), back, type="tertiary", icon=":material/arrow_back:")


def _transfer_form(desk: Desk, hub: Hub) -> None:
    is_allowed = hub.transfer_cost is not None
    label = f"Transfers, per {desk.scenario.settings.unit or 'unit'}"
    usual = hub.transfer_cost if is_allowed else usual_transfer_cost(desk.scenario)
    rule = NumberRule(blank=desk.scenario.settings.currency)
    price = fields.number(label, f"transfer price {hub.id}", rule, usual)
    apply_button(
        desk,
        "Set price" if is_allowed else "Allow transfers",
        ("transfers", hub.id),
        lambda: changes.SetTransferCost(hubs=(hub.id,), amount=price()),
    )
    if is_allowed:
        ending = changes.SetTransferCost(hubs=(hub.id,), amount=None)
        apply_button(desk, "End them", ("end transfers", hub.id), lambda: ending)
