"""A named plan on a scenario: what results, comparisons and reports are made of."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from postscen.model.network import NO_HUB
from postscen.model.pricing import PricedPlan, current_plan, price
from postscen.model.result import Result
from postscen.model.scenario import ROLES, Office, Role, Scenario, Settings
from postscen.model.variant import Variant


@dataclass(frozen=True, eq=False)
class Case:
    name: str
    priced: PricedPlan
    result: Result | None = None  # None for today's plan, which is a fact and not an estimate
    base: str = ""  # the fingerprint of the base network
    changes: tuple[str, ...] = ()  # how the scenario was made from it, in words
    colour: int = 0  # a position in the palette

    @property
    def scenario(self) -> Scenario:
        return self.priced.scenario

    @property
    def settings(self) -> Settings:
        return self.scenario.settings

    @property
    def cost(self) -> float:
        return self.priced.cost

    @property
    def lower_bound(self) -> float:
        return self.cost if self.result is None else min(self.result.lower_bound or 0.0, self.cost)

    @cached_property
    def hub_names(self) -> list[str]:
        return distinct_names(self.scenario.hubs)

    @cached_property
    def office_names(self) -> list[str]:
        return distinct_names(self.scenario.offices)

    def hub_name_by_office(self, role: Role) -> np.ndarray:
        return np.array([*self.hub_names, ""], object)[self.priced.hub[role]]

    def served(self, role: Role) -> np.ndarray:
        return np.flatnonzero(self.priced.hub[role] != NO_HUB)

    @cached_property
    def trunk_volume(self) -> np.ndarray:
        return self.by_trunk_lane(self.scenario.flows)

    def by_trunk_lane(self, per_flow: np.ndarray) -> np.ndarray:
        """Sums a value of each flow over the lanes from hub to hub."""
        hubs = len(self.scenario.hubs)
        outbound, inbound = (self.priced.hub[role].clip(0) for role in ROLES)
        sums = np.zeros((hubs, hubs))
        for hub, row in zip(outbound, per_flow):
            sums[hub] += np.bincount(inbound, row, hubs)
        return sums

    def access_lanes(self, role: Role) -> tuple[np.ndarray, np.ndarray]:
        """The served offices' collection or delivery lanes, as indexes into that leg's arrays."""
        offices = self.served(role)
        hubs = self.priced.hub[role][offices]
        return (offices, hubs) if role == "outbound" else (hubs, offices)


def solved_case(name: str, variant: Variant, result: Result, colour: int = 0) -> Case | None:
    if result.plan is None:
        return None
    priced = price(variant.scenario, result.plan)
    return Case(name, priced, result, variant.base.fingerprint, tuple(variant.descriptions), colour)


def todays_case(name: str, variant: Variant) -> Case | None:
    """None unless the `current` plan covers all mail at a finite cost."""
    scenario = variant.scenario
    if not scenario.current or not (priced := price(scenario, current_plan(scenario))).priceable:
        return None
    return Case(name, priced, None, variant.base.fingerprint, tuple(variant.descriptions), -1)


def distinct_names(places: Sequence[Office]) -> list[str]:
    uses = Counter(place.label for place in places)
    return [p.label if uses[p.label] == 1 else f"{p.label} ({p.id})" for p in places]


def names_by_id(places: Sequence[Office]) -> dict[str, str]:
    return dict(zip((place.id for place in places), distinct_names(places)))


def distinct(names: Sequence[str]) -> list[str]:
    """Numbers the repeats."""
    taken: list[str] = []
    for name in names:
        options = (name if n == 1 else f"{name} ({n})" for n in range(1, len(names) + 2))
        taken.append(next(option for option in options if option not in taken))
    return taken
