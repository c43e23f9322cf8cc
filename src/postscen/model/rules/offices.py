"""The rules that tie an office to a hub."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from postscen.model import words
from postscen.model.costs.network import NO_HUB, NO_OFFICE
from postscen.model.costs.placement import Placement
from postscen.model.rules.rule import Obstacle, Rule
from postscen.model.scenario import ROLES, Role, Scenario


class Locks(Rule):
    name, title, is_basic = "locks", "the locks", True

    def is_used(self, scenario: Scenario) -> bool:
        return bool(scenario.binding_locks)

    def lifted(self, scenario: Scenario) -> Scenario:
        current = tuple(replace(row, locked=False) for row in scenario.current)
        return replace(scenario, current=current, locks=())

    def breaches(self, placement: Placement) -> Iterator[str]:
        for role in ROLES:
            if names := placement.office_labels(self._broken(placement, role)):
                yield f"The {role} lock is broken for {words.listing(names)}."

    def obstacles(self, moved: Placement, office: int, roles: Sequence[Role]) -> Iterator[Obstacle]:
        if any(self._broken(moved, role)[office] for role in roles):
            yield "lock"

    def _broken(self, placement: Placement, role: Role) -> np.ndarray:
        hub, locked = placement.hub[role], placement.network.locked[role]
        return (locked != NO_HUB) & (hub != NO_HUB) & (hub != locked)


class Homes(Rule):
    name, title, obstacle = "home_office", "home offices", "home"

    def is_used(self, scenario: Scenario) -> bool:
        return any(hub.home_office and hub.status != "closed" for hub in scenario.hubs)

    def sentence(self, scenario: Scenario) -> str:
        return "An open hub serves its home office."

    def condition(self, scenario: Scenario) -> str:
        return "each open hub serving its home office"

    def lifted(self, scenario: Scenario) -> Scenario:
        return replace(scenario, hubs=tuple(replace(hub, home_office="") for hub in scenario.hubs))

    def breaches(self, placement: Placement) -> Iterator[str]:
        scenario = placement.scenario
        for role, home in placement.network.home.items():
            for hub in np.flatnonzero(placement.open & (home != NO_OFFICE)):
                if placement.hub[role][home[hub]] not in (hub, NO_HUB):
                    name, office = scenario.hubs[hub].label, scenario.offices[home[hub]].label
                    yield f"{name} is open, but its home office {office} uses another hub."


class SameHub(Rule):
    """It stops no single move, as an office then moves in both directions at once."""

    name, title = "same_hub", "one hub for both directions"

    def is_used(self, scenario: Scenario) -> bool:
        return scenario.settings.same_hub

    def sentence(self, scenario: Scenario) -> str:
        return "Each office uses one hub for both directions."

    def condition(self, scenario: Scenario) -> str:
        return self.title

    def lifted(self, scenario: Scenario) -> Scenario:
        return scenario.with_settings(same_hub=False)

    def breaches(self, placement: Placement) -> Iterator[str]:
        outbound, inbound = (placement.hub[role] for role in ROLES)
        split = (outbound != inbound) & (outbound != NO_HUB) & (inbound != NO_HUB)
        if names := placement.office_labels(split):
            yield f"Two hubs instead of one for {words.listing(names)}."
