"""A hub takes no more than its capacity, unless it has a price for overtime."""

from collections.abc import Iterator, Sequence

import numpy as np

from postscen.model import words
from postscen.model.costs.placement import Placement
from postscen.model.rules.rule import Limit, Obstacle, Rule
from postscen.model.scenario import ROLES, Hub, Role, Scenario


class Capacity(Rule):
    name, title, is_basic = "capacity", "the capacities", True

    def breaches(self, placement: Placement) -> Iterator[str]:
        network, volume = placement.network, placement.scenario.settings.volume
        for role in ROLES:
            for index in placement.overloaded(role):
                hub = placement.scenario.hubs[index].label
                excess = placement.load[role][index] - network.capacity[role][index]
                if network.available[index]:
                    yield f"{hub} is {volume(excess)} over its {role} capacity."
                else:
                    yield f"{hub} is closed but still has offices."

    def obstacles(self, moved: Placement, office: int, roles: Sequence[Role]) -> Iterator[Obstacle]:
        network, hub = moved.network, moved.hub[roles[0]][office]
        if not network.available[hub]:
            yield "closed"
        elif not all(network.capacity[role][hub] for role in roles):
            yield "role"
        elif any(hub in moved.overloaded(role) for role in roles):
            yield "full"

    def limits(self, placement: Placement) -> Iterator[Limit]:
        for role, load in placement.load.items():
            capacity, hard = placement.network.capacity[role], placement.network.limit(role)
            for hub in np.flatnonzero((load > 0) & np.isfinite(capacity)):
                place = f"the {placement.scenario.hubs[hub].label} hub"
                growth = float(capacity[hub] / load[hub] - 1)
                yield Limit(growth, place, "its capacity", is_soft=bool(np.isinf(hard[hub])))


class Overtime(Rule):
    name, title, part = "overflow_cost", "overtime", "overflow"

    def is_used(self, scenario: Scenario) -> bool:
        return bool(_with_overtime(scenario))

    def sentence(self, scenario: Scenario) -> str:
        soft = [hub.label for hub in _with_overtime(scenario)]
        where = "every hub" if len(soft) == len(scenario.hubs) else words.listing(soft)
        return f"Capacity may be passed, at a price, at {where}."

    def cost(self, placement: Placement) -> float:
        return float(sum(placement.overflow_cost(role).sum() for role in ROLES))


def _with_overtime(scenario: Scenario) -> list[Hub]:
    return [h for h in scenario.hubs if h.overflow_cost is not None and h.status != "closed"]
