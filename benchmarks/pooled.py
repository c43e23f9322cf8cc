"""Pooled trunks, and what prices on lateness and carbon add to `exact`.

    python benchmarks/pooled.py CASES [SCENARIO...]

CASES holds a folder per pooled scenario, and expected.csv with the columns case and best_known.
Each further scenario is solved as it is, and with both prices.
"""

import csv
import sys
from pathlib import Path

import numpy as np

import postscen
from measure import exact_outcome, percent, print_row, solve
from postscen.model import changes
from postscen.model.costs.pricing import current_plan, price
from postscen.model.variants.variant import Variant

EXACT_SECONDS = 60


def with_prices(scenario: postscen.Scenario) -> postscen.Scenario:
    """A fifth of today's flows are late, at the cost of carrying them. Carbon adds a tenth."""
    edits = (
        changes.SetSpeed(speed=60),
        changes.SetDwell(hours=3),
        changes.UseVehicle(vehicle="rigid-truck"),
    )
    timed = Variant(scenario, edits).scenario
    today = price(timed, current_plan(timed))
    prices = (
        changes.SetPromise(hours=float(np.nanquantile(today.hours, 0.8))),
        changes.SetLateCost(amount=today.cost / scenario.flows.sum()),
        changes.SetCarbonPrice(amount=100 * today.cost / today.co2_kg),
    )
    return Variant(timed, prices).scenario


def main(cases: Path, others: list[str]) -> None:
    if others:
        print_row("Case", "As it is", "With both prices", heading=True)
    for scenario in map(postscen.load, others):
        outcomes = (exact_outcome(one, EXACT_SECONDS) for one in (scenario, with_prices(scenario)))
        print_row(scenario.name, *outcomes)
    print_row(
        "Case", "Heuristic s", "Above best known", "Exact above best known", "Gap", heading=True
    )
    for row in csv.DictReader((cases / "expected.csv").read_text("utf-8").splitlines()):
        path, limit = cases / row["case"], 30 if row["case"].endswith("trucks") else 10
        runs = solve(path, "heuristic", limit), solve(path, "exact", EXACT_SECONDS)
        above = (percent(run.result["cost"] / float(row["best_known"]) - 1) for run in runs)
        print_row(row["case"], limit, *above, percent(runs[1].result["gap"]))


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2:])
