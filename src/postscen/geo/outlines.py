"""Country outlines around a view, and longitudes that stay together across 180°."""

import gzip
import json
import threading
from functools import cache, lru_cache

import numpy as np

from postscen.paths import DATA

_LOADING = threading.Lock()  # or each tab that asks meanwhile reads the file too


def western_edge(longitudes: np.ndarray) -> float:
    """The longitude in the widest empty stretch from which all places lie east."""
    ordered = np.sort((longitudes + 180) % 360 - 180)
    gaps = np.diff(ordered, prepend=ordered[-1] - 360)
    widest = int(gaps.argmax())
    return float(ordered[widest] - gaps[widest] / 2)


@lru_cache(maxsize=16)
def outlines_near(west: float, south: float, east: float, north: float) -> list[np.ndarray]:
    """Rings of lon and lat in and around a box, whose `east` may pass 180.

    Detail fades away from the box: without a graphics card, a browser takes seconds to draw
    tens of thousands of points.
    """
    size = max(east - west, 1.8 * (north - south), 4.0)
    centre, half = np.array([west + east, south + north]) / 2, size * np.array([0.65, 0.35])
    half[0] = max(half[0], 2 * (north - south))  # a tall country leaves room on a wide map
    finest, found = np.log2((size / 420) ** 2), []
    with _LOADING:
        rings = _rings()
    for ring, low, high in rings:
        for turn in (-360, 0, 360):
            middle = centre - [turn, 0]
            if (high > middle - 3 * half).all() and (low < middle + 3 * half).all():
                outside = (np.abs(ring[:, :2] - middle) / half).max(1) - 1
                kept = ring[ring[:, 2] >= finest + np.clip(14 * outside, 0, 8), :2]
                if len(kept) > 3:
                    found.append((kept + np.array([turn, 0])).round(2))
    return found


@cache
def _rings() -> list[tuple[np.ndarray, np.ndarray, np.ndarray]]:
    """Rows of lon, lat and importance, with each ring's corners."""
    rings = map(np.array, json.loads(gzip.decompress((DATA / "outlines.json.gz").read_bytes())))
    return [(ring, ring[:, :2].min(0), ring[:, :2].max(0)) for ring in rings]
