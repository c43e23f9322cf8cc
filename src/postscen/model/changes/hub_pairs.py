"""What the changes to modes and routes have in common: the hubs at their two ends."""

from collections.abc import Iterable

from postscen.model.changes.base import BaseChange, MisfitError, hub_of
from postscen.model.scenario import Scenario


class HubPairChange(BaseChange):
    """Blank ends mean every lane."""

    start: str = ""
    end: str = ""
    both_ways: bool = False

    @property
    def is_everywhere(self) -> bool:
        return not (self.start or self.end)

    def pairs(self, scenario: Scenario) -> list[tuple[str, str]]:
        start, end = hub_of(scenario, self.start), hub_of(scenario, self.end)
        if start is end:
            raise MisfitError(f"{start.label} is at both ends")
        return [(start.id, end.id), (end.id, start.id)][: 1 + self.both_ways]

    def where(self, scenario: Scenario) -> str:
        return lane_name(scenario, self.start, self.end, self.both_ways)


def lane_names(scenario: Scenario, pairs: Iterable[tuple[str, str]]) -> list[str]:
    """A lane that is there in both directions is named once."""
    both_ways: dict[tuple[str, str], bool] = {}
    for start, end in pairs:
        is_return = (end, start) in both_ways
        both_ways[(end, start) if is_return else (start, end)] = is_return
    return [lane_name(scenario, *pair, both) for pair, both in both_ways.items()]


def lane_name(scenario: Scenario, start: str, end: str, both_ways: bool = False) -> str:
    arrow = "↔" if both_ways else "→"
    return f"{hub_of(scenario, start).label} {arrow} {hub_of(scenario, end).label}"
