"""Fleets, modes and transfers on the trunk, and routes that are fixed."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from postscen.model import words
from postscen.model.costs.linehaul import DIRECT
from postscen.model.costs.network import network_of
from postscen.model.costs.placement import Placement
from postscen.model.rules.rule import Limit, Obstacle, Rule
from postscen.model.scenario import Hub, Role, Scenario
from postscen.model.tariff import SLACK


class Fleets(Rule):
    """Their price is part of each leg's. On collection and delivery any method can use them."""

    name, title = "fleet", "mixed vehicles on the trunk"

    def is_used(self, scenario: Scenario) -> bool:
        return any(t.is_fleet for t in scenario.tariffs) and network_of(scenario).has_trunk_fleet

    def sentence(self, scenario: Scenario) -> str:
        return "A lane that a fleet serves runs the cheapest mix of vehicles that holds its mail."


class Modes(Rule):
    name, title = "modes", "a choice of modes"

    def is_used(self, scenario: Scenario) -> bool:
        return bool(scenario.modes)

    def sentence(self, scenario: Scenario) -> str:
        names = words.listing(sorted({mode.tariff for mode in scenario.modes}), last="or")
        return f"A trunk lane may run on {names} where that is on offer."


class Transfers(Rule):
    name, title, part = "transfer_cost", "transfers through a third hub", "transfers"

    def is_used(self, scenario: Scenario) -> bool:
        return bool(_passing_on(scenario))

    def sentence(self, scenario: Scenario) -> str:
        names = [hub.label for hub in _passing_on(scenario)]
        is_all = len(names) == sum(hub.status != "closed" for hub in scenario.hubs)
        where = "any third hub" if is_all else words.listing(names, last="or")
        return f"Mail between two hubs may pass through {where}."

    def cost(self, placement: Placement) -> float:
        return float(placement.transfer_cost.sum())


class TransferCapacity(Rule):
    name, title = "transfer_capacity", "the limits on transfers"

    def is_used(self, scenario: Scenario) -> bool:
        return any(hub.transfer_capacity is not None for hub in _passing_on(scenario))

    def condition(self, scenario: Scenario) -> str:
        return self.title

    def lifted(self, scenario: Scenario) -> Scenario:
        hubs = (replace(h, transfer_capacity=None) if h.transfers else h for h in scenario.hubs)
        return replace(scenario, hubs=tuple(hubs))

    def breaches(self, placement: Placement) -> Iterator[str]:
        scenario, linehaul = placement.scenario, placement.network.linehaul
        daily, limit = placement.daily_transfers, linehaul.transfer_limit
        is_over = (daily > limit * (1 + SLACK)) & linehaul.transfers
        for hub in np.flatnonzero(is_over.any(0)):
            excess, when = scenario.settings.volume(daily[:, hub].max() - limit[hub]), ""
            if days := scenario.planned_days:
                over = np.flatnonzero(is_over[:, hub])
                excess = f"up to {excess}" if len(over) > 1 else excess
                when = f" on {words.listing([days.days[day] for day in over], 3)}"
            yield f"{scenario.hubs[hub].label} is {excess} over {_room(scenario)}{when}."

    def obstacles(self, moved: Placement, office: int, roles: Sequence[Role]) -> Iterator[Obstacle]:
        if any(self.breaches(moved)):
            yield "transfers"

    def limits(self, placement: Placement) -> Iterator[Limit]:
        scenario, limit = placement.scenario, placement.network.linehaul.transfer_limit
        peak = placement.daily_transfers.max(0)
        what = _room(scenario) + (" on its busiest day" if scenario.planned_days else "")
        for hub in np.flatnonzero((peak > 0) & np.isfinite(limit)):
            place = f"the {scenario.hubs[hub].label} hub"
            yield Limit(float(limit[hub] / peak[hub] - 1), place, what)


class RoutesOnOffer(Rule):
    """A plan made for another scenario may name a transfer or a mode that this one lacks."""

    name, title, is_basic, obstacle = "routes", "the routes on offer", True, "lane"

    def breaches(self, placement: Placement) -> Iterator[str]:
        network, hubs = placement.network, placement.scenario.hubs
        if network.has_transfers:
            for hub in np.flatnonzero((placement.transfers > 0) & ~network.linehaul.transfers):
                state = "allows no transfers" if network.available[hub] else "is closed"
                yield f"{hubs[hub].label} {state}, but mail still passes through it."
        for (start, end), via in network.misroutes.via.items():
            if placement.pair_volume[start, end] > 0:
                way = f"from {hubs[start].label} to {hubs[end].label}"
                yield f'Mail {way} cannot pass through "{via}", which is no third hub.'
        for (start, end), tariff in network.misroutes.tariff.items():
            if placement.trunk_volume[start, end] > 0:
                yield f"{tariff} is not on offer from {hubs[start].label} to {hubs[end].label}."


class RouteLocks(Rule):
    name, title, obstacle = "route_locks", "the fixed routes", "route"

    def is_used(self, scenario: Scenario) -> bool:
        return bool(scenario.route_locks)

    def sentence(self, scenario: Scenario) -> str:
        count = len(scenario.route_locks)
        return f"{words.count(count, 'route')} between hubs {'is' if count == 1 else 'are'} fixed."

    def condition(self, scenario: Scenario) -> str:
        return self.title

    def lifted(self, scenario: Scenario) -> Scenario:
        return replace(scenario, route_locks=())

    def breaches(self, placement: Placement) -> Iterator[str]:
        scenario, network = placement.scenario, placement.network
        for lock in scenario.route_locks:
            at = scenario.hub_index[lock.start], scenario.hub_index[lock.end]
            via = scenario.hub_index[lock.via] if lock.via else DIRECT
            goes_astray = placement.pair_volume[at] > 0 and network.routing.via[at] != via
            runs_otherwise = lock.tariff not in ("", network.lanes["trunk"].names[at])
            if goes_astray or (runs_otherwise and placement.trunk_volume[at] > 0):
                start, end = (scenario.hubs[hub].label for hub in at)
                yield f"The fixed route from {start} to {end} is not kept."


def _passing_on(scenario: Scenario) -> list[Hub]:
    return [hub for hub in scenario.hubs if hub.transfers]


def _room(scenario: Scenario) -> str:
    fill = scenario.settings.max_fill
    return (
        f"{words.percent(fill)} of its transfer capacity" if fill < 1 else "its transfer capacity"
    )
