"""Where two scenarios' one-off costs, and the years that they are spread over, are an input."""

from dataclasses import replace

from postscen.model.scenario import Hub, Scenario

SPREADING = ("years", "discount_rate", "periods_per_year")


def spreading_differs(old: Scenario, new: Scenario) -> bool:
    """Only one-off costs make the years and the rate part of a plan's cost."""
    if not (old.has_one_off_costs and new.has_one_off_costs):
        return False
    return old.settings.one_off_share != new.settings.one_off_share


def hubs_today_differ(old: Scenario, new: Scenario) -> bool:
    if not (old.counts_openings and new.counts_openings):
        return False
    return any(
        old.is_open_today(old.hubs[old.hub_index[hub.id]]) != new.is_open_today(hub)
        for hub in new.hubs
        if hub.id in old.hub_index
    )


def with_shared_one_off_costs(scenario: Scenario, other: Scenario) -> Scenario:
    """Without the two limits, and without the one-off costs that only one of the two may pay.

    Those belong to the choice of hubs. A cost that both may pay is a price like any other.
    """
    if not scenario.counts_openings:
        return scenario
    shared = _may_pay(scenario) & _may_pay(other)
    hubs = tuple(_with_cost_of_change(scenario, hub, hub.id in shared) for hub in scenario.hubs)
    return replace(scenario, hubs=hubs).with_settings(max_opened=None, max_closed=None)


def _may_pay(scenario: Scenario) -> set[str]:
    return {
        hub.id
        for hub in scenario.hubs
        if (
            hub.closing_cost and hub.status != "open"
            if scenario.is_open_today(hub)
            else hub.opening_cost and hub.status != "closed"
        )
    }


def _with_cost_of_change(scenario: Scenario, hub: Hub, is_kept: bool) -> Hub:
    exists = scenario.is_open_today(hub)
    return replace(
        hub,
        open_today=exists,
        opening_cost=hub.opening_cost if is_kept and not exists else 0.0,
        closing_cost=hub.closing_cost if is_kept and exists else 0.0,
    )
