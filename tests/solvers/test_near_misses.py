"""Hubs that are too small for their offices by less than the knapsacks' rounding."""

from dataclasses import replace

import numpy as np
import pytest

import postscen
from enumeration import enumerated_optimum
from postscen import Band, Hub, Office, Scenario, Tariff
from postscen.generate.examples import examples


def too_small_by(shortfall, seed):
    """Six offices lie around one hub. The other hub is far away."""
    random = np.random.default_rng(seed)
    flows = random.uniform(50, 150, (6, 6))
    near = Hub("near", x=0, y=0, outbound_capacity=flows.sum() * (1 - shortfall))
    return Scenario(
        offices=[Office(f"O{n}", x=random.uniform(0, 50), y=0) for n in range(6)],
        hubs=[near, Hub("far", x=1000, y=0)],
        flows=flows,
        tariffs=[Tariff(leg, [Band(per_unit_km=1)]) for leg in ("collection", "trunk", "delivery")],
    )


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(("method", "shortfall"), [("heuristic", 4e-4), ("exact", 1e-7)])
def test_a_near_miss_is_proven(method, shortfall, seed):
    scenario = too_small_by(shortfall, seed)
    result, best = postscen.solve(scenario, method, time_limit=60), enumerated_optimum(scenario)
    assert result.status == "optimal"
    assert result.lower_bound <= best * (1 + 1e-12)
    assert result.cost == pytest.approx(best, rel=1e-4)


@pytest.mark.slow
@pytest.mark.parametrize("capacity", [24_500, 24_506.999])
def test_closing_krasnoyarsk_is_proven_in_a_small_tree(capacity):
    """With Tomsk, the Novosibirsk hub would then receive 24,507 kg."""
    (russia,) = examples(["Russia"])
    edits = {"Krasnoyarsk": {"status": "closed"}, "Novosibirsk": {"inbound_capacity": capacity}}
    hubs = [replace(hub, **edits.get(hub.label, {})) for hub in russia.hubs]
    result = postscen.solve(replace(russia, hubs=hubs), "exact", time_limit=60, threads=2)
    assert result.status == "optimal"
    assert result.details.get("nodes", 0) < 50
