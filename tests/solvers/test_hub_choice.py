"""Choosing hubs: published optima, HiGHS, the referee, and why no plan exists."""

import csv
import itertools
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest

import postscen
from builders import line_scenario, with_capacities
from postscen import Hub, Lock, Plan
from postscen.files.choices import Choices
from postscen.files.containers.sources import Upload
from postscen.files.reader import read, read_path
from postscen.generate.network import Recipe, generate
from postscen.model.changes import AddCapacity, LimitHubs, SetHubCost, SetHubStatus
from postscen.model.costs.pricing import current_plan
from postscen.solvers.bound.ascent import Ascent
from postscen.solvers.bound.kernels.cover import cover
from postscen.solvers.methods import Options
from postscen.solvers.params import USUAL
from postscen.solvers.problem.building import build_problem
from postscen.solvers.problem.plans import arrays_of
from postscen.solvers.rounds import Rounds
from postscen.solvers.runtime.clock import Clock
from postscen.solvers.runtime.context import Context
from postscen.solvers.search.site_moves import site_moves
from spreadsheets import CLEAN, assert_fault, reading, with_column

FREE = SetHubStatus(status="optional").apply(line_scenario(current=()))
ALL_WEST = Plan(dict.fromkeys("ABC", "W"), dict.fromkeys("ABC", "W"))


def with_homes(scenario, *homes):
    return replace(scenario, hubs=[replace(h, home_office=o) for h, o in zip(scenario.hubs, homes)])


def test_an_optional_hub_is_paid_for_only_when_it_is_used():
    priced = SetHubCost(cost="fixed", amount=1000).apply(FREE)
    result = postscen.evaluate(priced, ALL_WEST)
    assert (result.breakdown.fixed, result.open_hubs) == (1000, ("W",))
    assert postscen.Result.from_json(result.to_json()) == result
    assert postscen.evaluate(line_scenario()).open_hubs is None
    assert postscen.solve(priced).open_hubs == ("W", "E")
    assert len(postscen.solve(SetHubCost(cost="fixed", amount=1e6).apply(FREE)).open_hubs) == 1


def test_broken_rules_are_named():
    both = Plan(*[dict(zip("ABC", "WWE"))] * 2)
    assert postscen.evaluate(LimitHubs(most=1).apply(with_homes(FREE, "", "B")), both).reasons == (
        "East is open, but its home office Bern uses another hub.",
        "The plan has 2 open hubs, and the limit is 1.",
    )
    assert not postscen.evaluate(with_homes(FREE, "", "B"), ALL_WEST).reasons


@pytest.mark.parametrize(
    ("scenario", "reason"),
    [
        (LimitHubs(most=1).apply(line_scenario()), "2 hubs are open, and the limit on hubs is 1."),
        (LimitHubs(most=0).apply(FREE), "With at most 0 hubs, outbound capacity is 210 kg short"),
        (LimitHubs(most=1).apply(with_capacities(FREE, 150, 120)), "capacity is 60 kg short"),
        (LimitHubs(most=1).apply(replace(FREE, locks=[Lock("A", "W", "E")])), "open or locked to"),
        (with_homes(line_scenario(), "B", "B"), "Bern is the home office of West and East"),
        (with_homes(line_scenario(locks=[Lock("A", "E")]), "A", ""), "but is locked to East"),
        (
            with_homes(with_capacities(line_scenario(), None, 100), "", "C"),
            "10 kg over its outbound",
        ),
        (with_homes(with_capacities(FREE, 120, 120), "A", "B"), "No outbound hub can take Cork"),
    ],
)
def test_why_no_plan_exists(scenario, reason):
    result = postscen.solve(scenario, "exact")
    assert result.status == "infeasible" and reason in " ".join(result.reasons)


