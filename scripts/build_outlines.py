"""Rebuilds data/outlines.json.gz from countries-50m.json of the world-atlas npm package.

python scripts/build_outlines.py path/to/countries-50m.json
"""

import gzip
import json
import sys
from pathlib import Path

import numpy as np

DATA = Path(__file__).resolve().parents[1] / "data"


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
                rings.append(ring.tolist())
    rings.sort(key=len, reverse=True)
    content = json.dumps(rings, separators=(",", ":")).encode()
    (DATA / "outlines.json.gz").write_bytes(gzip.compress(content, mtime=0))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
