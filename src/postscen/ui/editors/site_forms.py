"""Forms for letting the solver choose the hubs."""

import math
from collections.abc import Callable
from functools import partial
from statistics import median_high

import streamlit as st

from postscen.analysis.case import names_by_id
from postscen.model import changes
from postscen.model.changes.sites import offices_without_hub, site_id
from postscen.model.scenario import HubStatus, Scenario
from postscen.model.schema.columns import MOST_HUBS
from postscen.ui.editors.one_off_forms import building_cost_field
from postscen.ui.editors.rule_forms import COUNT_LIMIT, as_count
from postscen.ui.editors.saving import apply_button
from postscen.ui.state.desk import Desk
from postscen.ui.typed_numbers import NumberRule, Refusal
from postscen.ui.widgets import fields

STATUS_ACTIONS: dict[HubStatus, str] = {
    "optional": "Leave to the solver",
    "open": "Keep",
    "closed": "Close",
}


def status_form(desk: Desk) -> None:
    scenario = desk.scenario
    kept, free = (sum(h.status == s for h in scenario.hubs) for s in ("open", "optional"))
    state = f"{kept:,} kept open, {free:,} left to the solver."
    with fields.row("Keep hubs, close them, or let the solver decide", state):
        names = names_by_id(scenario.hubs)
        hubs = fields.pick_some("Hubs", names, "site hubs", "All that are not closed")
        for status, label in STATUS_ACTIONS.items():
            apply_button(desk, label, ("sites", status), partial(_new_status, hubs, status))


def count_form(desk: Desk) -> None:
    with fields.row("Number of hubs"):
        limit = desk.scenario.settings.max_hubs
        most = fields.optional_number("Most hubs open", "most hubs", COUNT_LIMIT, limit)
        apply_button(
            desk, "Set limit", "limit hubs", lambda: changes.LimitHubs(most=as_count(most()))
        )


def _new_status(hubs: Callable[[], tuple[str, ...]], status: HubStatus) -> changes.Change:
    if hubs():
        return changes.SetHubStatus(hubs=hubs(), status=status)
    if status == "closed":
        raise Refusal("Choose the hubs to close first.")
    return changes.SetHubStatus(status=status, spares_closed=True)


def candidates_form(desk: Desk) -> None:
    scenario = desk.scenario
    places = [office for office in scenario.offices if site_id(office.id) not in scenario.hub_index]
    with st.container(border=True, gap="xsmall"):
        st.markdown("**Add candidate sites**")
        with st.container(horizontal=True, vertical_alignment="bottom"):
            named = fields.pick_some("At these offices", names_by_id(places), "sites", "Choose")
            count = fields.whole_number(
                "Or at the largest",
                "site count",
                *(1, MOST_HUBS, 10),
                disabled=bool(named()),
                width=150,
                help="The largest offices that have no hub yet.",
            )
        with st.container(horizontal=True, vertical_alignment="bottom"):
            terms = _terms(scenario)

            def add() -> changes.Change:
                offices = named() or tuple(offices_without_hub(desk.scenario)[: count()])
                if not offices:
                    raise Refusal("Every office has a hub or a candidate site already.")
                return changes.AddSites.model_validate({"offices": offices, **terms()})

            apply_button(desk, "Add sites", "add sites", add)


def _terms(scenario: Scenario) -> Callable[[], dict[str, float | None]]:
    """The fields start from the middling figures of the hubs that there are."""
    settings, hubs = scenario.settings, scenario.hubs
    size = median_high(hub.capacity("outbound") for hub in hubs)
    capacity = fields.optional_number(
        f"Capacity, {settings.unit_name}",
        "site capacity",
        fields.volume_rule(settings.unit),
        size if 0 < size < math.inf else None,
    )
    usual = median_high(hub.fixed_cost for hub in hubs)
    fixed = fields.optional_number("Fixed cost", "fixed", NumberRule(blank="0", usual=1000), usual)
    usual = median_high(hub.handling_cost for hub in hubs)
    handling = fields.optional_number("Handling cost", "handling", NumberRule(blank="0"), usual)
    building = building_cost_field(scenario, "site building")
    return lambda: {
        "opening_cost": building(),
        "capacity": capacity(),
        "fixed_cost": fixed() or 0.0,
        "handling_cost": handling() or 0.0,
    }
