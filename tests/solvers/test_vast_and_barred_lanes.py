"""Lanes that are barred outright, or by a distance or price that nobody would pay."""

import itertools
import math
from dataclasses import replace

import numpy as np
import pytest

import postscen
from builders import random_scenario, with_capacities
from enumeration import enumerated_optimum
from postscen.generate.network import Recipe, generate
from postscen.model.costs.pricing import price
from postscen.model.scenario import Lane
from postscen.model.tariff import Band, Tariff
from postscen.solvers.bound.ascent import Ascent
from postscen.solvers.bound.barred_branching import split_on_barred_trunk
from postscen.solvers.methods import Options
from postscen.solvers.problem.building import build_problem
from postscen.solvers.problem.plans import plan_of
from postscen.solvers.runtime.clock import Clock
from postscen.solvers.runtime.context import Context
from postscen.solvers.search.searcher import Searcher
from seeds import seeds


def with_vast_lanes(seed):
    scenario, random = random_scenario(seed, hubs=3, restrictive=False), np.random.default_rng(seed)
    lanes = {lane[:3]: lane for lane in scenario.lanes}
    hubs, office = list(scenario.hub_index), scenario.offices[0].id
    for key in (("trunk", *random.choice(hubs, 2).tolist()), ("collection", office, hubs[0])):
        how = {"km": 10 ** random.uniform(4, 10)} if seed % 3 else {"tariff": "never"}
        lanes[key] = Lane(*key, **how)
    never = Tariff("never", [Band(4, per_unit=10 ** random.uniform(2, 6)), Band(fixed=1e5)])
    return replace(scenario, lanes=lanes.values(), tariffs=(*scenario.tariffs, never))


@pytest.mark.slow
def test_the_optimum_is_proven_whether_or_not_a_vast_lane_is_needed():
    for scenario in map(with_vast_lanes, seeds(40)):
        result, optimum = postscen.solve(scenario, "exact", gap=0), enumerated_optimum(scenario)
        assert (result.status, result.cost) == ("optimal", pytest.approx(optimum, rel=1e-9))
        assert result.lower_bound <= optimum * (1 + 1e-9)


def test_softening_never_makes_a_plan_dearer():
    cheaper = 0
    for seed in range(80):
        scenario, random = with_vast_lanes(seed), np.random.default_rng(seed)
        if scenario.flows.any():
            problem = build_problem(scenario)
            for _ in range(10):
                plan = tuple(
                    (random.random(side.allowed.shape) + side.allowed).argmax(1)
                    for side in problem.sides
                )
                soft = problem.softened(10 ** random.uniform(0, 6)).cost(plan)
                assert soft <= problem.cost(plan) * (1 + 1e-9)
                cheaper += soft < problem.cost(plan) / 2
    assert cheaper > 20


@pytest.mark.parametrize("leg", ["collection", "trunk"])
def test_a_vast_lane_leaves_the_bound_strong(leg):
    scenario = generate(Recipe("DE", 30, 8, fill=0.6, seed=3))
    start = scenario.hubs[-1] if leg == "trunk" else scenario.offices[2]
    vast = replace(scenario, lanes=[Lane(leg, start.id, scenario.hubs[-2].id, 999_999_999)])
    assert postscen.solve(vast, gap=0.01, time_limit=120).stop_reason == "gap"


def test_a_barred_trunk_between_two_hubs_that_are_both_needed_is_proven_infeasible():
    scenario = generate(Recipe("DE", 25, 4, fill=0.95))
    barred = replace(scenario, lanes=[Lane("trunk", *list(scenario.hub_index)[:2], allowed=False)])
    result = postscen.solve(barred, time_limit=120)
    assert (result.status, "trunk lanes" in result.reasons[0]) == ("infeasible", True)
    assert math.isfinite(postscen.solve(scenario, gap=0.01).cost)


def test_branching_on_a_barred_trunk_loses_no_plan():
    splits = 0
    for seed in range(20):
        random, scenario = np.random.default_rng(seed), generate(Recipe("DE", 4, 2, seed=seed))
        ends = random.permutation(list(scenario.hub_index)).tolist()
        scenario = replace(
            with_capacities(scenario, math.inf, math.inf),
            flows=(scenario.flows + 1) * (random.random((4, 4)) < 0.7),
            lanes=[Lane("trunk", *ends, allowed=False)],
        )
        context = Context(scenario, Options(threads=1), Clock())
        problem = context.problem
        searcher = Searcher(context, problem, context.best, start=None)
        relaxation = Ascent(context, searcher).relaxation
        for side in relaxation.state:
            side.share[:] = np.log(random.dirichlet([1, 1], len(side.share)))
        if not (children := split_on_barred_trunk(relaxation)):
            continue
        splits += 1
        everything = sum(lanes.sum() for lanes in relaxation.live)
        assert all(sum(lanes.sum() for lanes in child.live) < everything for child in children)
        sides = (itertools.product(range(2), repeat=len(side.volume)) for side in problem.sides)
        for hubs in itertools.product(*sides):
            plan = tuple(map(np.array, hubs))
            if not price(scenario, plan_of(scenario, problem.sides, plan)).breaches:
                assert any(
                    all(lanes[range(len(own)), own].all() for lanes, own in zip(child.live, plan))
                    for child in children
                )
    assert splits > 10
