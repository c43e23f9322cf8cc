"""Tables and maps of plans that have fleets, zones, modes and transfers."""

import re
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

import postscen
from postscen import History, Mode, Plan, Route
from postscen.analysis import tables
from postscen.analysis.alternatives import Alternatives, movable_roles
from postscen.analysis.better_plans import improved
from postscen.analysis.claims.plans import idle_hubs_sentence, network_title
from postscen.analysis.claims.why import alternatives_table
from postscen.analysis.days import day_record
from postscen.analysis.service import legs_without_co2
from postscen.analysis.transport_sheet import feeder_sheet, sending_sheet, trunk_sheet
from postscen.charts import palette
from postscen.charts.lane_maps import lane_map
from postscen.charts.maps import Focus, Scales, plan_map
from postscen.model.costs.pricing import price
from postscen.model.tariff import Band, Tariff
from refereeing import stored_plan
from routed_plans import AT_HOME, corridor, found, random_case, rerouted, today_of, with_middle
from seeds import seeds


def rows(table, *columns):
    return list(table[list(columns)].itertuples(index=False, name=None))


def test_the_sheet_of_a_plan_worked_by_hand():
    case = rerouted(corridor())
    assert (today_of(corridor()).cost, case.cost) == pytest.approx((1320, 1020))
    columns = "From", "To", "Mode", "Vehicles", "Load", "Hours", "Cost"
    assert rows(trunk_sheet(case), *columns) == [
        ("Middle", "East", "Usual", "1 × Lorry", 27, 4, pytest.approx(450)),
        ("East", "West", "Rail", "", 20, 9, 450),
        ("West", "Middle", "Usual", "1 × Van", 9, 2, pytest.approx(110)),
    ]
    assert list(trunk_sheet(case)["Load factor"].dropna()) == [0.9, 0.9]
    assert rows(
        sending_sheet(case), "Hub", "Mail for", "Which mail", "Send to", "Volume", "Hours"
    ) == [
        ("East", "West", "Its own", "West", 20, 9),
        ("Middle", "East", "Its own", "East", 22, 4),
        ("Middle", "East", "From West", "East", 5, 4),
        ("West", "East", "Its own", "Middle", 5, 7),
        ("West", "Middle", "Its own", "Middle", 4, 2),
    ]
    assert rows(tables.route_table(case, 0, 2), "Leg", "From", "Hours", "Cost")[1:4] == [
        ("trunk", "West", 2, pytest.approx(110 * 5 / 9)),
        ("transfer", "Middle", 1, 10),
        ("trunk", "Middle", 4, pytest.approx(450 * 5 / 27)),
    ]
    assert tables.route_table(case, 1, 2)["Hours"].sum() == case.priced.hours[1, 2] == 5
    assert tables.route_table(case, 2, 0)["Mode"][1] == "Rail"
    assert rows(tables.hub_table(case), "Transfers", "Trunk") == [
        (0, pytest.approx(280)),
        (10, pytest.approx(280)),
        (0, pytest.approx(450)),
    ]
    assert list(tables.office_table(case)["Transfers"]) == [5, 0, 5]
    assert tables.key_figures(case).volume_km == 9 * 100 + 27 * 200 + 20 * 300


def test_over_days_a_lane_has_its_usual_and_its_busiest_day():
    flows = corridor().flows
    history = History.of({"Mon": flows * 2, "Tue": flows, "Wed": flows / 3}, [])
    scenario = corridor(history=history).with_settings(plan_for="days")
    lane = trunk_sheet(rerouted(scenario)).iloc[0]
    assert list(lane[3:7]) == ["1 × Lorry", 27, "2 × Lorry", 54]
    assert (lane["Load factor"], lane["Cost"]) == pytest.approx((0.9, (900 + 450 + 210) / 3))
    tight = rerouted(with_middle(corridor(history=history), transfer_capacity=8))
    assert list(day_record(tight).fits) == [False, True, True]
    assert tables.key_figures(tight).fullest_use == 5 / 8


@pytest.mark.parametrize("seed", seeds(24))
def test_every_breakdown_adds_up(seed):
    case = random_case(seed)
    parts, flows = case.priced.breakdown, case.scenario.planned_flows
    for table_of in (tables.hub_table, tables.office_table, tables.lane_table, tables.band_table):
        assert table_of(case)["Cost"].sum() == pytest.approx(case.cost), table_of
    assert trunk_sheet(case)["Cost"].sum() == pytest.approx(parts.trunk)
    assert feeder_sheet(case)["Cost"].sum() == pytest.approx(parts.collection + parts.delivery)
    assert tables.lane_table(case)[tables.CO2].sum() == pytest.approx(case.priced.co2_kg)
    traced = sum(tables.route_table(case, *flow)["Cost"].sum() for flow in np.argwhere(flows))
    assert traced == pytest.approx(case.cost - parts.fixed - parts.carbon - parts.overflow)
    bands, lanes = tables.band_table(case), tables.lane_table(case).query("Tariff != 'free'")
    assert bands["Volume"].sum() == pytest.approx(lanes["Volume"].sum())
    assert not bands.duplicated(["Leg", "Tariff", "Band"]).any()


