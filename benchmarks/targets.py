"""`exact` and `heuristic`, with limits that grow with the network.

    python benchmarks/targets.py [SCENARIO...]

Without scenarios, it takes the bundled examples.
"""

import sys
import tempfile
from pathlib import Path

import postscen
from measure import percent, print_row, solve
from postscen.generate.examples import examples

LIMITS = ((100, 60, 1), (300, 60, 10), (5000, 120, 30))  # offices, exact, heuristic


def main(paths: list[Path]) -> None:
    headings = "Exact: gap", "Seconds", "Peak MB", "Heuristic: above exact", "Gap", "Seconds"
    print_row("Case", *headings, heading=True)
    for path in paths:
        offices = len(postscen.load(path).offices)
        limits = next(limits for size, *limits in LIMITS if offices <= size)
        exact, quick = (solve(path, *run) for run in zip(("exact", "heuristic"), limits))
        print_row(
            path.stem,
            percent(exact.result["gap"]),
            f"{exact.result['seconds']:.1f}",
            f"{exact.megabytes:,.0f}",
            percent(quick.result["cost"] / exact.result["cost"] - 1),
            percent(quick.result["gap"]),
            f"{quick.result['seconds']:.1f}",
        )


def saved_examples(folder: Path) -> list[Path]:
    paths = []
    for example in examples():
        paths.append(folder / f"{example.name}.zip")
        postscen.save(example, paths[-1])
    return paths


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        main(list(map(Path, sys.argv[1:])) or saved_examples(Path(name)))
