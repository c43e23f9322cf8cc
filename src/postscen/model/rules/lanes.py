"""A lane carries no more than its tariff's last band: each consignment, or all if it is pooled."""

from collections.abc import Iterator

import numpy as np

from postscen.model.costs.loads import ALL_MAIL
from postscen.model.costs.network import NO_HUB, network_of
from postscen.model.costs.placement import Placement
from postscen.model.rules.rule import Limit, Rule
from postscen.model.scenario import ACCESS_LEG, ROLES, Leg, Office, Role, Scenario


class LastBands(Rule):
    """Pricing finds its breaches, as a volume past the last band has no price."""

    name, title, is_basic = "last bands", "the tariffs' last bands", True

    def is_used(self, scenario: Scenario) -> bool:
        return any(tariff.top < np.inf for tariff in scenario.tariffs)

    def limits(self, placement: Placement) -> Iterator[Limit]:
        for role in ROLES:
            yield from _fullest_access_lane(placement, role)
        yield from _fullest_trunk_lane(placement)


class Pooling(Rule):
    """Its price is part of the trunk's, which `transport` works out."""

    name, title = "pooled tariffs", "pooled trunk lanes"

    def is_used(self, scenario: Scenario) -> bool:
        return any(tariff.pooled for tariff in scenario.tariffs) and network_of(scenario).pools

    def sentence(self, scenario: Scenario) -> str:
        return "Flows on a pooled trunk lane share its vehicles and its price."


def _fullest_access_lane(placement: Placement, role: Role) -> Iterator[Limit]:
    leg, scenario = ACCESS_LEG[role], placement.scenario
    offices = np.flatnonzero(placement.hub[role] != NO_HUB)
    hubs = placement.hub[role][offices]
    lanes = (offices, hubs) if role == "outbound" else (hubs, offices)
    largest = placement.network.loads[role].volume[:, ALL_MAIL, offices].max(0)
    use = largest / placement.network.lanes[leg].top[lanes]
    if use.any():
        places = scenario.offices[offices[use.argmax()]], scenario.hubs[hubs[use.argmax()]]
        start, end = places if role == "outbound" else places[::-1]
        yield _limit(use.max(), leg, start, end)


def _fullest_trunk_lane(placement: Placement) -> Iterator[Limit]:
    network, hubs = placement.network, placement.hub
    trunk, flows = network.lanes["trunk"], network.largest_flows
    largest = np.zeros(trunk.km.shape)
    origins, destinations = np.nonzero(flows)
    for start, end, used in network.legs(hubs["outbound"][origins], hubs["inbound"][destinations]):
        np.maximum.at(largest, (start, end), flows[origins, destinations] * used)
    use = np.where(trunk.pooled, placement.daily_trunk_volume.max(0), largest) / trunk.top
    if use.any():
        start, end = (placement.scenario.hubs[hub] for hub in divmod(int(use.argmax()), len(use)))
        yield _limit(use.max(), "trunk", start, end)


def _limit(use: float, leg: Leg, start: Office, end: Office) -> Limit:
    place = f"the {leg} lane from {start.label} to {end.label}"
    return Limit(float(1 / use - 1), place, "its tariff's last band")
