"""The controls for one trunk lane that the Lanes view and the map's panel share."""

from collections.abc import Callable
from typing import Any

from postscen.analysis.case import names_by_id
from postscen.model import changes
from postscen.model.scenario import Scenario
from postscen.ui.editors.saving import apply_button
from postscen.ui.state.desk import Desk
from postscen.ui.widgets import fields

Ends = Callable[[], dict[str, Any]]  # a change's start, end and both_ways


def both_ways_choice(key: str) -> Callable[[], bool]:
    return fields.choice("Way", {True: "Both ways", False: "One way"}, key, width=130)


def road_buttons(desk: Desk, name: object, ends: Ends) -> None:
    """Other modes stay on offer where the road is closed."""

    def button(label: str, allowed: bool) -> None:
        apply_button(
            desk,
            label,
            (name, label),
            lambda: changes.SetLane(leg="trunk", allowed=allowed, **ends()),
        )

    button("Close the road", False)
    if any(lane.leg == "trunk" and not lane.allowed for lane in desk.scenario.lanes):
        button("Reopen it", True)


def route_fields(desk: Desk, name: str, ends: Ends) -> None:
    way = fields.choice("Its mail goes", ways_on_offer(desk.scenario), f"{name} way")

    def fix() -> changes.FixRoute:
        via, tariff = way()
        return changes.FixRoute(via=via, tariff=tariff, **ends())

    apply_button(desk, "Fix the route", (name, "fix"), fix)
    if desk.scenario.route_locks:
        apply_button(desk, "Free it", (name, "free"), lambda: changes.FreeRoute(**ends()))


def ways_on_offer(scenario: Scenario) -> dict[tuple[str, str], str]:
    """By the hub to pass through, and the lane's tariff."""
    ways, names = {("", ""): "Direct"}, names_by_id(scenario.hubs)
    if modes := [mode.tariff for mode in scenario.modes]:
        usual = [lane.tariff for lane in scenario.lanes if lane.leg == "trunk"]
        known = (name for name in ("trunk", *usual, *modes) if name in scenario.tariff_index)
        ways |= {("", tariff): f"Direct on {tariff}" for tariff in known}
    ways |= {(hub.id, ""): f"Through {names[hub.id]}" for hub in scenario.hubs if hub.transfers}
    return ways
