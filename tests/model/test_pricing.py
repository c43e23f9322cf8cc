import csv
from dataclasses import replace

import numpy as np
import pytest

import postscen
from builders import line_scenario, random_scenario, with_capacities, with_random_rules
from enumeration import lane_price
from postscen.model.costs.network import network_of
from postscen.model.costs.pricing import cost_if_feasible
from postscen.model.scenario import Assignment, Lane
from postscen.model.suggestions.presets import PRESETS, preset_tariff
from postscen.model.tariff import Band, Tariff


def test_a_plan_priced_by_hand():
    result = postscen.evaluate(line_scenario())
    trunk = (100 + 20 * 150) + (100 + 40 * 150) + 50 * 75 + 60 * 75
    assert {part: cost for part, cost in vars(result.breakdown).items() if cost} == {
        "collection": 70 * 100 * 2,
        "trunk": trunk,
        "delivery": 70 * 100 * 3,
    }
    assert (result.status, result.lower_bound) == ("feasible", None)


def test_published_australia_post_costs(shared):
    folder = shared / "cases" / "published"
    rows = list(csv.DictReader((folder / "expected.csv").read_text().splitlines()))
    assert len(rows) == 40
    for row in rows:
        result = postscen.evaluate(postscen.load(folder / row["case"]))
        assert result.cost == pytest.approx(float(row["published_cost"]), abs=0.02)
        assert result.status == "feasible"


def test_lanes_agree_with_the_independent_formula():
    for seed in range(40):
        scenario = random_scenario(seed)
        lanes = network_of(scenario).lanes["trunk"]
        for (a, b), _ in np.ndenumerate(lanes.km):
            for volume in (0, 2, 5, 7.5, 30, 31):
                ends = scenario.hubs[a], scenario.hubs[b]
                assert lanes.cost(a, b, volume) == pytest.approx(
                    lane_price(scenario, "trunk", *ends, volume)
                )


@pytest.mark.parametrize(
    ("volume", "cost"),
    [
        (0, 0),
        (0.1 + 0.2, 1),
        (0.3 * (1 + 1e-8), 20),
        (0.6 * (1 + 1e-10), 20),
        (0.61, 30),
        (1, np.inf),
    ],
)
def test_breakpoints_and_vehicles_forgive_rounding_only(volume, cost):
    tariff = Tariff("t", [Band(0.9, fixed=10, vehicle_size=0.3), Band(0.3, fixed=1)])
    assert tariff.cost(volume, 5) == cost


def test_a_plan_that_breaks_rules_is_priced_and_named():
    result = postscen.evaluate(with_capacities(line_scenario(), 99, None))
    assert (result.status, result.cost) == ("infeasible", postscen.evaluate(line_scenario()).cost)
    assert result.reasons == (
        "West is 1 kg over its outbound capacity.",
        "West is 51 kg over its inbound capacity.",
    )
    barred = postscen.evaluate(line_scenario(lanes=[Lane("trunk", "W", "E", allowed=False)]))
    assert barred.cost is None
    assert "Aden and Bern" in barred.reasons[0]


def test_an_incomplete_plan_is_bad_input():
    with pytest.raises(postscen.ScenarioError, match="no outbound hub for Bern and Cork"):
        postscen.evaluate(line_scenario(current=[Assignment("A", "W", "W")]))


def test_scenarios_built_in_code_are_validated():
    scenario = line_scenario(flows=np.array([[0, -1, 0], [0, 0, np.nan], [0, 0, 0]]))
    scenario = replace(scenario, tariffs=scenario.tariffs[:2], lanes=[Lane("trunk", "W", "X")])
    with pytest.raises(postscen.ScenarioError) as error:
        postscen.solve(scenario)
    assert [fault.table for fault in error.value.faults] == ["flows", "flows", "lanes", "tariffs"]


@pytest.mark.parametrize("preset", PRESETS)
def test_presets_charge_about_the_rates_asked_for(preset):
    tariff = preset_tariff(preset, "t", typical=200, per_unit=2, per_unit_km=0.01)
    assert tariff.cost(200, 100) == pytest.approx(200 * 3, rel=0.25)


def test_incremental_bands_have_no_jumps():
    tariff = preset_tariff("incremental", "t", 137, 0.31, 0.0017)
    for band in tariff.bands[:-1]:
        assert tariff.cost(band.top * (1 + 1e-8), 300) == pytest.approx(tariff.cost(band.top, 300))


def test_the_shortcut_for_overloaded_plans_agrees_with_full_pricing():
    feasible = []
    for seed in range(120):
        scenario, random = random_scenario(seed), np.random.default_rng(seed)
        if seed % 2:
            scenario = with_random_rules(scenario, seed)
        hubs = [hub.id for hub in scenario.hubs]
        sides = ({o.id: str(random.choice(hubs)) for o in scenario.offices} for _ in range(2))
        plan = postscen.Plan(*sides)
        result = postscen.evaluate(scenario, plan)
        feasible.append(result.status == "feasible")
        assert cost_if_feasible(scenario, plan) == (result.cost if feasible[-1] else None)
    assert 5 < sum(feasible) < 115
