"""The editors of fleets, zones, modes, transfers and routes."""

from dataclasses import replace

import numpy as np
import pytest

import postscen
from app_pages import add_topic, click, fill, pick, text_of, widget
from builders import line_scenario
from linehaul_what_ifs import TRUCK, VAN, tariff_of, three_hubs
from postscen.analysis.case import todays_case
from postscen.analysis.fleet_steps import fleet_steps, named_steps
from postscen.analysis.tariff_curve import costs_by_breakpoint, priced_volumes
from postscen.charts.figures import tariff_figure
from postscen.model import changes as c
from postscen.model.costs.pricing import current_plan, price
from postscen.model.fleet import Vehicle
from postscen.model.routes import Route
from postscen.model.tariff import Band, Tariff
from postscen.model.variants.variant import Variant
from postscen.solvers.methods import Options
from postscen.ui.editors.band_edits import BandEdits
from postscen.ui.editors.keep_offices import keep_offices
from postscen.ui.state.desk import Desk
from postscen.ui.typed_numbers import Refusal


@pytest.fixture
def what_if(workspace, open_page):
    """Gives the page, and a function for the descriptions of the changes made on it."""
    workspace.re_solving.set_automatic(False)
    scenarios = workspace.scenarios

    def opened(scenario, **query):
        entry = scenarios.branch(scenarios.add(Variant(scenario)), [])
        app = open_page("what_if", scenario=entry.id, **query)
        return app, lambda: scenarios.open(scenarios.get(entry.id)).descriptions

    return opened


def test_a_fleets_staircase_names_the_mix_on_each_step():
    fleet = Tariff("trunk", vehicles=(VAN, TRUCK))  # at 100 km they cost 60 and 140
    assert [tuple(step) for step in fleet_steps(fleet, 100, 300)] == [
        (0, 25, 60, "Van"),
        (25, 50, 120, "2 × Van"),
        (50, 200, 140, "Truck"),
        (200, 225, 200, "Truck + Van"),
        (225, 250, 260, "Truck + 2 × Van"),
        (250, 400, 280, "2 × Truck"),
    ]
    marked = replace(fleet, vehicles=(replace(VAN, name="<b>"), TRUCK))
    figure = tariff_figure(marked, fleet, 100, np.ones(3), 300, line_scenario().settings)
    assert {"&lt;b&gt;", "Truck"} <= {note.text for note in figure.layout.annotations}


@pytest.mark.parametrize("seed", range(10))
def test_every_step_has_the_fleets_price_however_many_there_are(seed):
    random = np.random.default_rng(seed)
    vehicles = [Vehicle(f"V{n}", *random.uniform(1, 30, 3)) for n in range(3)]
    fleet, most = Tariff("trunk", vehicles=vehicles), 10.0 ** (1 + seed % 5)
    steps = fleet_steps(fleet, 5, most)
    assert len(steps) <= 201 and steps[-1].low < most and named_steps(steps, most)
    for low, high, cost, _ in steps:
        assert fleet.cost([low + (high - low) / 100, high], 5) == pytest.approx(cost)


def test_a_zones_volumes_and_slider_follow_the_lanes_that_run():
    near = Band(25, fixed=9, up_to_km=150), Band(per_unit=1, up_to_km=150)
    zones = (*near, Band(45, fixed=70), Band(per_unit=2))
    scenario = c.SetTariff(tariff="trunk", bands=zones).apply(three_hubs(modes=[]))
    scenario = replace(scenario, current_routes=[Route("W", "E", "M")])
    case = todays_case("Today", Variant(scenario))
    loads = [sorted(priced_volumes(scenario, "trunk", case, zone)[0]) for zone in (0, 1)]
    assert loads == [[30, 30], [50, 60, 60]]
    far = tariff_of(scenario, "trunk").zones[np.inf]
    moved = c.SetBandField(tariff="trunk", band=2, field="up_to", value=55).apply(scenario)
    expected = price(moved, case.priced.plan).cost
    assert costs_by_breakpoint(case, far, [[55]], 1) == [[expected]] == [[case.cost - 30]]


def test_a_breakpoint_may_pass_that_of_another_zone(workspace):
    desk = Desk(workspace, workspace.scenarios.add(Variant(three_hubs())))
    edits = BandEdits(desk, "delivery", 1)
    edits.set(edits.zone.band_keys[0], "up_to", 20)
    assert [band.up_to for band in edits.tariff.bands] == [50, None, 20, None]


