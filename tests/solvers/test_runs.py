from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

import highspy
import numpy as np
import pytest

import postscen
from builders import line_scenario, random_scenario, with_capacities
from postscen.generate.network import Recipe, generate
from postscen.model.result import ExtraCapacity, Result
from postscen.model.scenario import Assignment, Lane
from postscen.model.tariff import Band, Tariff
from postscen.solvers.kernels import jit
from postscen.solvers.methods import METHODS
from postscen.solvers.problem.building import build_problem
from postscen.solvers.problem.plans import plan_of

NETWORK = generate(Recipe("DE", 60, 12, fill=0.93, seed=5))


@pytest.mark.parametrize("method", ["heuristic", "exact"])
def test_a_seed_gives_the_same_run(method):
    first, second = (
        postscen.solve(NETWORK, method, seed=7, gap=0.002, time_limit=3000) for _ in range(2)
    )
    assert (first.plan, first.lower_bound, first.stop_reason) == (
        second.plan,
        second.lower_bound,
        "gap",
    )


@pytest.mark.parametrize("method", METHODS)
def test_each_better_plan_is_reported_and_kept_when_cancelled(method):
    reports = []
    scenario = generate(Recipe("DE", 150, 20, fill=0.7, seed=5))
    result = postscen.solve(
        replace(scenario, current=()),
        method,
        time_limit=600,
        gap=0,
        on_progress=reports.append,
        cancelled=lambda: any(r.plan for r in reports),
    )
    plans = [report for report in reports if report.plan]
    assert (result.stop_reason, result.plan) == ("cancelled", plans[-1].plan)
    assert [p.cost for p in plans] == sorted({p.cost for p in plans}, reverse=True)
    assert postscen.evaluate(scenario, result.plan).cost == result.cost == plans[-1].cost
    assert Result.from_json(result.to_json()) == result


def test_a_warm_start_is_the_first_plan():
    best, reports = postscen.solve(NETWORK, "exact", gap=0.01), []
    postscen.solve(NETWORK, start=best.plan, gap=0.01, on_progress=reports.append)
    assert reports[0].plan == best.plan


def test_an_empty_start_ignores_today_s_plan():
    def first_plan(scenario, start):
        reports = []
        postscen.solve(scenario, start=start, gap=0.01, on_progress=reports.append)
        return next(report.plan for report in reports if report.plan)

    cold = postscen.Plan({}, {})
    assert first_plan(NETWORK, cold) == first_plan(replace(NETWORK, current=()), cold)
    assert first_plan(NETWORK, cold) != first_plan(NETWORK, None)


def test_the_compile_cache_is_named_after_every_file_with_compiled_code():
    files = Path(postscen.__file__).parent.rglob("*.py")
    compiled = {file for file in files if "kernels.jit import kernel" in file.read_text("utf-8")}
    assert len(compiled) > 3
    assert compiled <= set(jit.kernel_sources())


def test_a_caller_s_own_use_of_highs_with_more_threads_does_no_harm():
    def solve_after_the_caller():
        own = highspy.Highs()
        own.silent()
        own.setOptionValue("threads", 3)
        own.minimize(own.addIntegral(1, 5))
        return postscen.solve(line_scenario(), "decomposition", threads=1)

    with ThreadPoolExecutor(1) as pool:
        assert pool.submit(solve_after_the_caller).result().status == "optimal"


def test_running_out_of_time_is_not_called_infeasible():
    result = postscen.solve(replace(NETWORK, current=()), "algorithm-a", time_limit=1e-6)
    assert (result.status, result.stop_reason, result.plan) == ("unknown", "time_limit", None)


def test_kernels_price_as_the_model_does():
    for seed in range(60):
        scenario = random_scenario(seed, offices=19, hubs=5, restrictive=False)
        scenario = with_capacities(replace(scenario, current=(), locks=()), *[None] * 5)
        problem, random = build_problem(scenario), np.random.default_rng(seed)
        hubs = tuple(random.integers(5, size=len(side.volume)) for side in problem.sides)
        priced = postscen.evaluate(scenario, plan_of(scenario, problem.sides, hubs))
        assert problem.cost(hubs) == pytest.approx(priced.cost, rel=1e-12)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    "scenario",
    [
        line_scenario(flows=np.zeros((3, 3))),
        line_scenario(
            tariffs=[Tariff(leg, [Band()]) for leg in ("collection", "trunk", "delivery")]
        ),
    ],
    ids=["no mail", "no costs"],
)
def test_networks_that_cost_nothing(scenario, method):
    result = postscen.solve(scenario, method)
    assert (result.status, result.cost, result.gap) == ("optimal", 0, 0)


LOCKS = [Assignment(office, "W", "", True) for office in "BC"]
TRUNKS = [Lane("trunk", a, b, allowed=False) for a in "WE" for b in "WE"]


@pytest.mark.parametrize(
    ("scenario", "reason", "extra"),
    [
        (with_capacities(line_scenario(), 110, 90), "Total outbound capacity is 10 kg short", 30),
        (with_capacities(line_scenario(), 105, 105), "Cork sends 110 kg, but the largest hub", 30),
        (
            with_capacities(line_scenario(), 115, 115),
            "inbound volumes, 210 kg in all, cannot be packed",
            15,
        ),
        (
            with_capacities(line_scenario(current=LOCKS), 150, 150),
            "Bern and Cork are locked to West, 30 kg over",
            30,
        ),
        (
            line_scenario(lanes=[Lane("delivery", h, "A", allowed=False) for h in "WE"]),
            "No delivery lane to an open hub can be used by Aden",
            0,
        ),
        (line_scenario(lanes=TRUNKS), "No trunk lane can carry the mail from Aden to Bern", 0),
    ],
)
def test_why_there_is_no_plan_is_said_by_name(scenario, reason, extra):
    """Aden, Bern and Cork send 30, 70 and 110, and receive 80, 70 and 60."""
    result = postscen.solve(scenario)
    assert result.status == "infeasible"
    assert reason in " ".join(result.reasons)
    assert sum(added.amount for added in result.extra_capacity) == pytest.approx(extra)


def test_the_extra_capacity_names_its_hub():
    result = postscen.solve(with_capacities(line_scenario(current=LOCKS), 150, 150))
    assert result.extra_capacity == (ExtraCapacity("W", "outbound", 30),)
    assert result.details["extra_capacity_is_least"]


def test_barred_trunks_leave_the_bound_and_the_search_strong():
    scenario = generate(Recipe("RU", 50, 20, fill=0.75, seed=2))
    hubs = list(scenario.hub_index)
    barred = [Lane("trunk", hubs[a], hubs[b], allowed=False) for a, b in ((5, 12), (17, 8))]
    result = postscen.solve(
        replace(scenario, lanes=barred, current=()), "exact", gap=0.02, time_limit=120
    )
    assert result.stop_reason == "gap"
