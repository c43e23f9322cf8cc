"""Changes to lanes."""

from dataclasses import replace
from typing import Annotated, Any, Literal

from pydantic import model_serializer

from postscen.model import words
from postscen.model.changes.base import (
    LATER,
    Amount,
    BaseChange,
    MisfitError,
    hub_of,
    office_label,
    position_of,
)
from postscen.model.costs.lanes import lane_ends
from postscen.model.scenario import Lane, Leg, Scenario


class SetLane(BaseChange):
    """A field left as None keeps the lane's value."""

    kind: Literal["set_lane"] = "set_lane"
    leg: Leg
    start: str
    end: str
    km: Amount | None = None
    tariff: str | None = None
    allowed: bool | None = None
    hours: Amount | None = None
    both_ways: Annotated[bool, LATER] = False  # of a trunk lane

    @model_serializer(mode="wrap")
    def _as_format_1_without_hours(self, serialize: Any) -> dict[str, Any]:
        return {k: v for k, v in serialize(self).items() if k != "hours" or v is not None}

    def apply(self, scenario: Scenario) -> Scenario:
        self._ends(scenario)
        if self.both_ways and self.leg != "trunk":
            raise MisfitError(f"a {self.leg} lane runs only one way")
        if self.tariff:
            position_of(scenario.tariff_index, "tariff", self.tariff)
        lanes = {lane[:3]: lane for lane in scenario.lanes}
        edits = self.model_dump(include={"km", "tariff", "allowed", "hours"}, exclude_none=True)
        for start, end in [(self.start, self.end), (self.end, self.start)][: 1 + self.both_ways]:
            key = self.leg, start, end
            lanes[key] = lanes.get(key, Lane(*key))._replace(**edits)
        return replace(scenario, lanes=tuple(lanes.values()))

    def describe(self, scenario: Scenario) -> str:
        edits = [
            None if self.allowed is None else "allowed" if self.allowed else "forbidden",
            None if self.km is None else f"{words.number(self.km)} km",
            None if self.hours is None else f"{words.number(self.hours)} h",
            None if self.tariff is None else f"tariff {self.tariff or self.leg}",
        ]
        route = (" ↔ " if self.both_ways else " → ").join(self._ends(scenario))
        return f"{self.leg.capitalize()} lane {route}: {', '.join(filter(None, edits))}"

    def _ends(self, scenario: Scenario) -> list[str]:
        return [
            hub_of(scenario, end).label
            if ids is scenario.hub_index
            else office_label(scenario, end)
            for end, ids in zip((self.start, self.end), lane_ends(scenario, self.leg))
        ]


class CapLegLength(BaseChange):
    kind: Literal["cap_leg_length"] = "cap_leg_length"
    leg: Leg
    km: Amount | None

    def apply(self, scenario: Scenario) -> Scenario:
        limit: dict[str, Any] = {f"max_{self.leg}_km": self.km}
        return replace(scenario, settings=replace(scenario.settings, **limit))

    def describe(self, scenario: Scenario) -> str:
        limit = "of any length" if self.km is None else f"at most {words.number(self.km)} km"
        return f"{self.leg.capitalize()} lanes {limit}"
