"""`exact` and `heuristic` on the reference cases, with limits that grow with the network.

    python benchmarks/targets.py CASES

CASES holds a folder per scenario, and expected.csv with the columns case and best_known.
"""

import csv
import sys
from pathlib import Path

import postscen
from measure import percent, print_row, solve

LIMITS = ((100, 60, 1), (300, 60, 10), (5000, 120, 30))  # offices, exact, heuristic


def main(cases: Path) -> None:
    headings = "Case", "Method", "Limit s", "Above best known", "Proven gap", "Seconds", "Peak MB"
    print_row(*headings, heading=True)
    for row in csv.DictReader((cases / "expected.csv").read_text("utf-8").splitlines()):
        offices = len(postscen.load(cases / row["case"]).offices)
        limits = next(limits for size, *limits in LIMITS if offices <= size)
        for method, limit in zip(("exact", "heuristic"), limits):
            run = solve(cases / row["case"], method, limit)
            above, gap = run.result["cost"] / float(row["best_known"]) - 1, run.result["gap"]
            figures = f"{run.result['seconds']:.1f}", f"{run.megabytes:.0f}"
            print_row(row["case"], method, limit, percent(above), percent(gap), *figures)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
