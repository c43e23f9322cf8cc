"""A bound for a large network from one pass over its flows, long before the first full proof.

Each flow pays at least a rate for each km. With every office at its nearest hub, that gives a
price for the trunk. At hub i in place of its nearest k, an office saves at most its flows' rates
times the most that any trunk from i is shorter than from k. Capacities are left out.
"""

import numpy as np

from postscen.model.tariff import Band
from postscen.solvers.problem.problem import Problem
from postscen.solvers.problem.sides import SIDES, Side
from postscen.solvers.problem.trunk_tables import flow_costs
from postscen.solvers.runtime.clock import Clock
from postscen.solvers.runtime.context import Context

MARGIN = 1e-9  # for rounding


def early_bound(context: Context) -> None:
    problem, params = context.problem, context.params.ascent
    trunk = problem.trunks[0]
    clock = Clock(cancelled=context.clock.cancelled)  # it is quick, and worth a late end
    is_free = np.array([tariff.bands == (Band(),) for tariff in problem.tariffs])
    priced = [n for n, tariff in enumerate(problem.tariffs) if tariff.bands and not is_free[n]]
    km = np.where(is_free[trunk.tariff], 0.0, trunk.km)
    if context.best.infeasible or not (
        km.any() and 0 < len(priced) * len(problem.carried) <= params.most_early_prices
    ):
        return
    costs = [_lane_costs(problem, side) for side in problem.sides]
    nearest = [lanes.argmin(1) for lanes in costs]
    trunk_cost, rates = 0.0, [np.zeros(len(hubs)) for hubs in nearest]
    for part in problem.carried.parts():
        clock.check()
        rate = _least_rates(problem, priced, part.pairs, km.max())
        trunk_cost += rate @ km[nearest[0][part.origins], nearest[1][part.destinations]]
        for side in SIDES:
            rates[side] += np.bincount(part.pairs[side], rate, len(rates[side]))
    outward = _km_saved(clock, km)
    saved = outward, outward if (km == km.T).all() else _km_saved(clock, km.T.copy())
    savings = [rates[side][:, None] * saved[side][nearest[side]] for side in SIDES]
    # Where trunks are dear, offices would save more than they pay, unless only a part is counted.
    for part_counted in params.early_trunk_parts:
        clock.check()
        least = [(cost - part_counted * saving).min(1) for cost, saving in zip(costs, savings)]
        summands = np.r_[problem.least_constant, part_counted * trunk_cost, *least]
        context.best.prove(summands.sum() - MARGIN * np.abs(summands).sum())


def _lane_costs(problem: Problem, side: Side) -> np.ndarray:
    """Each side pays half of an optional hub's fixed cost, by the part of its room that it uses."""
    costs = np.where(side.allowed, side.cost, np.inf)
    if problem.sites:
        room = np.clip(side.capacity, side.volume.min(), side.volume.sum())
        costs += np.outer(side.volume, problem.sites.fixed.clip(0) / (2 * room))
    return costs


def _least_rates(
    problem: Problem, tariffs: list[int], pairs: tuple[np.ndarray, np.ndarray], longest: float
) -> np.ndarray:
    """A price is a flat charge and a rate, so it is least for each km on the longest lane."""
    trunk = problem.trunks[0]
    prices = [flow_costs(trunk, problem.tariffs[n], n, pairs, longest) for n in tariffs]
    return np.nan_to_num(np.min(prices, axis=0), posinf=0.0) / longest


def _km_saved(clock: Clock, km: np.ndarray) -> np.ndarray:
    """[k, i]: the most that a trunk from i is shorter than that from k to the same hub."""
    saved = np.zeros(km.shape)
    for hub, row in enumerate(km):
        clock.check()
        shorter = row - km[hub:]
        saved[hub, hub:], saved[hub:, hub] = shorter.max(1), -shorter.min(1)
    return saved.clip(0)
