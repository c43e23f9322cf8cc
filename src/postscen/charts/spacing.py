"""Keeping discs on a map apart."""

import numpy as np

GAP = 1.0  # pixels between two discs
FARTHEST = 16.0  # pixels that a disc may be moved before all are made smaller
SIZES = (1.0, 0.85, 0.7, 0.55)
SMALLEST_RADIUS = 3.0
MOST_SPREAD = 120  # discs; more are drawn small, and left in place
ROUNDS = 120


def spread(points: np.ndarray, radii: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """New centres and radii, in pixels. The largest discs move least."""
    if not 1 < len(points) <= MOST_SPREAD:
        return points, radii
    for size in SIZES:
        smaller = np.maximum(radii * size, np.minimum(radii, SMALLEST_RADIUS))
        moved = _pushed_apart(points, smaller)
        if np.hypot(*(moved - points).T).max() <= FARTHEST:
            break
    return moved, smaller


def _pushed_apart(points: np.ndarray, radii: np.ndarray) -> np.ndarray:
    # Discs at one point need a direction to part in.
    moved = points[:, 0] + 1j * points[:, 1] + 1e-3 * np.exp(2.4j * np.arange(len(points)))
    wanted = radii[:, None] + radii + GAP
    np.fill_diagonal(wanted, 0)
    yielding = radii**2 / (radii[:, None] ** 2 + radii**2)
    for _ in range(ROUNDS):
        between = moved[:, None] - moved
        distance = np.abs(between).clip(1e-9)
        overlap = (wanted - distance).clip(0)
        if overlap.max() < GAP / 2:
            break
        moved = moved + (between / distance * overlap * yielding).sum(1)
    return np.c_[moved.real, moved.imag]
