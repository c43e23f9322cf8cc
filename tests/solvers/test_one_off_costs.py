"""Opening and closing costs and their limits, against enumeration, HiGHS and the referee."""

import itertools
import math
from dataclasses import replace

import numpy as np
import pytest

import postscen
from builders import (
    line_scenario,
    random_scenario,
    with_random_days,
    with_random_one_offs,
    with_random_rules,
    with_random_service,
    with_random_sites,
)
from enumeration import enumerated_optimum
from highs_optimum import optimum_of
from linehaul_builders import has_a_linear_model, with_random_linehaul
from postscen import Hub, ScenarioError
from postscen.generate.network import Recipe, generate
from postscen.model import result as results
from postscen.solvers.bound.terms.count_prices import count_prices
from postscen.solvers.milp.export import write_mps
from postscen.solvers.terms.hub_limits import HubLimits
from refereeing import verdict
from route_enumeration import routed_optimum
from seeds import seeds
from tuning import ONE_ROUND, solve_with


@pytest.fixture(autouse=True)
def strict(monkeypatch):
    monkeypatch.setattr(results, "BOUND_TOLERANCE", 1e-9)


def tiny(seed):
    """With its optimum. Every third has routes."""
    size = {"offices": 3, "hubs": 3 + seed % 2} if seed % 3 == 0 else {"offices": 4, "hubs": 4}
    scenario = with_random_sites(random_scenario(seed, restrictive=False, **size), seed)
    draw = np.random.default_rng([seed, 31])
    for add in (with_random_rules, with_random_service, with_random_days):
        scenario = add(scenario, seed) if draw.random() < 0.25 else scenario
    scenario = with_random_one_offs(scenario, seed)
    if seed % 3:
        return scenario, enumerated_optimum(scenario)
    scenario = replace(with_random_linehaul(scenario, seed), route_locks=())
    return scenario, routed_optimum(scenario)


@pytest.mark.slow
@pytest.mark.parametrize("method", ["heuristic", "exact"])
def test_the_enumerated_optimum_is_reached_with_a_valid_bound(method):
    feasible = solved = paying = 0
    for seed in seeds(120):
        scenario, optimum = tiny(seed)
        result = solve_with(ONE_ROUND, scenario, method, gap=0, time_limit=60, threads=1 + seed % 2)
        if math.isinf(optimum):
            assert result.plan is None
            assert result.status == "infeasible" or seed % 3 == 0
            continue
        assert result.status != "infeasible" and result.lower_bound <= optimum * (1 + 1e-10), seed
        if method == "exact" and (seed % 3 or has_a_linear_model(scenario)):
            assert result.status == "optimal", seed
        feasible += 1
        solved += result.cost == pytest.approx(optimum, rel=1e-9)
        paying += result.breakdown.one_off > 0
    assert solved >= (0.9 if method == "heuristic" else 1) * feasible and paying > feasible / 5 > 8


@pytest.mark.slow
def test_the_exported_model_has_the_enumerated_optimum(tmp_path):
    for seed in seeds(90):
        scenario, optimum = tiny(seed)
        if has_a_linear_model(scenario):
            write_mps(scenario, tmp_path / "model.mps", ("paths", "origin-flows")[seed % 2])
            assert optimum_of(tmp_path / "model.mps") == pytest.approx(optimum, rel=1e-6), seed


def test_the_referee_accepts_the_plans(shared, tmp_path):
    judged = 0
    for seed in seeds(24):
        scenario, _ = tiny(seed)
        if (result := postscen.solve(scenario, gap=0.2, threads=1)).plan:
            assert verdict(shared, tmp_path / str(seed), scenario, result).startswith("ok"), seed
            judged += 1
    assert judged > 8


def test_the_prices_on_counts_prove_the_best_choice_of_hubs():
    for seed in seeds(200):
        random = np.random.default_rng(seed)
        net, new = random.integers(-9, 9, 6).astype(float), random.random(6) < 0.5
        fewest = int(random.integers((~new).sum() + 1))
        most = int(random.integers(fewest, 7))
        limits = HubLimits(new, ~new, most, int(random.integers(most - fewest + 1)), fewest)
        choices = map(np.array, itertools.product([False, True], repeat=6))
        prices, refund = count_prices(limits, net, 0.0)
        best = min(net @ opened for opened in choices if limits.allow(opened))
        assert np.minimum(net + prices, 0).sum() - refund == pytest.approx(best)


def with_a_site(**east):
    scenario = line_scenario()
    west, old = (replace(hub, status="optional", fixed_cost=100) for hub in scenario.hubs)
    site = Hub("M", "Mid", x=100, y=0, status="optional", fixed_cost=100, opening_cost=12_000)
    hubs = [west, replace(old, **east), site]
    return replace(scenario, hubs=hubs).with_settings(years=2, periods_per_year=10)


def test_one_off_costs_are_spread_as_an_annuity():
    scenario = with_a_site(status="closed", closing_cost=9000)
    assert postscen.solve(scenario, "exact").breakdown.one_off == 21_000 / 2 / 10
    priced = postscen.solve(scenario.with_settings(discount_rate=0.1), "exact")
    assert priced.breakdown.one_off == pytest.approx(21_000 * 0.1 / (1 - 1.1**-2) / 10)
    with pytest.raises(ScenarioError, match="settings, years: it is blank, but East has a closing"):
        postscen.solve(scenario.with_settings(years=None))


def test_only_what_changes_a_cost_changes_the_fingerprint():
    plain, priced = line_scenario(), with_a_site()
    assert plain.with_settings(years=5, discount_rate=0.1).fingerprint == plain.fingerprint
    assert priced.with_settings(growth=0.1).fingerprint == priced.fingerprint
    built = replace(priced, hubs=[*priced.hubs[:2], replace(priced.hubs[2], open_today=True)])
    others = priced.with_settings(years=3), priced.with_settings(periods_per_year=11), built
    assert len({one.fingerprint for one in (priced, *others)}) == 4


def test_limits_that_no_plan_keeps_are_named():
    closed = with_a_site(status="closed").with_settings(max_closed=0)
    assert postscen.solve(closed).reasons == (
        "The scenario closes East, and the limit on closures is 0. Raise it, or reopen a hub.",
    )
    assert postscen.solve(with_a_site().with_settings(max_closed=0, max_hubs=1)).reasons == (
        "2 of today's hubs must stay open, and the limit on hubs is 1. Raise either limit.",
    )


@pytest.mark.slow
def test_the_other_sets_keep_the_limits_and_cost_more():
    scenario = generate(Recipe("DE", 40, 6, fill=0.5, candidates=4))
    scenario = scenario.with_settings(max_opened=1, max_closed=2)
    result, today = postscen.solve(scenario, "exact"), scenario.hubs_used_today
    others = result.details["other_hub_sets"]
    assert result.status == "optimal" and len(others) > 3
    assert len({tuple(hubs) for hubs in (result.open_hubs, *others)}) == len(others) + 1
    for hubs in map(set, (result.open_hubs, *others)):
        assert len(hubs - today) <= 1 and len(today - hubs) <= 2
    fixed = [replace(h, status="open" if h.id in others[0] else "closed") for h in scenario.hubs]
    assert postscen.solve(replace(scenario, hubs=fixed), "exact").cost > result.cost
