"""Pooled trunks, delivery time and CO2: priced by hand, by the referee, and read from files."""

import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest

import postscen
from builders import line_scenario, random_scenario, with_random_rules, with_random_service
from enumeration import enumerated_optimum
from postscen import Band, Lane, Tariff
from postscen.model import changes as c
from postscen.model.variants.variant import Variant
from postscen.solvers.milp.export import write_mps
from spreadsheets import CLEAN, assert_fault, reading, scenario, with_column
from tuning import ONE_ROUND, solve_with

LINE = line_scenario()
TRUCKS = Tariff("trunk", [Band(fixed=100, per_km=1, vehicle_size=50, co2_per_km=2)], pooled=True)
SHARED = replace(LINE, tariffs=[LINE.tariffs[0], TRUCKS, LINE.tariffs[2]])
TIMED = Variant(
    LINE, (c.SetSpeed(speed=100), c.SetDwell(hours=0.5), c.SetPromise(hours=4))
).scenario


def test_flows_on_a_pooled_lane_share_its_vehicles():
    # 60 kg go east in two trucks, and 110 kg west in three.
    result = postscen.evaluate(c.SetCarbonPrice(amount=50).apply(SHARED))
    assert (result.breakdown.trunk, result.co2_kg) == pytest.approx((5 * 400, 5 * 2 * 300))
    assert (result.breakdown.carbon, result.on_time_share) == (150, None)
    alone = postscen.evaluate(c.SetPooled(pooled=False).apply(SHARED))
    assert alone.breakdown.trunk == (1 + 1 + 1 + 2) * 400
    assert postscen.evaluate(LINE).co2_kg is None


def test_mail_is_late_only_above_the_promise():
    # Aden to Cork takes 4 hours, and Bern to Cork 5.
    result = postscen.evaluate(c.SetLateCost(amount=3).apply(TIMED))
    assert (result.on_time_share, result.breakdown.lateness) == (pytest.approx(110 / 210), 300)
    slow_sorting = replace(TIMED, lanes=[Lane("trunk", "W", "W", hours=2.5)])
    assert postscen.evaluate(slow_sorting).on_time_share == pytest.approx(70 / 210)


def test_a_promise_needs_the_time_of_every_usable_lane():
    untimed = c.SetSpeed(tariffs=("trunk",), speed=None).apply(TIMED)
    with pytest.raises(postscen.ScenarioError, match="trunk lane from West to East and 1 more"):
        postscen.evaluate(untimed)
    lanes = [Lane("trunk", "W", "E", hours=3), Lane("trunk", "E", "W", allowed=False)]
    assert postscen.solve(replace(untimed, lanes=lanes, current=())).on_time_share


def test_edits_keep_what_belongs_to_the_whole_tariff():
    edits = (
        c.SetSpeed(speed=70),
        c.ScaleTariff(factor=2),
        c.AddBreakpoint(tariff="trunk"),
        c.UsePreset(tariff="trunk", preset="weight-bands"),
        c.SetTariff(tariff="trunk", bands=(Band(co2_per_km=1),)),
    )
    for count in range(1, len(edits) + 1):
        trunk = Variant(SHARED, edits[:count]).scenario.tariffs[1]
        assert (trunk.pooled, trunk.speed, trunk.emits) == (True, 70, True)


@pytest.mark.parametrize(
    ("vehicle", "stored", "new"), [("air", 0.96, 1.48), ("articulated-truck", 0.095, 0.096)]
)
def test_a_stored_change_keeps_the_factor_that_it_was_made_with(vehicle, stored, new):
    def per_tonne_km(change):
        return 1000 * change.apply(LINE).tariffs[1].bands[0].co2_per_unit_km

    text = f'{{"enabled":true,"tariffs":[],"kind":"use_vehicle","vehicle":"{vehicle}"}}'
    old, made_now = c.CHANGE.validate_json(text), c.UseVehicle(vehicle=vehicle)
    assert old.model_dump_json() == text
    for change, factor in ((old, stored), (made_now, new)):
        assert per_tonne_km(change) == pytest.approx(factor)
        assert c.CHANGES.validate_json(c.CHANGES.dump_json((change,))) == (change,)


def test_a_vehicle_gives_each_band_one_basis():
    mixed = c.SetTariff(tariff="trunk", bands=(Band(9), Band(vehicle_size=50))).apply(LINE)
    by_weight, by_trip = c.UseVehicle(vehicle="rigid-truck").apply(mixed).tariffs[1].bands
    assert (by_weight.co2_per_km, by_weight.co2_per_unit_km) == (0, 0.000241)
    assert (by_trip.co2_per_km, by_trip.co2_per_unit_km) == (1.04, 0)
    parcels = replace(mixed, settings=replace(LINE.settings, unit="parcels"))
    assert (
        "volumes are in parcels"
        in Variant(parcels, (c.UseVehicle(vehicle="rail"),)).steps[0].misfit
    )


