"""Which hubs exist today, whatever a scenario would do with them."""

from dataclasses import replace

from postscen.model.scenario import Hub, Scenario


def hubs_used_today(scenario: Scenario) -> set[str]:
    return set(scenario.hubs_used_today)


def hubs_open_today(scenario: Scenario) -> set[str]:
    return {hub.id for hub in scenario.hubs if scenario.is_open_today(hub)}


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
    if not (changed.current or changed.counts_openings):
        return changed
    open_today = hubs_open_today(today)
    hubs = tuple(
        hub
        if changed.is_open_today(hub) == (hub.id in open_today)
        else replace(hub, open_today=hub.id in open_today)
        for hub in changed.hubs
    )
    return changed if hubs == changed.hubs else replace(changed, hubs=hubs)


def without_open_today(scenario: Scenario) -> Scenario:
    return replace(scenario, hubs=tuple(replace(hub, open_today=None) for hub in scenario.hubs))
