"""Studies and stored runs on networks that choose their linehaul."""

import math
from dataclasses import replace

import numpy as np
import pytest

import postscen
from linehaul_what_ifs import FIXED, linehaul_change, three_hubs
from postscen.model import changes as c
from postscen.model.costs.pricing import current_plan
from postscen.model.history import History
from postscen.model.routes import Route
from postscen.model.scenario import Assignment
from postscen.model.variants.variant import Variant
from postscen.solvers.methods import Options
from postscen.studies.design import Axis, Design, Outcome
from postscen.studies.kinds import new_study
from postscen.studies.running import run_study
from postscen.studies.sharing import passed_along
from route_enumeration import routed_optimum
from seeds import seeds

BASE = three_hubs()
DIRECT = current_plan(BASE)
# East's 50 kg for West then fill the truck to Mid, and turn two vans into a truck from there.
# That saves two vans over 300 km (320), and costs 20 for the truck and 5 for the transfer.
THROUGH_MID = replace(DIRECT, routes=(Route("E", "W", "M"),))
SAVING = 295


def found(scenario, plan):
    result = postscen.evaluate(scenario, plan)
    assert result.status == "feasible"
    return replace(result, method="exact", lower_bound=1.0)


def with_plans(study, plans):
    outcomes = {}
    for number, plan in enumerate(plans):
        point = Variant(study.scenario, study.changes_of(number)).scenario
        outcomes[number] = Outcome(found(point, plan))
        study = study.with_outcomes(outcomes)
    return study


def study_of(scenario, kind, *axes):
    return new_study(scenario, Design(kind=kind, time_limit=1, axes=axes))


def test_a_days_plan_keeps_its_routes_and_they_are_listed():
    days = three_hubs(history=History.of({"1": BASE.flows, "2": BASE.flows}))
    study = with_plans(study_of(days, "day-by-day"), [DIRECT, THROUGH_MID, THROUGH_MID])
    assert list(study.table["Saving"]) == pytest.approx([SAVING] * 2)
    assert list(study.table["Daily gain"]) == [0, 0]  # one plan with that route does as well
    assert list(study.table["Routes changed"]) == [1, 1]
    assert list(study.table["Offices moved"]) == [0, 0]
    assert study.changes_on(1).iloc[:, 4:].to_numpy().tolist() == [
        ["Close the lane", "East", "West", "Usual", ""],
        ["Change the route", "East", "West", "Direct", "Through Mid"],
    ]


def test_a_hub_that_only_passes_mail_on_stays_open_on_each_day():
    west, mid, east = BASE.hubs
    scenario = three_hubs(
        hubs=(west, replace(mid, status="optional"), east),
        current=[Assignment(office, hub, hub) for office, hub in zip("ABC", "WWE", strict=True)],
        current_routes=THROUGH_MID.routes,
        history=History.of({"1": BASE.flows}),
    )
    study = study_of(scenario, "day-by-day")
    assert study.changes_of(1)[-1] == c.SetHubStatus(hubs=("M",), status="open")
    assert study.days[1].fits


def test_a_sweep_of_the_transfer_cost_passes_good_routes_along():
    axis = Axis(input="transfer_cost", low=0, high=8, steps=3)
    study = with_plans(study_of(BASE, "sweep", axis), [DIRECT, DIRECT, THROUGH_MID, DIRECT])
    assert study.points[2].label == "Transfer cost per kg 4 EUR"
    assert study.points[2].changes == (c.SetTransferCost(hubs=("M",), amount=4),)
    better = {number: Outcome(result) for number, result in passed_along(study)}
    study = study.with_outcomes(study.outcomes | better)
    assert list(study.table["Difference"]) == pytest.approx([-300, -100, 0])
    assert list(study.table["Plan changes"]) == ["", "", "yes"]
    assert study.chart().x_axis == "Transfer cost per kg, EUR"


def test_a_breakpoint_is_swept_within_its_zone():
    far = Axis(input="breakpoint", target="delivery", band=2, low=20, high=80, steps=2)
    assert [point.label for point in study_of(BASE, "sweep", far).points[1:]] == [
        f"Breakpoint 1 of delivery, zone over 120 km {volume} kg" for volume in (20, 80)
    ]
    for wrong in ({"band": 1}, {"target": "trunk"}):
        with pytest.raises(ValueError, match="has no breakpoint"):
            far.model_copy(update=wrong).change(BASE, 20)


