from playwright.sync_api import expect

from builders import line_scenario, with_capacities
from dashboard import headline, press, type_number, wait_until
from postscen.generate.network import Recipe, generate
from postscen.model.variants.variant import Variant


def test_rules_are_set_and_the_papers_methods_step_aside(page, server):
    scenarios = server.workspace.scenarios
    entry = scenarios.branch(scenarios.add(Variant(generate(Recipe("DE", 30, 6)))), [])
    page.goto(f"{server.url}/what_if?scenario={entry.id}&view=rules")
    press(page, "Require one hub")
    expect(page.get_by_role("button", name="Allow two hubs")).to_be_visible()
    type_number(page, "Most offices moved", 1)
    press(page, "Set limit")
    expect(page.get_by_text("At most 1 move", exact=True)).to_be_visible()
    press(page, "Re-solve")
    best = wait_until(lambda: server.workspace.jobs.best(scenarios.get(entry.id)))
    result = server.workspace.jobs.result(best)
    assert result.offices_moved <= 1 and result.plan.outbound == result.plan.inbound
    page.goto(f"{server.url}/solve?scenario={entry.id}")
    expect(
        page.get_by_text("cannot honour one hub for both directions or a limit on moves")
    ).to_be_visible()
    expect(page.get_by_text("Dive (paper)")).to_have_count(0)
    page.goto(f"{server.url}/studies?scenario={entry.id}")
    page.get_by_test_id("stRadio").get_by_text("Moves", exact=True).click()
    press(page, "Start the study")
    expect(headline(page)).to_contain_text("of the saving")


def test_the_price_of_capacity_changes_the_cheapest_fix(page, server):
    scenarios = server.workspace.scenarios
    entry = scenarios.branch(scenarios.add(Variant(with_capacities(line_scenario(), 90, 110))), [])
    page.goto(f"{server.url}/what_if?scenario={entry.id}")
    press(page, "Re-solve")
    cheapest = page.locator(".st-key-fix-cheapest")
    for price, amount in ((1, 70), (9000, 30)):
        type_number(page, "Price of capacity, EUR per kg per day", price)
        press(page, "Work out the fixes at this price")
        expect(cheapest).to_contain_text(f"The cheapest at {price:,} EUR per kg: {amount} kg.")
    expect(page.locator(".st-key-fix-least")).to_contain_text("The least capacity: 30 kg.")
    press(cheapest, "Add this capacity and solve")
    expect(headline(page)).to_contain_text("This plan costs")
