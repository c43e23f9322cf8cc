"""The bound on pooled lanes that larger networks and stepped tariffs get."""

import math
from dataclasses import replace

import numpy as np
import pytest

import postscen
from builders import (
    random_scenario,
    with_random_days,
    with_random_rules,
    with_random_service,
    with_random_sites,
)
from enumeration import enumerated_optimum
from postscen import Band, Tariff
from postscen.generate.network import Recipe, generate
from postscen.model import result as results
from postscen.solvers.bound.arc_tables import group_count
from postscen.solvers.linehaul.groups import office_groups
from postscen.solvers.linehaul.lines import lines_under
from postscen.solvers.methods import Options
from postscen.solvers.paper.bound import access_bound
from postscen.solvers.problem.building import build_problem
from postscen.solvers.runtime.clock import Clock
from postscen.solvers.runtime.context import Context
from seeds import seeds
from tuning import ONE_ROUND, solve_with

STEPS = Tariff(
    "trunk",
    [
        Band(200, fixed=90, per_km=1.6, vehicle_size=100),
        Band(600, fixed=220, per_km=3.2),
        Band(None, fixed=350, per_km=4.8, vehicle_size=1700),
    ],
    pooled=True,
)


def under(tariff, km, most, volumes):
    return np.min([a + b * volumes for a, b in lines_under(tariff, km, most)], axis=0)


def test_the_lines_are_never_above_a_tariff():
    for seed in seeds(60):
        random = np.random.default_rng(seed)
        for tariff in random_scenario(seed).tariffs:
            km, most = random.uniform(0, 400), random.choice([1.0, 5.0, 12.0, 90.0])
            volumes = np.r_[random.uniform(0, most, 200), np.arange(0.5, most + 0.1, 0.5), 1e-6]
            assert np.min(lines_under(tariff, km, most)) >= 0
            assert (under(tariff, km, most, volumes) <= tariff.cost(volumes, km) * (1 + 1e-9)).all()


def test_the_lines_meet_a_stepped_tariff_at_its_full_loads():
    loads = np.array([100.0, 600.0, 1700.0])
    assert under(STEPS, 300, 1e5, loads) == pytest.approx(STEPS.cost(loads, 300), rel=1e-6)


@pytest.mark.slow
@pytest.mark.parametrize("groups", [2, 16])
def test_no_bound_passes_the_enumerated_optimum(groups, monkeypatch):
    monkeypatch.setattr(results, "BOUND_TOLERANCE", 1e-9)
    few = {"fewest_groups": groups, "flow_prices_a_second": 0}
    params, close = ONE_ROUND.changed(lane_prices={"most": 0}, linehaul=few), 0
    for seed in seeds(40):
        scenario = with_random_service(random_scenario(seed, 4, 3, restrictive=False), seed)
        add = (with_random_rules, with_random_sites, with_random_days, None)[seed % 4]
        scenario = add(scenario, seed) if add else scenario
        optimum = enumerated_optimum(scenario)
        if math.isfinite(optimum) and scenario.flows.any() and build_problem(scenario).pooling:
            bound = solve_with(params, scenario, gap=0, time_limit=60).lower_bound
            assert bound <= optimum * (1 + 1e-10), seed
            close += bound > 0.97 * optimum
    assert close > 8


def test_a_stepped_tariff_is_bounded_well_above_its_lowest_rate():
    scenario = generate(Recipe("DE", 30, 8, volume=30_000))
    others = [tariff for tariff in scenario.tariffs if tariff.name != "trunk"]
    scenario = replace(scenario, tariffs=[*others, STEPS])
    quick = ONE_ROUND.changed(
        offices={"long": replace(ONE_ROUND.offices.long, most_rounds_per_office=1)}
    )
    by_bands = quick.changed(lane_prices={"most_in_steps": math.inf})
    bounds = [solve_with(p, scenario, time_limit=120).lower_bound for p in (quick, by_bands)]
    assert bounds[0] > 1.2 * bounds[1]


def test_a_short_run_shares_prices_among_more_offices():
    problem = build_problem(generate(Recipe("DE", 200, 30, trucks=True)))
    assert 16 <= group_count(problem, 2) < group_count(problem, 10) < group_count(problem) == 200


def test_groups_keep_to_the_hubs_of_a_plan():
    random = np.random.default_rng(0)
    km, hubs = random.uniform(0, 500, (60, 5)), random.integers(5, size=60)
    groups = office_groups(km, np.ones(60), hubs, 12)
    assert set(groups) == set(range(12))
    assert all(len(set(hubs[groups == group])) == 1 for group in range(12))


def test_the_first_bound_counts_the_trunk():
    scenario, reports = generate(Recipe("DE", 40, 8, trucks=True)), []
    stopped = postscen.solve(
        scenario,
        on_progress=reports.append,
        cancelled=lambda: sum(bool(r.plan) for r in reports) > 1,
    )
    access = Context(scenario, Options(threads=1), Clock())
    access_bound(access)
    assert stopped.lower_bound > 1.02 * access.best.bound
