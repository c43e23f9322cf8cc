"""Fleets, modes and transfers on the trunk.

A problem's trunk tables give each pair of hubs a price that is never above the true one on any of
its ways, so that every bound on them holds. `Problem.cost` is then only a floor. The search in
`linehaul/` works on the true cost.
"""

from dataclasses import dataclass

import numpy as np

from postscen.model.costs.lanes import Lanes
from postscen.model.costs.linehaul import DIRECT, USUAL, Routing, over_lanes
from postscen.model.costs.network import NO_HUB
from postscen.model.costs.transport import pair_sums
from postscen.model.routes import Route
from postscen.model.scenario import ROLES
from postscen.model.tariff import Band, Tariff
from postscen.solvers.linehaul.arcs import trip_prices
from postscen.solvers.linehaul.ways import Ways
from postscen.solvers.milp.sparse_model import SparseModel
from postscen.solvers.params import Params
from postscen.solvers.params.treatments import for_routes
from postscen.solvers.problem.sides import PlanArrays, Side
from postscen.solvers.problem.trunk_tables import band_table, dearest_trunk
from postscen.solvers.terms.term import PlanColumns, Term


@dataclass(frozen=True)
class Routes(Term):
    ways: Ways

    @property
    def is_priced_exactly(self) -> np.ndarray:
        """By pair: whether the tables have its own tariff, and not just its least rate."""
        return np.asarray(self.ways.is_settled & ~self.ways.arcs.pooled.any(0))

    @property
    def pools(self) -> bool:
        return bool(self.ways.arcs.pooled.any())

    def floor_lanes(self) -> Lanes:
        """A least rate is written as a length, since kernels price lanes by their km."""
        ways, arcs, exact = self.ways, self.ways.arcs, self.is_priced_exactly
        only = arcs.usable.argmax(0)[None]
        km, tariff = (np.take_along_axis(table, only, 0)[0] for table in (arcs.km, arcs.tariff))
        rate, tariffs = ways.least_rate, list(arcs.tariffs)
        linear = ~exact & np.isfinite(rate)
        per_km = float(rate[linear].sum() / max(km[linear].sum(), 1.0)) or 1.0
        km[linear] = rate[linear] / per_km
        for top in np.unique(ways.largest_flow[linear]):
            tariff[linear & (ways.largest_flow == top)] = len(tariffs)
            band = Band(float(top) if top < np.inf else None, per_unit_km=per_km)
            tariffs.append(Tariff("", (band,)))
        return Lanes(km, tariff, exact | linear, tuple(tariffs))

    @property
    def most_cost(self) -> float:
        arcs, network = self.ways.arcs, self.ways.arcs.network
        flows, km = network.largest_flows, arcs.km.max(initial=0.0, where=arcs.usable)
        used = [arcs.tariffs[number] for number in arcs.tariffs_on(arcs.pooled | arcs.alone)]
        leg = dearest_trunk(flows, band_table(tuple(used))[1], km, self.pools)
        for fleet in (tariff for tariff in used if tariff.is_fleet):
            trips = flows.sum() / np.array([v.size for v in fleet.vehicles]) + arcs.usable[0].size
            leg += float((trips * trip_prices(fleet, np.asarray(km))).min())
        dearest_stop = network.linehaul.transfer_cost[self.ways.via[1:]].max(initial=0.0)
        return 4 * leg + float(dearest_stop * flows.sum())

    def add_to(self, model: SparseModel, columns: PlanColumns) -> None:
        """`milp/route_rows.py` adds the routes, with the flows that take them."""

    def tuned(self, params: Params) -> Params:
        size = self.ways.arcs.network.flows.size * self.ways.hub_count**2
        return for_routes(params, self.pools, is_tiny=size <= params.linehaul.tiny)

    def listed(
        self, sides: tuple[Side, Side], plan: PlanArrays, routing: Routing | None
    ) -> tuple[Route, ...]:
        """The routes that carry this plan's mail; without a routing, the plainest."""
        in_use = self.in_use(sides, plan, routing or self.ways.fitted())
        return self.ways.arcs.network.linehaul.routes(in_use)

    def in_use(self, sides: tuple[Side, Side], plan: PlanArrays, routing: Routing) -> Routing:
        network = self.ways.arcs.network
        hub = {role: np.full(len(network.flows), NO_HUB) for role in ROLES}
        for role, side, hubs in zip(ROLES, sides, plan):
            hub[role][side.offices] = hubs
        volume = pair_sums(network.carried, hub, self.ways.hub_count)
        via = np.where(volume > 0, routing.via, DIRECT)
        offer = np.where(over_lanes(volume[None], via)[0] > 0, routing.offer, USUAL)
        return Routing(via, offer)
