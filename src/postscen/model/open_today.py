"""Which hubs exist today, whatever a scenario would do with them."""

from dataclasses import replace

from postscen.model.scenario import ROLES, Hub, Scenario


def hubs_used_today(scenario: Scenario) -> set[str]:
    sorting = {row.hub(role) for row in scenario.current for role in ROLES}
    return (sorting | {route.via for route in scenario.current_routes}) - {""}


def hubs_open_today(scenario: Scenario) -> set[str]:
    used = hubs_used_today(scenario)
    return {hub.id for hub in scenario.hubs if _is_open_today(hub, used)}


def doubtful_hubs(scenario: Scenario) -> list[Hub]:
    """Those that today pays for only because their status is open. They may not be built yet."""
    used = hubs_used_today(scenario)
    return [
        hub
        for hub in scenario.hubs
        if used and hub.id not in used
        if hub.open_today is None and hub.status == "open" and hub.fixed_cost
    ]


def with_open_today_of(today: Scenario, changed: Scenario) -> Scenario:
    """States `open_today` wherever the changes would make its default wrong."""
    if not changed.current:
        return changed
    open_today, used = hubs_open_today(today), hubs_used_today(changed)
    hubs = tuple(
        hub
        if _is_open_today(hub, used) == (hub.id in open_today)
        else replace(hub, open_today=hub.id in open_today)
        for hub in changed.hubs
    )
    return changed if hubs == changed.hubs else replace(changed, hubs=hubs)


def without_open_today(scenario: Scenario) -> Scenario:
    return replace(scenario, hubs=tuple(replace(hub, open_today=None) for hub in scenario.hubs))


def _is_open_today(hub: Hub, used: set[str]) -> bool:
    if hub.open_today is None:
        return hub.id in used or hub.status == "open"
    return hub.open_today
