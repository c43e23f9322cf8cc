"""Country outlines around a view, and longitudes that stay together across 180°."""

import gzip
import json
import threading
from functools import cache, lru_cache

import numpy as np

from postscen.paths import DATA

_LOADING = threading.Lock()  # or each tab that asks meanwhile reads the file too
_TURNS = np.array([[-360, 0], [0, 0], [360, 0]])  # a country may show again past 180°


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
        rings, low, high = _rings()
    middles = centre - _TURNS
    is_near = (high[:, None] > middles - 3 * half) & (low[:, None] < middles + 3 * half)
    for number, turn in np.argwhere(is_near.all(2)):
        ring = rings[number]
        outside = (np.abs(ring[:, :2] - middles[turn]) / half).max(1) - 1
        kept = ring[ring[:, 2] >= finest + np.clip(14 * outside, 0, 8), :2]
        if len(kept) > 3:
            found.append((kept + _TURNS[turn]).round(2))
    return found


@cache
def _rings() -> tuple[list[np.ndarray], np.ndarray, np.ndarray]:
    """Rows of lon, lat and importance, and the lower and upper corner of each ring."""
    text = gzip.decompress((DATA / "outlines.json.gz").read_bytes())
    rings = [np.array(ring) for ring in json.loads(text)]
    low = np.array([ring[:, :2].min(0) for ring in rings])
    high = np.array([ring[:, :2].max(0) for ring in rings])
    return rings, low, high