@pytest.mark.parametrize("seed", seeds(12))
def test_following_the_hubs_lists_loads_the_lanes_and_the_vehicles_hold_it(seed):
    case, loaded = random_case(seed), Counter()
    for hub, stop, volume in rows(sending_sheet(case), "Hub", "Send to", "Volume"):
        loaded[hub, stop] += volume
    lanes = tables.lane_table(case).query("Leg == 'trunk' and From != To")
    assert {(a, b): load for a, b, load in rows(lanes, "From", "To", "Volume")} == pytest.approx(
        dict(loaded)
    )
    sizes = {"Van": 4, "Rigid": 11, "Artic": 30}
    for sheet in (trunk_sheet(case), feeder_sheet(case)):
        for vehicles in sheet.filter(regex="(?i)vehicles"):
            load = sheet.columns[sheet.columns.get_loc(vehicles) + 1]
            for mix, volume in rows(sheet, vehicles, load):
                if kinds := re.findall(r"(\d+) × ([A-Z]\w+)", mix):
                    room = sum(int(count) * sizes[name] for count, name in kinds)
                    assert room - min(sizes[name] for _, name in kinds) < volume <= room + 1e-6


@pytest.mark.parametrize("seed", seeds(12))
def test_an_offices_other_hubs_cost_what_the_whole_altered_plan_does(seed):
    case = random_case(seed)
    office = int(case.served("outbound")[0])
    assert len(alternatives_table(case, office))
    for (role,) in movable_roles(case, office):
        for number, hub in enumerate(case.scenario.hubs):
            plan = case.priced.plan
            moved = replace(plan, **{role: plan.hubs(role) | {f"{office:03}": hub.id}})
            extra = Alternatives(case, office, [role]).at(number).extra_cost
            assert case.cost + extra == pytest.approx(price(case.scenario, moved).cost)


def test_a_hub_that_only_passes_mail_on_is_not_idle():
    scenario = with_middle(corridor(), fixed_cost=70.0)
    hubs = AT_HOME | {"B": "W"}
    case = found(scenario, Plan(hubs, hubs, (Route("W", "E", "M"),)))
    assert not idle_hubs_sentence(case)
    assert network_title(case).endswith("2 hubs serve 3 offices, and 1 more only passes mail on")
    assert list(tables.office_table(case)["Fixed"]) == pytest.approx(
        [35 * 5 / 27, 35 * 22 / 27, 35]
    )


def test_a_far_zone_has_its_own_bands_and_its_own_co2():
    zones = [Band(up_to_km=150, per_km=1, co2_per_km=1), Band(8, per_km=2), Band(per_km=3)]
    others = [tariff for tariff in corridor().tariffs if tariff.name != "trunk"]
    case = today_of(corridor(tariffs=[*others, Tariff("trunk", zones)], current_routes=()))
    assert rows(tables.band_table(case).query("Leg == 'trunk'"), "Band", "Cost") == [
        ("any volume, up to 150 km", 100),
        ("up to 8 kg, over 150 km", 600),
        ("over 8 kg, over 150 km", 1500),
    ]
    assert legs_without_co2(case) == ["trunk"]


def test_an_offered_plan_brings_the_routes_that_are_on_offer():
    dear, offer = found(corridor(), Plan(AT_HOME, AT_HOME)), rerouted(corridor()).priced.plan
    assert improved(corridor(), dear.result, [offer]).cost == pytest.approx(1020)
    no_transfers = with_middle(corridor(), transfer_cost=None)
    assert improved(no_transfers, dear.result, [offer]).cost == pytest.approx(1320)
    no_rail = corridor(modes=(), current_routes=())
    assert improved(no_rail, dear.result, [offer]).plan.routes == (Route("W", "E", "M"),)


def test_the_map_has_the_lanes_that_run_by_mode_and_marks_the_transfer():
    case = rerouted(corridor())
    picture = lane_map(case)
    assert {link.hubs: link.colour for link in picture.links} == {
        ("W", "M"): palette.BLUE,
        ("M", "E"): palette.BLUE,
        ("E", "W"): palette.ORANGE,
    }
    assert [key.text for key in picture.keys] == ["Usual trunk", "Rail", "Hub", "Passes mail on"]
    assert [spot.id for spot in picture.spots if spot.hollow] == ["M"]
    cut = lane_map(case, Focus(trunks=1))
    assert [link.hubs for link in cut.links] == [("M", "E"), ("E", "W")]
    assert "2 of all 3 lanes" in cut.keys[0].text
    traced = plan_map(case, focus=Focus(route=("A", "C"))).links
    tips = [link.tip for link in traced if link.colour == palette.RED]
    assert tips == ["collection", "trunk", "trunk", "delivery"]


def test_a_mode_has_one_colour_in_maps_side_by_side():
    by_rail, air = today_of(corridor()), Tariff("Air", [Band(fixed=900)])
    edits = {"modes": [Mode("E", "W", "Air")], "current_routes": [Route("E", "W", tariff="Air")]}
    by_air = today_of(corridor(tariffs=[*corridor().tariffs, air], **edits))
    scales = Scales.of([by_rail, by_air])
    colours = {k.text: k.colour for case in (by_rail, by_air) for k in plan_map(case, scales).keys}
    assert colours["Rail"] != colours["Air"]


def test_the_sheets_of_a_real_plan_add_up_to_the_referees_cost(shared):
    folder = shared / "cases" / "linehaul" / "de-50x10-fleet"
    plan, cost = stored_plan(shared, folder)
    case = found(postscen.load(folder), plan)
    at_hubs = tables.hub_table(case)[["Handling", "Fixed", "Transfers"]].to_numpy().sum()
    on_lanes = trunk_sheet(case)["Cost"].sum() + feeder_sheet(case)["Cost"].sum()
    assert on_lanes + at_hubs == pytest.approx(cost)
    for table_of in (tables.hub_table, tables.office_table, tables.lane_table, tables.band_table):
        assert table_of(case)["Cost"].sum() == pytest.approx(cost)
