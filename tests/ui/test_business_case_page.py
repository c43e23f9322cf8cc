import pytest

from app_pages import click, solve_queue, text_of, widget
from builders import line_scenario
from business_cases import depot_scenario, with_hub
from postscen.model.changes import ScaleVolume
from postscen.model.variants.variant import Variant


def study_chosen(workspace, open_page, scenario):
    workspace.scenarios.add(Variant(scenario))
    return widget(open_page("studies").radio, "Study").set_value("business-case").run()


def newest(workspace):
    return max(workspace.scenarios.all(), key=lambda entry: entry.number)


def test_a_year_without_room_and_another_set_open_as_scenarios(workspace, open_page):
    scenario = with_hub(depot_scenario(), "N", inbound_capacity=115)
    click(study_chosen(workspace, open_page, scenario), "Start the study")
    solve_queue(workspace)
    app, base = open_page("studies"), newest(workspace).id
    assert "The chosen plan runs out of room in year 3 at the New hub" in text_of(app)
    assert "chosen</td>" in "".join(html.proto.body for html in app.get("html"))
    click(app, "Open year 3")
    assert workspace.scenarios.open(newest(workspace)).scenario.flows.sum() == pytest.approx(121)
    assert newest(workspace).name == "Depots, year 3"
    click(open_page("studies", scenario=base), "Open the set as a scenario")
    opened = workspace.scenarios.open(newest(workspace)).scenario
    assert not opened.chooses_hubs
    assert workspace.jobs.best(newest(workspace)).status == "optimal"


def test_the_form_says_what_is_missing(workspace, open_page):
    app = study_chosen(workspace, open_page, line_scenario().with_settings(years=5))
    assert "A business case needs the periods in a year." in text_of(app)
    assert "Start the study" not in [button.label for button in app.button]


def result_page(workspace, open_page, *changes):
    base = workspace.scenarios.add(Variant(depot_scenario()))
    entry = workspace.scenarios.branch(base, changes) if changes else base
    workspace.solving.solve_now(entry)
    solve_queue(workspace)
    open_page("result", scenario=entry.id)  # starts the run on today's own hubs
    solve_queue(workspace)
    return open_page("result", scenario=entry.id, view="payback")


def test_result_gives_the_payback_that_was_worked_by_hand(workspace, open_page):
    text = text_of(result_page(workspace, open_page))
    assert "investing 60,000 EUR pays back in 1.7 years, with an NPV of 31,800 EUR" in text
    form = open_page("studies", kind="business-case")
    assert widget(form.radio, "Study").value == "business-case"


def test_a_saving_from_less_mail_is_not_given_as_a_payback(workspace, open_page):
    text = text_of(result_page(workspace, open_page, ScaleVolume(factor=0.9)))
    assert "its saving is not the investment's" in text
    assert "pays back" not in text
