"""Reading a month of history, the day-by-day study, and free routing.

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


def main(paths: list[str]) -> None:
    print_row("What", "Figure", heading=True)
    for scenario in map(postscen.load, paths) if paths else [generate(Recipe("RU", 300, 40))]:
        result = route_freely(scenario, 20)
        print_row(
            f"Free routing, {scenario.name}", f"gap {percent(result.gap)}, {result.seconds:.1f} s"
        )
    reading()
    day_by_day()


if __name__ == "__main__":
    main(sys.argv[1:])
