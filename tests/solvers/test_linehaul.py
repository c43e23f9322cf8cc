"""Fleets, modes and transfers, against enumeration and HiGHS."""

import itertools
import math
from contextlib import closing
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
from highs_optimum import optimum_of
from linehaul_builders import has_a_linear_model, tiny_linehaul, with_random_linehaul
from postscen import Lane, ScenarioError
from postscen.generate.examples import example_named
from postscen.generate.network import Recipe, generate
from postscen.model import result as results
from postscen.model.costs.pricing import current_plan, price
from postscen.solvers.infeasibility.diagnosis import obvious_reasons
from postscen.solvers.linehaul.annealing import Routed, RoutedAnneal
from postscen.solvers.linehaul.tables import RoutedProblem
from postscen.solvers.methods import Options
from postscen.solvers.milp.export import write_mps
from postscen.solvers.problem.building import build_problem
from postscen.solvers.problem.plans import arrays_of, routed_plan_of
from postscen.solvers.rounds import search_of
from postscen.solvers.runtime.clock import Clock
from postscen.solvers.runtime.context import Context
from postscen.solvers.search.site_searcher import SiteSearcher
from postscen.solvers.warm_up import compile_kernels
from route_enumeration import routed_optimum
from seeds import seeds
from tuning import ONE_ROUND, solve_with

pytestmark = pytest.mark.slow
TWO_GROUPS = {"most_arc_prices": 100, "fewest_groups": 1}


@pytest.fixture(autouse=True)
def strict(monkeypatch):
    monkeypatch.setattr(results, "BOUND_TOLERANCE", 1e-9)


@pytest.mark.parametrize(
    ("method", "tuning", "closeness"),
    [
        ("heuristic", {}, 0.95),
        ("exact", {}, 1 - 1e-6),
        ("exact", {"most_milp_columns": 0}, 0.95),
        ("heuristic", TWO_GROUPS, 0.9),
        ("heuristic", {"most_paths": 0}, 0.7),
    ],
)
def test_tiny_networks_reach_the_optimum_with_a_valid_bound(method, tuning, closeness):
    params, close, routed, feasible = ONE_ROUND.changed(linehaul=tuning), 0, 0, 0
    for seed in seeds(50):
        scenario = tiny_linehaul(seed + 50 * len(tuning))
        optimum = routed_optimum(scenario)
        result = solve_with(params, scenario, method, gap=0, time_limit=60, threads=1 + seed % 2)
        if math.isinf(optimum):
            assert result.plan is None
            assert result.reasons if result.status == "infeasible" else result.status == "unknown"
            continue
        assert result.cost == pytest.approx(optimum, rel=1e-9), seed
        assert result.lower_bound <= optimum * (1 + 1e-10), seed
        assert postscen.evaluate(scenario, result.plan).status == "feasible"
        feasible += 1
        close += result.lower_bound >= closeness * optimum
        routed += bool(result.plan.routes)
    assert close >= 0.7 * feasible and routed >= 0.2 * feasible > 3


@pytest.mark.parametrize("formulation", ["paths", "origin-flows"])
def test_the_exported_model_has_the_enumerated_optimum(tmp_path, formulation):
    found = []
    for scenario in filter(has_a_linear_model, map(tiny_linehaul, seeds(90))):
        write_mps(scenario, tmp_path / "model.mps", formulation)
        found.append(routed_optimum(scenario))
        assert optimum_of(tmp_path / "model.mps") == pytest.approx(found[-1], rel=1e-6), (
            scenario.name
        )
    assert np.isfinite(found).sum() > 20


def test_an_anneal_knows_the_true_cost_of_its_plan():
    checked = 0
    for seed in seeds(40):
        scenario = random_scenario(seed, offices=12, hubs=6, restrictive=False)
        for number, add in enumerate(
            (with_random_rules, with_random_sites, with_random_service, with_random_days)
        ):
            scenario = add(scenario, seed) if seed >> number & 1 else scenario
        roomy = {"outbound_capacity": None, "transfer_cost": 0.3}
        hubs = [replace(hub, **roomy) for hub in with_random_linehaul(scenario, seed).hubs]
        scenario = replace(with_random_linehaul(scenario, seed), hubs=hubs)
        if obvious_reasons(scenario):
            continue
        compile_kernels(scenario)
        problem = build_problem(scenario)
        routed, generator = RoutedProblem.of(scenario, problem), np.random.default_rng(seed)
        start = Routed(math.inf, problem.nearest, routed.ways.fitted())
        anneal = RoutedAnneal(routed, start, problem.allowed(), generator)
        anneal.cool(0.4, 0.2, 30, Clock(), math.inf, soft=seed % 3 == 0)
        cost, plan, routing = anneal.outcome()
        if math.isfinite(cost):
            priced = price(scenario, routed_plan_of(scenario, problem, plan, routing))
            assert (priced.cost, priced.breaches) == (pytest.approx(cost, rel=1e-7), ()), seed
            checked += 1
    assert checked > 15


