"""What keeps the largest networks within their time limit, forced on small ones."""

import itertools
import math
from dataclasses import replace

import numpy as np
import pytest

import postscen
from builders import random_scenario, with_everything, with_random_rules, with_random_sites
from enumeration import enumerated_optimum
from linehaul_builders import tiny_linehaul
from postscen.generate.network import Recipe, generate
from postscen.model import result as results
from postscen.model.costs.pricing import price
from postscen.model.result import Plan
from postscen.model.scenario import ROLES, Assignment
from postscen.solvers import schedule
from postscen.solvers.bound.early_bound import early_bound
from postscen.solvers.infeasibility.diagnosis import obvious_reasons
from postscen.solvers.kernels.simd import WIDTH
from postscen.solvers.methods import METHODS, Options
from postscen.solvers.paper.bound import access_bound
from postscen.solvers.params import USUAL
from postscen.solvers.problem import problem as problems
from postscen.solvers.problem.building import build_problem
from postscen.solvers.run import run_method
from postscen.solvers.runtime.clock import Clock, StoppedError
from postscen.solvers.runtime.context import Context
from postscen.solvers.search.first_plan import pack_first_plan
from route_enumeration import routed_optimum
from seeds import seeds
from tuning import ONE_ROUND, solve_with

LARGE = replace(ONE_ROUND, large_work=0, table_work_per_call=50).changed(
    ascent={"most_crowding_prices": 0},
    offices={"longest_paired_round": 0, "ranked_hubs": 2},
)


@pytest.fixture(autouse=True)
def strict(monkeypatch):
    monkeypatch.setattr(results, "BOUND_TOLERANCE", 1e-9)


def sparse(seed, offices=60, hubs=6):
    """Each office writes to two others, and hubs are 70% full."""
    scenario, random = generate(Recipe("DE", offices, hubs)), np.random.default_rng(seed)
    flows = np.zeros((offices, offices))
    for row in flows:
        row[random.choice(offices, 2, replace=False)] = random.integers(100, 900, 2)
    room = float(flows.sum() / hubs / 0.7)
    sized = (replace(hub, outbound_capacity=room, inbound_capacity=room) for hub in scenario.hubs)
    return replace(scenario, flows=flows, hubs=tuple(sized), current=(), history=None)


def context_of(scenario, clock=None):
    return Context(scenario, Options(gap=0, threads=1), clock or Clock(), params=LARGE)


def tiny_networks():
    for seed in seeds(60):
        scenario = random_scenario(seed, restrictive=False)
        yield from (scenario, with_random_rules(scenario, seed), with_random_sites(scenario, seed))
        yield with_everything(seed)


def test_the_early_bound_and_first_plan_lie_either_side_of_the_optimum():
    cases = [(scenario, enumerated_optimum) for scenario in tiny_networks()]
    cases += [(tiny_linehaul(seed), routed_optimum) for seed in seeds(20)]
    feasible = raised = packed = 0
    for scenario, optimum_of in cases:
        if obvious_reasons(scenario) or not scenario.planned_flows.any():
            continue
        optimum, context = optimum_of(scenario), context_of(scenario)
        access_bound(context)
        before = context.best.bound
        early_bound(context)
        pack_first_plan(context)
        assert context.best.bound <= optimum * (1 + 1e-9)
        assert optimum <= context.best.cost * (1 + 1e-9)
        feasible += math.isfinite(optimum)
        raised += context.best.bound > before
        packed += context.best.plan is not None
    assert packed > 0.7 * feasible
    assert raised > 0.2 * feasible


def nearest_with_room(scenario):
    network, found = price(scenario, Plan({}, {})).network, []
    for role in ROLES:
        km = network.lanes["collection"].km
        room, hubs = network.capacity[role].copy(), {}
        for office in np.flatnonzero(network.volume[role]):
            hub = np.where(room >= network.volume[role][office], km[office], np.inf).argmin()
            room[hub] -= network.volume[role][office]
            hubs[scenario.offices[office].id] = scenario.hubs[hub].id
        found.append(hubs)
    return Plan(*found)


