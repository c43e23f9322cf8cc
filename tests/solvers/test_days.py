"""Plans for the days and for products, beside enumeration, HiGHS and the referee."""

import math
import subprocess
import sys
from dataclasses import replace

import highspy
import numpy as np
import pytest

import postscen
from builders import line_scenario, with_capacities, with_everything
from enumeration import enumerated_cost, enumerated_optimum
from postscen import History, Plan, ScenarioError
from postscen.analysis.alternatives import Alternatives, movable_roles
from postscen.analysis.case import solved_case
from postscen.files.writing.packed import pack, unpack
from postscen.generate.network import Recipe, generate
from postscen.model.changes import AddCapacity, LeaveOutDays
from postscen.model.costs.pricing import price
from postscen.model.variants.variant import Variant
from postscen.solvers.milp.export import write_mps
from seeds import seeds
from tuning import ONE_ROUND, solve_with


def with_a_peak():
    usual = line_scenario()
    days = {"Mon": usual.flows * 3, "Tue": usual.flows, "Wed": usual.flows}
    room = 0.9 * usual.flows.sum()
    return with_capacities(replace(usual, history=History.of(days)), room, room).with_settings(
        plan_for="days"
    )


@pytest.mark.slow
@pytest.mark.parametrize("formulation", ["paths", "origin-flows"])
def test_highs_reaches_the_same_optimum_on_the_export(tmp_path, formulation):
    solved = 0
    for seed in seeds(45):
        scenario = with_everything(seed)
        if any(t.pooled and band.exponent != 1 for t in scenario.tariffs for band in t.bands):
            continue
        if math.isinf(optimum := enumerated_optimum(scenario)):
            continue
        write_mps(scenario, tmp_path / "model.mps", formulation)
        highs = highspy.Highs()
        highs.silent()
        highs.setOptionValue("mip_rel_gap", 0.0)
        highs.readModel(str(tmp_path / "model.mps"))
        highs.run()
        assert highs.getObjectiveValue() == pytest.approx(optimum, rel=1e-5), seed
        solved += 1
    assert solved > 8


@pytest.mark.slow
def test_the_extra_capacity_lets_a_plan_fit_every_day():
    mended = 0
    for seed in seeds(40):
        scenario = with_everything(seed)
        if math.isfinite(enumerated_optimum(scenario)):
            continue
        result = solve_with(ONE_ROUND, scenario, "exact", gap=0, capacity_price=2.0)
        for extras in filter(
            None, [result.extra_capacity, *(f.extra_capacity for f in result.fixes)]
        ):
            assert math.isfinite(enumerated_optimum(AddCapacity(extras=extras).apply(scenario))), (
                seed
            )
            mended += 1
        for fix in result.fixes:
            enlarged = AddCapacity(extras=fix.extra_capacity).apply(scenario)
            assert enumerated_cost(enlarged, fix.plan) == pytest.approx(fix.cost), seed
            assert fix.aim == "least" or (fix.lower_bound or 0) <= min(
                f.total for f in result.fixes
            ) * (1 + 1e-9), seed
    assert mended > 5


@pytest.mark.slow
def test_a_single_move_costs_what_the_moved_plan_does():
    tried = 0
    for seed in seeds(25):
        scenario = with_everything(seed)
        if not (
            case := solved_case("", Variant(scenario), solve_with(ONE_ROUND, scenario, "heuristic"))
        ):
            continue
        for office, place in enumerate(scenario.offices):
            for roles in movable_roles(case, office):
                move, plan = Alternatives(case, office, roles).at(0), case.priced.plan
                hub = {place.id: scenario.hubs[0].id}
                moved = Plan(
                    *(plan.hubs(r) | (hub if r in roles else {}) for r in ("outbound", "inbound"))
                )
                assert math.isinf(cost := enumerated_cost(scenario, moved)) == bool(move.obstacles)
                assert move.obstacles or move.extra_cost == pytest.approx(
                    cost - case.cost, abs=1e-6
                )
                tried += not move.obstacles
    assert tried > 20


@pytest.mark.filterwarnings("ignore")  # random scenarios are odd ones
@pytest.mark.parametrize("ending", ["", ".xlsx"])
def test_days_and_products_come_back_from_files(tmp_path, ending):
    for seed in range(8):
        scenario = with_everything(seed).named("Same")
        postscen.save(scenario, tmp_path / f"{seed}{ending}")
        for back in (
            postscen.load(tmp_path / f"{seed}{ending}"),
            unpack(pack(scenario)),
        ):
            assert (back.differing_tables(scenario), back.fingerprint) == ([], scenario.fingerprint)


def test_the_history_counts_only_where_it_is_planned_for():
    days = with_a_peak()
    fewer = LeaveOutDays(days=("Mon",)).apply(days)
    assert days.fingerprint != fewer.fingerprint
    assert len({s.with_settings(plan_for="flows").fingerprint for s in (days, fewer)}) == 1
    with pytest.raises(ScenarioError, match="no history"):
        postscen.solve(replace(days, history=None))
    with pytest.raises(ScenarioError, match="cannot honour plan_for days"):
        postscen.solve(fewer, "dive")


def test_the_day_without_room_is_named_and_can_be_left_out():
    result = postscen.solve(with_a_peak(), "exact")
    assert result.status == "infeasible" and "short on Mon:" in result.reasons[0]
    assert any("comes nearest" in reason and "on Mon." in reason for reason in result.reasons)
    assert (
        postscen.solve(LeaveOutDays(days=("Mon",)).apply(with_a_peak()), "exact").status
        == "optimal"
    )


def test_new_flows_keep_the_mix_of_products():
    scenario = generate(Recipe("DE", 8, 2, products=True))
    doubled = replace(scenario, flows=scenario.flows * 2)
    assert np.allclose(doubled.product_flows["Letter"], 2 * scenario.product_flows["Letter"])
    today = postscen.evaluate(scenario)
    assert today.status == "feasible" and "Letter capacity" in " ".join(
        price(doubled, today.plan).breaches
    )


@pytest.mark.parametrize("trucks", [False, True])
def test_the_referee_accepts_a_plan_for_the_days(shared, tmp_path, trucks):
    recipe = Recipe("DE", 24, 5, fill=0.6, days=14, trucks=trucks, products=True)
    scenario = generate(recipe).with_settings(plan_for="days", max_fill=0.95)
    postscen.save(scenario, tmp_path / "case")
    (tmp_path / "result.json").write_text(solve_with(ONE_ROUND, scenario, "heuristic").to_json())
    command = [sys.executable, shared / "referee.py", tmp_path / "case", tmp_path / "result.json"]
    assert subprocess.run(command, capture_output=True, text=True).stdout.startswith("ok")
