"""Facts about today that the files lacked: what was spent, the routes that are run, and how long
the roads are."""

from dataclasses import replace
from typing import Literal

from pydantic import Field

from postscen.model import words
from postscen.model.changes.base import BaseChange, MisfitError, hub_of, position_of
from postscen.model.changes.hub_pairs import lane_name
from postscen.model.changes.routes import route_obstacles
from postscen.model.result import NOT_MODELLED
from postscen.model.routes import Route
from postscen.model.scenario import Actual, Scenario


class _TodaysFact(BaseChange):
    @property
    def corrects_today(self) -> bool:
        return True


class SetActuals(_TodaysFact):
    """Replaces all of them."""

    kind: Literal["set_actuals"] = "set_actuals"
    actuals: tuple[Actual, ...]

    def apply(self, scenario: Scenario) -> Scenario:
        return replace(scenario, actuals=self.actuals)

    def describe(self, scenario: Scenario) -> str:
        if not (costs := [actual.cost for actual in self.actuals if actual.item != NOT_MODELLED]):
            return "No actuals"
        total = scenario.settings.money_per_period(sum(costs))
        return f"Actuals: {total} on {words.count(len(costs), 'line')}"


class SetTodaysRoutes(_TodaysFact):
    """Replaces all of them. They say how mail goes today, and bind no other plan."""

    kind: Literal["set_todays_routes"] = "set_todays_routes"
    routes: tuple[Route, ...]

    def apply(self, scenario: Scenario) -> Scenario:
        for route in self.routes:
            _check(scenario, route)
        for route, reason in route_obstacles(replace(scenario, route_locks=self.routes)).items():
            raise MisfitError(f"{lane_name(scenario, route.start, route.end)}: {reason}")
        return replace(scenario, current_routes=self.routes)

    def describe(self, scenario: Scenario) -> str:
        counts = {
            "with a transfer": sum(bool(route.via) for route in self.routes),
            "on a named tariff": sum(bool(route.tariff) for route in self.routes),
        }
        kinds = [f"{count:,} {kind}" for kind, count in counts.items() if count]
        return f"Today's routes: {words.listing(kinds) or 'all direct'}"


class SetDetour(_TodaysFact):
    """Lanes with a stated length keep it."""

    kind: Literal["set_detour"] = "set_detour"
    detour: float = Field(gt=0, allow_inf_nan=False)

    def apply(self, scenario: Scenario) -> Scenario:
        return scenario.with_settings(detour=self.detour)

    def describe(self, scenario: Scenario) -> str:
        return f"Roads are {words.exact(self.detour)} times the straight line"


def _check(scenario: Scenario, route: Route) -> None:
    lane = lane_name(scenario, route.start, route.end)
    if route.start == route.end:
        raise MisfitError(f"{hub_of(scenario, route.start).label} is at both ends")
    if route.tariff:
        position_of(scenario.tariff_index, "tariff", route.tariff)
    if route.via:
        via = hub_of(scenario, route.via)
        if via.id in (route.start, route.end):
            raise MisfitError(f"{lane}: {via.label} is an end of this route")
        if via.open_today is False:
            raise MisfitError(f"{lane}: {via.label} is not open today")
