"""The least extra capacity that would give a scenario a plan."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from postscen.model.network import network_of
from postscen.model.result import ExtraCapacity
from postscen.model.scenario import ROLES, Scenario
from postscen.solvers.assignment import assign
from postscen.solvers.problem import Side, build_side


@dataclass(frozen=True)
class Remedy:
    extras: tuple[ExtraCapacity, ...]
    least: bool  # whether no smaller total is proven to do


def least_extra_capacity(
    scenario: Scenario, seconds: float, should_stop: Callable[[], bool]
) -> Remedy | None:
    """None when no amount would do. Trunk lanes are not considered."""
    network, extras, least = network_of(scenario), [], True
    for role in ROLES:
        side = build_side(scenario, network, role)
        reachable = side.reachable
        limited = (network.capacity[role] > 0) & np.isfinite(network.capacity[role])
        if not reachable.any(1).all():
            return None
        # A trace of the lane's cost puts the room where it is of most use.
        hint = side.cost / (side.cost.max() + 1e-300) * side.volume.min() * 1e-4 / len(side.volume)
        costs = np.where(reachable, hint, np.inf)
        nominal = replace(side, capacity=network.capacity[role])
        start = _fill_emptiest(nominal, reachable)
        if side.fits(start):
            continue
        overflow = np.where(limited, 1.0, np.inf)
        assigned = assign(nominal, costs, seconds / 2, should_stop, start=start, overflow=overflow)
        loads = side.loads(start if assigned.hubs is None else assigned.hubs)
        least &= assigned.proven
        for hub in np.flatnonzero(loads > side.capacity):
            amount = float(loads[hub] - network.capacity[role][hub])
            extras.append(ExtraCapacity(scenario.hubs[hub].id, role, amount))
    return Remedy(tuple(extras), least)


def _fill_emptiest(side: Side, reachable: np.ndarray) -> np.ndarray:
    """Largest offices first, each to the tightest hub that holds it, or else the emptiest."""
    room, hubs = side.capacity.copy(), np.zeros(len(side.volume), int)
    for office in np.lexsort((-side.volume, reachable.sum(1) > 1)):
        options = np.flatnonzero(reachable[office])
        fitting = options[room[options] >= side.volume[office]]
        hub = fitting[room[fitting].argmin()] if fitting.size else options[room[options].argmax()]
        hubs[office] = hub
        room[hub] -= side.volume[office]
    return hubs
