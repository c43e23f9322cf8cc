"""The bound's prices on arcs, where mail has a choice of way or a lane has a fleet."""

from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from postscen.model.tariff import SLACK
from postscen.solvers.bound.arc_tables import budgets_of, path_prices
from postscen.solvers.bound.kernels.arc_budgets import BudgetScratch, keep_budgets
from postscen.solvers.bound.kernels.messages import Flows, Scratch
from postscen.solvers.bound.kernels.way_prices import PathScratch, price_pairs, want_prices
from postscen.solvers.bound.relaxation import PIECES, Relaxation
from postscen.solvers.bound.state import SideState
from postscen.solvers.bound.term import BoundTerm
from postscen.solvers.kernels.simd import WIDTH
from postscen.solvers.problem.arrays import aligned
from postscen.solvers.problem.problem import Problem


class _Nothing(NamedTuple):
    """Its prices are valid for every node of a tree, so none has its own."""


class RoutedArcsTerm(BoundTerm[_Nothing]):
    allows_far_lanes = changes_in_proof = False

    @staticmethod
    def applies_to(problem: Problem) -> bool:
        if not problem.routes:
            return False
        ways, params, flows = problem.routes.ways, problem.params.linehaul, problem.flow_count
        days = ways.arcs.network.days
        tables = max(ways.arcs.usable.sum(), problem.hub_count**2, days.count if days else 1)
        if flows * tables > params.most_arc_prices:
            return False
        return ways.path_count <= min(params.most_paths, params.most_path_prices / flows)

    def __init__(self, relaxation: Relaxation) -> None:
        problem = relaxation.problem
        assert problem.routes
        self.relaxation, self.params = relaxation, problem.params.linehaul
        self.paths, self.budgets = path_prices(problem), budgets_of(problem)
        self.linehaul, hubs = problem.routes.ways.arcs.network.linehaul, problem.hub_count
        self.extra = [
            np.zeros((hubs, hubs, *trunk.volume.shape), np.float32) for trunk in problem.trunks
        ]
        self.wanted = np.zeros_like(
            self.paths.price[:-1] if len(self.budgets.arcs) else self.paths.price[:0]
        )
        self.limited = self.linehaul.transfers & np.isfinite(self.linehaul.transfer_limit)
        self.room_price = np.zeros(hubs)  # of a unit of transfer capacity
        self._price_pairs()

    def begin(self, side: int, value: np.ndarray) -> _Nothing:
        return _Nothing()

    def priced_flows(self, side: int, flows: Flows) -> Flows:
        assert flows.trunk.surcharges
        rate = np.zeros(self.paths.least_rate.shape)
        surcharges = flows.trunk.surcharges._replace(rate=rate, extra=self.extra[side])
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
        listed = relaxation.listed[0]
        fixed = relaxation.flows_of(0), this, other, listed, share, self.paths
        passing = np.zeros((PIECES, (len(self.limited) + 1) * self.limited.any()))

        def run(piece: int, first: int, last: int, scratch: Scratch) -> None:
            rest = self.wanted, passing[piece], first, last, scratch, self._path_scratch()
            want_prices(*fixed, temperature, for_a_unit, step, *rest)

        relaxation.over_offices(listed, other.reach, run)
        return np.asarray(passing.sum(0))

    def _keep_budgets(self, step: float) -> None:
        budgets, size = self.budgets, len(self.budgets.flows)
        wanted, price = self.wanted.reshape(-1, size), self.paths.price.reshape(-1, size)

        def run(first: int, last: int) -> None:
            lines = budgets.lines.shape[2]
            own = BudgetScratch(
                aligned((3, size + WIDTH)),
                np.zeros(size, np.uint32),
                np.zeros((3, lines)),
                aligned((lines, budgets.daily.shape[1])),
            )
            keep_budgets(budgets, wanted, price, step, first, last, own)

        self._in_pieces(len(budgets.arcs), run)

    def _price_pairs(self) -> None:
        cost = np.where(self.linehaul.transfers, self.linehaul.transfer_cost, 0.0)
        self.paths.stop_price[:-1] = cost + self.room_price
        trunk, (outward, inward) = self.relaxation.flows[0].trunk, self.extra

        def run(first: int, last: int) -> None:
            price_pairs(trunk, self.paths, outward, first, last, self._path_scratch())

        def mirror(first: int, last: int) -> None:
            by_end = outward[:, first:last, :, : inward.shape[2]].transpose(1, 0, 3, 2)
            inward[first:last, :, :, : outward.shape[2]] = by_end

        self._in_pieces(outward.shape[2], run)
        self._in_pieces(len(inward), mirror)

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
