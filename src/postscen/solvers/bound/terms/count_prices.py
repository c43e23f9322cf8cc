"""The bound's prices on opening a hub, for the limits on their numbers.

`overall` is for the limit on all hubs. A new hub pays at least that, for their own limit. One of
today's pays at most that, as enough of them must stay.
"""

from typing import NamedTuple

import numpy as np

from postscen.solvers.terms.hub_limits import HubLimits

_REACH = 8  # temperatures, past which a hub is as good as settled


class CountPrices(NamedTuple):
    by_hub: np.ndarray
    refund: float  # which the bound gives back, as no plan pays more


def count_prices(limits: HubLimits, net: np.ndarray, temperature: float) -> CountPrices:
    """The least at which the expected numbers keep the limits. Arrays are by undecided hub."""
    if not limits.rule_out_plans:
        return CountPrices(np.zeros(len(net)), 0.0)
    new, existing = net[limits.new], net[limits.existing]
    of_new = _price_for(limits.most_new, new, temperature)
    of_kept = np.inf
    if limits.fewest_kept:
        of_kept = -_price_for(len(existing) - limits.fewest_kept, -existing, temperature)
    # With those two limits kept, the worst new hubs stay closed and the best of today's open.
    free = np.r_[np.sort(new)[: limits.most_new], np.sort(existing)[limits.fewest_kept :]]
    overall = max(_price_for(limits.most - limits.fewest_kept, free, temperature), 0.0)
    of_new, of_kept = max(of_new, overall), min(of_kept, overall)
    refund = overall * limits.most + (of_new - overall) * limits.most_new
    refund -= (overall - of_kept) * limits.fewest_kept
    return CountPrices(np.where(limits.new, of_new, of_kept), refund)


def _price_for(most: int, net: np.ndarray, temperature: float) -> float:
    """The price at which `most` of these hubs are expected to open; −∞ if that is all of them."""
    if most >= len(net):
        return -np.inf
    if not most:
        return _REACH * temperature - float(net.min())
    middle = -float(np.sort(net)[most - 1 : most + 1].mean())
    if not temperature:
        return middle
    steps = np.linspace(-_REACH, _REACH, 33)
    expected = chances(net + middle + steps[:, None] * temperature, temperature).sum(1)
    # Of equally good prices, the one nearest the middle is taken.
    return middle + float(np.interp(0.0, most - expected + 1e-6 * steps, steps)) * temperature


def chances(net: np.ndarray, temperature: float) -> np.ndarray:
    """Of being open."""
    return 1 / (1 + np.exp((net / temperature).clip(-40, 40)))
