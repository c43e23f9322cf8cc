"""Paths and pooled arcs, as the bound's kernels read them."""

import numpy as np

from postscen.model.costs.linehaul import DIRECT
from postscen.solvers.bound.kernels.arc_budgets import Budgets
from postscen.solvers.bound.kernels.way_prices import PathPrices
from postscen.solvers.kernels.simd import HUGE
from postscen.solvers.linehaul.lines import lines_under
from postscen.solvers.problem.arrays import INDEX, padded
from postscen.solvers.problem.problem import Problem


def path_prices(problem: Problem) -> PathPrices:
    """A pooled arc starts at its least rate. An unpooled one has each flow's own price for good."""
    assert problem.routes
    ways, hubs, flows = problem.routes.ways, problem.hub_count, problem.trunks[0].volume
    arcs, paths = ways.arcs, ways.paths
    price = np.zeros((arcs.usable.sum() + 1, *flows.shape), np.float32)
    pooled = np.flatnonzero(arcs.pooled[arcs.usable])
    price[pooled] = arcs.least_rate[arcs.pooled][:, None, None] * (1 - 2e-7)
    between = np.ix_(*(side.offices for side in problem.sides))
    for number in arcs.tariffs_on(arcs.alone):
        flat, per_km = (
            padded(rates[between]) / np.where(flows > 0, flows, 1.0)
            for rates in arcs.flow_rates(number)
        )
        on = arcs.alone & (arcs.tariff == number)
        for arc, km in zip(np.flatnonzero(on[arcs.usable]), arcs.km[on]):
            price[arc] = np.minimum((flat + per_km * km) * (1 - 2e-7), HUGE)
    is_linear = ~problem.routes.is_priced_exactly & np.isfinite(ways.least_rate)
    # The tables' own price covers a pair that has one unpooled arc, though others may use that arc.
    kept = is_linear.ravel()[paths.pair]
    return PathPrices(
        np.searchsorted(paths.pair[kept], np.arange(hubs**2 + 1)),
        np.c_[paths.first, paths.second][kept].astype(INDEX),
        np.where(paths.via == DIRECT, hubs, paths.via)[kept].astype(INDEX),
        paths.hours[kept] * (1 - 1e-12),
        np.zeros(hubs + 1),
        np.where(is_linear, ways.least_rate, 0.0),
        price,
    )


def budgets_of(problem: Problem) -> Budgets:
    assert problem.routes
    arcs, flows = problem.routes.ways.arcs, problem.trunks[0].volume.ravel()
    network, between = arcs.network, np.ix_(*(side.offices for side in problem.sides))
    found = [
        lines_under(arcs.tariffs[number], km, network.most_mail)
        for number, km in zip(arcs.tariff[arcs.pooled], arcs.km[arcs.pooled].tolist())
    ]
    lines = np.zeros((len(found), 2, max(map(len, found), default=1)))
    for row, own in zip(lines, found):
        row[:, : len(own)] = np.transpose(own) * (1 - 1e-12)
    days = network.days.flows() if network.days and found else [network.flows]
    daily = np.array([padded(day[between]).ravel() for day in days]).T
    totals = daily.sum(1, keepdims=True)
    return Budgets(
        np.flatnonzero(arcs.pooled[arcs.usable]),
        lines,
        np.array([len(own) for own in found], int),
        arcs.least_rate[arcs.pooled],
        np.full(len(found), problem.params.linehaul.first_weight),
        flows,
        padded(daily / np.where(totals > 0, totals, 1.0)),
        daily.shape[1],
    )
