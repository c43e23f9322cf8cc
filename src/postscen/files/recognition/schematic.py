"""Positions for places that have only distances. They serve the maps, and no cost."""

import numpy as np

MOST_LANDMARKS = 200


def lay_out(km: np.ndarray, hubs: list[int]) -> np.ndarray:
    """Landmark multidimensional scaling. Only the distances to hubs have to be known."""
    km = np.fmin(km, km.T)
    np.fill_diagonal(km, 0)
    spread = np.linspace(0, len(km) - 1, min(len(km), MOST_LANDMARKS)).astype(int)
    landmarks = np.union1d(spread, hubs[:MOST_LANDMARKS])
    reach = km[landmarks]
    if (unknown := np.isnan(reach)).any():
        by_hub = np.full(reach.shape, np.inf)
        for hub in hubs:
            by_hub = np.fmin(by_hub, reach[:, hub, None] + km[hub])
        reach = np.where(unknown, by_hub, reach)
    squares = reach**2
    among = squares[:, landmarks]
    centred = among - among.mean(0) - among.mean(1, keepdims=True) + among.mean()
    sizes, axes = np.linalg.eigh(-centred / 2)
    points = np.zeros((len(km), 2))
    for position, (size, axis) in enumerate(zip(sizes[::-1][:2], axes.T[::-1])):
        if size > 1e-9 * sizes[-1]:
            axis = axis * np.sign(axis[np.abs(axis).argmax()])  # the same picture on every machine
            points[:, position] = axis @ (among.mean(1, keepdims=True) - squares) / (2 * size**0.5)
    return points.round(3) + 0.0
