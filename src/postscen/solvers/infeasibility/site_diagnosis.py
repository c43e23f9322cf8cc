"""Why the limits on hubs, or their home offices, leave a scenario without a plan."""

from collections.abc import Iterator

import numpy as np

from postscen.model import words
from postscen.model.costs.network import NO_HUB, NO_OFFICE, Network, network_of
from postscen.model.scenario import ACCESS_LEG, ROLES, Scenario
from postscen.model.tariff import SLACK
from postscen.solvers.problem.building import build_sides


def home_reasons(scenario: Scenario) -> Iterator[str]:
    """For the hubs that are always open."""
    network, volume = network_of(scenario), scenario.settings.volume
    for role, home in network.home.items():
        hosts = np.flatnonzero(network.always_open & (home != NO_OFFICE))
        for hub in hosts:
            office, rivals = home[hub], hosts[home[hosts] == home[hub]]
            who = f"{scenario.offices[office].label} is the home office of"
            names = words.listing([scenario.hubs[rival].label for rival in rivals])
            excess = network.volume[role][office] - network.limit(role)[hub] * (1 + SLACK)
            if len(rivals) > 1:
                yield f"{who} {names}, and cannot use more than one. Make them optional."
            elif (locked := network.locked[role][office]) not in (NO_HUB, hub):
                yield f"{who} {names}, but is locked to {scenario.hubs[locked].label}."
            elif np.isinf(network.access_cost(role, office, hub)):
                yield f"{who} {names}, but has no usable {ACCESS_LEG[role]} lane there."
            elif excess > 0:
                yield f"{who} {names}, and {volume(excess)} over its {role} capacity."


def site_reasons(scenario: Scenario) -> Iterator[str]:
    """For a scenario in which each office has a hub, and all hubs together have room."""
    reasons = list(_opening_reasons(scenario))
    if not reasons and scenario.settings.max_hubs is not None:
        reasons = list(_count_reasons(scenario))
    if reasons:
        yield from reasons
    elif any(hub.home_office for hub in scenario.hubs):
        for role, side in zip(ROLES, build_sides(scenario)[0]):
            if len(stranded := side.offices[~side.allowed.any(1)]):
                who = words.listing([scenario.offices[office].label for office in stranded])
                rule = " and both directions" if scenario.settings.same_hub else ""
                yield f"No {role} hub can take {who}, given its home office{rule}."


def _count_reasons(scenario: Scenario) -> Iterator[str]:
    network = network_of(scenario)
    limit, needed = int(scenario.settings.max_hubs or 0), _needed_hubs(network)
    if needed.sum() > limit:
        why = "open or locked to" if (needed & network.optional).any() else "open"
        hubs = "1 hub is" if needed.sum() == 1 else f"{needed.sum():,} hubs are"
        remedy = "Raise it, or leave hubs to the solver."
        yield f"{hubs} {why}, and the limit on hubs is {limit:,}. {remedy}"
        return
    limited = f"With at most {words.count(limit, 'hub')}"
    yield from _shortages(scenario, needed, limit - needed.sum(), limited)


def _opening_reasons(scenario: Scenario) -> Iterator[str]:
    """The limits on new hubs and on closures."""
    network, settings = network_of(scenario), scenario.settings

    def names(hubs: np.ndarray) -> str:
        return words.listing([scenario.hubs[hub].label for hub in np.flatnonzero(hubs)])

    if settings.max_closed is not None:
        closed = network.open_today & ~network.available
        staying = int(max(network.open_today.sum() - settings.max_closed, 0))
        if closed.sum() > settings.max_closed:
            limit = f"the limit on closures is {int(settings.max_closed):,}"
            yield f"The scenario closes {names(closed)}, and {limit}. Raise it, or reopen a hub."
        elif settings.max_hubs is not None and staying > settings.max_hubs:
            limit = f"the limit on hubs is {int(settings.max_hubs):,}"
            yield f"{staying:,} of today's hubs must stay open, and {limit}. Raise either limit."
    if settings.max_opened is None:
        return
    most, built = int(settings.max_opened), _needed_hubs(network) & ~network.open_today
    if built.sum() > most:
        limit = f"the limit on new hubs is {most:,}"
        yield f"The scenario builds {names(built)}, and {limit}. Raise it, or close a new hub."
        return
    limited = f"With at most {words.count(most, 'new hub')}"
    yield from _shortages(scenario, network.open_today | built, most - built.sum(), limited)


def _needed_hubs(network: Network) -> np.ndarray:
    needed = network.always_open.copy()
    for role, locked in network.locked.items():
        needed[locked[(locked != NO_HUB) & (network.volume[role] > 0)]] = True
    return needed


def _shortages(scenario: Scenario, given: np.ndarray, more: int, limited: str) -> Iterator[str]:
    """With the `given` hubs, and so many `more` of the largest optional ones."""
    network, volume = network_of(scenario), scenario.settings.volume
    for role in ROLES:
        capacity, total = network.limit(role), network.volume[role].sum()
        largest = np.sort(capacity[network.optional & ~given])[::-1][:more]
        if (room := capacity[given].sum() + largest.sum()) * (1 + SLACK) < total:
            yield (
                f"{limited}, {role} capacity is {volume(total - room)} short: the largest take "
                f"{volume(room)} of {volume(total)}."
            )
