"""The prices for capacity that give the highest bound, by Newton's method on soft minima."""

import numpy as np

from postscen.solvers.free_routing.consignments import Consignments, Routes
from postscen.solvers.runtime.clock import Clock


def priced(routes: Routes, prices: np.ndarray, volume: np.ndarray) -> np.ndarray:
    return routes.cost + volume[:, None] * (prices[routes.hubs[0]] + prices[routes.hubs[1]])


def bound_of(flows: Consignments, routes: Routes, prices: np.ndarray) -> float:
    """`routes` must have been listed at these prices."""
    cheapest, worth = priced(routes, prices, flows.volume)[:, 0].sum(), prices @ flows.capacity
    return float(flows.problem.constant + cheapest - worth - 1e-11 * (cheapest + worth))


def better_prices(
    flows: Consignments, routes: Routes, prices: np.ndarray, temperature: float, clock: Clock
) -> np.ndarray:
    """`temperature` is for a unit of volume."""
    volume, capacity, most = flows.volume, flows.capacity, flows.overflow_price
    params = flows.problem.params.free_routing

    def soft(trial: np.ndarray) -> tuple[float, np.ndarray]:
        per_unit = priced(routes, trial, volume) / volume[:, None]
        least = per_unit.min(1, keepdims=True)
        odds = np.exp((least - per_unit).clip(-40 * temperature) / temperature)
        mass = odds.sum(1, keepdims=True)
        return float(
            volume @ (least - temperature * np.log(mass))[:, 0] - trial @ capacity
        ), odds / mass

    value, shares = soft(prices)
    for _ in range(params.newton_steps):
        clock.check()
        slope, curvature = _derivatives(routes, shares, volume, len(prices), params.decided)
        slope -= capacity
        free = np.flatnonzero(((prices > 0) | (slope > 0)) & ((prices < most) | (slope < 0)))
        damping = np.abs(slope[free]) / params.longest_step + 1e-9 * volume.sum()
        step = np.zeros(len(prices))
        step[free] = np.linalg.solve(curvature[np.ix_(free, free)] + np.diag(damping), slope[free])
        for length in (1.0, 0.3, 0.1, 0.02):
            trial = (prices + length * temperature * step).clip(0, most)
            trial_value, trial_shares = soft(trial)
            if trial_value > value:
                break
        gain = trial_value - value
        if gain > 0:
            prices, value, shares = trial, trial_value, trial_shares
        if gain < params.settled * temperature * volume.sum() / len(prices):
            break
    return prices


def _derivatives(
    routes: Routes, shares: np.ndarray, volume: np.ndarray, size: int, decided: float
) -> tuple[np.ndarray, np.ndarray]:
    """The hubs' loads, and their covariance over the flows that are in doubt."""
    weights = shares * volume[:, None]
    loads = sum(np.bincount(hubs.ravel(), weights.ravel(), size) for hubs in routes.hubs)
    doubtful = np.flatnonzero(shares.max(1) < 1 - np.exp(-decided / 2))
    weights, shares, (first, last) = weights[doubtful], shares[doubtful], routes.hubs[:, doubtful]
    both = np.bincount((first * size + last).ravel(), weights.ravel(), size * size).reshape(
        size, size
    )
    rows = np.arange(len(doubtful))[:, None] * size
    used = sum(
        np.bincount((rows + hubs).ravel(), shares.ravel(), rows.size * size)
        for hubs in (first, last)
    )
    scaled = np.reshape(used, (-1, size)) * np.sqrt(volume[doubtful])[:, None]
    together = both + both.T
    return np.asarray(loads, float), together + np.diag(together.sum(1)) - scaled.T @ scaled
