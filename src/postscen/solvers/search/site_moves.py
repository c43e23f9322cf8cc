"""Which hubs look worth opening, closing or swapping, judged from the tables of one plan."""

from dataclasses import dataclass

import numpy as np

from postscen.model.costs.network import NO_HUB
from postscen.solvers.kernels.simd import WIDTH
from postscen.solvers.milp.capacity_prices import capacity_prices
from postscen.solvers.problem.arrays import aligned, padded
from postscen.solvers.problem.problem import Problem
from postscen.solvers.problem.sides import SIDES, PlanArrays
from postscen.solvers.runtime.clock import Clock


@dataclass(frozen=True)
class SiteMoves:
    """The likeliest first. NO_HUB stands for none."""

    closing: np.ndarray
    opening: np.ndarray
    costs: list[np.ndarray]  # by side, office and hub, with the prices of capacity
    savings: list[np.ndarray]  # likewise: against what the office is worth with the open hubs


def site_moves(
    problem: Problem, plan: PlanArrays, candidates: np.ndarray, clock: Clock
) -> SiteMoves:
    """`problem` should have its barred trunks softened."""
    assert problem.sites
    sites, used, params = problem.sites, problem.sites.used(plan), problem.params.hubs
    is_open = used | ~sites.optional
    costs = _tied(problem, [_lane_costs(problem, side, plan) for side in SIDES])
    within = _tied(problem, [_trunks_within_hub(problem, side, plan) for side in SIDES])
    sides = [
        _Side(problem, side, plan[side], is_open, costs[side], within[side], clock)
        for side in SIDES
    ]

    def changes(closing: np.ndarray, opening: np.ndarray) -> np.ndarray:
        fixed = np.r_[sites.fixed, 0.0]
        total, step = fixed[opening] - fixed[closing], params.cells_per_call // len(plan[0]) + 1
        for first in range(0, len(total), step):
            clock.check()
            some = slice(first, first + step)
            total[some] += sum(side.changes(closing[some], opening[some]) for side in sides)
        return total

    closed, opened = np.flatnonzero(candidates & ~is_open), np.flatnonzero(used)
    alone = changes(np.full(len(closed), NO_HUB), closed)
    best = closed[np.argsort(alone, kind="stable")[: params.best_openings]]
    each = max(params.nearest_swaps, params.swaps_in_all // max(len(opened), 1))
    nearest = closed[problem.hub_ranks[np.ix_(opened, closed)].argsort(1)[:, :each]]
    pairs = {
        (int(old), new) for old, near in zip(opened, nearest) for new in (NO_HUB, *near, *best)
    }
    pairs |= {(NO_HUB, new) for new in closed.tolist()}
    closing, opening = np.array(sorted(pairs), int).reshape(-1, 2).T
    is_allowed = sites.limits.allow_swaps(used, closing, opening)
    closing, opening = closing[is_allowed], opening[is_allowed]
    order = np.argsort(changes(closing, opening), kind="stable")
    priced, savings = [side.priced for side in sides], [side.savings for side in sides]
    return SiteMoves(closing[order], opening[order], priced, savings)


class _Side:
    """Offices choose among the open hubs at the prices of their capacity. A new hub takes those
    that gain most for their volume."""

    def __init__(
        self,
        problem: Problem,
        side: int,
        hubs: np.ndarray,
        is_open: np.ndarray,
        costs: np.ndarray,
        within: np.ndarray,
        clock: Clock,
    ) -> None:
        self.offices = offices = problem.sides[side]
        self.params = problem.params.hubs
        self.hubs, self.costs, self.within = hubs, costs, within
        self.threshold = np.minimum(offices.threshold, offices.volume.sum())
        self.prices = np.zeros(len(is_open))
        if (offices.loads(hubs) > self.params.full * offices.threshold).any():
            prices = capacity_prices(
                offices, np.where(is_open & offices.allowed, costs, np.inf), clock
            )
            self.prices = self.prices if prices is None else prices * is_open
        self.priced = costs + np.outer(offices.volume, self.prices)
        ranked = np.where(is_open, self.priced, np.inf)
        self.first = ranked.argmin(1)
        self.least, self.second = np.sort(np.c_[ranked, ranked[:, 0] + np.inf], axis=1)[:, :2].T
        self.second = np.minimum(self.second, self.least + costs.max())

    @property
    def savings(self) -> np.ndarray:
        worth = self.least + self.params.office_worth * np.minimum(
            self.second - self.least, self.least
        )
        return worth[:, None] - self.costs

    def changes(self, closing: np.ndarray, opening: np.ndarray) -> np.ndarray:
        offices = self.offices
        without = np.where(self.first == closing[:, None], self.second, self.least)
        # Offices that move together keep their mail to each other off the trunk.
        offer = self.costs.T[opening] - self.within.T[opening] * (self.hubs == closing[:, None])
        gain = (without - offer).clip(0) * (opening != NO_HUB)[:, None]
        gained, room = gain.sum(1), self.threshold[opening]
        over = np.flatnonzero(np.dot(gain > 0, offices.volume) > room)
        if len(over):
            rate = gain[over] / offices.volume
            order = np.argsort(-rate, axis=1)
            last = (offices.volume[order].cumsum(1) > room[over, None]).argmax(1)
            rows = np.arange(len(over))
            price = np.minimum(rate[rows, order[rows, last]], offices.overflow_price[opening[over]])
            gained[over] = (gain[over] - np.outer(price, offices.volume)).clip(0).sum(
                1
            ) + price * room[over]
        freed = np.r_[self.prices * self.threshold, 0.0][closing]
        return np.sum(without, axis=1) - self.least.sum() + freed - gained


def _lane_costs(problem: Problem, side: int, plan: PlanArrays) -> np.ndarray:
    """With half the price of a move, and a high cost where a lane is not allowed."""
    offices, pairing = problem.sides[side], problem.pairing
    costs = problem.table(side, plan[1 - side])[:, : len(offices.volume)].T
    costs = np.where(offices.allowed, costs, 2 * costs.max(initial=0.0, where=offices.allowed))
    if pairing and pairing.move_cost:
        today = pairing.todays_lanes(side, problem.hub_count)
        costs += pairing.move_cost / 2 * (~today & today.any(1, keepdims=True))
    return costs


def _trunks_within_hub(problem: Problem, side: int, plan: PlanArrays) -> np.ndarray:
    """[office, hub]: the part of the table that is for offices which now share its hub."""
    trunk, offices = problem.trunks[1 - side], problem.sides[side]
    volume, has_mail = aligned(trunk.volume.shape), np.zeros_like(trunk.has_mail)
    for part in problem.carried.parts():
        together = plan[0][part.origins] == plan[1][part.destinations]
        others, own = part.pairs[1 - side][together], part.pairs[side][together]
        volume[others, own], has_mail[others, own // WIDTH] = part.volume[together], True
    table, trunk = (
        padded(np.zeros(offices.cost.T.shape)),
        trunk._replace(volume=volume, has_mail=has_mail),
    )
    problem.add_trunks(trunk, plan[1 - side], offices.allowed, table)
    return table[:, : len(offices.volume)].T * offices.allowed


def _tied(problem: Problem, costs: list[np.ndarray]) -> list[np.ndarray]:
    """An office that must use one hub sees half of both sides' costs on each."""
    if pairing := problem.pairing:
        outbound, inbound = pairing.position[:, pairing.tied]
        costs[0][outbound] = costs[1][inbound] = (costs[0][outbound] + costs[1][inbound]) / 2
    return costs
