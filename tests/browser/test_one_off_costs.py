from playwright.sync_api import expect

from builders import line_scenario
from dashboard import add_option, changes_listed, press, type_number, wait_for_answers
from postscen.model.variants.variant import Variant


def test_costs_and_terms_typed_ahead_are_all_kept(page, server):
    scenarios = server.workspace.scenarios
    entry = scenarios.branch(scenarios.add(Variant(line_scenario())), [])
    page.goto(f"{server.url}/what_if?scenario={entry.id}&view=sites")
    type_number(page, "Closing cost, EUR, West", "4,100,000")
    type_number(page, "Most hubs closed, business case", 1)
    type_number(page, "Discount rate, %, business case", "8%")
    type_number(page, "Growth a year, %, All mail", -2)
    expect(changes_listed(page)).to_have_count(4)
    add_option(page, "At these offices", "Bern")
    type_number(page, "Building cost", 900_000)
    press(page, "Add sites")
    type_number(page, "Building cost, EUR, Bern", 800_000)
    wait_for_answers(page)
    stored = scenarios.open(scenarios.get(entry.id)).scenario
    costs = [(hub.closing_cost, hub.opening_cost) for hub in stored.hubs]
    assert costs == [(4.1e6, 0), (0, 0), (0, 8e5)]
    terms = stored.settings
    assert (terms.max_closed, terms.years) == (1, 10)
    assert (terms.discount_rate, terms.growth) == (0.08, -0.02)
