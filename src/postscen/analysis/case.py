"""A named plan on a scenario: what results, comparisons and reports are made of."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from postscen.analysis.claims.claim import Claim
from postscen.model.changes import SetHubStatus
from postscen.model.costs.linehaul import DIRECT
from postscen.model.costs.network import NO_HUB, network_of
from postscen.model.costs.pricing import PricedPlan, current_plan, price
from postscen.model.costs.transport import by_hub_pair
from postscen.model.open_today import hubs_open_today
from postscen.model.result import Result
from postscen.model.scenario import ROLES, Office, Role, Scenario, Settings
from postscen.model.variants.variant import Variant

TODAYS_PLAN = "Today's plan"


@dataclass(frozen=True, eq=False)
class Case:
    """One plan, with the name, inputs and bound that it was solved or priced for."""

    name: str
    variant: Variant
    priced: PricedPlan
    result: Result | None = None  # None for a plan that was only priced
    colour: int = 0  # a position in the palette
    is_today: bool = False

    @property
    def scenario(self) -> Scenario:
        return self.priced.scenario

    @property
    def settings(self) -> Settings:
        return self.scenario.settings

    @property
    def cost(self) -> float:
        """With one period's share of the one-off costs. The solver and its bounds are on this."""
        return self.priced.cost

    @property
    def running_cost(self) -> float:
        return self.priced.running_cost

    @property
    def investment(self) -> float:
        """The whole cost of opening and closing hubs."""
        return self.priced.investment

    @property
    def breaks_rules(self) -> bool:
        return bool(self.priced.breaches)

    @property
    def claim(self) -> Claim:
        """The cost of a plan that was only priced is a fact, and no estimate of the best."""
        bound = self.result.lower_bound if self.result else self.cost
        return Claim.of_cost(self.name, self.cost, bound)

    @cached_property
    def hub_names(self) -> list[str]:
        return distinct_names(self.scenario.hubs)

    @cached_property
    def office_names(self) -> list[str]:
        return distinct_names(self.scenario.offices)

    @property
    def through(self) -> np.ndarray:
        """By hub: all that it sorts and passes on."""
        load = self.priced.load
        return np.asarray(load["outbound"] + load["inbound"] + self.priced.transfers)

    @cached_property
    def open_hubs(self) -> dict[str, str]:
        """Names by id, the busiest first."""
        order = (hub for hub in np.argsort(-self.through, kind="stable") if self.priced.open[hub])
        return {self.scenario.hubs[hub].id: self.hub_names[hub] for hub in order}

    @cached_property
    def hub_states(self) -> list[str]:
        """open or closed; an optional hub is chosen or not chosen."""
        chosen = np.where(self.priced.open, "chosen", "not chosen").tolist()
        return [
            is_chosen if h.status == "optional" else h.status
            for h, is_chosen in zip(self.scenario.hubs, chosen)
        ]

    def hub_name_by_office(self, role: Role) -> np.ndarray:
        return np.array([*self.hub_names, ""], object)[self.priced.hub[role]]

    def served(self, role: Role) -> np.ndarray:
        return np.flatnonzero(self.priced.hub[role] != NO_HUB)

    @property
    def trunk_volume(self) -> np.ndarray:
        return self.priced.trunk_volume

    def way(self, start: int, end: int) -> list[int]:
        """The hubs that mail passes, from its outbound to its inbound hub."""
        via = int(self.priced.network.routing.via[start, end])
        return [start, end] if via == DIRECT else [start, via, end]

    def by_hub_pair(self, per_flow: np.ndarray) -> np.ndarray:
        return by_hub_pair(per_flow, self.priced.hub, len(self.scenario.hubs))

    def access_lanes(self, role: Role) -> tuple[np.ndarray, np.ndarray]:
        """The served offices' collection or delivery lanes, as indexes into that leg's arrays."""
        offices = self.served(role)
        hubs = self.priced.hub[role][offices]
        return (offices, hubs) if role == "outbound" else (hubs, offices)


def solved_case(name: str, variant: Variant, result: Result, colour: int = 0) -> Case | None:
    if result.plan is None:
        return None
    return Case(name, variant, price(variant.scenario, result.plan), result, colour)


def todays_case(name: str, variant: Variant) -> Case | None:
    """Today's plan on the network that it runs on; None unless all its mail can be priced."""
    if not variant.today.scenario.current:
        return None
    today = _with_todays_hubs_paid(variant.today)
    priced = price(today.scenario, current_plan(today.scenario))
    return Case(name, today, priced, is_today=True) if priced.priceable else None


def _with_todays_hubs_paid(variant: Variant) -> Variant:
    """Today pays for the hubs that are open today, whatever status a file gives them."""
    scenario = variant.scenario
    volume, plan = network_of(scenario).volume, current_plan(scenario)
    loaded = {
        hub
        for role in ROLES
        for office, hub in plan.hubs(role).items()
        if volume[role][scenario.office_index[office]]
    }
    paid = {
        hub.id
        for hub in scenario.hubs
        if hub.status == "open" or (hub.status == "optional" and hub.id in loaded)
    }
    open_today, changes = hubs_open_today(scenario), list(variant.changes)
    if unpaid := tuple(hub for hub in scenario.hub_index if hub in open_today - paid):
        changes.append(SetHubStatus(hubs=unpaid, status="open"))
    if unbuilt := tuple(hub for hub in scenario.hub_index if hub in paid - open_today):
        changes.append(SetHubStatus(hubs=unbuilt, status="closed"))
    return Variant(variant.base, tuple(changes)) if unpaid or unbuilt else variant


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
