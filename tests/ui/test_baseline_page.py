from dataclasses import replace

import pytest

from app_pages import click, fill, pick, solve_queue, text_of
from builders import line_scenario
from linehaul_what_ifs import three_hubs
from postscen import Actual, Band, Hub, Plan, Tariff
from postscen.analysis.inputs import input_differences
from postscen.model import changes
from postscen.model.routes import Route
from postscen.model.variants.variant import Variant
from postscen.studies.design import Design
from postscen.ui.state.desk import Desk

# By hand: Bern sends 70 kg and receives 70 kg over 100 km, at 2 and 3 a kg and km.
COLLECTION, DELIVERY = 14_000, 21_000
OFFSETTING = Actual("collection", COLLECTION + 3000), Actual("delivery", DELIVERY - 3000)
WARNING = "Treat savings with care"


def added(workspace, **edits):
    return workspace.scenarios.add(Variant(line_scenario(**edits)))


def test_lines_that_offset_each_other_are_named_and_one_click_calibrates(workspace, open_page):
    entry = added(workspace, actuals=OFFSETTING)
    app = open_page("baseline", scenario=entry.id)
    assert "but collection is 17.6% below and delivery is 16.7% above" in text_of(app)
    calibrated = text_of(click(app, "Calibrate the rates"))
    assert "The calibrated model matches" in calibrated and "no independent check" in calibrated
    assert "17.6% below" in text_of(click(app, "Undo"))
    assert len(workspace.scenarios.all()) == 1


def test_empty_states_say_what_is_missing(workspace, open_page):
    assert "not been checked" in text_of(open_page("baseline", scenario=added(workspace).id))
    unplanned = added(workspace, current=(), actuals=OFFSETTING)
    assert "no plan for today" in text_of(open_page("baseline", scenario=unplanned.id))


def test_a_calibration_can_be_removed_after_its_actuals(workspace, open_page):
    scaling = changes.ScaleTariff(factor=2, calibrates=True)
    entry = workspace.scenarios.add(Variant(line_scenario(), (scaling,)))
    click(open_page("baseline", scenario=entry.id), "Remove the calibration")
    assert workspace.scenarios.get(entry.id).changes == "[]"


def test_an_adopted_plan_is_checked_only_on_request(workspace, open_page):
    adoption = changes.AdoptPlan(plan=Plan(dict.fromkeys("ABC", "E"), dict.fromkeys("ABC", "E")))
    network = line_scenario(actuals=(Actual("collection", COLLECTION),))
    app = open_page("baseline", scenario=workspace.scenarios.add(Variant(network, (adoption,))).id)
    assert "matches" in text_of(app) and "before the adopted one" in text_of(app)
    assert "today's plan it gives 46,000" in text_of(click(app, "Check the adopted plan instead"))


def test_a_route_that_is_entered_becomes_todays(workspace, open_page):
    middle = Hub("M", "Middle", x=150, y=0, transfer_cost=2)
    entry = added(workspace, hubs=(*line_scenario().hubs, middle))
    app = open_page("baseline", scenario=entry.id)
    for label, option in (("From", "West"), ("To", "East"), ("Its mail goes", "Through Middle")):
        app = pick(app, label, option)
    assert "2 with a transfer" in text_of(click(app, "Enter the route"))
    today = workspace.scenarios.open(workspace.scenarios.get(entry.id)).today.scenario
    assert today.current_routes == (Route("W", "E", "M"), Route("E", "W", "M"))
    assert "None are given" in text_of(
        click(pick(app, "Its mail goes", "Direct"), "Enter the route")
    )


def with_roads(app, detour):
    return click(fill(app, "Km of road for each km in a straight line", detour), "Correct")


def test_longer_roads_correct_today_in_every_variant_and_are_no_saving(workspace, open_page):
    entry = added(workspace, actuals=(Actual("collection", 1.25 * COLLECTION),))
    desk = Desk(workspace, entry)
    desk.add_and_solve(changes.SetSameHub(same_hub=True), None)
    app = open_page("baseline", scenario=entry.id)
    assert "20% below" in text_of(app)
    assert "matches what you spend" in text_of(with_roads(app, "1,25"))
    original, variant = map(workspace.scenarios.open, workspace.scenarios.all())
    assert original.today.scenario.settings.detour == variant.today.scenario.settings.detour == 1.25
    assert input_differences(original.today, variant) == ["One hub for both directions"]
    with_roads(app, "1")
    assert workspace.scenarios.get(entry.id).changes == "[]"


def test_roads_on_which_todays_plan_could_not_run_are_refused(workspace, open_page):
    tariffs = (Tariff("collection", [Band(per_unit=1, up_to_km=120)]), *line_scenario().tariffs[1:])
    entry = added(workspace, tariffs=tariffs)
    app = with_roads(open_page("baseline", scenario=entry.id), "1.25")
    assert "with roads 1.25 times as long, today's plan cannot run. " in text_of(app)
    assert "Bern" in text_of(app) and workspace.scenarios.get(entry.id).changes == "[]"


def test_a_route_that_the_corrected_roads_bar_is_refused(workspace, open_page):
    """West to East is 300 km, and 360 km on the corrected roads."""
    through_mid = Route("W", "E", "M"), Route("E", "W", "M")
    hubs = [replace(hub, transfer_cost=0.1) for hub in three_hubs().hubs]
    network = three_hubs(hubs=hubs, modes=(), current_routes=through_mid)
    entry = workspace.scenarios.add(Variant(network.with_settings(max_trunk_km=320)))
    app = with_roads(open_page("baseline", scenario=entry.id), "1.2")
    corrected = workspace.scenarios.get(entry.id).changes
    assert "set_detour" in corrected
    for label, option in (("From", "West"), ("To", "Mid"), ("Its mail goes", "Through East")):
        app = pick(app, label, option)
    assert "That was not saved" in text_of(click(app, "Enter the route"))
    assert workspace.scenarios.get(entry.id).changes == corrected


def test_a_calibration_is_out_of_date_once_the_roads_are_corrected(workspace, open_page):
    app = open_page("baseline", scenario=added(workspace, actuals=OFFSETTING).id)
    app = with_roads(click(app, "Calibrate the rates"), "1.2")
    assert "The calibration is out of date" in text_of(app)
    assert "The calibrated model matches" in text_of(click(app, "Calibrate again"))


@pytest.mark.slow
@pytest.mark.parametrize("is_off", [True, False])
def test_every_page_that_states_a_saving_warns_above_five_per_cent(workspace, open_page, is_off):
    actual = replace(OFFSETTING[0], cost=COLLECTION / (1.051 if is_off else 1.049))
    entry = added(workspace, actuals=(actual,))
    desk = Desk(workspace, entry)
    desk.add_and_solve(changes.ScaleTariff(factor=0.5), None)
    workspace.solving.solve_now(entry)
    workspace.solving.start_study(desk.entry, Design(kind="hub-outage", time_limit=1))
    solve_queue(workspace)
    for page in ("result", "what_if", "compare", "present", "studies"):
        assert (WARNING in text_of(open_page(page, scenario=desk.entry.id))) == is_off, page
