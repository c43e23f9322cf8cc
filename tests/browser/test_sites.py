from playwright.sync_api import expect

from builders import line_scenario
from dashboard import add_option, choose, headline, press, type_number
from postscen.model.changes import SetHubCost
from postscen.model.variants.variant import Variant


def test_the_solver_chooses_among_sites_and_a_count_opens_as_a_scenario(page, server):
    scenarios = server.workspace.scenarios
    base = SetHubCost(hubs=("W",), cost="fixed", amount=50_000).apply(line_scenario())
    entry = scenarios.branch(scenarios.add(Variant(base)), [])
    page.goto(f"{server.url}/what_if?scenario={entry.id}&view=sites")
    press(page, "Leave to the solver")
    expect(page.get_by_text("0 kept open, 2 left to the solver.")).to_be_visible()
    add_option(page, "At these offices", "Bern")
    type_number(page, "Fixed cost", 100)
    press(page, "Add sites")
    expect(
        page.get_by_text("Candidate site at Bern: unlimited, fixed cost 100 EUR", exact=True)
    ).to_be_visible()
    press(page, "Re-solve")
    expect(headline(page)).to_contain_text("Opening Bern and closing West costs")
    page.goto(f"{server.url}/studies?scenario={entry.id}")
    page.get_by_test_id("stRadio").get_by_text("Number of hubs", exact=True).click()
    press(page, "Start the study")
    expect(headline(page)).to_contain_text("2 hubs cost least")
    choose(page, "What-if to open", "At most 1 hub")
    press(page, "Open as a scenario")
    expect(headline(page)).to_contain_text("Closing East costs")
