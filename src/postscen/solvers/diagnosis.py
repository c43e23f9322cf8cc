"""Why a scenario has no plan, by name."""

from collections.abc import Iterator

import numpy as np

from postscen.model import words
from postscen.model.network import NO_HUB, network_of
from postscen.model.scenario import ACCESS_LEG, ROLES, Role, Scenario
from postscen.model.tariff import SLACK
from postscen.solvers.problem import build_side

_VERB = {"outbound": "sends", "inbound": "receives"}


def obvious_reasons(scenario: Scenario) -> list[str]:
    """Proofs of infeasibility that need no search."""
    return [reason for role in ROLES for reason in _role_reasons(scenario, role)]


def unpackable(scenario: Scenario, role: Role) -> str:
    network = network_of(scenario)
    return (
        f"The {role} volumes, {scenario.settings.volume(network.volume[role].sum())} in all, "
        "cannot be packed into the hubs that their offices can reach: an office cannot be split."
    )


def trunk_reasons(scenario: Scenario) -> list[str]:
    """For a scenario proven infeasible although each side alone may fit."""
    network = network_of(scenario)
    lanes = network.lanes["trunk"]
    origins, destinations = (build_side(scenario, network, role) for role in ROLES)
    limits = np.array([tariff.bands[-1].top for tariff in scenario.tariffs] + [np.inf, np.inf])
    carries = np.where(lanes.allowed, limits[lanes.tariff] * (1 + SLACK), 0.0)
    stuck = []
    for origin, hubs in zip(origins.offices, origins.allowed):
        most = np.where(destinations.allowed, carries[hubs].max(0), 0.0).max(1)
        for end in destinations.offices[scenario.flows[origin, destinations.offices] > most][:3]:
            stuck.append(f"{scenario.offices[origin].label} to {scenario.offices[end].label}")
    if stuck:
        return [
            f"No trunk lane can carry the mail from {words.listing(stuck)}. "
            "Allow more trunk lanes, or extend the last band of their tariff."
        ]
    if (carries >= scenario.flows.max()).all():
        return ["The volumes cannot be packed into the hubs that their offices can reach."]
    return ["No plan fits both the hubs' capacities and the trunk lanes that are allowed."]


def _role_reasons(scenario: Scenario, role: Role) -> Iterator[str]:
    network, volume = network_of(scenario), scenario.settings.volume
    side = build_side(scenario, network, role)
    reachable = side.reachable
    capacity, locked = network.capacity[role], network.locked[role][side.offices]
    names = np.array([scenario.offices[office].label for office in side.offices], object)
    if side.volume.sum() > side.capacity.sum():
        yield (
            f"Total {role} capacity is {volume(side.volume.sum() - capacity.sum())} short: "
            f"open hubs take {volume(capacity.sum())} of {volume(side.volume.sum())}."
        )
    for index in np.unique(locked[locked != NO_HUB]):
        hub, held = scenario.hubs[index].label, locked == index
        who = f"{words.listing(list(names[held]))} {'is' if held.sum() == 1 else 'are'} locked to"
        if not capacity[index]:
            state = f"has no {role} role" if network.open[index] else "is closed"
            yield f"{who} {hub}, which {state}. Unlock or move them."
        elif side.volume[held].sum() > side.capacity[index]:
            excess = volume(side.volume[held].sum() - capacity[index])
            yield f"{who} {hub}, {excess} over its {role} capacity."
        elif (stuck := held & ~reachable[:, index]).any():
            who = words.listing(list(names[stuck]))
            yield f"The lock to {hub} leaves {who} with no usable {ACCESS_LEG[role]} lane."
    if capacity.any() and (stranded := ~reachable.any(1) & (locked == NO_HUB)).any():
        yield (
            f"No {ACCESS_LEG[role]} lane to an open hub can be used by "
            f"{words.listing(list(names[stranded]))}: each is forbidden, too long, or past its "
            "tariff's last band."
        )
    largest = np.where(reachable, side.capacity, 0.0).max(1, initial=0.0)
    too_large = reachable.any(1) & (side.volume > largest) & (locked == NO_HUB)
    for office in np.flatnonzero(too_large)[:5]:
        yield (
            f"{names[office]} {_VERB[role]} {volume(side.volume[office])}, but the largest hub "
            f"it can reach takes {volume(largest[office])}."
        )
