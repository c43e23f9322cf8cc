"""Barred trunks, solved by the sets of hubs that can all reach each other."""

import itertools
import math
from dataclasses import replace

import numpy as np
import pytest

import postscen
from builders import (
    random_scenario,
    with_random_days,
    with_random_one_offs,
    with_random_rules,
    with_random_service,
    with_random_sites,
)
from enumeration import enumerated_optimum
from postscen import Band, Hub, Lane, Office, Plan, Scenario, Tariff
from postscen.model import result as results
from postscen.model.costs.pricing import price
from postscen.solvers.cliques.conflicts import Conflicts
from postscen.solvers.cliques.listing import Listing
from postscen.solvers.methods import Options
from postscen.solvers.problem.plans import plan_of
from postscen.solvers.runtime.clock import Clock
from postscen.solvers.runtime.context import Context
from postscen.solvers.search.few_hubs import few_hub_sets
from seeds import seeds
from tuning import ONE_ROUND, solve_with

ALWAYS = ONE_ROUND.changed(cliques={"least_writing": 0.0, "decisive_rise": -1.0})


@pytest.fixture(autouse=True)
def strict(monkeypatch):
    monkeypatch.setattr(results, "BOUND_TOLERANCE", 1e-9)


def tiny(seed, offices, hubs):
    """Offices write to each other, but mostly not to themselves. Many trunks are barred."""
    scenario = random_scenario(seed, offices, hubs, restrictive=False)
    random = np.random.default_rng([seed, 31])
    flows = random.choice([1, 2, 5, 7.5], (offices, offices))
    flows *= random.random(flows.shape) < (0.85 if seed % 5 == 0 else 1)
    if seed % 7:
        np.fill_diagonal(flows, 0)
    lanes = {lane[:3]: lane for lane in scenario.lanes}
    for ends in itertools.product(scenario.hub_index, repeat=2):
        if random.random() < (0.35 if ends[0] != ends[1] else 0.05):
            lanes["trunk", *ends] = Lane("trunk", *ends, allowed=False)
    room = random.uniform(0.3, 0.9, (hubs, 2)) * flows.sum()
    sized = (
        replace(hub, outbound_capacity=sent, inbound_capacity=received)
        for hub, (sent, received) in zip(scenario.hubs, room.tolist())
    )
    scenario = replace(
        scenario, flows=flows, lanes=lanes.values(), hubs=sized, current=(), locks=()
    )
    for add in (with_random_rules, with_random_sites, with_random_service, with_random_days):
        scenario = add(scenario, seed) if random.random() < 0.25 else scenario
    return with_random_one_offs(scenario, seed) if scenario.chooses_hubs and seed % 2 else scenario


def test_every_plan_is_in_a_clique_whose_floor_is_no_higher():
    exceptions = plans = 0
    for seed in seeds(30):
        scenario = tiny(seed, offices=3, hubs=3)
        context = Context(scenario, Options(threads=1), Clock(), params=ALWAYS)
        conflicts, sides = Conflicts.for_proof(context.problem), context.problem.sides
        listing, cliques = Listing(context, conflicts), []
        while listing.is_open:
            cliques += filter(None, [listing.step()])
        choices = (itertools.product(*map(np.flatnonzero, side.allowed)) for side in sides)
        for hubs in itertools.product(*choices):
            plan = tuple(map(np.array, hubs))
            priced = price(scenario, plan_of(scenario, sides, plan))
            if not priced.breaches:
                holding = [node for node in cliques if holds(conflicts, node.roles, plan)]
                assert holding and max(node.floor for node in holding) <= priced.cost, seed
                plans += 1
                exceptions += all(node.roles.single for node in holding)
    assert plans > 500 and exceptions > 10


def holds(conflicts, roles, plan):
    free, single = conflicts.hubs(roles.free), conflicts.hubs(roles.single)
    counts = [np.bincount(hubs[own], minlength=3) for hubs, own in zip(plan, conflicts.writers)]
    needs_met = all((conflicts.hubs(need) * counts).any() for need in roles.needs)
    return needs_met and (free | (counts <= single * 1)).all()


@pytest.mark.slow
@pytest.mark.parametrize("method", ["heuristic", "exact"])
def test_clique_by_clique_reaches_the_enumerated_optimum_with_a_valid_bound(method):
    visited = infeasible = 0
    for seed in seeds(50):
        scenario = tiny(seed, offices=4, hubs=3 + seed % 2)
        optimum = enumerated_optimum(scenario)
        result = solve_with(ALWAYS, scenario, method, gap=0, time_limit=60, threads=1 + seed % 2)
        visited += "cliques" in result.details
        if math.isinf(optimum):
            infeasible += 1
            assert result.status == "infeasible", seed
            continue
        assert result.lower_bound <= optimum * (1 + 1e-10), seed
        if method == "exact":
            assert (result.status, result.cost) == ("optimal", pytest.approx(optimum)), seed
    assert visited > 15 and infeasible > 1


