"""Each flow's cheapest routes at given prices for capacity."""

import numpy as np

from postscen.solvers.kernels.jit import kernel, part
from postscen.solvers.kernels.simd import WIDTH, any_less, element, load
from postscen.solvers.kernels.trunk import Trunk, lane_cost, prepare_rates


@part
def _insert(costs: np.ndarray, routes: np.ndarray, place: int, cost: float, route: int) -> None:
    at = len(costs) - 1
    while at and costs[at - 1, place] > cost:
        costs[at, place], routes[at, place] = costs[at - 1, place], routes[at - 1, place]
        at -= 1
    costs[at, place], routes[at, place] = cost, route


@kernel
def cheapest_routes(
    trunk: Trunk,
    s: int,
    first_legs: np.ndarray,
    last_legs: np.ndarray,
    costs: np.ndarray,
    routes: np.ndarray,
    rates: np.ndarray,
) -> None:
    """For one origin. The legs are [hub, t]. `costs[rank, t]` start at the most that is wanted,
    and a route is i × hubs + j."""
    hubs, last = len(first_legs), len(costs) - 1
    for t in range(0, costs.shape[1], WIDTH):
        prepare_rates(trunk, s, t, rates)
        for i in range(hubs):
            first = load(first_legs, (i, t))
            for j in range(hubs):
                cost = first + load(last_legs, (j, t)) + lane_cost(trunk, s, t, i, j, rates)
                if any_less(cost, load(costs, (last, t))):
                    for place in range(WIDTH):
                        if element(cost, place) < costs[last, t + place]:
                            _insert(costs, routes, t + place, element(cost, place), i * hubs + j)
