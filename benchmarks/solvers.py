"""All five methods beside HiGHS and SCIP, one after another, with the same time limit.

    python benchmarks/solvers.py FOLDER [--time-limit S]

FOLDER holds scenarios as folders, zips or workbooks. Each MILP solver gets both formulations,
where they are small enough to have a chance, and its better run is shown. Building and reading
the model do not count towards its limit.

A MILP solver that overruns is killed at twice the limit plus 10 s. SCIP needs the `benchmark`
extra.
"""

import argparse
import math
import tempfile
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

import postscen
from measure import Measured, measure, percent, print_row, solve
from postscen.solvers.methods import METHODS
from postscen.solvers.milp.export import Formulation, write_mps

MOST_PATHS = 1_000_000


def milp_runs(scenario: postscen.Scenario, limit: float) -> Iterator[tuple[str, Measured]]:
    formulations: list[Formulation] = ["origin-flows"]
    if (len(scenario.offices) * len(scenario.hubs)) ** 2 <= MOST_PATHS:
        formulations.append("paths")
    with tempfile.TemporaryDirectory() as folder:
        for formulation in formulations:
            with suppress(postscen.ScenarioError):
                write_mps(scenario, Path(folder, f"{formulation}.mps"), formulation)
        script = Path(__file__).with_name("milp_solver.py")
        for solver in ("HiGHS", "SCIP"):
            runs = [
                (f"{solver}, {model.stem}", measure([script, solver, model, limit], 2 * limit + 10))
                for model in Path(folder).glob("*.mps")
            ]
            nothing = f"{solver}, too large to export", Measured({}, 0, 0)
            yield min(runs, key=lambda run: merit(run[1]), default=nothing)


def merit(run: Measured) -> tuple[float, ...]:
    gap = run.result.get("gap")
    cost = run.result.get("cost") or math.inf
    return math.inf if gap is None else max(gap, 1e-4), round(cost, 2), run.wall_seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--time-limit", type=float, default=20)
    arguments = parser.parse_args()
    print_row("Case", "Method", "Cost", "Above best", "Gap", "Seconds", "Peak MB", heading=True)
    for path in sorted(arguments.folder.iterdir()):
        try:
            scenario = postscen.load(path)
        except postscen.ScenarioError:
            continue
        runs = [(method, solve(path, method, arguments.time_limit)) for method in METHODS]
        runs += milp_runs(scenario, arguments.time_limit)
        best = min(run.result.get("cost") or math.inf for _, run in runs)
        for method, run in runs:
            cost, seconds = run.result.get("cost"), run.result.get("seconds", run.wall_seconds)
            figures = (f"{cost:,.0f}", percent(cost / best - 1)) if cost else ("no plan", "")
            gap = percent(run.result["gap"]) if cost else ""
            print_row(path.stem, method, *figures, gap, f"{seconds:.1f}", f"{run.megabytes:.0f}")


if __name__ == "__main__":
    main()
