"""Rebuilds data/outlines.json.gz from countries-50m.json of the world-atlas npm package.

python scripts/build_outlines.py path/to/countries-50m.json
"""

import gzip
import heapq
import json
import math
import sys
from pathlib import Path

import numpy as np

DATA = Path(__file__).resolve().parents[1] / "data"


def importance(ring: np.ndarray) -> list[int]:
    """Log2 of the area, in square degrees, at which Visvalingam's method drops each point."""
    size = len(ring)
    before, after = [(n - 1) % size for n in range(size)], [(n + 1) % size for n in range(size)]

    def area(n: int) -> float:
        (ax, ay), (bx, by) = ring[before[n]] - ring[n], ring[after[n]] - ring[n]
        return float(abs(ax * by - ay * bx) / 2)

    heap, ranks, floor = sorted((area(n), n) for n in range(size)), dict[int, int](), 1e-6
    while heap:
        smallest, n = heapq.heappop(heap)
        if n not in ranks and smallest == area(n):
            floor = max(floor, smallest)
            ranks[n] = round(math.log2(floor))
            after[before[n]], before[after[n]] = after[n], before[n]
            for neighbour in (before[n], after[n]):
                heapq.heappush(heap, (area(neighbour), neighbour))
    return [ranks[n] for n in range(size)]


def main(topology_file: Path) -> None:
    topology = json.loads(topology_file.read_text("utf-8"))
    scale, shift = topology["transform"]["scale"], topology["transform"]["translate"]
    arcs = [np.cumsum(arc, axis=0) * scale + shift for arc in topology["arcs"]]
    rings = []
    for country in topology["objects"]["countries"]["geometries"]:
        if country["properties"]["name"] == "Antarctica":
            continue
        for polygon in country["arcs"] if country["type"] == "MultiPolygon" else [country["arcs"]]:
            # Holes are left out: each is another country, drawn in its own right.
            ring = np.vstack([arcs[a] if a >= 0 else arcs[~a][::-1] for a in polygon[0]])
            ring[:, 0] = np.unwrap(ring[:, 0], period=360)  # or it would streak across the map
            ring = ring.round(2)
            ring = ring[np.r_[True, np.diff(ring, axis=0).any(1)]]
            if len(ring) > 3:
                rings.append(
                    [[*point, rank] for point, rank in zip(ring.tolist(), importance(ring))]
                )
    rings.sort(key=len, reverse=True)
    content = json.dumps(rings, separators=(",", ":")).encode()
    (DATA / "outlines.json.gz").write_bytes(gzip.compress(content, mtime=0))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
