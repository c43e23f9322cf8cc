"""Sets of optional hubs to start a search from."""

import numpy as np

from postscen.solvers.problem.problem import Problem
from postscen.solvers.runtime.clock import Clock
from postscen.solvers.terms.pairing import ABSENT


def preferred_sites(
    problem: Problem, order: np.ndarray, wanted: int, spare: float = 1.0
) -> np.ndarray:
    """The first `wanted` hubs of `order`, and then those that mail or an office still needs.

    A hub is passed over if its home office is taken, or if the limit would leave too little room.
    """
    assert problem.sites
    sites, sides = problem.sites, problem.sides
    opened, waiting = (
        np.zeros(problem.hub_count, bool),
        np.isin(np.arange(problem.hub_count), order),
    )
    room = np.array(
        [np.minimum(s.usual_room, s.volume.sum() * spare) * s.allowed.any(0) for s in sides]
    )
    short = np.array([side.volume.sum() * spare for side in sides]) - room @ ~sites.optional
    unserved = [~side.allowed[:, ~sites.optional].any(1) for side in sides]
    for position, hub in enumerate(order):
        left = sites.limits.beside(opened)
        waiting[hub], slots = False, left.most
        must_stay = left.existing[hub] and (waiting & left.existing).sum() < left.fewest_kept
        serves = any(side.allowed[own, hub].any() for side, own in zip(sides, unserved))
        if not sites.limits.may_join(opened)[hub] or not (
            position < wanted
            or must_stay
            or serves
            or ((short > 1e-9 * room.max()) & (room[:, hub] > 0)).any()
        ):
            continue
        home = sites.home[:, hub, None]
        if ((home == sites.home[:, opened]) & (home != ABSENT)).any():
            continue
        if slots <= waiting.sum() and not must_stay:
            largest = np.sort(room[:, waiting], axis=1)[:, ::-1]
            with_it = room[:, hub] + largest[:, : slots - 1].sum(1)
            if (with_it < np.minimum(short, largest[:, :slots].sum(1)) * (1 - 1e-9)).any():
                continue
        opened[hub] = True
        short -= room[:, hub]
        unserved = [own & ~side.allowed[:, hub] for side, own in zip(sides, unserved)]
    return opened


def greedy_sites(problem: Problem, generator: np.random.Generator, clock: Clock) -> np.ndarray:
    """Opens the hub that saves most on collection and delivery, for as long as that pays."""
    assert problem.sites
    sites, dearest = problem.sites, max(side.cost.max() for side in problem.sides)
    costs = [np.where(side.allowed, side.cost, 2 * dearest) for side in problem.sides]
    paid = [cost.min(1, initial=np.inf, where=~sites.optional) for cost in costs]
    paid = [np.minimum(least, cost.max(1)) for least, cost in zip(paid, costs)]
    waiting, order, wanted = sites.possible(problem.allowed()), [], 0
    offers = [_offers(cost, least, s.volume) for cost, least, s in zip(costs, paid, problem.sides)]
    while waiting.any():
        if problem.is_large:
            clock.check()
        fitting = [
            np.minimum(1, side.usual_room / (volume.clip(0) + 1e-30)) ** 0.5
            for side, (_, volume) in zip(problem.sides, offers)
        ]
        worth = sum(gain.clip(0) * part for (gain, _), part in zip(offers, fitting))
        worth = np.where(
            waiting, worth * generator.uniform(0.85, 1, len(waiting)) - sites.fixed, -np.inf
        )
        hub = int(worth.argmax())
        wanted += worth[hub] > 0
        order.append(hub)
        waiting[hub] = False
        for side, cost, least, part, offer in zip(problem.sides, costs, paid, fitting, offers):
            gainers = np.flatnonzero(cost[:, hub] < least)
            own, volume = cost[gainers], side.volume[gainers]
            offer -= _offers(own, least[gainers], volume)
            least[gainers] -= (least[gainers] - own[:, hub]) * part[hub]
            offer += _offers(own, least[gainers], volume)
    return preferred_sites(problem, np.array(order, int), wanted, problem.params.hubs.spare_room)


def _offers(costs: np.ndarray, paid: np.ndarray, volume: np.ndarray) -> np.ndarray:
    """By hub: what these offices would gain there, and the volume of those that would."""
    gains = (paid[:, None] - costs).clip(0)
    return np.array([gains.sum(0), volume @ (gains > 0)])
