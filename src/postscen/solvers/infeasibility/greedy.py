"""Plans with little overflow, built one office at a time."""

from dataclasses import replace

import numpy as np

from postscen.model.costs.network import NO_HUB
from postscen.solvers.infeasibility.overflow import OverflowProblem
from postscen.solvers.problem.sides import SIDES, PlanArrays
from postscen.solvers.runtime.clock import Clock
from postscen.solvers.terms.pairing import ABSENT, Pairing


def pack_side(problem: OverflowProblem, side: int) -> np.ndarray:
    """Largest offices first, each to the tightest hub that holds it. Trunks are ignored."""
    offices, room = problem.sides[side], problem.room(side)
    hubs = np.zeros(len(offices.volume), int)
    for office in np.lexsort((-offices.volume, offices.reachable.sum(1) > 1)):
        options = np.flatnonzero(offices.reachable[office])
        hubs[office] = hub = _ranked(options, room, offices.volume[office], preference=room)[0]
        room[hub] -= offices.volume[office]
    return hubs


def pack_pairs(problem: OverflowProblem, pairing: Pairing) -> PlanArrays:
    """Largest offices first, each where it adds least overflow. Under a limit on moves, only those
    move that must. Trunks are ignored."""
    lanes = problem.sides[0].reachable.copy(), problem.sides[1].reachable.copy()
    if pairing.limits_moves:
        replace(pairing, max_moves=int(pairing.must_move(lanes).sum())).narrow(lanes)
    plan = np.zeros(len(lanes[0]), int), np.zeros(len(lanes[1]), int)
    room, present = np.array([problem.room(side) for side in SIDES]), pairing.position != ABSENT
    volume = (
        np.array([offices.volume[at] for offices, at in zip(problem.sides, pairing.position)])
        * present
    )
    choices = np.max(
        [mask.sum(1)[at] for mask, at in zip(lanes, pairing.position)] * present, axis=0
    )
    for office in np.lexsort((-volume.sum(0), choices > 1)):
        added = (volume[:, office, None] - room.clip(0)).clip(0)
        if pairing.tied[office]:
            added[:] = added.sum(0)
        for side in np.flatnonzero(present[:, office]):
            at = pairing.position[side, office]
            plan[side][at] = hub = np.where(lanes[side][at], added[side], np.inf).argmin()
            room[side, hub] -= volume[side, office]
    return plan


def pack_around(problem: OverflowProblem, centre: int, clock: Clock) -> PlanArrays | None:
    """A plan whose trunks carry every flow, on hubs near `centre`, since long trunks are the ones
    most often barred. None at a dead end, or when the time is up."""
    sides = [_PartialSide(problem, side) for side in SIDES]
    for _ in range(sum(problem.flows.shape)):
        urgency = [side.urgency() for side in sides]
        side = int(urgency[1].max() > urgency[0].max())
        office = int(urgency[side].argmax())
        placed = sides[side].place(office, sides[1 - side], problem.km[centre])
        if not placed or clock.should_stop():
            return None
    return sides[0].hubs, sides[1].hubs


class _PartialSide:
    def __init__(self, problem: OverflowProblem, side: int) -> None:
        offices = problem.sides[side]
        self.volume, self.room = offices.volume, problem.room(side)
        self.flows = problem.flows.T if side else problem.flows
        self.limits = problem.limits.T if side else problem.limits
        self.hubs = np.full(len(offices.volume), NO_HUB)
        self.lanes = (
            offices.reachable.T.copy()
        )  # [hub, office]: still open to offices without a hub
        self.lanes_by_hub, self.lanes_by_office = self.lanes.sum(1), self.lanes.sum(0)

    def urgency(self) -> np.ndarray:
        """Offices with one lane left come first, and then the largest."""
        waiting = np.where(self.lanes_by_office == 1, np.inf, self.volume)
        return np.where(self.hubs == NO_HUB, waiting, -1.0)

    def place(self, office: int, other: "_PartialSide", preference: np.ndarray) -> bool:
        """Takes the best hub that leaves every office of the other side a lane, if there is one."""
        options = np.flatnonzero(self.lanes[:, office])
        for hub in _ranked(options, self.room, self.volume[office], preference):
            if other.close_lanes(self.flows[office], self.limits[hub]):
                self.hubs[office] = hub
                self.room[hub] -= self.volume[office]
                self.lanes[options, office] = False
                self.lanes_by_hub[options] -= 1
                return True
        return False

    def close_lanes(self, flows: np.ndarray, limits: np.ndarray) -> bool:
        """Closes each lane whose office's flow is above its hub's limit, unless that would leave
        an office with none."""
        hubs = np.flatnonzero((limits < flows.max()) & (self.lanes_by_hub > 0))
        closing = self.lanes[hubs] & (flows > limits[hubs, None])
        left = self.lanes_by_office - closing.sum(0)
        if not left.all():
            return False
        self.lanes[hubs] &= ~closing
        self.lanes_by_hub[hubs] -= closing.sum(1)
        self.lanes_by_office = left
        return True


def _ranked(
    hubs: np.ndarray, room: np.ndarray, volume: float, preference: np.ndarray
) -> np.ndarray:
    """The hubs that hold the volume, lowest `preference` first, then the rest, emptiest first."""
    too_small = room[hubs] < volume
    return hubs[np.lexsort((np.where(too_small, -room[hubs], preference[hubs]), too_small))]
