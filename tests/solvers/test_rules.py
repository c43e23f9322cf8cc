"""One hub for both directions, moves, overflow, idle moves and fixes."""

import itertools
import json
import math
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest

import postscen
from builders import line_scenario, random_scenario, with_capacities, with_random_rules
from enumeration import enumerated_optimum
from fact_check import assert_shows
from postscen import Assignment, Plan
from postscen.analysis.claims.fixes import fix_figures, fix_statement
from postscen.generate.network import Recipe, generate
from postscen.model import changes
from postscen.solvers.bound.kernels.knapsack import pack_hubs
from postscen.solvers.infeasibility.diagnosis import obvious_reasons
from seeds import seeds

TODAY = Plan(*[{"A": "W", "B": "W", "C": "E"}] * 2)


def ruled(scenario, **settings):
    return replace(scenario, settings=replace(scenario.settings, **settings))


def changed_lanes(before, after):
    return sum(
        before.hubs(r)[o] != h for r in ("outbound", "inbound") for o, h in after.hubs(r).items()
    )


def test_prices_and_breaches_by_hand():
    bern_sends_east = Plan(TODAY.outbound | {"B": "E"}, TODAY.inbound)
    plain = postscen.evaluate(line_scenario(), bern_sends_east)
    soft = changes.SetOverflowCost(amount=7).apply(with_capacities(line_scenario(), 140, 150))
    result = postscen.evaluate(ruled(soft, move_cost=500), bern_sends_east)
    # East sends 70 + 110 kg, and West receives 80 + 70.
    assert (result.breakdown.overflow, result.breakdown.moves) == (7 * (30 + 10), 500)
    assert (result.status, result.cost, result.offices_moved) == ("feasible", plain.cost + 780, 1)
    assert postscen.evaluate(ruled(soft, same_hub=True, max_moves=0), bern_sends_east).reasons == (
        "Two hubs instead of one for Bern.",
        "The plan moves 1 office, and the limit is 0.",
    )
    no_role = changes.SetCapacity(hubs=("E",), capacity=0).apply(soft)
    assert postscen.evaluate(no_role).status == "infeasible"
    assert postscen.solve(line_scenario(current=())).offices_moved is None


@pytest.mark.parametrize("method", ["decomposition", "algorithm-a", "dive"])
def test_the_papers_methods_refuse_rules_by_name(method):
    scenario = changes.SetOverflowCost(amount=1).apply(
        ruled(line_scenario(), same_hub=True, max_moves=1)
    )
    with pytest.raises(postscen.ScenarioError, match="same_hub, max_moves or overflow_cost"):
        postscen.solve(scenario, method)
    nobody_moves = ruled(line_scenario(current=()), max_moves=0)
    assert postscen.solve(nobody_moves, method, time_limit=5).plan


def test_rules_that_leave_no_plan_are_named():
    closed = changes.SetHubStatus(hubs=("W",), status="closed").apply(line_scenario())
    (reason,) = obvious_reasons(ruled(closed, max_moves=1))
    assert reason == "2 offices must move, and the limit on moves is 1: Aden and Bern."
    split = changes.LockOffice(office="B", outbound_hub="W", inbound_hub="E").apply(line_scenario())
    (reason,) = obvious_reasons(ruled(split, same_hub=True))
    assert "both directions of Bern, given the locks" in reason
    crowded = postscen.solve(
        ruled(with_capacities(line_scenario(), 100, 400), max_moves=0), "exact"
    )
    assert crowded.reasons[0].endswith("with at most 0 moves.")
    assert [(e.hub, e.role, e.amount) for e in crowded.extra_capacity] == [("W", "inbound", 50)]


def test_today_is_an_input_only_where_moves_count():
    other = [Assignment("A", "E", "E")]
    assert line_scenario(current=other).fingerprint == line_scenario().fingerprint
    for rule in ({"max_moves": 0}, {"move_cost": 1}):
        prints = {
            ruled(s, **rule).fingerprint for s in (line_scenario(), line_scenario(current=other))
        }
        assert len(prints | {line_scenario().fingerprint}) == 3


def test_a_knapsack_that_may_overflow_against_enumeration():
    random = np.random.default_rng(0)
    picks = np.array(list(itertools.product([0, 1], repeat=7)))
    for _ in range(200):
        volume, room = random.integers(1, 40, 7) * 1.0, float(random.choice([8, 32, 64]))
        value, price = random.uniform(-60, 20, (7, 1)), random.uniform(0, 4)
        cost_in, cost_out = np.zeros((2, 7, 1))
        hub = np.array([room]), np.array([price]), np.array([64_000]), np.zeros(700_000)
        best = np.zeros(1)
        pack_hubs(np.ones((7, 1), bool), volume[:, None], value, *hub, cost_in, cost_out, best)
        costs = picks @ value[:, 0] + price * (picks @ volume - room).clip(0)
        truths = [[costs[picks[:, s] == taken].min() for s in range(7)] for taken in (1, 0)]
        shortfall = np.r_[
            costs.min() - best, np.ravel(truths) - best - np.r_[cost_in, cost_out][:, 0]
        ]
        assert shortfall.min() > -1e-9 and shortfall.max() < 0.05


