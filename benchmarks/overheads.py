"""First-time compilation, and what a tariff of its own on every trunk lane costs in time.

python benchmarks/overheads.py SCENARIO...
"""

import os
import subprocess
import sys
import tempfile
import time
from dataclasses import replace

import numpy as np

import postscen
from measure import print_row
from postscen.model.costs.network import network_of

GAP = 0.003
COMPILE = """
from postscen.generate.examples import example_named
from postscen.solvers.warm_up import compile_kernels
compile_kernels(example_named({example!r}))
"""


def compile_seconds(example: str) -> float:
    code = COMPILE.format(example=example)
    with tempfile.TemporaryDirectory() as folder:
        began = time.perf_counter()
        subprocess.run(
            [sys.executable, "-c", code], env=os.environ | {"NUMBA_CACHE_DIR": folder}, check=True
        )
        return time.perf_counter() - began


def with_own_tariffs(scenario: postscen.Scenario) -> postscen.Scenario:
    """Each trunk lane gets its tariff with rates and breakpoints moved by up to 2%."""
    random, tariffs = np.random.default_rng(0), list(scenario.tariffs)
    lanes = {lane[:3]: lane for lane in scenario.lanes}
    for (start, end), index in np.ndenumerate(network_of(scenario).lanes["trunk"].tariff):
        if index >= 0:
            rates, reach = random.uniform(0.98, 1.02, 2)
            bands = scenario.tariffs[index].scaled(rates).bands
            moved = tuple(replace(b, up_to=b.up_to and b.up_to * reach) for b in bands)
            tariffs.append(postscen.Tariff(f"lane {start} {end}", moved))
            lane = postscen.Lane("trunk", scenario.hubs[start].id, scenario.hubs[end].id)
            lanes[lane[:3]] = lanes.get(lane[:3], lane)._replace(tariff=tariffs[-1].name)
    return replace(scenario, tariffs=tuple(tariffs), lanes=tuple(lanes.values()))


def main(paths: list[str]) -> None:
    for example in ("Russia", "Italy"):  # a plain network, and one with days, sites and routes
        print(f"Compiling for {example} with an empty cache: {compile_seconds(example):.0f} s\n")
    print_row("Case", f"Seconds to a gap of {GAP:.1%}", "With own tariffs", "Ratio", heading=True)
    for path in paths:
        shared = postscen.load(path)
        before, after = (
            postscen.solve(scenario, "exact", gap=GAP, time_limit=300).seconds
            for scenario in (shared, with_own_tariffs(shared))
        )
        print_row(shared.name, f"{before:.2f}", f"{after:.2f}", f"{after / before:.1f}")


if __name__ == "__main__":
    main(sys.argv[1:])