def test_extra_capacity_keeps_the_limit_on_hubs():
    scenario = LimitHubs(most=1).apply(with_capacities(FREE, 150, 120))
    result = postscen.solve(scenario, "exact", capacity_price=1.0)
    assert [(extra.hub, extra.amount) for extra in result.extra_capacity] == [("W", 60), ("W", 60)]
    assert result.details["extra_capacity_is_least"]
    for fix in result.fixes:
        enlarged = AddCapacity(extras=fix.extra_capacity).apply(scenario)
        assert postscen.evaluate(enlarged, fix.plan).status == "feasible"


@pytest.mark.parametrize("method", ["decomposition", "algorithm-a", "dive"])
def test_the_papers_methods_keep_home_offices_and_refuse_optional_hubs(method):
    result = postscen.solve(with_homes(line_scenario(), "", "B"), method, time_limit=1)
    assert result.plan.outbound["B"] == result.plan.inbound["B"] == "E"
    with pytest.raises(postscen.ScenarioError, match="cannot honour optional hubs"):
        postscen.solve(FREE, method)


def test_the_cover_against_enumeration():
    random, picks = np.random.default_rng(0), np.array(list(itertools.product([0, 1], repeat=6)))
    for _ in range(100):
        size, price, outcomes = random.integers(4, 21, 6), random.normal(-1, 2, 6), np.zeros((2, 6))
        least = cover(size, price, price, 0.0, 0.5, np.zeros((8, 21)), outcomes)
        costs = np.where(picks @ size >= 20, -picks @ price, 1e30)
        truths = [[costs[picks[:, hub] == y].min() for hub in range(6)] for y in (0, 1)]
        assert least == pytest.approx(costs.min())
        assert outcomes == pytest.approx(np.array(truths))


@pytest.mark.slow
def test_a_seed_gives_the_same_hubs_again():
    scenario = generate(Recipe("FR", 24, 4, candidates=6, seed=2))
    first, second = (postscen.solve(scenario, "exact", time_limit=600, seed=3) for _ in range(2))
    assert (first.status, first.plan, first.lower_bound) == (
        "optimal",
        second.plan,
        second.lower_bound,
    )


@pytest.mark.parametrize("case", ["ap10-tt", "ap20-p3", "ap20-lt", "ap25-tt", "ap40-ll", "ap50-p5"])
def test_published_optima(shared, tmp_path, case):
    subprocess.run([sys.executable, shared / "hub_choice_cases.py", tmp_path, case], check=True)
    rows = csv.DictReader((shared / "cases/hub-choice/published.csv").read_text().splitlines())
    published = next(float(row["published_cost"]) for row in rows if row["case"] == case)
    result = postscen.solve(postscen.load(tmp_path / case), "exact", time_limit=600)
    assert (result.status, result.cost) == ("optimal", pytest.approx(published, abs=0.02))
    (tmp_path / "result.json").write_text(result.to_json(), "utf-8")
    line = [sys.executable, shared / "referee.py", tmp_path / case, tmp_path / "result.json"]
    assert subprocess.run(line, capture_output=True).returncode == 0


@pytest.mark.parametrize(
    ("names", "published"), [(["20.3"], 151_533.08), (["20.3", "FcostT.20", "CapL.20"], 271_128.18)]
)
def test_australia_post_files_become_the_published_problems(shared, names, published):
    files = [Upload(n, (shared / "public/australia-post" / n).read_bytes()) for n in names]
    scenario = read(files, Choices(candidates=True), "AP").checked().scenario
    assert postscen.solve(scenario, "exact", time_limit=600).cost == pytest.approx(
        published, abs=0.02
    )


def test_the_turkish_workbook_gives_every_city_its_fixed_cost(shared):
    choices = Choices(
        candidates=True, tariff_preset="weight-bands", tables={"flow_original": "flows"}
    )
    scenario = read_path(shared / "public/turkey-81.xlsx", choices).checked().scenario
    first = scenario.hubs[0]
    assert (len(scenario.hubs), first.label, first.status) == (81, "ADANA", "optional")
    assert (first.fixed_cost, first.home_office) == (478.957924, "1")
    assert ("trunk", "SITE-1", "SITE-2", 329) in {lane[:4] for lane in scenario.lanes}


