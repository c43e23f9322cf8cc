"""Time and memory of `postscen solve` on generated networks, start-up and reading included.

python benchmarks/scale.py
"""

import tempfile
from pathlib import Path

import postscen
from measure import Measured, measure, percent, print_row
from postscen.generate.network import Recipe, generate

SIZES = (300, 40), (600, 60), (1000, 80), (2000, 140), (3000, 200)
GROWTH_GAP = 0.005
LARGEST = (
    (Recipe("US", 3000, 200), "heuristic"),
    (Recipe("RU", 3000, 200), "exact"),
    (Recipe("DE", 3000, 200, fill=0.93, tariffs="per-vehicle"), "exact"),
)


def solve(recipe: Recipe, *options: object) -> Measured:
    with tempfile.TemporaryDirectory() as folder:
        postscen.save(generate(recipe), path := Path(folder, "network.zip"))
        return measure(["-m", "postscen", "solve", path, "--time-limit", 120, *options], 600)


def figures(run: Measured) -> tuple[str, ...]:
    return percent(run.result["gap"]), f"{run.wall_seconds:.1f}", f"{run.megabytes:,.0f}"


def main() -> None:
    headings = "Proven gap", "Seconds", "Peak MB"
    print_row("Network", "Fill", "Tariffs", "Method", *headings, heading=True)
    for recipe, method in LARGEST:
        run = solve(recipe, "--method", method)
        print_row(recipe.country, f"{recipe.fill:.0%}", recipe.tariffs, method, *figures(run))
    print()
    print_row("Offices × hubs", "Flows", *headings, "µs a flow", "Bytes a flow", heading=True)
    for offices, hubs in SIZES:
        run, flows = solve(Recipe("US", offices, hubs), "--gap", GROWTH_GAP), offices**2
        each = f"{run.wall_seconds * 1e6 / flows:.1f}", f"{run.megabytes * 2**20 / flows:,.0f}"
        print_row(f"{offices:,} × {hubs}", f"{flows:,}", *figures(run), *each)


if __name__ == "__main__":
    main()
