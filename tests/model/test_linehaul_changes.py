"""Changes to fleets, zones, modes and routes, and the older changes on a network with those."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

import postscen
from linehaul_what_ifs import (
    EVERY_LINEHAUL_KIND,
    FIXED,
    LORRY,
    TRUCK,
    VAN,
    linehaul_change,
    tariff_of,
    three_hubs,
)
from postscen.analysis.case import todays_case
from postscen.analysis.circumstances import only_choices_differ
from postscen.analysis.inputs import input_differences, inputs_differ
from postscen.analysis.today import Today
from postscen.model import changes as c
from postscen.model.changes.breakpoints import band_ends, zones_of
from postscen.model.costs.network import network_of
from postscen.model.routes import Mode, Route
from postscen.model.scenario import Assignment, Hub
from postscen.model.schema.validation import find_faults
from postscen.model.tariff import Band, Tariff
from postscen.model.variants.editing import appended, switched
from postscen.model.variants.reapplying import carried
from postscen.model.variants.variant import Variant
from what_ifs import every_kind_of_change

BASE = three_hubs()
CLOSE_ROAD = c.SetLane(leg="trunk", start="W", end="M", allowed=False, both_ways=True)


def after(*changes, base=BASE):
    variant = Variant(base, changes)
    assert [step.misfit for step in variant.steps if step.misfit] == []
    return variant


def delivery(variant):
    return tariff_of(variant.scenario, "delivery")


def band_edit(variant, band, field, value):
    where = {"tariff": "delivery", "band": band, "between": band_ends(delivery(variant))[band]}
    return c.SetBandField(**where, field=field, value=value, in_order=True)


@pytest.mark.parametrize(
    ("change", "words", "holds"), EVERY_LINEHAUL_KIND, ids=lambda v: getattr(v, "kind", "")
)
def test_a_change_does_what_it_says_and_is_stored(change, words, holds):
    variant = after(c.CHANGE.validate_json(c.CHANGE.dump_json(change)), base=FIXED)
    assert variant.descriptions == [words]
    assert holds(variant.scenario)
    assert not holds(FIXED)
    assert inputs_differ(FIXED, variant.scenario)


@pytest.mark.parametrize(
    ("change", "misfit"),
    [
        (c.AddZone(tariff="delivery", km=120), "already ends at 120 km"),
        (c.AddZone(tariff="trunk", km=5), "is a fleet"),
        (c.AddBreakpoint(tariff="trunk"), "is a fleet"),
        (c.DeleteBand(tariff="trunk", band=0), "is a fleet"),
        (c.SetBandField(tariff="trunk", band=0, field="fixed", value=1), "is a fleet"),
        (c.UsePreset(tariff="trunk", preset="per-vehicle"), "is a fleet"),
        (c.SetPooled(tariffs=("trunk",), pooled=False), "always pooled"),
        (c.UseVehicle(tariffs=("trunk",), vehicle="van"), "their own CO2"),
        (c.MoveZone(tariff="delivery", zone="120.0 km", km=None), "only the last zone"),
        (c.MoveZone(tariff="delivery", zone="inf km", km=100), "before it ends at 120 km"),
        (c.DeleteZone(tariff="rail", zone="120.0 km"), "has no zone"),
        (c.AddVehicle(tariff="rail", vehicle=VAN), "not a fleet"),
        (c.AddVehicle(tariff="trunk", vehicle=VAN), 'already has a vehicle "Van"'),
        (c.AddVehicle(tariff="trunk", vehicle=replace(LORRY, size=0)), "out of range"),
        (c.SetVehicleField(tariff="trunk", vehicle="Van", field="size", value=None), "payload"),
        (c.WithdrawVehicle(tariff="trunk", vehicle="Bus"), 'no vehicle "Bus"'),
        (c.OfferMode(tariff="trunk"), "the usual tariff"),
        (c.OfferMode(tariff="rail", start="W", end="W"), "both ends"),
        (c.WithdrawMode(tariff="rail", start="E", end="W"), "not a mode on East → West"),
        (c.LimitTransfers(hubs=("W",), capacity=5), "not allowed at West"),
        (c.FixRoute(start="M", end="E", via="W"), "West allows no transfers"),
        (c.FixRoute(start="M", end="E", via="M"), "Mid is an end"),
        (c.FixRoute(start="W", end="E", tariff="rail", both_ways=True), "on East → West"),
        (c.SetLane(leg="delivery", start="W", end="A", km=1, both_ways=True), "only one way"),
    ],
)
def test_a_change_says_why_it_does_not_fit(change, misfit):
    variant = Variant(BASE, (change,))
    assert misfit in variant.steps[0].misfit
    assert variant.scenario == BASE


def test_older_changes_reach_a_fleets_vehicles():
    fleet = after(c.ScaleTariff(factor=2, per_km_only=True), c.SetSpeed(speed=70)).scenario
    van, truck = replace(VAN, per_km=1, speed=70), replace(TRUCK, per_km=2, speed=70)
    assert (tariff_of(fleet, "trunk").vehicles, tariff_of(fleet, "trunk").speed) == (
        (van, truck),
        70,
    )
    green = after(c.UseVehicle(vehicle="rail"))
    assert green.descriptions == ["All tariffs but the fleets: CO2 as for rail"]
    assert (tariff_of(green.scenario, "trunk"), delivery(green).emits) == (
        tariff_of(BASE, "trunk"),
        True,
    )
    banded = after(c.SetTariff(tariff="trunk", bands=(Band(fixed=5),)))
    assert tariff_of(banded.scenario, "trunk") == Tariff(
        "trunk", (Band(fixed=5),), pooled=True, speed=60
    )


def test_a_band_is_edited_in_its_own_zone():
    start = Variant(BASE)
    moved = after(band_edit(start, 2, "up_to", 30), band_edit(start, 1, "per_unit", 0.25))
    assert delivery(moved).cost([[40], [60]], [100, 200]).tolist() == [[40, 80], [15, 120]]
    assert moved.descriptions == [
        "Tariff delivery, zone over 120 km: breakpoint 50 → 30 kg",
        "Tariff delivery, zone up to 120 km: band 2 per unit 0.5 → 0.25",
    ]
    deleted = after(c.DeleteBand(tariff="delivery", band=1))
    assert delivery(deleted).cost(60, [100, 200]).tolist() == [60, 120]
    split = after(c.AddBreakpoint(tariff="delivery", zone="inf km"))
    assert [band.up_to for band in delivery(split).bands] == [50, None, 50, 100, None]
    shaped = after(c.UsePreset(tariff="delivery", preset="fixed-plus-linear"))
    assert delivery(shaped).cost(70, [100, 200]) == pytest.approx([35, 140])


def test_a_new_zone_keeps_prices_and_its_edits_go_with_it():
    zoned = after(c.AddZone(tariff="delivery", km=200))
    loads = [[10], [60]], [50, 150, 200, 201]
    assert (delivery(zoned).cost(*loads) == tariff_of(BASE, "delivery").cost(*loads)).all()
    edited = after(*zoned.changes, band_edit(zoned, 4, "fixed", 7), band_edit(zoned, 0, "fixed", 1))
    assert delivery(edited).cost(10, [100, 200, 201]).tolist() == [11, 30, 37]
    without = Variant(BASE, switched(edited, 0, False))
    assert delivery(without).cost(10, [100, 200, 201]).tolist() == [11, 30, 30]
    assert "does not have the band" in without.steps[1].misfit


def test_reapplied_edits_find_their_zone_and_hub():
    start = Variant(BASE)
    source = after(
        band_edit(start, 0, "fixed", 7),
        c.MoveZone(tariff="delivery", zone="120.0 km", km=90),
        c.AddHub(hub=Hub("NEW1", "Mine", x=5, y=5, transfer_cost=1)),
        c.FixRoute(start="W", end="E", via="NEW1"),
        c.OfferMode(tariff="rail", start="NEW1", end="E"),
    )
    shifted = c.MoveZone(tariff="delivery", zone="120.0 km", km=130).apply(BASE)
    plain = Tariff(
        "delivery", tariff_of(shifted, "delivery").bands, speed=50
    )  # as another file has it
    base = replace(BASE, tariffs=[plain if t.name == "delivery" else t for t in BASE.tariffs])
    target = after(c.AddHub(hub=Hub("NEW1", "Theirs", x=9, y=9)), base=base)
    moved = after(*target.changes, *carried(source, target), base=base)
    assert delivery(moved) == delivery(source)
    assert moved.descriptions[-2:] == source.descriptions[-2:]


def test_a_zone_added_twice_has_two_keys():
    zoned = after(c.AddZone(tariff="delivery", km=50))
    near = zones_of(delivery(zoned))[0].key
    source = after(*zoned.changes, c.MoveZone(tariff="delivery", zone=near, km=20))
    again = Variant(BASE, (*source.changes, *carried(source, source)[:1]))
    assert len({zone.key for zone in zones_of(delivery(again))}) == 4


def test_a_mode_on_every_lane_can_be_withdrawn_from_one():
    everywhere = three_hubs(modes=[Mode("", "", "rail", hours=9), Mode("M", "E", "rail", hours=2)])
    left = after(c.WithdrawMode(tariff="rail", start="W", end="E", both_ways=True), base=everywhere)
    rail = network_of(left.scenario).linehaul.offers[1]
    assert np.where(rail.allowed, rail.hours, 0).tolist() == [[0, 9, 0], [9, 0, 2], [0, 9, 0]]


@pytest.mark.parametrize(
    "change",
    [
        c.SetHubStatus(hubs=("M",), status="closed"),
        c.SetTransferCost(amount=None),
        c.LimitTransfers(capacity=0),
        c.CapLegLength(leg="trunk", km=150),
        CLOSE_ROAD,
    ],
)
def test_a_change_that_cuts_a_fixed_route_frees_it_and_says_so(change):
    base = three_hubs(route_locks=[Route("E", "W", "M"), Route("W", "E", "", "rail")])
    variant = after(change, base=base)
    assert variant.descriptions[0].endswith(", which frees the fixed route East → West")
    assert variant.scenario.route_locks == base.route_locks[1:]


@pytest.mark.parametrize("status", ["optional", "open", "closed"])
def test_todays_network_has_no_route_through_a_hub_that_is_not_built(status):
    west, mid, east = BASE.hubs
    today = [Assignment(office, hub, hub) for office, hub in zip("ABC", "WWE", strict=True)]
    hubs = west, replace(mid, status=status, open_today=False), east
    direct = Route("W", "E")
    base = three_hubs(hubs=hubs, current=today, route_locks=[Route("E", "W", "M"), direct])
    network = Today(todays_case("Today", Variant(base))).network.scenario
    assert network.route_locks == (direct,)
    assert postscen.evaluate(network).status == "feasible"


def test_a_new_hub_passes_mail_on_where_most_do():
    hub = c.AddHub(hub=Hub("N", x=1, y=1), usual_costs=True)
    sites, everywhere = c.AddSites(offices=("A",)), c.SetTransferCost(amount=2)
    assert [h.transfer_cost for h in after(hub, sites).scenario.hubs[3:]] == [None, None]
    assert [h.transfer_cost for h in after(everywhere, hub, sites).scenario.hubs[3:]] == [2, 2]


@pytest.mark.parametrize(
    ("change", "is_choice", "told"),
    [
        (c.WithdrawVehicle(tariff="trunk", vehicle="Van"), True, "Fleet trunk: Van withdrawn"),
        (c.AddVehicle(tariff="trunk", vehicle=LORRY), True, "Fleet trunk gains Lorry"),
        (c.SetFleet(tariff="air", vehicles=(LORRY,)), True, "New fleet air: Lorry"),
        (c.OfferMode(tariff="rail", start="M", end="E"), True, "Mode rail offered on Mid → East"),
        (c.WithdrawMode(tariff="rail"), True, "Mode rail withdrawn from West → East"),
        (c.SetTransferCost(hubs=("W",), amount=1), True, "West: transfer cost no transfers → 1"),
        (c.LimitTransfers(hubs=("M",), capacity=9), True, "Mid: transfer capacity unlimited → 9"),
        (c.FixRoute(start="W", end="E", via="M"), True, "Fixed routes differ for 1 pair"),
        (CLOSE_ROAD, True, "Km, hours, tariff or permission differs on 2 lanes"),
        (c.SetTransferCost(hubs=("M",), amount=1), False, "Mid: transfer cost 0.1 → 1 EUR"),
        (c.OfferMode(tariff="rail", start="W", end="E", km=9), False, "Mode rail has other km"),
        (c.ScaleTariff(tariffs=("trunk",), factor=2), False, "Fleet trunk: Van, cost per trip 10"),
        (c.SetFleet(tariff="trunk", vehicles=(LORRY,)), False, "Fleet trunk gains Lorry"),
        (c.SetFleet(tariff="rail", vehicles=(LORRY,)), False, "Tariff rail: now a fleet"),
        (c.AddZone(tariff="rail", km=9), False, "Tariff rail: zones' ends none → 9 km"),
    ],
)
def test_differences_are_told_and_are_a_choice_or_not(change, is_choice, told):
    changed = after(change).scenario
    assert input_differences(Variant(BASE), Variant(changed))[0].startswith(told)
    assert only_choices_differ(BASE, changed) == only_choices_differ(changed, BASE) == is_choice


def test_todays_routes_are_no_input_even_where_moves_count():
    limited = BASE.with_settings(max_moves=0)
    assert not inputs_differ(limited, replace(limited, current_routes=[Route("W", "E", "M")]))


@pytest.mark.parametrize("seed", range(40))
def test_any_list_of_changes_gives_a_valid_scenario_whose_differences_are_told(seed):
    random, states, merged = np.random.default_rng(seed), [Variant(BASE)], ()
    for _ in range(10):
        make = linehaul_change if random.random() < 0.7 else every_kind_of_change
        change = make(states[-1].scenario, random)
        states.append(Variant(BASE, (*states[-1].changes, change)))
        merged = merged if states[-1].steps[-1].misfit else appended(merged, change)
    assert find_faults(states[-1].scenario) == []
    assert not inputs_differ(Variant(BASE, merged).scenario, states[-1].scenario)
    stored = c.CHANGES.validate_json(c.CHANGES.dump_json(states[-1].changes))
    assert Variant(BASE, stored).scenario == states[-1].scenario
    for old, new in pairwise(state.scenario for state in states):
        assert inputs_differ(old, new) == (old.fingerprint != new.fingerprint)
