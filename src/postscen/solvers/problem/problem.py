"""The lanes and trunks of a scenario, the terms in use, and what a plan costs with them."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from postscen.model.costs.carried import Carried
from postscen.model.tariff import Band, Tariff
from postscen.solvers.kernels.simd import HUGE
from postscen.solvers.kernels.trunk import Trunk, add_plan_trunks
from postscen.solvers.params import Params
from postscen.solvers.params.search import Annealing
from postscen.solvers.problem.arrays import INDEX, padded, rate_scratch, reach_of
from postscen.solvers.problem.row_tables import RowTables, row_tables
from postscen.solvers.problem.sides import LaneMasks, PlanArrays, Side
from postscen.solvers.problem.trunk_tables import (
    band_table,
    flow_costs,
)
from postscen.solvers.problem.vast_trunks import VastTrunks
from postscen.solvers.runtime.clock import Clock
from postscen.solvers.terms.pairing import Pairing
from postscen.solvers.terms.pooling import Pooling
from postscen.solvers.terms.routes import Routes
from postscen.solvers.terms.sites import Sites
from postscen.solvers.terms.term import Term, term_of


@dataclass(frozen=True)
class Problem:
    sides: tuple[Side, Side]
    trunks: tuple[Trunk, Trunk]  # the same prices, seen from each side
    carried: Carried  # the flows that exist, by position on each side
    tariffs: tuple[Tariff, ...]  # as the trunks number them
    constant: float
    ceiling: float  # no feasible plan costs more
    terms: tuple[Term, ...]
    params: Params
    clock: Clock  # which a table looks at if it takes long

    # The kernels are specialised, so their drivers ask for these by name.
    @cached_property
    def pairing(self) -> Pairing | None:
        return term_of(self.terms, Pairing)

    @cached_property
    def sites(self) -> Sites | None:
        return term_of(self.terms, Sites)

    @cached_property
    def pooling(self) -> Pooling | None:
        return term_of(self.terms, Pooling)

    @cached_property
    def routes(self) -> Routes | None:
        return term_of(self.terms, Routes)

    @property
    def arcs(self) -> Routes | None:
        """The routes, or else pooled lanes as the only routes."""
        return self.routes or (self.pooling.direct if self.pooling else None)

    @property
    def least_constant(self) -> float:
        """What every plan pays beside its lanes."""
        return self.constant + sum(term.least_cost for term in self.terms)

    @property
    def hub_count(self) -> int:
        return len(self.sides[0].capacity)

    @property
    def has_several_loads(self) -> bool:
        return self.sides[0].has_several_loads

    @cached_property
    def row_tables(self) -> RowTables | None:
        return row_tables(self.sides) if self.has_several_loads else None

    @property
    def moves_sides_together(self) -> bool:
        """Whether a search must change both sides at once, rather than one against a table."""
        return any(term.joins_sides for term in self.terms)

    @property
    def has_only_pooled_trunks(self) -> bool:
        """Whether every other trunk lane is free, and nothing is paid for lateness."""
        trunk = self.trunks[0]
        if not self.pooling or (trunk.surcharges and trunk.surcharges.late_cost):
            return False
        others = np.unique(trunk.tariff[~self.pooling.pooled])
        return all(self.tariffs[number].bands == (Band(),) for number in others)

    def without_linear_prices(self) -> "Problem":
        """The same costs, for a problem with only pooled trunks: all is in their excess."""
        assert self.pooling
        pooling = replace(self.pooling, linear=np.zeros_like(self.pooling.linear))
        terms = tuple(pooling if term is self.pooling else term for term in self.terms)
        return replace(self.with_free_trunks(), terms=terms)

    def with_free_trunks(self) -> "Problem":
        no_bands = np.zeros_like(self.trunks[0].first_band)
        first, second = (trunk._replace(first_band=no_bands, barred=0.0) for trunk in self.trunks)
        return replace(self, trunks=(first, second))

    @property
    def flow_count(self) -> int:
        return len(self.sides[0].volume) * len(self.sides[1].volume)

    @property
    def is_large(self) -> bool:
        return self.flow_count * self.hub_count**2 > self.params.large_work

    @cached_property
    def walked_share(self) -> float:
        """Of the blocks of flows, by the bound. Those with no mail matter only to crowding prices,
        and are skipped where there are enough of them and no such prices."""
        params, offices = self.params.ascent, min(len(side.volume) for side in self.sides)
        if offices * self.hub_count**2 <= params.most_crowding_prices:
            return 1.0
        share = max(np.count_nonzero(trunk.has_mail) / trunk.has_mail.size for trunk in self.trunks)
        return share if share < params.skips_below else 1.0

    def scaled_steps(self, steps: int) -> int:
        """Steps on a large network are slow, and each averages over so much that fewer will do."""
        return steps // 4 if self.is_large else steps

    def scaled(self, annealing: Annealing) -> Annealing:
        return replace(annealing, rounds=self.scaled_steps(annealing.rounds))

    def softened(self, barred: float, plan: PlanArrays | None = None) -> "Problem":
        """A relaxation in which a flow pays only `barred` on a barred or vast trunk.

        A lane between two hubs of `plan` is taken to be needed, and keeps its price.
        """
        first, second = (trunk._replace(barred=float(barred)) for trunk in self.trunks)
        vast = self._vast.lanes.copy()
        if plan is not None:
            vast[np.ix_(*map(np.unique, plan))] = False
        if not vast.any():
            return replace(self, trunks=(first, second))
        numbers, tariffs = self._vast.capped(vast, barred)
        first_band, bands = band_table(tariffs)
        first, second = (
            trunk._replace(
                tariff=own.copy(),
                first_band=first_band,
                bands=bands,
                mean_rates=self._vast.capped_rates(trunk, barred),
            )
            for trunk, own in ((first, numbers), (second, numbers.T))
        )
        return replace(self, trunks=(first, second), tariffs=tariffs)

    @cached_property
    def barred_trunks(self) -> np.ndarray:
        """[hub, hub]: the lanes that can carry no flow."""
        trunk = self.trunks[0]
        return np.diff(trunk.first_band)[trunk.tariff] == 0

    @cached_property
    def rivals(self) -> np.ndarray:
        """[hub, hub]: whether the trunk is barred in either direction."""
        return np.asarray(self.barred_trunks | self.barred_trunks.T)

    @property
    def barred_or_vast_trunks(self) -> np.ndarray:
        """[hub, hub]: the lanes that are barred or vast."""
        return self.barred_trunks | self._vast.lanes

    @cached_property
    def _vast(self) -> VastTrunks:
        return VastTrunks(self.trunks[0], self.tariffs)

    def allowed(self) -> LaneMasks:
        return self.sides[0].allowed.copy(), self.sides[1].allowed.copy()

    def fits(self, plan: PlanArrays) -> bool:
        """Whether it keeps the hard capacities and the terms."""
        if not all(term.allows(plan) for term in self.terms):
            return False
        return self.sides[0].fits(plan[0]) and self.sides[1].fits(plan[1])

    def overflow_cost(self, plan: PlanArrays) -> float:
        return self.sides[0].overflow_cost(plan[0]) + self.sides[1].overflow_cost(plan[1])

    def rules_cost(self, plan: PlanArrays) -> float:
        """The part of the cost that is not in the tables."""
        return sum((term.cost(plan) for term in self.terms), self.overflow_cost(plan))

    def cost(self, plan: PlanArrays, origin_table: np.ndarray | None = None) -> float:
        """The plan's cost, above the ceiling if it uses a barred trunk. It may not fit."""
        if origin_table is None:
            # A plan that is found as the time runs out must still be priced.
            unhurried = replace(self, clock=Clock()) if self.is_large else self
            origin_table = unhurried.table(
                0, plan[1], plan[0][:, None] == np.arange(self.hub_count)
            )
        origins, destinations = (np.arange(len(hubs)) for hubs in plan)
        delivery = self.sides[1].cost[destinations, plan[1]].sum()
        rest = self.constant + self.rules_cost(plan)
        return float(rest + origin_table[plan[0], origins].sum() + delivery)

    def table(
        self, side: int, other_hubs: np.ndarray, lanes: np.ndarray | None = None
    ) -> np.ndarray:
        """[hub, padded office]: the cost of each lane given the other side's hubs; else HUGE."""
        lanes = self.sides[side].allowed if lanes is None else lanes
        table = padded(np.where(lanes, self.sides[side].cost, HUGE).T, HUGE)
        self.add_trunks(self.trunks[1 - side], other_hubs, lanes, table)
        return table

    def add_trunks(
        self, trunk: Trunk, hubs: np.ndarray, lanes: np.ndarray, table: np.ndarray
    ) -> None:
        """Adds the flows of the trunk's offices, at these hubs, to the other side's table."""
        reach, hubs, rates = reach_of(lanes), hubs.astype(INDEX), rate_scratch()
        work = int(np.count_nonzero(trunk.has_mail)) * int(reach[:, 0].sum()) // len(reach)
        step = max(1, len(reach) * self.params.table_work_per_call // max(work, 1))
        for first in range(0, len(reach), step):
            if step < len(reach):
                self.clock.check()
            add_plan_trunks(trunk, hubs, reach, table, rates, first, min(first + step, len(reach)))

    def lane_costs(self, side: int, other_hubs: np.ndarray) -> np.ndarray:
        """`table` by office and hub, and infinite where a lane cannot be used."""
        costs = self.table(side, other_hubs)[:, : len(self.sides[side].volume)].T
        return np.where(costs < self.trunks[0].barred, costs, np.inf)

    def typical_trunk(self) -> np.ndarray:
        """What each `carried` flow costs on a lane of middling length and price."""
        trunk, cost = self.trunks[0], np.zeros(len(self.carried))
        lanes = np.flatnonzero(~self.barred_trunks & (trunk.km > 0))
        if not lanes.size:
            return cost
        middle = lanes[np.argsort(trunk.km.flat[lanes], kind="stable")[len(lanes) // 3]]
        number, km = int(trunk.tariff.flat[middle]), trunk.km.flat[middle]
        for part in self.carried.parts():
            cost[part.at] = flow_costs(trunk, self.tariffs[number], number, part.pairs, km)
        return np.where(np.isfinite(cost), cost, cost.max(initial=0, where=np.isfinite(cost)))

    @cached_property
    def hub_ranks(self) -> np.ndarray:
        """[hub, other]: 0 for the hub itself, 1 for the nearest, and so on."""
        return self.trunks[0].km.argsort(1, kind="stable").argsort(1)

    @cached_property
    def nearest(self) -> PlanArrays:
        """The cheapest hubs when the trunk and capacities are ignored."""
        first, second = (np.where(s.allowed, s.cost, np.inf).argmin(1) for s in self.sides)
        return first, second