def test_what_cannot_be_honoured_is_refused_by_name(tmp_path):
    for network, rule in ((SHARED, "pooled"), (c.SetLateCost(amount=1).apply(TIMED), "late_cost")):
        with pytest.raises(postscen.ScenarioError, match=f"cannot honour {rule}"):
            postscen.solve(network, "dive")
    curved = c.SetBandField(tariff="trunk", band=0, field="exponent", value=0.8).apply(SHARED)
    with pytest.raises(postscen.ScenarioError, match='"trunk" is pooled and has an exponent'):
        write_mps(curved, tmp_path / "model.mps")


@pytest.mark.filterwarnings("ignore::UserWarning")  # random networks are implausible
def test_the_referee_agrees_and_files_keep_everything(shared, tmp_path):
    for seed in range(12):
        network = with_random_service(random_scenario(seed, 5, 3, restrictive=False), seed)
        network = with_random_rules(network, seed) if seed % 3 == 0 else network
        folder, result = tmp_path / str(seed), postscen.solve(network, time_limit=0.3)
        for path in (folder, folder.with_suffix(".xlsx")):
            postscen.save(network, path)
            assert postscen.load(path).fingerprint == network.fingerprint
        if result.plan:
            (tmp_path / "result.json").write_text(result.to_json(), "utf-8")
            line = [sys.executable, shared / "referee.py", folder, tmp_path / "result.json"]
            done = subprocess.run(line, capture_output=True, text=True)
            assert done.returncode == 0, done.stdout


TARIFFS = "tariff,up_to,per_km,{}\ncollection,,1,\ndelivery,,1,\ntrunk,9,1,{}\ntrunk,,2,{}\n"


def test_a_whole_tariffs_value_may_stand_on_any_row_but_must_agree():
    assert scenario(tariffs=TARIFFS.format("pooled", "", "yes")).tariffs[2].pooled
    assert_fault(reading(tariffs=TARIFFS.format("pooled", "no", "yes")), "row 5, pooled", "row 4")
    assert_fault(reading(tariffs=TARIFFS.format("speed", "60", "70")), "row 5, speed")
    assert_fault(reading(tariffs=TARIFFS.format("speed", "0", "")), "row 4, speed")


@pytest.mark.parametrize(
    ("heading", "cell", "expected"),
    [
        ("Speed (km/h)", 60, 60),
        ("Speed (mph)", 50, 80.4672),
        ("CO2 per km (g)", 900, 0.9),
        ("co2_per_unit_km (kg CO2e per tonne-km)", 0.1, 0.0001),
    ],
)
def test_stated_units_are_converted(heading, cell, expected):
    files = {"tariffs": TARIFFS.format(heading, cell, ""), "settings": "key,value\nunit,kg\n"}
    trunk = scenario(**files).tariffs[2]
    band = trunk.bands[0]
    assert (trunk.speed or band.co2_per_km or band.co2_per_unit_km) == pytest.approx(expected)


def test_times_in_other_units():
    found = reading(hubs=with_column(CLEAN["hubs"], "Dwell time (min)", "90"))
    assert found.checked().scenario.hubs[0].dwell_hours == 1.5
    assert any("Dwell time (min)" in note for note in found.log.notes)
    assert_fault(reading(lanes="leg,from,to,Transit time (shifts)\ntrunk,H1,H2,2\n"), "shifts")
    assert_fault(reading(lanes="leg,from,to,hours\ntrunk,H1,H2,2:30\n"), "2:30")


@pytest.mark.parametrize("key", ["late_cost", "carbon_price"])
def test_a_price_that_has_no_effect_is_a_warning(key):
    assert f"{key} has no effect" in reading(settings=f"key,value\n{key},2\n").log.warnings[0]


@pytest.mark.slow
def test_far_lanes_allow_for_lateness():
    all_far = {"most_priced_lanes": 0, "far_margin": -np.inf}
    params = ONE_ROUND.changed(ascent=all_far, lists={"longest": 1})
    for seed in range(25):
        network = replace(random_scenario(seed, 4, 4, restrictive=False), lanes=())
        edits = c.SetSpeed(speed=50), c.SetPromise(hours=8 + seed % 9), c.SetLateCost(amount=200)
        network = Variant(network, edits).scenario
        result = solve_with(params, network, gap=0, threads=1)
        assert result.status == "infeasible" or result.lower_bound <= enumerated_optimum(
            network
        ) * (1 + 1e-10)
