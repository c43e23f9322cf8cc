"""Reading a month of history, the day-by-day study, plans for the days, and free routing.

    python benchmarks/days.py [SCENARIO...]

The scenarios are routed freely, for 20 s each. Without any, a generated one is.
"""

import sys
import tempfile
import time
from pathlib import Path

import postscen
from measure import measure, percent, print_row
from postscen.files.writing.packed import pack, unpack
from postscen.generate.network import Recipe, generate
from postscen.solvers.free_routing.run import route_freely
from postscen.solvers.warm_up import compile_kernels
from postscen.studies.design import Design
from postscen.studies.kinds import new_study
from postscen.studies.running import run_study
from postscen.studies.study import Study


def reading() -> None:
    month = generate(Recipe("BR", 300, 40, days=31))
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        postscen.save(month, folder)
        for what in ("as history", "as dated flows"):
            run = measure(["-m", "postscen", "evaluate", folder], 300)
            print_row(
                f"Reading 2.8 million rows {what}",
                f"{run.wall_seconds:.1f} s, {run.megabytes:.0f} MB",
            )
            if (folder / "history.csv").exists():
                (folder / "history.csv").replace(folder / "flows.csv")
    content, began = pack(month), time.perf_counter()
    unpack(content)
    print_row("Opening that network from a workspace", f"{time.perf_counter() - began:.2f} s")


def day_by_day() -> None:
    scenario = generate(Recipe("RU", 50, 20, days=30, seed=1))
    compile_kernels()
    study = new_study(scenario, Design(kind="day-by-day", time_limit=Study.usual_seconds(scenario)))
    began = time.perf_counter()
    run_study(study, lambda *_: None, lambda: False)
    print_row("Thirty days of 50 × 20", f"{time.perf_counter() - began:.1f} s")


def planned_for_the_days() -> None:
    for name, recipe, seconds in (
        ("50 × 10", Recipe("RU", 50, 10, days=28), 10),
        ("50 × 10, 70% full", Recipe("RU", 50, 10, fill=0.7, days=28), 10),
        ("50 × 10, 70% full, a year", Recipe("RU", 50, 10, fill=0.7, days=365), 10),
        ("300 × 40", Recipe("RU", 300, 40, days=28), 60),
        ("80 × 10 with trucks", Recipe("RU", 80, 10, days=28, trucks=True), 30),
        ("80 × 10 with trucks, 60% full", Recipe("RU", 80, 10, 0.6, days=28, trucks=True), 30),
    ):
        scenario, seen = generate(recipe).with_settings(plan_for="days"), list[postscen.Progress]()
        result = postscen.solve(scenario, "exact", time_limit=seconds, on_progress=seen.append)
        first = next(progress.seconds for progress in seen if progress.cost)
        proof = f"gap {percent(result.gap)} in {result.seconds:.1f} s"
        print_row(f"One plan for the days, {name}", f"a plan in {first:.1f} s, {proof}")


def main(paths: list[str]) -> None:
    print_row("What", "Figure", heading=True)
    for scenario in map(postscen.load, paths) if paths else [generate(Recipe("RU", 300, 40))]:
        result = route_freely(scenario, 20)
        print_row(
            f"Free routing, {scenario.name}", f"gap {percent(result.gap)}, {result.seconds:.1f} s"
        )
    reading()
    day_by_day()
    planned_for_the_days()


if __name__ == "__main__":
    main(sys.argv[1:])
