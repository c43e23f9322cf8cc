"""Why a scenario has no plan, by name."""

from collections.abc import Iterator

import numpy as np

from postscen.model import words
from postscen.model.costs.network import NO_HUB, Network, network_of
from postscen.model.rules import rules_in_use
from postscen.model.scenario import ACCESS_LEG, ROLES, Role, Scenario
from postscen.solvers.infeasibility.load_diagnosis import load_reasons
from postscen.solvers.infeasibility.site_diagnosis import home_reasons, site_reasons
from postscen.solvers.problem.building import build_sides, trunk_limits
from postscen.solvers.problem.sides import build_side
from postscen.solvers.terms.pairing import ABSENT, Pairing
from postscen.solvers.terms.term import term_of

_FLOWS_NAMED = 3


def obvious_reasons(scenario: Scenario) -> list[str]:
    """Proofs of infeasibility that need no search."""
    reasons = list(dict.fromkeys(home_reasons(scenario)))
    reasons = reasons or [reason for role in ROLES for reason in _role_reasons(scenario, role)]
    reasons = reasons or list(site_reasons(scenario))
    if reasons or not (scenario.settings.same_hub or scenario.counts_moves):
        return reasons
    return list(_pair_reasons(scenario))


def blocking_rules(scenario: Scenario) -> list[str]:
    """In words, for a scenario that has no plan. Empty if it plainly has none without them either.

    Where no single rule is plainly to blame, all that the proof rests on are named.
    """
    without = {rule: lifted for rule in rules_in_use(scenario) if (lifted := rule.lifted(scenario))}
    unruled = scenario
    for rule in without:
        unruled = rule.lifted(unruled) or unruled
    if not without or obvious_reasons(unruled):
        return []
    to_blame = []
    if obvious_reasons(scenario):
        to_blame = [rule for rule, lifted in without.items() if not obvious_reasons(lifted)]
    return [rule.title for rule in to_blame or without]


def unpackable(scenario: Scenario, role: Role) -> str:
    network = network_of(scenario)
    return (
        f"The {role} volumes, {'up to ' if network.days else ''}"
        f"{scenario.settings.volume(network.most_mail)} in all, cannot be packed into the hubs "
        f"that their offices can reach{' on every day' if network.days else ''}"
        f"{_given_locks(network, role)}"
        ": an office cannot be split."
    )


def joint_reasons(scenario: Scenario) -> list[str]:
    """For a scenario proven infeasible although each side alone may fit."""
    network = network_of(scenario)
    limits, locks = trunk_limits(scenario), _given_locks(network, *ROLES) + _given_rules(scenario)
    if stuck := _flows_without_trunk(scenario, limits):
        return [
            f"No trunk lane can carry the mail from {stuck} between hubs that the offices can "
            f"reach{locks}. Allow more trunk lanes, or extend the last band of their tariff."
        ]
    if (limits >= (network.most_mail if network.pools else network.largest_flows.max())).all():
        return [f"The volumes cannot be packed into the hubs that their offices can reach{locks}."]
    full = " A pooled lane takes no more than its last band, in all." if network.pools else ""
    return [
        f"No plan fits both the hubs' capacities and the trunk lanes that are allowed{locks}.{full}"
    ]


def _flows_without_trunk(scenario: Scenario, limits: np.ndarray) -> str:
    """A listing of the flows that could not travel however large the hubs were."""
    network = network_of(scenario)
    origins, destinations = (build_side(scenario, role) for role in ROLES)
    stuck = np.zeros(scenario.flows.shape, bool)
    for origin, hubs in zip(origins.offices, origins.reachable):
        most = np.where(destinations.reachable, limits[hubs].max(0), 0.0).max(1)
        stuck[origin, destinations.offices] = (
            network.largest_flows[origin, destinations.offices] > most
        )
    pairs, offices = np.argwhere(stuck), scenario.offices
    names = [f"{offices[a].label} to {offices[b].label}" for a, b in pairs[:_FLOWS_NAMED]]
    if len(pairs) > _FLOWS_NAMED:
        names.append(f"{len(pairs) - _FLOWS_NAMED:,} more")
    return words.listing(names)


def _given_locks(network: Network, *roles: Role) -> str:
    locked = any((network.locked[role] != NO_HUB).any() for role in roles)
    return ", given the locks" if locked else ""


def _given_rules(scenario: Scenario) -> str:
    conditions = [text for rule in rules_in_use(scenario) if (text := rule.condition(scenario))]
    return f", with {words.listing(conditions)}" if conditions else ""


def _pair_reasons(scenario: Scenario) -> Iterator[str]:
    """For a scenario in which each office has a hub in each direction alone."""
    sides, terms = build_sides(scenario)
    if (pairing := term_of(terms, Pairing)) is None:
        return
    offices = np.where(
        pairing.position[0] == ABSENT,
        sides[1].offices[pairing.position[1]],
        sides[0].offices[pairing.position[0]],
    )
    names = np.array([scenario.offices[office].label for office in offices], object)
    locks = _given_locks(network_of(scenario), *ROLES)
    lanes = sides[0].allowed, sides[1].allowed
    if (stranded := pairing.tied & ~lanes[0][pairing.position[0]].any(1)).any():
        who = words.listing(list(names[stranded]))
        yield f"No one hub can take both directions of {who}{locks}, and one hub is required."
    elif (moving := pairing.must_move(lanes)).sum() > pairing.max_moves:
        yield (
            f"{words.count(int(moving.sum()), 'office')} must move, and the limit on moves is "
            f"{pairing.max_moves:,}: {words.listing(list(names[moving]))}."
        )


def _role_reasons(scenario: Scenario, role: Role) -> Iterator[str]:
    network = network_of(scenario)
    side = build_side(scenario, role)
    reachable = side.reachable
    capacity, locked = network.capacity[role], network.locked[role][side.offices]
    names = np.array([scenario.offices[office].label for office in side.offices], object)
    yield from load_reasons(scenario, role, side)
    for index in np.unique(locked[locked != NO_HUB]):
        hub, held = scenario.hubs[index].label, locked == index
        who = f"{words.listing(list(names[held]))} {'is' if held.sum() == 1 else 'are'} locked to"
        if not capacity[index]:
            state = f"has no {role} role" if network.available[index] else "is closed"
            yield f"{who} {hub}, which {state}. Unlock or move them."
        elif (stuck := held & ~reachable[:, index]).any():
            who = words.listing(list(names[stuck]))
            yield f"The lock to {hub} leaves {who} with no usable {ACCESS_LEG[role]} lane."
    if capacity.any() and (stranded := ~reachable.any(1) & (locked == NO_HUB)).any():
        takes_all = network.loads[role].capacity[1:].all()
        refused = "" if takes_all else ", or its hub cannot take one of their products"
        with_role = "" if capacity[network.available].all() else f" with {role} capacity"
        yield (
            f"No {ACCESS_LEG[role]} lane to an open hub{with_role} can be used by "
            f"{words.listing(list(names[stranded]))}: each is forbidden, too long, or past its "
            f"tariff's last band{refused}."
        )
