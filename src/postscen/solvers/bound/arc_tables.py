"""Paths and pooled arcs, as the bound's kernels read them."""

import math

import numpy as np

from postscen.model.costs.linehaul import DIRECT
from postscen.solvers.bound.kernels.arc_budgets import Budgets
from postscen.solvers.bound.kernels.way_prices import PathPrices
from postscen.solvers.kernels.simd import HUGE
from postscen.solvers.linehaul.groups import office_groups
from postscen.solvers.linehaul.lines import lines_under
from postscen.solvers.problem.arrays import INDEX, padded
from postscen.solvers.problem.problem import Problem
from postscen.solvers.problem.sides import PlanArrays
from postscen.solvers.problem.surcharges import NO_SURCHARGES


def group_count(problem: Problem, seconds: float = math.inf) -> int:
    """On a side: as many as offices if time and memory allow, and 0 if memory allows too few."""
    assert problem.arcs
    ways, params, pairs = problem.arcs.ways, problem.params.linehaul, problem.hub_count**2
    offices, days = max(len(side.mail) for side in problem.sides), ways.arcs.network.days
    tables = max(ways.arcs.usable.sum(), pairs, days.count if days else 1)
    if (paths := ways.path_count) > params.most_paths:
        return 0
    # Prices that never change are worked out once, so only their memory counts.
    most_work = params.most_path_prices * (1 if problem.arcs.pools else params.fixed_prices_factor)
    cells = min(params.most_arc_prices / tables, most_work / max(paths, 1))
    count = int(min(math.sqrt(cells), 2 * params.most_arc_prices / (offices * pairs), offices))
    if count < (fewest := min(offices, params.fewest_groups)):
        return 0
    if problem.arcs.pools:
        by_paths = math.sqrt(seconds * params.path_prices_a_second / max(paths, 1))
        by_flows = seconds * params.flow_prices_a_second / (offices * pairs)
        count = int(min(count, by_paths, by_flows))
    return max(count, fewest)


class ArcTables:
    """The flows between two groups of offices share their prices for a unit."""

    def __init__(self, problem: Problem, plan: PlanArrays, seconds: float) -> None:
        assert problem.arcs
        self.problem, self.routes, self.arcs = problem, problem.arcs, problem.arcs.ways.arcs
        lanes, count = self.arcs.network.lanes, group_count(problem, seconds)
        self.groups = [
            office_groups(km[side.offices], side.mail, hubs, count)
            for side, hubs, km in zip(
                problem.sides, plan, (lanes["collection"].km, lanes["delivery"].km.T)
            )
        ]
        self.is_grouped = count < max(map(len, self.groups))
        self.volume = self._by_groups(self.arcs.network.flows, np.add, 0.0)
        self.paths, self.budgets = self._path_prices(), self._budgets()

    def _by_groups(self, by_flow: np.ndarray, combine: np.ufunc, none: float) -> np.ndarray:
        first, second = self.groups
        table = np.full((first.max() + 1, second.max() + 1), none)
        own = by_flow[np.ix_(*(side.offices for side in self.problem.sides))]
        combine.at(table, np.ix_(first, second), own)
        return padded(table)

    def _path_prices(self) -> PathPrices:
        ways, hubs, trunk = self.routes.ways, self.problem.hub_count, self.problem.trunks[0]
        paths, is_linear = ways.paths, ~self.routes.is_priced_exactly & np.isfinite(ways.least_rate)
        kept = is_linear.ravel()[paths.pair]
        assert trunk.surcharges
        return PathPrices(
            np.searchsorted(paths.pair[kept], np.arange(hubs**2 + 1)),
            np.c_[paths.first, paths.second][kept].astype(INDEX),
            np.where(paths.via == DIRECT, hubs, paths.via)[kept].astype(INDEX),
            paths.hours[kept] * (1 - 1e-12),
            np.zeros(hubs + 1),
            np.where(is_linear, ways.least_rate, 0.0),
            self._first_prices(),
            self.volume,
            NO_SURCHARGES if self.is_grouped else trunk.surcharges,
        )

    def _first_prices(self) -> np.ndarray:
        """A pooled arc starts at its least rate. An unpooled one has its flows' own for good."""
        arcs, flows = self.arcs, self.arcs.network.flows
        price = np.zeros((arcs.usable.sum() + 1, *self.volume.shape), np.float32)
        pooled = np.flatnonzero(arcs.pooled[arcs.usable])
        price[pooled] = arcs.least_rate[arcs.pooled][:, None, None] * (1 - 2e-7)
        for number in arcs.tariffs_on(arcs.alone):
            rates = np.full((2, *flows.shape), HUGE)
            np.divide(arcs.flow_rates(number), flows, out=rates, where=flows > 0)
            flat, per_km = (self._by_groups(part, np.minimum, HUGE) for part in rates)
            on = arcs.alone & (arcs.tariff == number)
            for arc, km in zip(np.flatnonzero(on[arcs.usable]), arcs.km[on]):
                price[arc] = np.minimum((flat + per_km * km) * (1 - 2e-7), HUGE)
        return price

    def _budgets(self) -> Budgets:
        arcs, network = self.arcs, self.arcs.network
        most = network.most_mail
        found = [
            lines_under(arcs.tariffs[number], km, most)
            for number, km in zip(arcs.tariff[arcs.pooled], arcs.km[arcs.pooled].tolist())
        ]
        lines = np.zeros((len(found), 2, max(map(len, found), default=1)))
        for row, own in zip(lines, found):
            row[:, : len(own)] = np.transpose(own) * (1 - 1e-12)
        days = network.days.flows() if network.days and found else [network.flows]
        daily = np.array([self._by_groups(day, np.add, 0.0).ravel() for day in days]).T
        totals = daily.sum(1, keepdims=True)
        return Budgets(
            np.flatnonzero(arcs.pooled[arcs.usable]),
            lines,
            np.array([len(own) for own in found], int),
            arcs.least_rate[arcs.pooled],
            np.full(len(found), self.problem.params.linehaul.first_weight),
            self.volume.ravel(),
            padded(daily / np.where(totals > 0, totals, 1.0)),
            daily.shape[1],
        )
