"""`exact` on random mixes of all features: its gaps, and how often it lets a planner down.

    python benchmarks/random_mixes.py FIRST_SEED COUNT [SECONDS]

A run is *beaten* if the planted plan or a simple rule gives a plan that is over 0.1% cheaper. The
rules send each office to its nearest hub, among all or among the few that are most central.
"""

import statistics
import sys
from collections.abc import Iterator

import numpy as np

import postscen
from measure import print_row
from planted_networks import Planted, draw

MOST_CENTRAL = 8
GRACE = 0.5  # seconds past the limit
TOLERANCE = 0.001


def simple_plans(planted: Planted) -> Iterator[np.ndarray]:
    """Hubs are ranked by their distance to all mail, and by what each adds to those before it."""
    km, mail = planted.km, planted.scenario.flows.sum(0) + planted.scenario.flows.sum(1)
    central, spread = (mail @ km).argsort(), list[int]()
    for count in range(1, min(MOST_CENTRAL, km.shape[1]) + 1):
        nearest = km[:, spread].min(1, initial=np.inf, keepdims=True)
        spread.append(int((mail @ np.minimum(km, nearest)).argmin()))
        for hubs in (central[:count], np.array(spread)):
            yield hubs[km[:, hubs].argmin(1)]
    yield km.argmin(1)


def cheapest_simple_plan(planted: Planted) -> float:
    plans = (planted.hub_of, *simple_plans(planted))
    results = [postscen.evaluate(planted.scenario, planted.plan(hubs)) for hubs in plans]
    assert results[0].status == "feasible", "the planted plan must fit"
    return min(result.cost or 0.0 for result in results if result.status == "feasible")


def main(first_seed: int, count: int, seconds: float = 10) -> None:
    print_row("Seed", "Size", "Features", "Gap", "Against simple plans", "Seconds", heading=True)
    gaps, overruns, beaten = [], 0, 0
    for seed in range(first_seed, first_seed + count):
        planted = draw(seed)
        scenario, simple = planted.scenario, cheapest_simple_plan(planted)
        result = postscen.solve(scenario, "exact", time_limit=seconds)
        assert result.status != "infeasible" and (result.lower_bound or 0) <= simple * (1 + 1e-9)
        overruns += result.seconds > seconds + GRACE
        figures = "no plan", ""
        if result.cost is not None and result.gap is not None:
            gaps.append(result.gap)
            beaten += result.cost > simple * (1 + TOLERANCE)
            figures = f"{result.gap:.2%}", f"{result.cost / simple - 1:+.1%}"
        size = f"{len(scenario.offices)} × {len(scenario.hubs)}"
        print_row(seed, size, ", ".join(planted.features), *figures, f"{result.seconds:.1f}")
    print(f"\nMedian gap {statistics.median(gaps):.2%}, worst {max(gaps):.2%}.")
    print(f"No plan: {count - len(gaps)}. Overruns: {overruns}. Beaten: {beaten}.")


if __name__ == "__main__":
    main(int(sys.argv[1]), int(sys.argv[2]), *map(float, sys.argv[3:]))
