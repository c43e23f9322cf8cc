"""Time and memory of `postscen solve` on generated networks of growing size, reading included.

    python benchmarks/scale.py

Each run stops at a proven gap of 2%, or after 120 seconds. The last runs to the limit.
"""

import tempfile
from pathlib import Path

import postscen
from measure import measure, percent, print_row
from postscen.generate.network import Recipe, generate

RUNS = ((300, 40, 0.02), (1000, 80, 0.02), (3000, 200, 0.02), (3000, 200, 0.0))


def main() -> None:
    headings = "Offices", "Hubs", "Flows", "Target gap", "Proven gap", "Wall seconds", "Peak MB"
    print_row(*headings, heading=True)
    with tempfile.TemporaryDirectory() as folder:
        for offices, hubs, gap in RUNS:
            if not (path := Path(folder, str(offices))).exists():
                postscen.save(generate(Recipe("US", offices, hubs)), path)
            run = measure(["-m", "postscen", "solve", path, "--time-limit", 120, "--gap", gap], 600)
            figures = percent(run.result["gap"]), f"{run.wall_seconds:.1f}", f"{run.megabytes:,.0f}"
            print_row(f"{offices:,}", hubs, f"{offices**2:,}", f"{gap:.0%}", *figures)


if __name__ == "__main__":
    main()
