"""Hub outage studies with the default time limits: here, and on one and two Dask workers.

    python benchmarks/outages.py SCENARIO...

The first scenario is also run on the clusters, whose workers have loaded their kernels.
"""

import sys
import time
from pathlib import Path

import numpy as np

import postscen
from measure import percent, print_row
from postscen.solvers.warm_up import compile_kernels
from postscen.studies.design import Design, Outcome
from postscen.studies.kinds import new_study
from postscen.studies.running import run_study
from postscen.studies.study import Study

sys.path.append(str(Path(__file__).resolve().parents[1] / "tests"))
from cluster import dask_cluster


def study(scenario: postscen.Scenario, where: str, scheduler: str = "") -> None:
    design = Design(
        kind="hub-outage", time_limit=Study.usual_seconds(scenario), scheduler=scheduler
    )
    outcomes, began = dict[int, Outcome](), time.perf_counter()
    run_study(new_study(scenario, design), outcomes.__setitem__, lambda: False)
    seconds = time.perf_counter() - began
    results = [outcome.result for number, outcome in outcomes.items() if number and outcome.result]
    gaps = [result.gap for result in results if result.gap is not None]
    counts = len(gaps), sum(result.status == "infeasible" for result in results)
    figures = percent(float(np.median(gaps))), percent(max(gaps))
    print_row(scenario.name, where, f"{seconds:.1f}", len(outcomes) - 1, *counts, *figures)


def main(paths: list[str]) -> None:
    from distributed import Client

    compile_kernels()
    headings = "Outages", "With a plan", "Infeasible", "Median gap", "Worst gap"
    print_row("Case", "Where", "Seconds", *headings, heading=True)
    for path in paths:
        study(postscen.load(path), "this machine")
    for workers in (1, 2):
        with dask_cluster(workers) as (address, _):
            with Client(address, set_as_default=False) as client:
                client.run(compile_kernels)
            study(postscen.load(paths[0]), f"Dask, {workers} × 1 thread", address)


if __name__ == "__main__":
    main(sys.argv[1:])
