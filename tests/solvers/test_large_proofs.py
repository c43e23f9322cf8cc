"""The short cuts that large networks take, forced on networks small enough to enumerate."""

import itertools
import math
from dataclasses import replace

import numpy as np
import pytest

import postscen
from builders import enumerated_optimum, lane_price, random_scenario, with_capacities
from postscen.generate.network import Recipe, generate
from postscen.model.scenario import ROLES, Assignment
from postscen.solvers import ascent, far_lanes
from postscen.solvers.monitor import Monitor
from postscen.solvers.problem import SIDES, Problem, build_problem
from postscen.solvers.proof import certify
from postscen.solvers.search import Searcher


def begun(scenario, limit=math.inf):
    monitor = Monitor(scenario, build_problem(scenario), 0, limit, 0, 0, 1, lambda: False, None)
    searcher = Searcher(monitor)
    searcher.explore(20, 0.05)
    return ascent.Ascent(monitor, searcher)


def with_few_trunk_tariffs(seed):
    scenario = random_scenario(seed, offices=3, hubs=5, restrictive=False)
    lanes = [
        lane._replace(tariff=lane.tariff * (seed % 3 == number % 20 == 0), allowed=number != seed)
        for number, lane in enumerate(scenario.lanes)
    ]
    scenario = with_capacities(scenario, *[0.7 * scenario.flows.sum()] * 5)
    return replace(scenario, lanes=lanes, current=())


def cooled(seeds):
    for scenario in map(with_few_trunk_tariffs, seeds):
        if scenario.flows.any() and math.isfinite(enumerated_optimum(scenario)):
            climb = begun(scenario)
            for heat in np.geomspace(0.05, 0.001, 30) * climb.searcher.scale:
                climb.relaxation.sweep(heat)
            yield scenario, climb, heat


@pytest.fixture
def short_cuts(monkeypatch):
    monkeypatch.setattr(ascent, "FEW_LANES", 0)
    monkeypatch.setattr(ascent, "LONGEST_LIST", 2)


def test_no_office_s_flows_save_more_at_another_hub_than_its_loan_allows(short_cuts):
    crowded = 0
    for scenario, climb, heat in cooled(range(100)):
        origins, destinations = climb.monitor.problem.sides
        loans = climb.far_lanes.loans(climb.relaxation, heat)[0]
        crowding = climb.relaxation.state[1].multipliers.crowding[0]
        crowded += crowding.any()
        barred = climb.relaxation.flows[0].trunk.barred
        for office, origin in enumerate(origins.offices):
            paid = origins.volume[office] * crowding[..., : len(destinations.offices)].astype(float)
            for (i, start), (j, end) in itertools.product(enumerate(scenario.hubs), repeat=2):
                volumes = scenario.flows[origin, destinations.offices]
                prices = [lane_price(scenario, "trunk", start, end, volume) for volume in volumes]
                paid[i, j] += np.nan_to_num(prices, posinf=barred)
            savings = (paid[loans.lender[office, 0]] - paid).max(1).sum(1)
            assert (savings <= loans.loss[office]).all()
    assert crowded > 5


@pytest.mark.parametrize("margin", [far_lanes.MARGIN, -1e6])
def test_no_lane_s_bound_passes_the_best_plan_that_uses_it(short_cuts, monkeypatch, margin):
    monkeypatch.setattr(far_lanes, "MARGIN", margin)  # the second calls every unlisted lane far
    borrowed = 0
    for scenario, climb, heat in cooled(range(60)):
        relaxation = climb.relaxation
        loans = climb.far_lanes.loans(relaxation, heat)
        certificate = certify(relaxation, heat, SIDES, climb.far_lanes)
        assert certificate.bound <= enumerated_optimum(scenario) * (1 + 1e-10)
        for side, role in zip(SIDES, ROLES, strict=True):
            for office, hub in np.argwhere(relaxation.live[side] & ~loans[side].near):
                place = scenario.offices[relaxation.problem.sides[side].offices[office]]
                lock = Assignment(place.id, locked=True, **{f"{role}_hub": scenario.hubs[hub].id})
                best = enumerated_optimum(replace(scenario, current=[lock]))
                assert certificate.forced[side][office, hub] <= best * (1 + 1e-10)
                borrowed += 1
    assert borrowed > 20


def test_borrowed_multipliers_still_prove_a_small_gap(monkeypatch):
    scenario = generate(Recipe("US", 60, 40))
    in_full = postscen.solve(scenario, gap=0.002, time_limit=600)
    monkeypatch.setattr(ascent, "FEW_LANES", 0)
    borrowing = postscen.solve(scenario, gap=0.002, time_limit=600)
    assert borrowing.gap <= 0.002
    assert borrowing.lower_bound <= in_full.cost


def test_the_tree_is_exact_with_every_short_cut(short_cuts, monkeypatch):
    monkeypatch.setattr(Problem, "is_large", True)
    monkeypatch.setattr(Searcher, "explore", lambda *args: None)
    monkeypatch.setattr(Searcher, "polish", lambda *args: None)
    nodes = 0
    for scenario in map(with_few_trunk_tariffs, range(40)):
        result = postscen.solve(scenario, "exact", gap=0, time_limit=60)
        assert (math.inf if result.cost is None else result.cost) == pytest.approx(
            enumerated_optimum(scenario), rel=1e-9
        )
        nodes += result.details.get("nodes", 0)
    assert nodes > 10


@pytest.mark.parametrize("feared", [54, 500])
def test_a_dear_proof_waits_until_the_sweeps_have_cooled(monkeypatch, feared):
    clock, heats, proofs = [0.0], [], []
    monkeypatch.setattr(Monitor, "seconds", property(lambda monitor: clock[0]))
    climb = begun(generate(Recipe("DE", 12, 4)), limit=100)

    def sweep(temperature):
        clock[0] += 1
        heats.append(temperature / climb.searcher.scale)

    def prove(certificate):
        clock[0] += 54
        proofs.append(len(heats))

    monkeypatch.setattr(climb.relaxation, "sweep", sweep)
    monkeypatch.setattr(climb, "_sweeps_per_proof", lambda: feared)
    monkeypatch.setattr(climb, "_tighten", prove)
    climb.cool(0.05, 0.001, 120, 4, 0.9)
    assert proofs == [36]
    assert heats[-1] < 0.0012
