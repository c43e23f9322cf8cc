"""The hubs' part of a proof, and what it adds to open or close each."""

from typing import NamedTuple

import numpy as np


class HubTotals(NamedTuple):
    """A hub's term is min(0, net). Arrays are by hub."""

    total: float
    size: float  # of the numbers summed, for the margin for rounding
    net: np.ndarray  # −∞ for a hub that is open
    to_open: np.ndarray  # what the choice of hubs as a whole adds, beside the hub's own term
    to_close: np.ndarray

    @classmethod
    def of_open_hubs(cls, packed: np.ndarray) -> "HubTotals":
        nothing = np.zeros(len(packed))
        return cls(
            float(packed.sum()), float(np.abs(packed).sum()), nothing - np.inf, nothing, nothing
        )

    @property
    def opening(self) -> np.ndarray:
        return self.net.clip(0) + self.to_open

    @property
    def closing(self) -> np.ndarray:
        return (-self.net).clip(0) + self.to_close

    def leaving(self, cost_out: np.ndarray) -> np.ndarray:
        """What it adds to keep each office out of each hub, given that for its knapsack alone."""
        return np.minimum(cost_out, (-self.net).clip(0))
