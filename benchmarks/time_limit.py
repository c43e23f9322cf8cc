"""How the largest networks keep a time limit, and how long a stop can go unnoticed.

python benchmarks/time_limit.py

It solves several kinds of network with 5,000 offices, 500 hubs and 200,000 flows.
"""

import json
import sys
import time
from itertools import pairwise
from pathlib import Path

import postscen
from largest_networks import KINDS, plain
from measure import measure, print_row
from postscen.solvers.warm_up import compile_kernels

LIMIT = 10


def run(kind: str, out: Path) -> None:
    scenario, looks, plans = KINDS[kind](plain()), list[float](), list[float]()
    compile_kernels(scenario)

    def look() -> bool:
        looks.append(time.perf_counter())
        return False

    def note(progress: postscen.Progress) -> None:
        if progress.cost:
            plans.append(progress.seconds)

    look()
    result = postscen.solve(scenario, time_limit=LIMIT, cancelled=look, on_progress=note)
    look()
    figures = {
        "First plan, s": f"{plans[0]:.1f}" if plans else "none",
        "Seconds": f"{result.seconds:.1f}",
        "Gap": "none" if result.gap is None else f"{result.gap:.1%}",
        "Longest wait for a stop, s": f"{max(b - a for a, b in pairwise(sorted(looks))):.1f}",
    }
    out.write_text(json.dumps(figures), "utf-8")


def main() -> None:
    for number, kind in enumerate(KINDS):
        measured = measure([__file__, kind], kill_after=600)
        if not number:
            print_row("5,000 × 500", *measured.result, "Peak MB", heading=True)
        print_row(kind.capitalize(), *measured.result.values(), f"{measured.megabytes:,.0f}")


if __name__ == "__main__":
    if len(sys.argv) > 1:
        run(sys.argv[1], Path(sys.argv[-1]))
    else:
        main()
