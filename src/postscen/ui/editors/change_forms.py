"""Small forms that each add one change."""

from collections.abc import Callable
from dataclasses import replace

import streamlit as st

from postscen.geo.cities import find_cities
from postscen.model import changes
from postscen.model.editing import new_hub_id, taken_hub_ids
from postscen.model.network import coordinates, distances
from postscen.model.scenario import LEGS, Hub, HubStatus, Office, Scenario
from postscen.model.variant import Variant
from postscen.ui.editors.saving import add_change, edited_variant
from postscen.ui.state.session import session
from postscen.ui.widgets.bindings import pressed
from postscen.ui.widgets.fields import amount_input, percent_input, pick_one, pick_some, row

NOTHING_TO_CHANGE = "That changes nothing: the scenario is already so. Fill in the form first."


def apply_button(label: str, key: str, make: Callable[[], changes.Change | str]) -> None:
    """`make` gives the change, or says what is missing. The button is never disabled, so a click
    straight after typing counts."""
    if pressed(label, key):
        change = make()
        if isinstance(change, str):
            session().notices.append(("warning", change))
        elif _changes_nothing(change):
            session().notices.append(("warning", NOTHING_TO_CHANGE))
        else:
            add_change(change)
        st.rerun()


def _changes_nothing(change: changes.Change) -> bool:
    before = edited_variant().scenario
    after = Variant(before, (change,))
    return not after.steps[0].misfit and after.scenario == before


def common_forms(scenario: Scenario) -> None:
    with row("Close or reopen a hub"):
        hub = pick_one("Hub", scenario.hubs, "status hub")
        label = "Reopen hub" if _is_closed(scenario, hub) else "Close hub"
        apply_button(label, "status", lambda: _other_status(hub))
    with row("Fuel or tariffs go up or down"):
        parts = {True: "Per-km part (fuel)", False: "All rates"}
        per_km_only = st.selectbox("Rates", parts, format_func=parts.__getitem__)
        names = tuple(st.multiselect("Tariffs", list(scenario.tariff_index), placeholder="All"))
        factor = percent_input("Rate change, %", "tariff percent")
        scaled = changes.ScaleTariff(factor=factor, tariffs=names, per_km_only=per_km_only)
        apply_button("Change rates", "rates", lambda: scaled)
    with row("Volumes grow or shrink"):
        ways = {"both": "From and to", "from": "From", "to": "To"}
        way = st.selectbox("Direction", ways, format_func=ways.__getitem__)
        offices = pick_some("Offices", scenario.offices, "volume offices")
        factor = percent_input("Volume change, %", "volume percent")
        volume = changes.ScaleVolume.model_validate(
            {"factor": factor, "offices": offices, "direction": way}
        )
        apply_button("Change volumes", "volumes", lambda: volume)


def hub_forms(scenario: Scenario) -> None:
    unit, currency = scenario.settings.unit_name, scenario.settings.currency
    with row("Add a hub"):
        office = pick_one("At an office", scenario.offices, "new hub office")
        place = scenario.offices[scenario.office_index[office]] if office else None
        if not scenario.planar:
            place = (
                _city(scenario, st.text_input("Or at any city", placeholder="Its name")) or place
            )
        capacity = amount_input(f"Capacity, {unit}", "new hub capacity", "Unlimited")
        apply_button("Add hub", "add hub", lambda: new_hub(place, capacity, "open"))
        apply_button("Add as a candidate", "add site", lambda: new_hub(place, capacity, "optional"))
    with row("Handling and fixed costs"):
        hubs = pick_some("Hubs", scenario.hubs, "cost hubs")
        kinds = {"handling": f"Handling, per {scenario.settings.unit or 'unit'}", "fixed": "Fixed"}
        kind = st.selectbox("Cost", kinds, format_func=kinds.__getitem__)
        amount = amount_input("New amount", "hub cost", currency)
        fields = {"hubs": hubs, "cost": kind, "amount": amount}
        apply_button(
            "Set cost",
            "set cost",
            lambda: (
                "Enter an amount first."
                if amount is None
                else changes.SetHubCost.model_validate(fields)
            ),
        )


def lane_forms(scenario: Scenario) -> None:
    with row("Change one lane"):
        leg = st.selectbox("Leg", LEGS, 1, str.capitalize, key="lane leg")
        start = pick_one(
            "From", scenario.offices if leg == "collection" else scenario.hubs, f"from {leg}"
        )
        end = pick_one("To", scenario.offices if leg == "delivery" else scenario.hubs, f"to {leg}")
        action = st.selectbox("Change", ["Forbid", "Allow", "Set km", "Set tariff", "Set hours"])
        km = amount_input("Km", "lane km") if action == "Set km" else None
        hours = amount_input("Hours", "lane hours") if action == "Set hours" else None
        tariff = (
            st.selectbox("Tariff", list(scenario.tariff_index)) if action == "Set tariff" else None
        )
        allowed = {"Forbid": False, "Allow": True}.get(action)
        lane = changes.SetLane(
            leg=leg, start=start, end=end, km=km, tariff=tariff, allowed=allowed, hours=hours
        )
        complete = (
            start and end and any(value is not None for value in (km, tariff, allowed, hours))
        )
        apply_button(
            "Change lane", "lane", lambda: lane if complete else "Fill in the whole lane first."
        )
    with row("Cap the length of a leg"):
        capped = st.selectbox("Leg to cap", LEGS, format_func=str.capitalize)
        limit = amount_input("Longest lane, km", "leg km", "No limit")
        apply_button("Cap length", "cap", lambda: changes.CapLegLength(leg=capped, km=limit))
    with row("Lock an office to a hub"):
        office = pick_one("Office", scenario.offices, "lock office")
        outbound = pick_one("Outbound hub", scenario.hubs, "lock outbound", "Free")
        inbound = pick_one("Inbound hub", scenario.hubs, "lock inbound", "Free")
        lock = changes.LockOffice(office=office, outbound_hub=outbound, inbound_hub=inbound)
        label = "Unlock" if office and not (outbound or inbound) else "Lock"
        apply_button(label, "lock", lambda: lock if office else "Choose an office first.")


def _city(scenario: Scenario, name: str) -> Office | None:
    """Of the cities with this name, those nearest the network are offered first."""
    cities = [city for city, _ in find_cities(name)] if name.strip() else []
    if not cities:
        return None
    places = [Office("", city.name, city.lat, city.lon) for city in cities]
    km = distances(coordinates(places), coordinates(scenario.offices)).min(1)
    order = sorted(range(len(cities)), key=lambda index: km[index] > 500)
    return places[st.selectbox("Which", order, format_func=lambda index: str(cities[index]))]


def _is_closed(scenario: Scenario, hub: str) -> bool:
    return any(other.id == hub and other.status == "closed" for other in scenario.hubs)


def _other_status(hub: str) -> changes.Change | str:
    """As the button read when it was pressed. Another tab may have closed the hub since."""
    if not hub:
        return "Choose a hub first."
    closed = _is_closed(edited_variant().scenario, hub)
    return changes.SetHubStatus(hubs=(hub,), status="open" if closed else "closed")


def new_hub(
    place: Office | None, capacity: float | None, status: HubStatus
) -> changes.Change | str:
    if place is None:
        return "Choose an office, or type the name of a city that postscen knows."
    hub_id = new_hub_id(taken_hub_ids(edited_variant()))
    site = vars(replace(place, id=hub_id, name=place.label))
    hub = Hub(**site, outbound_capacity=capacity, inbound_capacity=capacity, status=status)
    return changes.AddHub(hub=hub, usual_costs=True)
