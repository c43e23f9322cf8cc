"""The price of fleets, zones and routes, against plain counting and the referee."""

import json
from dataclasses import replace

import numpy as np
import pytest

import postscen
from builders import line_scenario
from enumeration import fleet_price, tariff_price
from linehaul_builders import tiny_linehaul
from postscen import Band, Hub, Mode, Plan, Route, ScenarioError, Tariff, Vehicle
from postscen.solvers.linehaul.lines import lines_under
from refereeing import verdict
from seeds import seeds

VAN, TRUCK = Vehicle("van", 10, 30, 1, 90, 0.3), Vehicle("truck", 100, 100, 3, 70, 1.0)


def test_a_fleet_takes_its_cheapest_mix_and_its_slowest_speed():
    fleet = Tariff("trunk", vehicles=[VAN, TRUCK])
    assert fleet.mix([0, 10, 30, 31, 110, 231], 100).tolist() == [
        *([0, 0], [1, 0], [3, 0], [0, 1], [1, 1], [0, 3])
    ]
    assert fleet.cost(110, 100) == 130 + 400
    assert (fleet.pooled, fleet.speed) == (True, 70)


def test_carbon_counts_in_the_mix_and_less_of_it_breaks_a_tie():
    diesel = Vehicle("diesel", 10, 100, co2_per_km=1.0)
    fleet = Tariff("trunk", vehicles=[diesel, Vehicle("electric", 10, 105)])
    assert fleet.at_carbon_price(40).mix(20, 100).tolist() == [2, 0]
    assert fleet.at_carbon_price(60).mix(20, 100).tolist() == [0, 2]
    assert fleet.at_carbon_price(60).cost(20, 100) == 210
    tied = Tariff("trunk", vehicles=[diesel, Vehicle("small", 5, 50, co2_per_km=0.4)])
    assert tied.mix(1e4, 100).tolist() == [0, 2000]
    assert tied.in_co2().cost(20, 100) == pytest.approx(160)


def test_the_mix_is_the_cheapest_of_all_counts():
    for seed in seeds(60):
        random = np.random.default_rng(seed)
        sizes = random.choice([1.5, 2, 3.7, 5, 8, 13], random.integers(1, 5), False)
        per_size = random.choice([4, 4, 5, 7], len(sizes))  # with ties
        vehicles = [
            Vehicle(str(s), s, s * rate, random.choice([0, 0.02]))
            for s, rate in zip(sizes, per_size)
        ]
        volumes, km = random.uniform(0, 30, 8).round(1), random.choice([0, 70, 400], 8)
        counted = [
            fleet_price(line_scenario(), vehicles, *lane) for lane in zip(km, volumes / (1 + 1e-9))
        ]
        assert Tariff("trunk", vehicles=vehicles).cost(volumes, km) == pytest.approx(counted)


def test_the_bound_s_lines_are_under_every_price():
    volumes = np.r_[np.geomspace(0.01, 200, 60), 2.5, 5, 7, 16, 20, 45, 90]
    for seed in seeds(30):
        scenario = tiny_linehaul(seed).with_settings(carbon_price=0.0)
        for zone in (zone for tariff in scenario.tariffs[:5] for zone in tariff.zones.values()):
            least = np.min([a + b * volumes for a, b in lines_under(zone, 300.0, 200.0)], axis=0)
            prices = np.array([tariff_price(scenario, zone, 300.0, volume) for volume in volumes])
            assert (least <= prices * (1 + 1e-12)).all()


def test_a_lane_takes_the_first_zone_that_reaches_it():
    grid = Tariff("collection", [Band(fixed=7, up_to_km=100), Band(fixed=9, up_to_km=250)])
    assert grid.cost(1, [100, 101, 251]).tolist() == [7, 9, np.inf]
    scenario = line_scenario()
    scenario = replace(scenario, tariffs=[grid, *scenario.tariffs[1:]])
    assert postscen.evaluate(scenario).breakdown.collection == 21
    far = Plan({"A": "E", "B": "E", "C": "E"}, {"A": "W", "B": "W", "C": "E"})
    assert postscen.evaluate(scenario, far).reasons == ("No usable collection lane for Aden.",)


def three_hubs(**middle):
    scenario = line_scenario()
    return replace(
        scenario,
        hubs=[*scenario.hubs, Hub("M", "Mid", x=100, y=0, **middle)],
        tariffs=[*scenario.tariffs, Tariff("rail", vehicles=[Vehicle("wagon", 500, 77)])],
        current_routes=[Route("W", "E", via="M"), Route("M", "E", tariff="rail")],
    )


def test_a_transfer_pays_both_lanes_and_opens_an_optional_hub():
    scenario = three_hubs(transfer_cost=2, status="optional", fixed_cost=1000)
    result = postscen.evaluate(replace(scenario, modes=[Mode("M", "E", "rail")]))
    eastward = (100 + 20 * 50) + (100 + 40 * 50) + 77
    assert result.breakdown.trunk == eastward + 110 * 300 * 0.25
    assert (result.breakdown.transfers, result.breakdown.fixed) == (120, 1000)
    assert result.status == "feasible" and "M" in result.open_hubs
    assert json.loads(result.to_json())["plan"]["routes"][0] == {"from": "W", "to": "E", "via": "M"}
    assert postscen.Result.from_json(result.to_json()) == result


def test_routes_that_are_not_on_offer_are_named():
    assert postscen.evaluate(three_hubs()).reasons == (
        "Mid allows no transfers, but mail still passes through it.",
        "rail is not on offer from Mid to East.",
    )
    limited = three_hubs(transfer_cost=0, transfer_capacity=100).with_settings(max_fill=0.5)
    assert "Mid is 10 kg over 50% of its transfer capacity." in postscen.evaluate(limited).reasons
    with pytest.raises(ScenarioError, match="modes, row 2, to: the cell is empty"):
        postscen.evaluate(replace(limited, modes=[Mode("M", "", "rail")]))


@pytest.mark.filterwarnings("ignore::UserWarning")  # random networks are not plausible
def test_the_referee_accepts_solved_plans(shared, tmp_path):
    judged = 0
    for seed in seeds(30):
        scenario = replace(tiny_linehaul(seed), route_locks=())
        if (result := postscen.solve(scenario, gap=0.2, threads=1)).plan:
            folder = tmp_path / str(seed)
            assert verdict(shared, folder, scenario, result).startswith("ok"), seed
            assert postscen.load(folder).fingerprint == scenario.fingerprint
            judged += 1
    assert judged > 10
