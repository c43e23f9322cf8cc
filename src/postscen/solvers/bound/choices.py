"""What is left to decide at a node: the lanes that are live, and the room in each hub."""

from typing import NamedTuple

import numpy as np

from postscen.solvers.bound.kernels.knapsack import propagate
from postscen.solvers.bound.knapsacks import Knapsacks
from postscen.solvers.kernels.simd import HUGE
from postscen.solvers.params.bound import Bins
from postscen.solvers.problem.arrays import cheapest_lanes
from postscen.solvers.problem.problem import Problem
from postscen.solvers.problem.sides import SIDES, LaneMasks, Side
from postscen.solvers.terms.pairing import ABSENT

LEAST_ROOM = 1e-7  # of an average volume, at a hub that overflows already; bins need some


class Choices(NamedTuple):
    """On one side."""

    live: np.ndarray
    listed: np.ndarray
    free: np.ndarray  # the live lanes of offices that have more than one
    room: np.ndarray
    bins: np.ndarray
    overflow_cost: np.ndarray  # by hub: of its settled offices, or else of its home office
    items: np.ndarray  # the free lanes that compete for room, which a home office does not
    knapsacks: Knapsacks


def lanes_left(
    problem: Problem,
    live: LaneMasks,
    listed: LaneMasks,
    shares: list[np.ndarray],
    opened: np.ndarray,
) -> tuple[LaneMasks, LaneMasks] | None:
    """The live and the listed lanes; None if no plan can remain.

    `shares` rank the lanes, for lists that have become too short. `opened` has the optional hubs
    that must be used, and gains those that follow.
    """
    live, rooms = (live[0].copy(), live[1].copy()), np.zeros((2, problem.hub_count))
    if not _propagate(problem, live, rooms, opened):
        return None
    first, second = (_listed(problem, s, live[s], listed[s], shares[s]) for s in SIDES)
    if problem.pairing:
        problem.pairing.tie((first, second), np.logical_or)
    return live, (first, second)


def _propagate(problem: Problem, live: LaneMasks, rooms: np.ndarray, opened: np.ndarray) -> bool:
    while True:
        for offices, lanes, room in zip(problem.sides, live, rooms):
            if not propagate(lanes, offices.volume, offices.capacity, room):
                return False
        if not (problem.terms or problem.has_several_loads):
            return True
        before = live[0].sum() + live[1].sum()
        if problem.has_several_loads and not all(map(_fit_every_row, problem.sides, live)):
            return False
        if not all(term.narrow(live, opened) for term in problem.terms):
            return False
        if live[0].sum() + live[1].sum() == before:
            return True


def _fit_every_row(offices: Side, live: np.ndarray) -> bool:
    is_settled = live.sum(1, keepdims=True) == 1
    taken = offices.rows.volume @ (live & is_settled)
    live &= is_settled | offices.rows.fitting(taken)
    return bool((taken <= offices.rows.limit).all())


def _listed(
    problem: Problem, side: int, live: np.ndarray, listed: np.ndarray, share: np.ndarray
) -> np.ndarray:
    if problem.pairing:
        listed = listed | problem.pairing.todays_lanes(side, problem.hub_count)
    short = listed & live
    # A list of one would fix its office, and leave it out of the knapsacks.
    if (short.sum(1) < np.minimum(2, live.sum(1))).any():
        short |= cheapest_lanes(np.where(live, -share - HUGE * short, np.inf), 2)
    return short


def choices_of(
    problem: Problem,
    side: int,
    live: np.ndarray,
    listed: np.ndarray,
    knapsacks: Knapsacks,
    widest_bin: np.ndarray,
    bins_per_office: int,
) -> Choices:
    offices, (volume, threshold, price) = problem.sides[side], knapsacks
    items = free = live & (live.sum(1) > 1)[:, None]
    if problem.sites:
        home, items = problem.sites.home[side], free.copy()
        hosts = np.flatnonzero(home != ABSENT)
        items[home[hosts], hosts] = False
    left, soft = threshold - (volume * (live & ~items)).sum(0), offices.soft
    overflow_cost = np.zeros(len(left))
    overflow_cost[soft] = (-left[soft]).clip(0) * price[soft]
    least = LEAST_ROOM * np.where(soft, offices.volume.mean(), offices.volume.min())
    room = np.maximum(left, least)
    bins = _bins(volume, items, listed, room, widest_bin, bins_per_office, problem.params.bins)
    return Choices(live, listed, free, room, bins, overflow_cost, items, knapsacks)


def _bins(
    volume: np.ndarray,
    free: np.ndarray,
    listed: np.ndarray,
    room: np.ndarray,
    widest: np.ndarray,
    per_office: int,
    params: Bins,
) -> np.ndarray:
    """A bin should be small beside a typical office, or rounding down weakens the bound."""
    near = listed & free
    offices = near.sum(0) * np.minimum(
        1, room / np.maximum((volume * near).sum(0), room / 2 + 1e-300)
    )
    most = min(params.most, params.most_in_all // max(1, near.sum()))
    wanted = np.maximum(offices * per_office, np.ceil(room / widest))
    bins = np.clip(wanted, params.fewest, most).astype(np.int64)
    return np.where((volume * free).sum(0) <= room, 0, bins)
