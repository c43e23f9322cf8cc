"""Fixing how mail goes from one hub to another, and freeing it again."""

from dataclasses import replace
from typing import Literal

from postscen.model import words
from postscen.model.changes.base import MisfitError, hub_of, position_of
from postscen.model.changes.hub_pairs import HubPairChange, lane_name, lane_names
from postscen.model.costs.lanes import usual_lanes
from postscen.model.costs.linehaul import Linehaul
from postscen.model.routes import Route
from postscen.model.scenario import Scenario


class FixRoute(HubPairChange):
    """A blank `via` is direct. A blank `tariff` leaves the lane's mode to the solver."""

    kind: Literal["fix_route"] = "fix_route"
    via: str = ""
    tariff: str = ""

    def apply(self, scenario: Scenario) -> Scenario:
        routes = [Route(*pair, self.via, self.tariff) for pair in self.pairs(scenario)]
        if self.via and hub_of(scenario, self.via).id in (self.start, self.end):
            raise MisfitError(f"{hub_of(scenario, self.via).label} is an end of this route")
        if self.tariff:
            position_of(scenario.tariff_index, "tariff", self.tariff)
        for reason in route_obstacles(replace(scenario, route_locks=tuple(routes))).values():
            raise MisfitError(reason)
        locks = {(lock.start, lock.end): lock for lock in (*scenario.route_locks, *routes)}
        return replace(scenario, route_locks=tuple(locks.values()))

    def describe(self, scenario: Scenario) -> str:
        way = way_of(scenario, Route(self.start, self.end, self.via, self.tariff))
        return f"Route {self.where(scenario)} fixed: {way}"


class FreeRoute(HubPairChange):
    kind: Literal["free_route"] = "free_route"

    def apply(self, scenario: Scenario) -> Scenario:
        if self.is_everywhere:
            return replace(scenario, route_locks=())
        pairs = self.pairs(scenario)
        kept = (lock for lock in scenario.route_locks if (lock.start, lock.end) not in pairs)
        return replace(scenario, route_locks=tuple(kept))

    def describe(self, scenario: Scenario) -> str:
        return "All routes freed" if self.is_everywhere else f"Route {self.where(scenario)} freed"


def way_of(scenario: Scenario, route: Route) -> str:
    if not route.via:
        return f"direct on {route.tariff}" if route.tariff else "direct"
    lane = f", with the lane on {route.tariff}" if route.tariff else ""
    return f"through {hub_of(scenario, route.via).label}{lane}"


def with_cut_routes_freed(before: Scenario, after: Scenario) -> tuple[Scenario, str]:
    """Frees each fixed route that a change has cut, and gives words to add to its description.

    Kept, such a route would bar all mail between its ends, and so silently idle one of them.
    """
    if not (before.route_locks and (cut := route_obstacles(after))):
        return after, ""
    if not (freed := cut.keys() - route_obstacles(before).keys()):
        return after, ""
    names = lane_names(after, ((lock.start, lock.end) for lock in cut if lock in freed))
    kept = tuple(lock for lock in after.route_locks if lock not in freed)
    which = f"route{'s' if len(names) > 1 else ''} {words.listing(names, 3)}"
    return replace(after, route_locks=kept), f", which frees the fixed {which}"


def route_obstacles(scenario: Scenario) -> dict[Route, str]:
    """Why no mail could take each fixed route, for those that have a reason."""
    linehaul, index = Linehaul.of(scenario, usual_lanes(scenario)["trunk"]), scenario.hub_index

    def lane_obstacle(start: str, end: str, tariff: str = "") -> str:
        at, name = (index[start], index[end]), lane_name(scenario, start, end)
        usable = {lanes.names[at] for lanes in linehaul.offers if lanes.allowed[at]}
        if tariff and tariff not in usable:
            return f'"{tariff}" cannot be used on {name}'
        return "" if usable else f"the lane {name} cannot be used"

    def obstacle(route: Route) -> str:
        if not route.via:
            return lane_obstacle(route.start, route.end, route.tariff)
        if not (hub := hub_of(scenario, route.via)).transfers:
            return f"{hub.label} {'is closed' if hub.status == 'closed' else 'allows no transfers'}"
        own_lane = route.tariff and lane_obstacle(route.start, route.end, route.tariff)
        return own_lane or lane_obstacle(route.start, hub.id) or lane_obstacle(hub.id, route.end)

    return {route: reason for route in scenario.route_locks if (reason := obstacle(route))}
