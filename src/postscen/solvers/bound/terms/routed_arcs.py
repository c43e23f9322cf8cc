"""The bound's prices on arcs, for routes, fleets, and pooled lanes that are many or stepped."""

from collections.abc import Callable
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from postscen.model.tariff import SLACK
from postscen.solvers.bound.arc_tables import ArcTables, group_count
from postscen.solvers.bound.kernels.arc_budgets import BudgetScratch, keep_budgets
from postscen.solvers.bound.kernels.messages import Flows
from postscen.solvers.bound.kernels.way_prices import (
    PathScratch,
    add_carried,
    price_pairs,
    want_prices,
)
from postscen.solvers.bound.relaxation import PIECES, Relaxation
from postscen.solvers.bound.state import SideState
from postscen.solvers.bound.term import BoundTerm
from postscen.solvers.bound.terms.pooled_lanes import PooledLanesTerm
from postscen.solvers.kernels.simd import WIDTH
from postscen.solvers.problem.arrays import aligned
from postscen.solvers.problem.problem import Problem


class _Nothing(NamedTuple):
    """Its prices are valid for every node of a tree, so none has its own."""


class RoutedArcsTerm(BoundTerm[_Nothing]):
    allows_far_lanes = changes_in_proof = False

    @staticmethod
    def applies_to(problem: Problem) -> bool:
        return bool(
            problem.arcs and not PooledLanesTerm.applies_to(problem) and group_count(problem)
        )

    def __init__(self, relaxation: Relaxation) -> None:
        problem, hubs = relaxation.problem, relaxation.problem.hub_count
        self.relaxation, self.params = relaxation, problem.params.linehaul
        plan, clock = relaxation.context.best.plan or problem.nearest, relaxation.context.clock
        self.tables = tables = ArcTables(problem, plan, clock.limit)
        self.paths, self.budgets = tables.paths, tables.budgets
        self.linehaul = tables.arcs.network.linehaul
        self.extra = [
            np.zeros((hubs, hubs, group.max() + 1, trunk.volume.shape[1]), np.float32)
            for group, trunk in zip(tables.groups, problem.trunks)
        ]
        by_groups = partial(np.zeros, (hubs, hubs, *tables.volume.shape), np.float32)
        self.beyond = by_groups() if tables.is_grouped else self.extra[0]
        self.carried = by_groups()
        self.limited = self.linehaul.transfers & np.isfinite(self.linehaul.transfer_limit)
        self.room_price = np.zeros(hubs)  # of a unit of transfer capacity
        self._price_pairs()

    def begin(self, side: int, value: np.ndarray) -> _Nothing:
        return _Nothing()

    def priced_flows(self, side: int, flows: Flows) -> Flows:
        assert flows.trunk.surcharges
        rate, row = np.zeros(self.paths.least_rate.shape), self.tables.groups[side]
        surcharges = flows.trunk.surcharges._replace(rate=rate, extra=self.extra[side], row=row)
        return flows._replace(trunk=flows.trunk._replace(surcharges=surcharges))

    def step(self, temperature: float) -> None:
        """Moves each flow's prices by the logarithms of its shares, then within the arcs' costs."""
        if not (len(self.budgets.arcs) or self.limited.any()):
            return
        flows = self.relaxation.flows[0]
        for_a_unit = temperature * flows.weight_sum.sum() / self.budgets.flows.sum()
        step = self.params.price_step * for_a_unit
        passing = self._want_prices(temperature, for_a_unit, step)
        self._keep_budgets(step)
        if self.limited.any():
            fill = passing[:-1][self.limited] / self.linehaul.transfer_limit[self.limited]
            pull = step * np.log(np.maximum(fill, 0.05))
            self.room_price[self.limited] = np.maximum(self.room_price[self.limited] + pull, 0.0)
        self._price_pairs()

    def proof_parts(self, states: list[SideState]) -> np.ndarray:
        limits = self.linehaul.transfer_limit[self.limited] * (1 + SLACK)
        return np.asarray(-self.room_price[self.limited] * limits)

    def _want_prices(self, temperature: float, for_a_unit: float, step: float) -> np.ndarray:
        """Returns the volume that each hub passes on, if any has a limit."""
        relaxation = self.relaxation
        this, other = (state.multipliers for state in relaxation.state)
        share = np.where(relaxation.choices[0].free, relaxation.state[0].share, 0.0)
        shares = relaxation.flows_of(0), this, other, relaxation.listed[0], share, temperature
        add_carried(
            *shares,
            (self.tables.groups[0], self.tables.groups[1]),
            self.carried,
            relaxation.scratch,
        )
        passing = np.zeros((len(self.tables.volume), (len(self.limited) + 1) * self.limited.any()))
        fixed = self.paths, self.carried, self.budgets.arcs, for_a_unit, step, passing

        def run(first: int, last: int) -> None:
            want_prices(*fixed, first, last, self._path_scratch())

        self._in_pieces(len(passing), run)
        return np.asarray(passing.sum(0))

    def _keep_budgets(self, step: float) -> None:
        budgets, size = self.budgets, len(self.budgets.flows)
        price = self.paths.price.reshape(-1, size)

        def run(first: int, last: int) -> None:
            lines = budgets.lines.shape[2]
            own = BudgetScratch(
                aligned((3, size + WIDTH)),
                np.zeros(size, np.uint32),
                np.zeros((3, lines)),
                aligned((lines, budgets.daily.shape[1])),
            )
            keep_budgets(budgets, price, step, first, last, own)

        self._in_pieces(len(budgets.arcs), run)

    def _price_pairs(self) -> None:
        cost = np.where(self.linehaul.transfers, self.linehaul.transfer_cost, 0.0)
        self.paths.stop_price[:-1] = cost + self.room_price
        barred, (outward, inward) = self.relaxation.flows[0].trunk.barred, self.extra
        origins, destinations = self.tables.groups

        def run(first: int, last: int) -> None:
            price_pairs(self.paths, barred, self.beyond, first, last, self._path_scratch())

        def spread_out(first: int, last: int) -> None:
            for hub in range(first, last):
                if self.tables.is_grouped:
                    outward[hub, :, :, : len(destinations)] = self.beyond[hub].take(destinations, 2)
                by_end = self.beyond[:, hub, :, : inward.shape[2]].take(origins, 1)
                inward[hub, :, :, : len(origins)] = by_end.swapaxes(1, 2)

        self._in_pieces(outward.shape[2], run)
        self._in_pieces(len(inward), spread_out)

    def _path_scratch(self) -> PathScratch:
        arcs, paths = len(self.paths.price), int(np.diff(self.paths.first_path).max())
        return PathScratch(aligned((arcs, WIDTH)), aligned((arcs, WIDTH)), aligned((paths, WIDTH)))

    def _in_pieces(self, count: int, run: Callable[[int, int], None]) -> None:
        relaxation = self.relaxation
        if self.paths.price.size < self.params.prices_worth_sharing:
            run(0, count)
            return
        pieces = pairwise(np.linspace(0, count, PIECES + 1).astype(int).tolist())

        def take_pieces() -> None:
            for first, last in pieces:
                relaxation.context.clock.check()
                run(first, last)

        relaxation.context.threads.run([take_pieces] * relaxation.threads)