@pytest.mark.slow
def test_no_plan_nearer_the_start_costs_the_same():
    """Twin hubs make many plans cost exactly the same."""
    for seed in range(12):
        network = generate(Recipe("DE", 24, 4, fill=0.7, seed=seed))
        twins = [replace(hub, id=f"{hub.id} twin", fixed_cost=0) for hub in network.hubs]
        scenario = ruled(
            replace(network, hubs=[*network.hubs, *twins], current=()), same_hub=seed % 3 == 0
        )
        first = postscen.solve(scenario, "exact", time_limit=1, seed=1, gap=0.003)
        more = changes.ScaleTariff(factor=1.5).apply(
            changes.ScaleHubCost(cost="handling", factor=1.5).apply(scenario)
        )
        mirrored = Plan(
            *(
                {
                    o: h.removesuffix(" twin") if "twin" in h else f"{h} twin"
                    for o, h in hubs.items()
                }
                for hubs in (first.plan.outbound, first.plan.inbound)
            )
        )
        again = postscen.solve(more, "exact", time_limit=1, start=mirrored, gap=0.01)
        assert again.plan == mirrored


@pytest.mark.slow
def test_moves_that_save_next_to_nothing_are_taken_back_and_the_proof_still_holds():
    taken_back = 0
    for seed in range(8):
        scenario = generate(Recipe("DE", 40, 8, fill=0.8, seed=seed))
        today = postscen.evaluate(scenario).plan
        cheapest = postscen.solve(replace(scenario, current=()), "exact", time_limit=60)
        steady = postscen.solve(scenario, "exact", gap=0.005, time_limit=60)
        assert steady.gap <= 0.005 and steady.lower_bound <= cheapest.cost
        assert postscen.evaluate(scenario, steady.plan).cost == steady.cost
        taken_back += changed_lanes(today, cheapest.plan) - changed_lanes(today, steady.plan)
        for side, role in enumerate(("outbound", "inbound")):
            for office, hub in today.hubs(role).items() - steady.plan.hubs(role).items():
                hubs = [steady.plan.outbound, steady.plan.inbound]
                hubs[side] = hubs[side] | {office: hub}
                back = postscen.evaluate(scenario, Plan(*hubs))
                assert back.reasons or back.cost > steady.lower_bound * 1.0049
    assert taken_back > 20


@pytest.mark.slow
def test_both_fixes_against_enumeration():
    checked = 0
    for seed in seeds(50):
        scenario = changes.ScaleCapacity(factor=0.7).apply(
            random_scenario(seed, restrictive=seed % 2)
        )
        scenario = with_random_rules(scenario, seed) if seed % 3 else scenario
        if math.isfinite(enumerated_optimum(scenario)):
            continue
        price = [2.0, 50.0][seed % 2]
        result = postscen.solve(scenario, "exact", gap=0, capacity_price=price, time_limit=60)
        hubs = [
            replace(h, overflow_cost=price) if h.overflow_cost is None else h for h in scenario.hubs
        ]
        best_total = enumerated_optimum(replace(scenario, hubs=hubs))
        if math.isinf(best_total):
            assert not result.fixes
            continue
        least, cheapest = result.fixes
        assert cheapest.total == pytest.approx(best_total)
        assert least.added <= cheapest.added + 1e-6
        for fix in result.fixes:
            enlarged = changes.AddCapacity(extras=fix.extra_capacity).apply(scenario)
            assert fix.cost == pytest.approx(enumerated_optimum(enlarged))
            assert not postscen.evaluate(enlarged, fix.plan).reasons
            title, lead = fix_statement(scenario, result, fix)
            assert "found" not in title and lead.endswith("is proven optimal.")
            cost, total = fix_figures(fix, scenario.settings).values()
            assert_shows(cost, fix.cost)
            assert_shows(total, fix.cost + price * sum(e.amount for e in fix.extra_capacity))
        assert postscen.Result.from_json(result.to_json()) == result
        unproven = replace(cheapest, lower_bound=0.9 * cheapest.total)
        assert "cheapest found" in fix_statement(scenario, result, unproven).title
        checked += 1
    assert checked > 20


@pytest.mark.filterwarnings("ignore::UserWarning")  # random networks are implausible
def test_the_referee_prices_every_rule_as_we_do(shared, tmp_path):
    judged = 0
    for seed in range(24):
        scenario = with_random_rules(random_scenario(seed, restrictive=False), seed)
        result = postscen.solve(scenario, "exact")
        postscen.save(scenario, tmp_path / "case")
        assert postscen.load(tmp_path / "case") == scenario
        if result.plan:
            (tmp_path / "result.json").write_text(result.to_json(), "utf-8")
            line = [
                sys.executable,
                "-B",
                shared / "referee.py",
                tmp_path / "case",
                tmp_path / "result.json",
            ]
            done = subprocess.run(line, capture_output=True, text=True)
            assert done.returncode == 0, (seed, done.stdout, done.stderr)
            judged += 1
    assert judged > 10


def test_the_command_line_refuses_and_offers_fixes(command, tmp_path):
    postscen.save(ruled(with_capacities(line_scenario(), 90, 110), same_hub=True), tmp_path / "n")
    refused = command("solve", tmp_path / "n", "--method", "dive")
    assert (refused.returncode, "same_hub" in refused.stderr) == (2, True)
    done = command("solve", tmp_path / "n", "--capacity-price", 5)
    assert (done.returncode, "The cheapest at 5 EUR per kg" in done.stderr) == (3, True)
    assert [fix["aim"] for fix in json.loads(done.stdout)["fixes"]] == ["least", "cheapest"]
