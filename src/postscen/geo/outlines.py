"""Country outlines around a view, and longitudes that stay together across 180°."""

import gzip
import json
from functools import cache, lru_cache

import numpy as np

from postscen.paths import DATA


def western_edge(longitudes: np.ndarray) -> float:
    """The longitude in the widest empty stretch from which all places lie east."""
    ordered = np.sort((longitudes + 180) % 360 - 180)
    gaps = np.diff(ordered, prepend=ordered[-1] - 360)
    widest = int(gaps.argmax())
    return float(ordered[widest] - gaps[widest] / 2)


@lru_cache(maxsize=16)
def outlines_near(west: float, south: float, east: float, north: float) -> list[np.ndarray]:
    """Rings of lon and lat near a box, thinned to suit its size. `east` may pass 180."""
    size = max(east - west, north - south, 4.0)
    low, high = np.array([west, south]) - size, np.array([east, north]) + size
    grain = size / 700
    found = []
    for ring in _rings():
        for turn in (-360, 0, 360):
            moved = ring + np.array([turn, 0])
            if (moved.max(0) > low).all() and (moved.min(0) < high).all():
                cells = np.round(moved / grain)
                thinned = moved[np.r_[True, np.diff(cells, axis=0).any(1)]]
                if len(thinned) > 6:
                    found.append(thinned.round(2))
    return found


@cache
def _rings() -> list[np.ndarray]:
    content = gzip.decompress((DATA / "outlines.json.gz").read_bytes())
    return [np.array(ring) for ring in json.loads(content)]
