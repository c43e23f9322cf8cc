"""Whole routes from the prices: HiGHS chooses among those that are nearly the cheapest."""

from typing import NamedTuple

import numpy as np

from postscen.model.result import OPTIMAL_GAP
from postscen.solvers.free_routing.consignments import Consignments, Routes
from postscen.solvers.free_routing.prices import bound_of, priced
from postscen.solvers.milp.highs import run_highs
from postscen.solvers.milp.sparse_model import NO_COLUMN, SparseModel
from postscen.solvers.runtime.clock import Clock


class Routing(NamedTuple):
    cost: float  # infinite for none
    hubs: np.ndarray  # [side, flow]


NO_ROUTING = Routing(np.inf, np.zeros((2, 0), int))


def routing_of(flows: Consignments, routes: Routes, ranks: np.ndarray) -> Routing:
    every = np.arange(len(ranks))
    hubs, capacity = routes.hubs[:, every, ranks], flows.capacity
    loads = np.bincount(hubs.ravel(), np.tile(flows.volume, 2), len(capacity))
    over = loads > capacity
    threshold = np.concatenate([side.threshold for side in flows.problem.sides])
    overflow = (loads - threshold)[over] @ flows.overflow_price[over]
    return Routing(float(flows.problem.constant + routes.cost[every, ranks].sum() + overflow), hubs)


def rounded(
    flows: Consignments, routes: Routes, prices: np.ndarray, most: int, clock: Clock
) -> tuple[Routing, float]:
    """With `most` routes beside the cheapest. Also returns a bound: a routing either keeps to
    these, or pays the least regret of the others."""
    volume, hubs = flows.volume, flows.problem.hub_count
    regret = priced(routes, prices, volume)
    regret -= regret[:, :1]
    per_unit = (regret / volume[:, None])[:, 1:].ravel()
    limit = np.partition(per_unit, most)[most] if most < len(per_unit) else np.inf
    chosen = np.isfinite(regret) & (regret <= limit * volume[:, None])
    left_out = np.where(chosen, np.inf, regret).min(initial=np.inf)
    if regret.shape[1] < hubs**2:
        left_out = min(left_out, regret[:, -1].min())
    found, bound = _solve(flows, routes, chosen, clock)
    return found, min(bound, bound_of(flows, routes, prices) + left_out)


def _solve(
    flows: Consignments, routes: Routes, chosen: np.ndarray, clock: Clock
) -> tuple[Routing, float]:
    free, volume, model = chosen.sum(1) > 1, flows.volume, SparseModel()
    best = routing_of(flows, routes, np.zeros(len(volume), int))
    if not free.any():
        return best, best.cost * (1 - 1e-11)
    unit, capacity = volume[free].mean(), flows.capacity
    taken = np.bincount(routes.hubs[:, ~free, 0].ravel(), np.tile(volume[~free], 2), len(capacity))
    extra = np.where(chosen, routes.cost - routes.cost[:, :1], 0.0)[free]
    columns = model.add_columns(extra, chosen[free], whole=True)
    model.enter(model.add_rows(len(columns), 1.0, 1.0)[:, None], columns, 1.0)
    rows = model.add_rows(len(capacity), -np.inf, (capacity - taken) / unit)
    for hubs in routes.hubs:
        model.enter(rows[hubs[free]], columns, volume[free, None] / unit)
    soft = np.isfinite(flows.overflow_price)
    model.enter(rows, model.add_columns(flows.overflow_price * unit, soft, upper=np.inf), -1.0)
    highs = model.highs(offset=flows.problem.constant + float(routes.cost[:, 0].sum()))
    highs.setOptionValue("mip_rel_gap", OPTIMAL_GAP / 2)

    def keep(values: np.ndarray) -> bool:
        nonlocal best
        ranks = np.zeros(len(volume), int)
        ranks[free] = np.where(columns == NO_COLUMN, 0.0, values[columns]).argmax(1)
        best = min(best, routing_of(flows, routes, ranks), key=lambda routing: routing.cost)
        return True

    bound = run_highs(highs, clock, keep).bound
    return best, bound * (1 - 1e-9)
