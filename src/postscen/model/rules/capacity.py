"""A hub takes no more than its capacity, unless it has a price for overtime."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from postscen.model import words
from postscen.model.costs.placement import Placement
from postscen.model.rules.rule import Limit, Obstacle, Rule
from postscen.model.scenario import ROLES, Hub, Role, Scenario


class Capacity(Rule):
    name, title, is_basic = "capacity", "the capacities", True

    def breaches(self, placement: Placement) -> Iterator[str]:
        scenario = placement.scenario
        for role, loads in placement.network.loads.items():
            missing = placement.missing_room(role)
            for index, layer in np.argwhere(missing.T):
                hub, product = scenario.hubs[index].label, loads.products[layer]
                if not placement.network.available[index]:
                    yield f"{hub} is closed but still has offices."
                    continue
                limit = " ".join(filter(None, ["its", role, product, "capacity"]))
                if loads.max_fill < 1:
                    limit = f"{words.percent(loads.max_fill)} of {limit}"
                excess, when = scenario.settings.volume(missing[layer, index]), ""
                if days := scenario.planned_days:
                    over = np.flatnonzero(placement.is_over(role)[:, layer, index])
                    excess = f"up to {excess}" if len(over) > 1 else excess
                    when = f" on {words.listing([days.days[day] for day in over], 3)}"
                yield f"{hub} is {excess} over {limit}{when}."

    def obstacles(self, moved: Placement, office: int, roles: Sequence[Role]) -> Iterator[Obstacle]:
        network, hub = moved.network, moved.hub[roles[0]][office]
        if not network.available[hub]:
            yield "closed"
        elif not all(network.capacity[role][hub] for role in roles):
            yield "role"
        elif any(hub in moved.overloaded(role) for role in roles):
            yield "full"

    def limits(self, placement: Placement) -> Iterator[Limit]:
        for role, loads in placement.network.loads.items():
            peak = placement.daily_loads[role].max(0)
            room = np.where(loads.soft, loads.capacity, loads.limit)
            for layer, hub in np.argwhere((peak > 0) & np.isfinite(room)):
                place, is_soft = (
                    f"the {placement.scenario.hubs[hub].label} hub",
                    loads.soft[layer, hub],
                )
                what = " ".join(filter(None, ["its", loads.products[layer], "capacity"]))
                if loads.max_fill < 1 and not is_soft:
                    what = f"{words.percent(loads.max_fill)} of {what}"
                if placement.network.days:
                    what += " on its busiest day"
                yield Limit(
                    float(room[layer, hub] / peak[layer, hub] - 1), place, what, bool(is_soft)
                )


class MaxFill(Rule):
    """`Capacity` holds hubs to it."""

    name, title = "max_fill", "the limit on fill"

    def is_used(self, scenario: Scenario) -> bool:
        return scenario.settings.max_fill < 1

    def sentence(self, scenario: Scenario) -> str:
        return (
            f"No hub is filled past {words.percent(scenario.settings.max_fill)} of a hard capacity."
        )

    def condition(self, scenario: Scenario) -> str:
        return f"hubs at most {words.percent(scenario.settings.max_fill)} full"

    def lifted(self, scenario: Scenario) -> Scenario:
        return scenario.with_settings(max_fill=1.0)


class EveryDay(Rule):
    """Every other rule judges each day, and prices their mean."""

    name, title = "plan_for days", "planning for every day"

    def is_used(self, scenario: Scenario) -> bool:
        return scenario.planned_days is not None

    def sentence(self, scenario: Scenario) -> str:
        assert scenario.history
        days = words.count(len(scenario.history.days), "day")
        return f"One plan serves each of the {days} of the history, and its cost is their mean."

    def lifted(self, scenario: Scenario) -> Scenario:
        return scenario.with_settings(plan_for="flows")


class ProductLimits(Rule):
    """`Capacity` holds hubs to them, and their prices are part of handling."""

    name, title = "hub_products", "the products' own capacities and handling"

    def is_used(self, scenario: Scenario) -> bool:
        return bool(scenario.hub_products)

    def sentence(self, scenario: Scenario) -> str:
        names = words.listing(sorted({row.product for row in scenario.hub_products}))
        return f"Hubs have their own capacities or handling costs for {names}."

    def lifted(self, scenario: Scenario) -> Scenario:
        return replace(scenario, hub_products=())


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