def test_sensitivity_moves_fleets_and_transfers():
    study = study_of(BASE, "sensitivity")
    rises = {p.subject: Variant(BASE, p.changes).scenario for p in study.points if p.at == (1.1,)}
    parts = postscen.evaluate(BASE, THROUGH_MID).breakdown
    for name, part in (("Tariff trunk", parts.trunk), ("Transfer costs", parts.transfers)):
        extra = postscen.evaluate(rises[name], THROUGH_MID).cost - parts.total
        assert extra == pytest.approx(0.1 * part) and part


def test_an_outage_frees_the_routes_through_its_hub():
    study = study_of(FIXED, "hub-outage")
    assert Variant(FIXED, study.changes_of(2)).scenario.route_locks == ()
    without_mid = postscen.Plan(*[dict(zip("ABC", "WWE", strict=True))] * 2)
    outcomes = {2: Outcome(found(Variant(FIXED, study.changes_of(2)).scenario, without_mid))}
    assert "routes through it are freed" in study.with_outcomes(outcomes).table.loc[2, "Note"]


def test_a_hub_is_enlarged_for_its_transfers():
    limited = c.LimitTransfers(hubs=("M",), capacity=40).apply(BASE)
    (_, point) = new_study(limited, Design(kind="add-capacity", time_limit=1, step=0.5)).points
    assert Variant(limited, point.changes).scenario.hubs[1].transfer_capacity == 60
    assert (point.label, point.at) == ("Mid", (20,))


def test_the_moves_study_says_what_the_linehaul_alone_saves():
    saves = with_plans(study_of(BASE, "moves"), [THROUGH_MID] * 5).statement
    assert f"re-planning the linehaul saves {SAVING} EUR a day against today's" in saves.lead
    assert "linehaul" not in str(with_plans(study_of(BASE, "moves"), [DIRECT] * 5).statement)


def test_a_run_with_more_choices_starts_from_the_best_plan_without_them(workspace):
    scenarios, jobs = workspace.scenarios, workspace.jobs
    base, rail = scenarios.add(Variant(BASE)), c.OfferMode(tariff="rail")
    entry = scenarios.branch(base, [growth := c.ScaleHubCost(cost="transfer", factor=2)])
    before = scenarios.open(entry).scenario
    for plan in (THROUGH_MID, DIRECT):  # the newest is not the best
        jobs.record(entry, Options("exact"), found(before, plan))
    edited = scenarios.edit(entry, [growth, rail])
    assert jobs.start_plan(jobs.get(workspace.solving.solve_now(edited))) == THROUGH_MID
    beside = scenarios.branch(base, [growth, rail, c.SetTransferCost(hubs=("W",), amount=1)])
    assert jobs.start_plan(jobs.get(workspace.solving.solve_now(beside))) == THROUGH_MID


def test_a_quick_parent_says_nothing_of_a_slow_linehaul(workspace):
    scenarios, jobs = workspace.scenarios, workspace.jobs
    plain = c.SetTransferCost(amount=None).apply(three_hubs(modes=[]))
    base = scenarios.add(Variant(plain))
    entry = scenarios.branch(base, [c.SetTransferCost(amount=1)])
    jobs.record(base, Options("exact"), replace(found(plain, DIRECT), status="optimal"))
    assert workspace.re_solving.is_quick(entry)
    jobs.record(entry, Options("exact"), replace(found(plain, DIRECT), seconds=30.0))
    assert not workspace.re_solving.is_quick(entry)


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["hub-outage", "sweep", "moves", "day-by-day"])
def test_solved_points_agree_with_enumeration_after_random_changes(kind):
    for seed in seeds(2):
        random = np.random.default_rng([seed, len(kind)])
        base = three_hubs(
            history=History.of({"1": BASE.flows.T}), current_routes=THROUGH_MID.routes
        )
        scenario = Variant(base, tuple(linehaul_change(base, random) for _ in range(3))).scenario
        axes = (Axis(input="transfer_cost", low=0, high=8, steps=2),) if kind == "sweep" else ()
        study, outcomes = new_study(scenario, Design(kind=kind, time_limit=300, axes=axes)), {}
        assert run_study(study, outcomes.__setitem__, lambda: False)
        study = study.with_outcomes(outcomes)
        for number in study.numbers:
            best = routed_optimum(Variant(scenario, study.changes_of(number)).scenario)
            cost = study.result(number).cost
            assert (math.inf if cost is None else cost) == pytest.approx(best, rel=1e-4)
