"""Speeding up the price of each hub's room, which sweeps alone move only a little at a time."""

import numpy as np

LARGEST_LOGIT = 30.0
LEAST_DOUBT = 0.1  # of an average office; where none is in doubt, the fit tends to 0


def price_drift(
    change: np.ndarray, logits: np.ndarray, lanes: np.ndarray, volume: np.ndarray
) -> np.ndarray:
    """The part of a `change` in the knapsacks' values that is a price on volume at each hub.

    It is fitted to the `lanes` whose offices are in doubt, by their `logits` of being packed.
    """
    doubt = lanes / (2 + 2 * np.cosh(logits.clip(-LARGEST_LOGIT, LARGEST_LOGIT)))
    return volume @ (doubt * change) / (volume**2 @ doubt + LEAST_DOUBT * volume.mean() ** 2)


def agreed(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    """The smaller of two drifts, or 0 where they point in opposite ways."""
    return np.maximum(np.minimum(first, second), np.minimum(np.maximum(first, second), 0.0))