@pytest.mark.parametrize("method", ["heuristic", "exact"])
def test_a_sensible_plan_comes_before_any_search(method, monkeypatch):
    def stop(*args, **named):
        raise StoppedError

    monkeypatch.setattr(schedule, "Rounds", stop)
    costs = []
    for scenario in map(sparse, seeds(4)):
        result = solve_with(LARGE, scenario, method, time_limit=1e-9)
        assert postscen.evaluate(scenario, result.plan).status == "feasible"
        costs.append((result.cost, price(scenario, nearest_with_room(scenario)).cost))
    ours, simple = np.sum(costs, axis=0)
    assert ours <= simple


def test_the_first_plan_keeps_todays_hubs_where_moves_are_limited():
    scenario = sparse(0).with_settings(same_hub=True)
    today = solve_with(LARGE, scenario, time_limit=1e-9).plan
    closed = scenario.hubs[0].id
    stranded = {o for role in ROLES for o, hub in today.hubs(role).items() if hub == closed}
    hubs = (replace(scenario.hubs[0], status="closed"), *scenario.hubs[1:])
    current = [
        Assignment(o, today.outbound.get(o, ""), today.inbound.get(o, ""))
        for o in scenario.office_index
    ]
    after = replace(scenario, hubs=hubs, current=current)
    after = after.with_settings(max_moves=len(stranded))
    assert solve_with(LARGE, after, time_limit=1e-9).offices_moved == len(stranded)


def test_a_table_walks_only_the_blocks_with_mail():
    problem = build_problem(sparse(0))
    trunk = problem.trunks[0]
    assert trunk.has_mail.sum() <= len(problem.carried) < trunk.has_mail.size / 3
    table = problem.table(1, problem.nearest[0])
    trunk.volume[~np.repeat(trunk.has_mail, WIDTH, axis=1)] = 1000.0
    assert (problem.table(1, problem.nearest[0]) == table).all()


def test_a_table_looks_at_the_clock_between_bounded_pieces_of_work(monkeypatch):
    work, add = [0], problems.add_plan_trunks

    def counting(trunk, hubs, reach, table, rates, first, last):
        work[-1] += int(trunk.has_mail[:, first:last].sum(0) @ reach[first:last, 0])
        add(trunk, hubs, reach, table, rates, first, last)

    scenario, params = sparse(0, offices=200), replace(USUAL, table_work_per_call=300)
    whole = build_problem(scenario)
    expected = whole.table(1, whole.nearest[0])
    monkeypatch.setattr(problems, "add_plan_trunks", counting)
    problem = build_problem(scenario, params, Clock(cancelled=lambda: bool(work.append(0))))
    assert (problem.table(1, problem.nearest[0]) == expected).all()
    assert max(work) <= 2 * params.table_work_per_call < sum(work) / 3


@pytest.mark.parametrize("same_hub", [False, True])
def test_the_bound_holds_and_is_close_when_it_skips_pairs_without_mail(same_hub):
    for seed in seeds(2):
        scenario = sparse(seed).with_settings(same_hub=same_hub)
        assert context_of(scenario).problem.walked_share < 0.4
        optimum = solve_with(USUAL, scenario, "exact", gap=1e-6, threads=1).cost
        result = solve_with(replace(LARGE, large_work=math.inf), scenario, gap=0, threads=1)
        assert 0.99 * optimum <= result.lower_bound <= optimum * (1 + 1e-9)


@pytest.mark.parametrize("method", METHODS)
def test_a_stop_at_any_look_at_the_clock_ends_the_run_with_what_it_has(method):
    scenario = sparse(1, offices=30, hubs=5)
    optimum = solve_with(USUAL, scenario, "exact", gap=1e-6, threads=1).cost
    for last in (0, 1, 2, 3, 5, 8, 13, 21, 34, 55, 89):
        looks = itertools.count()
        result = run_method(
            scenario,
            Options(method, gap=0, threads=1),
            cancelled=lambda looks=looks, last=last: next(looks) >= last,
            params=LARGE,
        )
        assert next(looks) < last + 20
        assert (result.lower_bound or 0) <= optimum * (1 + 1e-9)
        assert result.plan or last < 5 or not METHODS[method].takes_start
