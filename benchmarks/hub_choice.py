"""Choosing hubs, beside published results, HiGHS and SCIP.

    python benchmarks/hub_choice.py FOLDER PUBLISHED.csv [--milp S] [CASE...]

FOLDER holds a scenario for each case. The file has the columns case, published_cost and
published_seconds; those times are from another machine. With --milp, HiGHS and SCIP get S seconds
on the exported model.

The published times are those of Zetina, Contreras and Jayaswal's Benders code on CPLEX, for Ernst
and Krishnamoorthy's Australia Post data.
"""

import argparse
import csv
from pathlib import Path

import postscen
from measure import percent, print_row, solve
from solvers import milp_runs

LIMITS = (
    (50, 3, 1),
    (100, 10, 3),
    (120, 60, 10),
    (200, 90, 10),
    (5000, 120, 30),
)  # offices, exact, heuristic


def milp_cells(scenario: postscen.Scenario, limit: float) -> list[str]:
    cells = []
    for _, run in milp_runs(scenario, limit):
        gap, seconds = run.result.get("gap"), run.result.get("seconds", run.wall_seconds)
        outcome = "no plan" if run.result.get("cost") is None else f"gap {percent(gap)}"
        cells.append(f"{outcome}, {seconds:.1f} s" if run.wall_seconds else "too large")
    return cells


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("published", type=Path)
    parser.add_argument("cases", nargs="*")
    parser.add_argument("--milp", type=float)
    arguments = parser.parse_intermixed_args()
    rows = {
        row["case"]: row
        for row in csv.DictReader(arguments.published.read_text("utf-8").splitlines())
    }
    headings = (
        "Case",
        "Exact above published",
        "Gap",
        "Seconds",
        "Peak MB",
        "Published s",
        "Heuristic above",
    )
    print_row(*headings, *(("HiGHS", "SCIP") if arguments.milp else ()), heading=True)
    for case in arguments.cases or rows:
        path, row = arguments.folder / case, rows.get(case, {})
        scenario = postscen.load(path)
        limits = next(limits for size, *limits in LIMITS if len(scenario.offices) <= size)
        exact, heuristic = (solve(path, *run) for run in zip(("exact", "heuristic"), limits))
        best = float(row.get("published_cost") or exact.result["cost"])
        print_row(
            case,
            percent(exact.result["cost"] / best - 1) if row else "",
            percent(exact.result["gap"]),
            f"{exact.result['seconds']:.1f}",
            f"{exact.megabytes:.0f}",
            row.get("published_seconds", ""),
            percent(heuristic.result["cost"] / best - 1),
            *(milp_cells(scenario, arguments.milp) if arguments.milp else ()),
        )


if __name__ == "__main__":
    main()
