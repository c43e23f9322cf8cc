"""What a scenario's linehaul allows, in a line for each form that edits it."""

from postscen.analysis.case import Case
from postscen.analysis.linehaul_changes import lanes_between_hubs, routes_between_hubs
from postscen.analysis.linehaul_inputs import lanes_of_mode
from postscen.model import words
from postscen.model.changes.hub_pairs import lane_name, lane_names
from postscen.model.changes.routes import way_of
from postscen.model.routes import Route
from postscen.model.scenario import LEGS, Hub, Scenario


def transfers_now(scenario: Scenario) -> str:
    if not (hubs := [hub for hub in scenario.hubs if hub.transfers]):
        return "No hub passes mail on between two others."
    settings = scenario.settings
    is_all = len(hubs) == sum(hub.status != "closed" for hub in scenario.hubs)
    where = "every hub" if is_all else words.listing([hub.label for hub in hubs])
    *low, high = sorted({hub.transfer_cost or 0.0 for hub in hubs})
    price = (f"{words.number(low[0])} to " if low else "") + settings.money(high)
    limits = [
        f"{settings.volume(hub.transfer_capacity)} at {hub.label}"
        for hub in hubs
        if hub.transfer_capacity is not None
    ]
    most = f" At most {words.listing(limits, 3)}." if limits else ""
    return f"Allowed at {where}, for {price} per {settings.unit or 'unit'}.{most}"


def modes_now(scenario: Scenario) -> str:
    names = dict.fromkeys(mode.tariff for mode in scenario.modes)
    offers = [f"{name} on {lanes_of_mode(scenario, name)}" for name in names]
    if not offers:
        return "None is on offer. Add a mode's tariff, then offer it on some or all lanes."
    return f"On offer: {'; '.join(offers)}."


def closed_and_fixed_now(scenario: Scenario) -> str:
    roads = (lane for lane in scenario.lanes if lane.leg == "trunk" and not lane.allowed)
    lists = {
        "Closed": lane_names(scenario, ((lane.start, lane.end) for lane in roads)),
        "Fixed": [
            f"{lane_name(scenario, lock.start, lock.end)} {way_of(scenario, lock)}"
            for lock in scenario.route_locks
        ],
    }
    return " ".join(f"{what}: {words.listing(names, 3)}." for what, names in lists.items() if names)


def lane_now(scenario: Scenario, start: Hub, end: Hub, case: Case | None) -> str:
    """One direction between two hubs: what the plan does there, and what binds it."""
    pair, parts = (start.id, end.id), []
    if any(lane[:3] == ("trunk", *pair) and not lane.allowed for lane in scenario.lanes):
        parts.append("the road is closed")
    if case:
        lane, route = lanes_between_hubs(case).get(pair), routes_between_hubs(case).get(pair)
        mode = f" on {lane.way}" if lane and lane.way not in LEGS else ""
        load = scenario.settings.volume(lane.volume) if lane else "nothing"
        parts.append(f"the plan shown runs {load}{mode}")
        if route and route.way:
            parts.append(f"its mail goes {way_of(scenario, Route(*pair, route.way))}")
    for lock in scenario.route_locks:
        if (lock.start, lock.end) == pair:
            parts.append(f"fixed {way_of(scenario, lock)}")
    return f"{lane_name(scenario, *pair)}: {'; '.join(parts) or 'no plan yet'}."