def square(seed, offices, hubs, trunk, fill=0.25):
    random = np.random.default_rng(seed)
    points, size = random.uniform(0, 1000, (offices, 2)), random.lognormal(0, 0.7, offices)
    flows = np.outer(size, size) * (1 - np.eye(offices))
    room = dict.fromkeys(("outbound_capacity", "inbound_capacity"), flows.sum() / hubs / fill)
    return Scenario(
        offices=[Office(f"o{n}", x=x, y=y) for n, (x, y) in enumerate(points.tolist())],
        hubs=[Hub(f"H{n}", x=x, y=y, **room) for n, (x, y) in enumerate(points[:hubs].tolist())],
        flows=flows,
        tariffs=[
            *(Tariff(leg, [Band(per_unit_km=4)]) for leg in ("collection", "delivery")),
            trunk,
        ],
    )


LINEAR = Tariff("trunk", [Band(per_unit_km=1.5)])


@pytest.mark.parametrize("seed", range(3))
def test_a_limit_on_the_length_of_trunks_leaves_the_bound_strong(seed):
    scenario = square(seed, 40, 12, LINEAR).with_settings(max_trunk_km=500)
    assert solve_with(ONE_ROUND, scenario, gap=0.03, time_limit=120).stop_reason == "gap"


@pytest.mark.parametrize("seed", range(2))
def test_large_trucks_are_no_dearer_than_with_any_two_hubs(seed):
    trucks = Tariff("trunk", [Band(per_km=3000, vehicle_size=2000)], pooled=True)
    scenario = square(seed, 40, 10, trucks, fill=0.1)
    km = np.array(
        [[math.dist((o.x, o.y), (h.x, h.y)) for h in scenario.hubs] for o in scenario.offices]
    )
    costs = []
    for pair in map(np.array, itertools.combinations(range(10), 2)):
        hubs = {f"o{n}": f"H{hub}" for n, hub in enumerate(pair[km[:, pair].argmin(1)])}
        costs.append(postscen.evaluate(scenario, Plan(hubs, hubs)).cost)
    assert postscen.solve(scenario, gap=0.5, time_limit=120).cost <= min(costs)


def test_a_plan_is_found_where_mail_avoids_the_barred_trunks_and_no_clique_has_room():
    scenario, random = square(5, 90, 14, LINEAR), np.random.default_rng(5)
    km = np.array(
        [[math.dist((o.x, o.y), (h.x, h.y)) for h in scenario.hubs] for o in scenario.offices]
    )
    hub_of, barred = km[:, :8].argmin(1), np.triu(random.random((14, 14)) < 0.3, 1)
    barred |= barred.T
    flows = scenario.flows * ~barred[np.ix_(hub_of, hub_of)]
    room = (
        np.bincount(hub_of, np.maximum(flows.sum(0), flows.sum(1)), 14).clip(flows.sum() / 25)
        * 1.15
    )
    hubs = [
        replace(hub, outbound_capacity=most, inbound_capacity=most, status="optional")
        for hub, most in zip(scenario.hubs, room.tolist())
    ]
    lanes = [Lane("trunk", f"H{a}", f"H{b}", allowed=False) for a, b in np.argwhere(barred)]
    scenario = replace(scenario, hubs=hubs, flows=flows, lanes=lanes).with_settings(max_hubs=8)
    reports = []
    postscen.solve(
        scenario, on_progress=reports.append, cancelled=lambda: any(r.cost for r in reports)
    )
    bounds_before = {report.lower_bound for report in reports if not report.cost}
    assert reports[-1].cost and len(bounds_before) <= 1  # it came before any ascent


def test_large_trucks_start_from_the_fewest_hubs_that_hold_the_mail():
    trucks = Tariff("trunk", [Band(per_km=30_000, vehicle_size=20_000)], pooled=True)
    scenario = square(1, 90, 30, trucks)
    room = scenario.flows.sum() / np.where(np.arange(30) < 14, 13, 40)
    hubs = [
        replace(hub, outbound_capacity=most, inbound_capacity=most)
        for hub, most in zip(scenario.hubs, room.tolist())
    ]
    context = Context(replace(scenario, hubs=hubs), Options(threads=1), Clock())
    (outbound, _), *_ = few_hub_sets(context)
    assert np.flatnonzero(outbound.any(0)).tolist() == list(range(14))


def test_a_hub_that_is_barred_from_itself_may_be_idle_or_serve_one_office():
    for seed in range(4):
        scenario = square(seed, 4, 3, LINEAR, fill=0.2).with_settings(same_hub=True)
        scenario = replace(scenario, lanes=[Lane("trunk", "H0", "H0", allowed=False)])
        result = solve_with(ALWAYS, scenario, "exact", gap=0)
        assert (result.status, result.cost) == (
            "optimal",
            pytest.approx(enumerated_optimum(scenario)),
        )
