"""Forms for letting the solver choose the hubs."""

import math
from statistics import median_high

import streamlit as st

from postscen.model import changes, words
from postscen.model.changes.sites import offices_without_hub, site_id
from postscen.model.columns import MOST_HUBS
from postscen.model.scenario import HubStatus, Scenario
from postscen.ui.editors.change_forms import apply_button
from postscen.ui.widgets import show
from postscen.ui.widgets.fields import amount_input, pick_some, row

STATUS_ACTIONS: dict[HubStatus, str] = {
    "optional": "Leave to the solver",
    "open": "Keep",
    "closed": "Close",
}


def site_forms(scenario: Scenario) -> None:
    with row("Keep hubs, close them, or let the solver decide"):
        hubs = pick_some("Hubs", scenario.hubs, "site hubs")
        for status, label in STATUS_ACTIONS.items():
            change = changes.SetHubStatus(hubs=hubs, status=status)
            made = change if hubs or status != "closed" else "Choose the hubs to close first."
            apply_button(label, f"sites {status}", lambda made=made: made)  # type: ignore[misc]
    _candidates(scenario)
    with row("Number of hubs"):
        kept, free = (sum(h.status == s for h in scenario.hubs) for s in ("open", "optional"))
        show.text(small=f"{kept:,} kept open, {free:,} left to the solver.")
        limit = scenario.settings.max_hubs
        now = None if limit is None else int(limit)
        most = st.number_input(
            "Most hubs open", 0, 10**15, now, key=f"most hubs {limit}", placeholder="No limit"
        )
        apply_button("Set limit", "limit hubs", lambda: changes.LimitHubs(most=most))


def _candidates(scenario: Scenario) -> None:
    places = [office for office in scenario.offices if site_id(office.id) not in scenario.hub_index]
    with st.container(border=True, gap="xsmall"):
        st.markdown("**Add candidate sites**")
        with st.container(horizontal=True, vertical_alignment="bottom"):
            named = pick_some("At these offices", places, "site offices", "Choose")
            about = "The largest offices that have no hub yet."
            count = st.number_input(
                "Or at the largest", 1, MOST_HUBS, 10, disabled=bool(named), width=150, help=about
            )
        with st.container(horizontal=True, vertical_alignment="bottom"):
            terms = _terms(scenario)

            def add() -> changes.Change | str:
                offices = named or tuple(offices_without_hub(scenario)[:count])
                if not offices:
                    return "Every office has a hub or a candidate site already."
                return changes.AddSites.model_validate({"offices": offices, **terms})

            apply_button(f"Add {words.count(len(named) or count, 'site')}", "add sites", add)


def _terms(scenario: Scenario) -> dict[str, float | None]:
    """The fields start from the middling figures of the hubs that there are."""
    size = median_high(hub.capacity("outbound") for hub in scenario.hubs)
    label = f"Capacity, {show.as_plain_label(scenario.settings.unit_name)}"
    usual = size if 0 < size < math.inf else None
    terms = {"capacity": amount_input(label, "site capacity", "Unlimited", usual)}
    for cost in ("fixed_cost", "handling_cost"):
        usual = median_high(getattr(hub, cost) for hub in scenario.hubs)
        terms[cost] = amount_input(cost.replace("_", " ").capitalize(), cost, "0", usual) or 0.0
    return terms
