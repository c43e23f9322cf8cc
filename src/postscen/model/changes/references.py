"""The hub ids that changes name."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

from postscen.model.changes import (
    AddCapacity,
    AddHub,
    AdoptPlan,
    Change,
    LockOffice,
    SetLane,
    SetTodaysRoutes,
)
from postscen.model.changes.hub_pairs import HubPairChange
from postscen.model.changes.hubs import HubChange
from postscen.model.result import Plan
from postscen.model.routes import Route
from postscen.model.scenario import ROLES


def with_hub_ids(change: Change, rename: Callable[[str], str]) -> Change:
    """A new kind of change that names a hub needs a case here."""
    update: dict[str, Any] = {}
    match change:
        case HubChange():
            update["hubs"] = tuple(map(rename, change.hubs))
        case AddHub():
            update["hub"] = replace(change.hub, id=rename(change.hub.id))
        case AddCapacity():
            update["extras"] = tuple(replace(e, hub=rename(e.hub)) for e in change.extras)
        case SetLane():
            if change.leg != "collection":
                update["start"] = rename(change.start)
            if change.leg != "delivery":
                update["end"] = rename(change.end)
        case LockOffice() | HubPairChange():
            for field in ("outbound_hub", "inbound_hub", "start", "end", "via"):
                if hub := getattr(change, field, ""):
                    update[field] = rename(hub)
        case SetTodaysRoutes():
            update["routes"] = tuple(_renamed_route(route, rename) for route in change.routes)
        case AdoptPlan():
            outbound, inbound = (
                {office: rename(hub) for office, hub in change.plan.hubs(role).items()}
                for role in ROLES
            )
            routes = tuple(_renamed_route(route, rename) for route in change.plan.routes)
            update["plan"] = Plan(outbound, inbound, routes)
    return change.model_copy(update=update)


def _renamed_route(route: Route, rename: Callable[[str], str]) -> Route:
    via = route.via and rename(route.via)
    return Route(rename(route.start), rename(route.end), via, route.tariff)


def hub_ids(changes: Iterable[Change]) -> set[str]:
    found: set[str] = set()

    def note(hub: str) -> str:
        found.add(hub)
        return hub

    for change in changes:
        with_hub_ids(change, note)
    return found
