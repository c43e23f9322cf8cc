"""Fleets and transfers: plans against the best known, gaps, and MILP solvers beside them.

    python benchmarks/linehaul.py CASES [--milp SECONDS]

CASES holds a folder per scenario, and expected.csv with the columns case and best_known.
"""

import argparse
import csv
import tempfile
from dataclasses import replace
from pathlib import Path

import postscen
from measure import measure, percent, print_row, solve
from postscen.generate.network import Recipe, generate
from postscen.solvers.milp.export import write_mps

SEEDS = 0, 1, 2


def cost_of(scenario: postscen.Scenario, seconds: float, seed: int = 0) -> float:
    return postscen.solve(scenario, time_limit=seconds, seed=seed).cost or float("inf")


def reference_cases(best_known: dict[Path, float]) -> None:
    headings = "Heuristic, 5 s", "30 s, three seeds", "Exact, 60 s", "Its gap", "No transfers, 5 s"
    print_row("Case", *headings, heading=True)
    for path, best in best_known.items():
        scenario = postscen.load(path)
        direct = replace(
            scenario, hubs=tuple(replace(h, transfer_cost=None) for h in scenario.hubs)
        )
        exact = postscen.solve(scenario, "exact", time_limit=60)
        groups = (
            [cost_of(scenario, 5)],
            [cost_of(scenario, 30, seed) for seed in SEEDS],
            [exact.cost or float("inf")],
        )
        above = (", ".join(f"{cost / best - 1:+.2%}" for cost in costs) for costs in groups)
        print_row(path.name, *above, percent(exact.gap), f"{cost_of(direct, 5) / best - 1:+.1%}")


def milp_solvers(best_known: dict[Path, float], seconds: float, folder: Path) -> None:
    print_row("Case", "HiGHS", "SCIP", heading=True)
    program, model = Path(__file__).with_name("milp_solver.py"), folder / "model.mps"
    for path, best in best_known.items():
        write_mps(postscen.load(path), model)
        cells = []
        for solver in ("HiGHS", "SCIP"):
            result = measure([program, solver, model, seconds], 2 * seconds + 10).result
            cost = result.get("cost")
            cells.append(
                f"{cost / best - 1:+.1%}, gap {percent(result['gap'])}" if cost else "no plan"
            )
        print_row(path.name, *cells)


def linehaul_alone() -> None:
    print_row("20 hubs, no moves", "2 s above 30 s", heading=True)
    for country in ("DE", "RU"):
        scenario = generate(Recipe(country, 150, 20, trucks=True, fleet=True))
        fixed = scenario.with_settings(max_moves=0)
        print_row(country, f"{cost_of(fixed, 2) / cost_of(fixed, 30, seed=1) - 1:+.2%}")


def large(folder: Path) -> None:
    path = folder / "large.zip"
    postscen.save(generate(Recipe("DE", 300, 40, trucks=True, fleet=True)), path)
    print_row("300 × 40", "Cost", "Gap", "Peak MB", heading=True)
    for method, seconds in (("heuristic", 10), ("exact", 60)):
        run = solve(path, method, seconds)
        figures = f"{run.result['cost']:,.0f}", percent(run.result["gap"]), round(run.megabytes)
        print_row(f"{method}, {seconds} s", *figures)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", type=Path)
    parser.add_argument("--milp", type=float, metavar="SECONDS")
    arguments = parser.parse_args()
    rows = csv.DictReader((arguments.cases / "expected.csv").read_text("utf-8").splitlines())
    best_known = {arguments.cases / row["case"]: float(row["best_known"]) for row in rows}
    with tempfile.TemporaryDirectory() as folder:
        linehaul_alone()
        large(Path(folder))
        reference_cases(best_known)
        if arguments.milp:
            milp_solvers(best_known, arguments.milp, Path(folder))


if __name__ == "__main__":
    main()
