"""What is left to decide at a node: the lanes that are live, and the room in each hub."""

from typing import NamedTuple

import numpy as np

from postscen.model.tariff import SLACK
from postscen.solvers.arrays import cheapest_lanes
from postscen.solvers.bound.kernels.knapsack import propagate
from postscen.solvers.kernels.simd import HUGE
from postscen.solvers.pairing import ABSENT
from postscen.solvers.problem import SIDES, LaneMasks, Problem, Side

MOST_BINS = 16_384
MOST_BINS_IN_ALL = 20_000_000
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


def choices_left(
    problem: Problem,
    live: LaneMasks,
    listed: LaneMasks,
    shares: list[np.ndarray],
    bins_per_office: int,
    widest_bins: np.ndarray,
    opened: np.ndarray,
) -> list[Choices] | None:
    """None if no plan can remain. `shares` rank the lanes, for lists that have become too short.

    `opened` has the optional hubs that must be used, and gains those that follow.
    """
    live, rooms = (live[0].copy(), live[1].copy()), np.zeros((2, problem.hub_count))
    if not _propagate(problem, live, rooms, opened):
        return None
    first, second = (_listed(problem, s, live[s], listed[s], shares[s]) for s in SIDES)
    if problem.pairing:
        problem.pairing.tie((first, second), np.logical_or)
    homes = problem.sites.home if problem.sites else np.full(rooms.shape, ABSENT)
    sides = zip(problem.sides, live, (first, second), rooms, homes)
    return [_choices(*side, widest, bins_per_office) for side, widest in zip(sides, widest_bins)]


def _propagate(problem: Problem, live: LaneMasks, rooms: np.ndarray, opened: np.ndarray) -> bool:
    while True:
        for offices, lanes, room in zip(problem.sides, live, rooms):
            if not propagate(lanes, offices.volume, offices.capacity, room):
                return False
        if problem.pairing is None and problem.sites is None:
            return True
        before = live[0].sum() + live[1].sum()
        if problem.pairing and not problem.pairing.narrow(live):
            return False
        if problem.sites and not problem.sites.narrow(live, opened):
            return False
        if live[0].sum() + live[1].sum() == before:
            return True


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


def _choices(
    offices: Side,
    live: np.ndarray,
    listed: np.ndarray,
    room: np.ndarray,
    home: np.ndarray,
    widest_bin: np.ndarray,
    bins_per_office: int,
) -> Choices:
    items = free = live & (live.sum(1) > 1)[:, None]
    if len(hosts := np.flatnonzero(home != ABSENT)):
        hosts, items = hosts[free[home[hosts], hosts]], free.copy()
        items[home[hosts], hosts] = False
        room[hosts] = np.maximum(
            room[hosts] - offices.volume[home[hosts]], LEAST_ROOM * offices.volume.min()
        )
    overflow_cost = np.zeros(len(room))
    if offices.soft.any():
        left = (offices.threshold * (1 + SLACK) - offices.volume @ (live & ~items))[offices.soft]
        overflow_cost[offices.soft] = (-left).clip(0) * offices.overflow_price[offices.soft]
        room[offices.soft] = np.maximum(left, LEAST_ROOM * offices.volume.mean())
    bins = _bins(offices.volume, items, listed, room, widest_bin, bins_per_office)
    return Choices(live, listed, free, room, bins, overflow_cost, items)


def _bins(
    volume: np.ndarray,
    free: np.ndarray,
    listed: np.ndarray,
    room: np.ndarray,
    widest: np.ndarray,
    per_office: int,
) -> np.ndarray:
    """A bin should be small beside a typical office, or rounding down weakens the bound."""
    near = listed & free
    offices = near.sum(0) * np.minimum(1, room / np.maximum(volume @ near, room / 2 + 1e-300))
    most = min(MOST_BINS, MOST_BINS_IN_ALL // max(1, near.sum()))
    wanted = np.maximum(offices * per_office, np.ceil(room / widest))
    bins = np.clip(wanted, 128, most).astype(np.int64)
    return np.where(volume @ free <= room, 0, bins)
