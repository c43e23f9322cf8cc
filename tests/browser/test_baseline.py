from playwright.sync_api import expect

from builders import line_scenario
from dashboard import choose, headline, press, type_number, wait_for_answers
from postscen import Actual
from postscen.model.variants.variant import Variant

LEDGER = b"Line;FY2025 (kEUR)\nPick-ups;3000\nAgency drivers;500\nHead office;250\nTotal;3750\n"


def test_a_ledger_is_matched_and_quickly_typed_actuals_all_count(page, server):
    scenarios = server.workspace.scenarios
    entry = scenarios.add(Variant(line_scenario().named("To be checked")))
    page.goto(f"{server.url}/baseline?scenario={entry.id}")
    expect(headline(page)).to_contain_text("has not been checked")
    file = {"name": "accounts.csv", "mimeType": "text/csv", "buffer": LEDGER}
    page.locator("input[type=file]").set_input_files(file)
    type_number(page, "How many days make one year?", 250)
    choose(page, "What is “Agency drivers”?", "Collection: office to hub")
    expect(page.get_by_text("Collection: 14,000 EUR per day")).to_be_visible()
    press(page, "Use as actuals")
    expect(headline(page)).to_contain_text("matches what you spend on collection")
    type_number(page, "EUR a day, Delivery", "30k")
    type_number(page, "EUR a day, Trunk", "17,000")
    wait_for_answers(page)
    expect(headline(page)).to_contain_text("below what you spend")
    spent = {"collection": 14_000, "trunk": 17_000, "delivery": 30_000, "not_modelled": 1000}
    stored = scenarios.open(scenarios.get(entry.id)).scenario.actuals
    assert stored == tuple(Actual(*pair) for pair in spent.items())