def test_an_anneal_whose_time_ends_while_barriers_are_cheap_reports_the_true_cost():
    scenario = example_named("Italy")
    compile_kernels(scenario)
    problem = build_problem(scenario)
    routed, checked = RoutedProblem.of(scenario, problem), 0
    today = arrays_of(scenario, problem, current_plan(scenario))
    for emptied, filled in itertools.permutations(range(6), 2):
        crowded = tuple(np.where(hubs == emptied, filled, hubs) for hubs in today)
        start = Routed(math.inf, crowded, routed.ways.fitted())
        anneal = RoutedAnneal(routed, start, problem.allowed(), np.random.default_rng(0))
        anneal.cool(0.05, 0.0125, 30, Clock(), seconds=0, soft=True)
        cost, plan, routing = anneal.outcome()
        if math.isfinite(cost):
            priced = price(scenario, routed_plan_of(scenario, problem, plan, routing))
            assert priced.cost == pytest.approx(cost, rel=1e-7)
            checked += 1
    assert checked > 15


def test_a_better_set_of_hubs_is_found_two_moves_from_the_best():
    """With dearer sorters in new hubs, building none and closing Florence is 0.4% cheaper than
    building Padua and closing Bologna, which no single change of hubs improves."""
    italy = example_named("Italy")
    new = {hub.id for hub in italy.hubs if hub.opening_cost}
    sorters = [
        replace(row, handling_cost=row.handling_cost * (1.5 if row.hub in new else 1))
        for row in italy.hub_products
    ]
    scenario = replace(italy, hub_products=sorters)
    compile_kernels(scenario)
    with closing(Context(scenario, Options(threads=2), Clock())) as context:
        search = search_of(context)
        search.begin()
        search.choose_hubs(2)
        first = context.best.priced
        search.choose_hubs_again()
    assert first.opened.any() and not context.best.priced.opened.any()


def with_transfers(scenario, cost=0.0):
    return replace(scenario, hubs=[replace(hub, transfer_cost=cost) for hub in scenario.hubs])


def test_mail_goes_round_a_closed_road_where_it_may_be_passed_on():
    scenario = generate(Recipe("DE", 14, 4, seed=2)).with_settings(max_moves=0)
    start, end = (hub.id for hub in scenario.hubs[:2])
    closed = replace(scenario, lanes=[Lane("trunk", start, end, allowed=False)])
    assert postscen.solve(closed, "exact").status == "infeasible"
    result = postscen.solve(with_transfers(closed), "exact")
    assert result.status == "optimal" and result.offices_moved == 0
    assert [(route.start, route.end) for route in result.plan.routes] == [(start, end)]


def test_transfers_that_cannot_pay_leave_the_run_as_it_was():
    scenario = generate(Recipe("DE", 30, 6, seed=1))
    runs = (
        solve_with(ONE_ROUND, one, time_limit=60) for one in (scenario, with_transfers(scenario))
    )
    plain, allowed = ((run.plan, run.lower_bound) for run in runs)
    assert plain == allowed


def test_dear_transfers_never_give_a_dearer_plan_on_pooled_trucks():
    scenario = generate(Recipe("DE", 30, 6, seed=1, trucks=True))
    plain, allowed = (
        solve_with(ONE_ROUND, one, time_limit=600)
        for one in (scenario, with_transfers(scenario, 50.0))
    )
    assert allowed.cost <= plain.cost


def test_a_slow_choice_of_hubs_leaves_time_for_the_bound_and_goes_on_after_it(monkeypatch):
    scenario = generate(Recipe("DE", 20, 4, candidates=2, trucks=True, fleet=True))
    usual, now, beginnings = solve_with(ONE_ROUND, scenario, time_limit=600), [0.0], []

    def choose_for_ever(self, fruitless_descents):
        beginnings.append(self.context.clock.seconds)
        while True:
            now[0] += 50
            self.context.clock.check()

    monkeypatch.setattr(Clock, "seconds", property(lambda clock: now[0]))
    monkeypatch.setattr(SiteSearcher, "choose_hubs", choose_for_ever)
    slow = solve_with(ONE_ROUND.changed(later={"most_stalled": 1}), scenario, time_limit=600)
    assert slow.lower_bound > 0.99 * usual.lower_bound
    assert beginnings[:2] == [0, 300]


def test_the_paper_s_methods_refuse_the_linehaul_by_name():
    scenario = generate(Recipe("DE", 10, 3, trucks=True, fleet=True))
    with pytest.raises(ScenarioError, match=r"dive cannot honour .*fleet or transfer_cost"):
        postscen.solve(scenario, "dive")


def test_one_round_comes_near_the_best_known_plan_and_bounds_it(shared):
    scenario = postscen.load(shared / "cases" / "linehaul" / "de-50x10-fleet")
    result = solve_with(ONE_ROUND, scenario, time_limit=600, threads=2)
    assert result.cost < 1_243_399 and result.gap < 0.12