def test_keeping_offices_is_a_change_that_the_switch_takes_back(workspace):
    def desk_on(scenario):
        return Desk(workspace, workspace.scenarios.add(Variant(scenario)))

    keep_offices(desk := desk_on(three_hubs().with_settings(max_moves=2)), True)
    assert desk.variant.descriptions == ["Every office kept where it is"]
    keep_offices(desk, False)
    assert (desk.variant.changes, desk.scenario.settings.max_moves) == ((), 2)
    keep_offices(desk := desk_on(three_hubs().with_settings(max_moves=0)), False)
    assert desk.scenario.settings.max_moves is None
    with pytest.raises(Refusal, match="adopt a plan"):
        keep_offices(desk_on(three_hubs(current=())), True)


def test_the_linehaul_alone_is_held_against_today(workspace, open_page):
    workspace.re_solving.set_automatic(False)
    base = workspace.scenarios.add(Variant(three_hubs()))
    kept = workspace.scenarios.branch(base, [c.LimitMoves(most=0)])
    today = current_plan(three_hubs())
    moved = replace(today, inbound=dict.fromkeys("ABC", "M"))  # the parent's plan costs 555
    for entry, plan in ((base, moved), (kept, replace(today, routes=(Route("E", "W", "M"),)))):
        result = postscen.evaluate(workspace.scenarios.open(entry).scenario, plan)
        workspace.jobs.record(entry, Options("exact"), replace(result, lower_bound=1.0))
    text = text_of(open_page("what_if", scenario=kept.id, view="lanes"))
    assert "This costs 295 EUR less a day" in text
    assert "Against today's plan. No office moves" in text


def test_a_tariff_becomes_a_fleet_and_another_gains_zones(what_if):
    app, made = what_if(line_scenario(), view="fleet")
    assert "a name and a payload" in text_of(click(app, "Make trunk a fleet"))
    for label, text in (("First vehicle", "Van"), ("Payload, kg", "25"), ("Cost per km", "2")):
        fill(app, label, text)
    click(app, "Make trunk a fleet")
    assert widget(app.button_group, "Topic").value == "tariffs"
    fill(add_topic(app, "Fleet"), "A new fleet's name", "Trunk")
    assert "already a tariff" in text_of(click(app, "Add as a new fleet"))
    assert "A fleet has no zones" in text_of(add_topic(app, "Zones"))
    pick(app, "Tariff", "delivery")
    click(fill(app, "New zone up to, km", "80"), "Add zone")
    click(app, "Add breakpoint")
    click(fill(app, "This zone ends at, km", "90"), "Move its end")
    text_of(click(pick(app, "Zone", "Over 90 km"), "Delete it"))
    assert made() == [
        "Tariff trunk: now a fleet of Van (25 kg, 2 EUR a km)",
        "Tariff delivery: new zone up to 80 km",
        "Tariff delivery, zone up to 80 km: new breakpoint at 70 kg",
        "Tariff delivery: end of a zone 80 km → 90 km",
        "Tariff delivery: zone over 90 km deleted",
    ]


def test_modes_transfers_and_routes_are_set_under_lanes(what_if):
    plain = three_hubs(modes=[], hubs=[replace(h, transfer_cost=None) for h in three_hubs().hubs])
    app, made = what_if(plain, view="lanes")
    assert "Keep every office" not in text_of(app)
    click(fill(app, "Price per kg", "0.5"), "Allow")
    click(fill(fill(app, "A new mode", "air"), "Cost per kg", "3"), "Add its tariff")
    assert "Choose two hubs" in text_of(click(pick(app, "Mode from", "West"), "Offer it"))
    click(pick(app, "Mode to", "East"), "Offer it")
    pick(pick(app, "Route from", "West"), "Route to", "East")
    click(pick(app, "Its mail goes", "Through Mid"), "Fix the route")
    text = text_of(click(app, "Close the road"))
    assert "On offer: air on West ↔ East." in text and "Closed: West ↔ East." in text
    assert "Keep every office" in text
    assert made() == [
        "All hubs: transfers at 0.5 EUR per kg",
        "New tariff air with 1 band",
        "Mode air offered on West ↔ East",
        "Route West ↔ East fixed: through Mid",
        "Trunk lane West ↔ East: forbidden",
    ]


def test_a_hubs_panel_leads_to_its_lanes(what_if):
    app, made = what_if(three_hubs(current_routes=[Route("W", "E", "M")]), place="hub:W")
    click(fill(app, "Transfers, per kg", "2"), "Allow transfers")
    text = text_of(pick(app, "Lane to", "East"))
    assert "West → East: the plan shown runs nothing; its mail goes through Mid." in text
    assert "East → West: the plan shown runs 50 kg." in text
    click(pick(app, "Way", "One way"), "Close the road")
    assert "Outbound" in text_of(click(app, "Back to West"))
    assert made() == ["West: transfers at 2 EUR per kg", "Trunk lane West → East: forbidden"]
