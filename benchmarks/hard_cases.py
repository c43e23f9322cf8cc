"""`exact` on hard cases, each with a time limit of its own.

python benchmarks/hard_cases.py SCENARIO=SECONDS...
"""

import sys
import warnings
from pathlib import Path

import postscen
from measure import percent, print_row


def run(path: Path, limit: float) -> None:
    reports: list[postscen.Progress] = []
    result = postscen.solve(
        postscen.load(path), "exact", time_limit=limit, on_progress=reports.append
    )
    first = next((f"{report.seconds:.1f}" for report in reports if report.cost), "none")
    cost = "none" if result.cost is None else f"{result.cost:,.2f}"
    outcome = percent(result.gap) if result.status == "feasible" else result.status
    print_row(path.name, f"{limit:g}", first, cost, outcome, f"{result.seconds:.1f}")


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    print_row("Case", "Limit s", "First plan s", "Cost", "Gap", "Seconds", heading=True)
    for argument in sys.argv[1:]:
        name, _, seconds = argument.rpartition("=")
        run(Path(name), float(seconds))