def test_candidates_stand_only_where_there_is_no_hub():
    found = reading(
        Choices(candidates=True), offices=with_column(CLEAN["offices"], "fixed cost", "7")
    )
    sites = [hub for hub in found.checked().scenario.hubs if hub.status == "optional"]
    assert [(hub.name, hub.fixed_cost) for hub in sites] == [("Kazan", 7)]
    assert "cost nothing" in reading(Choices(candidates=True)).log.warnings[0]


def test_a_home_office_is_matched_like_any_other_mention():
    hubs = with_column(CLEAN["hubs"], "Home office", "kazan")
    assert reading(hubs=hubs).checked().scenario.hubs[0].home_office == "NA"
    assert_fault(reading(hubs=hubs.replace("kazan", "Omsk")), "hubs, row 2, home_office", "Omsk")
    with pytest.raises(postscen.ScenarioError, match="home_office"):
        postscen.solve(replace(FREE, hubs=[Hub("W", x=0, y=0, home_office="Z")]))


def test_optional_hubs_with_pooled_trunks_get_both_treatments():
    pooled = generate(Recipe("DE", 8, 3, trucks=True))
    both = build_problem(SetHubStatus(status="optional").apply(pooled)).params
    assert both.tree == build_problem(FREE).params.tree != USUAL.tree
    assert both.lists.most_pairs == build_problem(pooled).params.lists.most_pairs
    assert both.lists.most_pairs != USUAL.lists.most_pairs


def test_the_tree_does_not_branch_first_between_two_hubs_side_by_side():
    """The twins have a chance of a half each. One of three far hubs serves the rest."""
    corners = [(1000, 0), (1100, 0), (1050, 50 * 3**0.5)]
    places = [(0, 0), (0, 0.001), *corners]
    scenario = postscen.Scenario(
        offices=[postscen.Office(f"O{n}", x=x, y=y) for n, (x, y) in enumerate(places)],
        hubs=[
            Hub(f"H{n}", x=x, y=y, status="optional", fixed_cost=5000)
            for n, (x, y) in enumerate(places)
        ],
        flows=np.ones((5, 5)),
        tariffs=[
            postscen.Tariff(leg, [postscen.Band(per_unit_km=rate)])
            for leg, rate in (("collection", 1), ("trunk", 0.001), ("delivery", 1))
        ],
    )
    rounds = Rounds(Context(scenario, Options(threads=1), Clock()), before_tree=True)
    rounds.first_anneals()
    relaxation = Ascent(rounds.context, rounds.search).relaxation
    for _ in range(40):
        relaxation.sweep(0.02 * rounds.search.scale)
    assert relaxation.hubs.chance == pytest.approx([1 / 2] * 2 + [1 / 3] * 3, abs=0.08)
    _, opening = relaxation.hubs.split()
    assert opening.opened[2:].sum() == 1


def test_ranking_many_changes_of_hubs_looks_at_the_clock_and_gives_the_same_order():
    scenario, orders, looks = generate(Recipe("DE", 30, 6, candidates=6)), [], []
    for cells in (10**9, 60):
        params = USUAL.changed(hubs={"cells_per_call": cells})
        context = Context(scenario, Options(threads=1), Clock(), params=params)
        seen, candidates = [], np.ones(12, bool)
        clock = Clock(cancelled=lambda seen=seen: bool(seen.append(1)))
        plan = arrays_of(scenario, context.problem, current_plan(scenario))
        moves = site_moves(context.problem, plan, candidates, clock)
        orders.append((moves.closing.tolist(), moves.opening.tolist()))
        looks.append(len(seen))
    assert orders[0] == orders[1] and looks[1] > looks[0] + 10
