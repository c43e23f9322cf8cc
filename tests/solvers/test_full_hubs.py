"""Hubs that can hardly hold the mail, and trunks so dear that crowding prices matter."""

import itertools
import math
from dataclasses import replace

import numpy as np
import pytest

from enumeration import enumerated_optimum
from postscen import Band, Hub, Office, Scenario, Tariff
from postscen.model import result as results
from postscen.solvers.bound import ascent
from postscen.solvers.bound.crowding import lend_crowding
from postscen.solvers.bound.proof import certify
from postscen.solvers.bound.room_price import try_room_prices
from postscen.solvers.methods import Options
from postscen.solvers.params import USUAL
from postscen.solvers.rounds import Rounds
from postscen.solvers.runtime.clock import Clock
from postscen.solvers.runtime.context import Context
from postscen.solvers.search.recombining import Packings
from seeds import seeds
from tuning import ONE_ROUND, solve_with


def planted(seed, offices, hubs, spare, trunk_rate=0.5):
    """A random plan fits, with this part of each hub's load to spare."""
    random = np.random.default_rng(seed)
    flows = np.outer(*random.uniform(1, 4, (2, offices)))
    outbound, inbound = (
        np.bincount(random.permutation(offices) % hubs, flows.sum(axis)) * (1 + spare)
        for axis in (1, 0)
    )

    def place():
        return dict(zip("xy", random.uniform(0, 100, 2)))

    rates = {"collection": 1, "trunk": trunk_rate, "delivery": 1}
    return Scenario(
        offices=[Office(f"O{n}", **place()) for n in range(offices)],
        hubs=[
            Hub(f"H{n}", **place(), outbound_capacity=outbound[n], inbound_capacity=inbound[n])
            for n in range(hubs)
        ],
        flows=flows,
        tariffs=[Tariff(leg, [Band(per_unit_km=rate)]) for leg, rate in rates.items()],
    )


def first_plan(scenario, params=USUAL):
    context = Context(scenario, Options(threads=1), Clock(), params=params)
    rounds = Rounds(context, before_tree=True)
    rounds.first_anneals()
    rounds.find_a_plan()
    return rounds


def swept(rounds, sweeps, temperature):
    relaxation = ascent.Ascent(rounds.context, rounds.search).relaxation
    for _ in range(sweeps):
        relaxation.sweep(temperature * rounds.search.scale)
    return relaxation


def test_repacking_finds_a_plan_where_the_anneals_find_none():
    scenario = planted(0, offices=40, hubs=16, spare=0.004)
    assert first_plan(scenario, USUAL.changed(first={"repackings": 0})).best.plan is None
    assert first_plan(scenario).best.plan is not None


def test_packings_from_all_plans_but_the_best_combine_into_it():
    problem = first_plan(planted(1, offices=7, hubs=4, spare=0.6)).problem
    side, offices = problem.sides[0], np.arange(7)
    plans = [np.array(hubs) for hubs in itertools.product(range(4), repeat=7)]
    best, *others = sorted(
        filter(side.fits, plans), key=lambda hubs: side.cost[offices, hubs].sum()
    )
    packings = Packings(problem, 0, scale=100.0)
    for hubs in others:
        packings.add(hubs)
    assert packings.combined(side.cost, others[-1], Clock()).tolist() == best.tolist()


def test_trying_prices_of_room_beats_as_many_sweeps():
    rounds = first_plan(planted(0, offices=30, hubs=12, spare=0.005))
    scale, cost = rounds.search.scale, rounds.best.cost
    relaxation = swept(rounds, 10, 0.06)
    gap = cost - certify(relaxation, 0.06 * scale).bound
    *_, tried = try_room_prices(relaxation, gap, scale)
    untried = certify(swept(rounds, 150, 0.06), 0.06 * scale)
    assert 1.02 * untried.bound < tried.bound <= cost


def test_lent_crowding_prices_raise_the_bound_and_are_paid_for():
    scenario = planted(0, offices=37, hubs=10, spare=0.2, trunk_rate=3)
    rounds = first_plan(scenario, USUAL.changed(lists={"longest": 4}))
    relaxation, temperature = swept(rounds, 30, 0.03), 0.03 * rounds.search.scale
    without = certify(relaxation, temperature).bound
    for flows, state in zip(relaxation.flows, relaxation.state):
        prices = state.multipliers
        lend_crowding(flows, prices, state.written)
        for office, hub in np.ndindex(37, 10):
            paid = prices.crowding[office // 8, :, hub, office % 8] @ flows.other_capacity
            assert prices.capacity_term[office, hub] == pytest.approx(paid, rel=1e-13)
    assert 1.02 * without < certify(relaxation, temperature).bound <= rounds.best.cost


@pytest.mark.parametrize("rule", ["none", "same_hub"])
def test_no_bound_passes_the_optimum_where_packing_is_tight(monkeypatch, rule):
    tried = []
    monkeypatch.setattr(results, "BOUND_TOLERANCE", 1e-9)
    monkeypatch.setattr(
        ascent, "try_room_prices", lambda *given: tried.append(1) or try_room_prices(*given)
    )
    params = ONE_ROUND.changed(
        tight_packing={"least_gap": 0.0, "most_spare": 1.0}, lists={"longest": 2}
    )
    for seed in seeds(5):
        scenario = planted(seed, 6, 3, spare=0.03 if rule == "none" else 0.25, trunk_rate=2)
        settings = replace(scenario.settings, same_hub=rule == "same_hub")
        scenario = replace(scenario, settings=settings)
        result = solve_with(params, scenario, "exact", gap=0, time_limit=60)
        optimum = enumerated_optimum(scenario)
        assert result.status == ("optimal" if math.isfinite(optimum) else "infeasible")
        if result.plan:
            assert result.lower_bound <= optimum * (1 + 1e-10)
            assert result.cost == pytest.approx(optimum, rel=1e-9)
    assert tried
