"""The bound's terms for the choice of hubs as a whole: their number, and their room for the mail.

Each puts a price on opening a hub, which the hub's own term pays.
"""

from typing import NamedTuple

import numpy as np

from postscen.solvers.bound.choices import Choices
from postscen.solvers.bound.hub_totals import HubTotals
from postscen.solvers.bound.kernels.cover import cover
from postscen.solvers.bound.terms.count_prices import count_prices
from postscen.solvers.kernels.simd import HUGE
from postscen.solvers.problem.problem import Problem
from postscen.solvers.problem.sides import Side


class _Cover(NamedTuple):
    side: int
    size: np.ndarray  # in bins, by undecided hub


class Selection:
    def __init__(self, problem: Problem, choices: list[Choices], opened: np.ndarray) -> None:
        assert problem.sites
        sites, live = problem.sites, (choices[0].live, choices[1].live)
        self.params = problem.params.hub_prices
        self.is_undecided = sites.possible(live) & sites.limits.may_join(opened)
        self.hubs = np.flatnonzero(self.is_undecided)
        self.limits = sites.limits.beside(opened).among(self.hubs)
        self.is_open = ~sites.optional | opened
        self.is_possible = self.limits.fewest_kept <= self.limits.existing.sum()
        self.covers = list[_Cover]()
        for side, offices in enumerate(problem.sides):
            self._add_cover(side, offices, live[side])

    def _add_cover(self, side: int, offices: Side, live: np.ndarray) -> None:
        room = np.minimum(offices.capacity, offices.volume @ live)
        needed = offices.volume.sum() * (1 - 1e-12) - room[self.is_open].sum()
        if needed <= 0:
            return
        most_room = np.sort(room[self.hubs])[::-1][: self.limits.most].cumsum()
        if not len(most_room) or most_room[-1] < needed:
            self.is_possible = False
            return
        is_limited = (offices.capacity < offices.volume.sum())[live.any(0)].any()
        if is_limited and (most_room < needed).sum() < self.params.most_hubs_covering:
            size = np.ceil(np.minimum(room[self.hubs] / needed, 1.0) * self.params.cover_bins)
            self.covers.append(_Cover(side, size.astype(np.int64)))

    def prices(
        self, net: np.ndarray, cover_prices: list[np.ndarray], temperature: float
    ) -> np.ndarray:
        """By hub, after a step on each side's `cover_prices`. `net` is a hub's R without any."""
        prices = self._of_covers(cover_prices)
        prices[self.hubs] += count_prices(
            self.limits, (net + prices)[self.hubs], temperature
        ).by_hub
        for side, size in self.covers:
            side_prices = cover_prices[side][self.hubs]
            prices[self.hubs] -= side_prices
            self._cover(
                size, side_prices, (net + prices)[self.hubs], self.params.cover_heat * temperature
            )
            cover_prices[side][self.hubs] = side_prices
            prices[self.hubs] += side_prices
        return prices

    def terms(self, net: np.ndarray, cover_prices: list[np.ndarray]) -> HubTotals:
        """With hard minima, for a proof."""
        undecided = (net + self._of_covers(cover_prices))[self.hubs]
        price, refund = count_prices(self.limits, undecided, 0.0)
        parts = [*net[self.is_open], *np.minimum(undecided + price, 0), -refund]
        whole_net, forced = np.where(self.is_open, -np.inf, 0.0), np.zeros((2, len(net)))
        whole_net[self.hubs] = undecided + price
        for side, size in self.covers:
            least, outcomes = self._cover(size, cover_prices[side][self.hubs], undecided, 0.0)
            forced[:, self.hubs] += outcomes - least
            parts.append(least)
        return HubTotals(sum(parts), float(np.abs(parts).sum()), whole_net, forced[1], forced[0])

    def _of_covers(self, cover_prices: list[np.ndarray]) -> np.ndarray:
        return sum((cover_prices[side] for side, _ in self.covers), np.zeros(len(self.is_open)))

    def _cover(
        self, size: np.ndarray, price: np.ndarray, net: np.ndarray, temperature: float
    ) -> tuple[float, np.ndarray]:
        tables, outcomes = (
            np.empty((len(size) + 2, self.params.cover_bins + 1)),
            np.empty((2, len(size))),
        )
        part_taken = self.params.cover_heat / (1 + self.params.cover_heat)
        least = cover(size, price, net, temperature, part_taken, tables, outcomes)
        return min(least, HUGE), outcomes
