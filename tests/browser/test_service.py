from playwright.sync_api import expect

from builders import line_scenario
from dashboard import add_topic, headline, open_view, press, type_number
from postscen.model.variants.variant import Variant


def test_pooling_a_promise_and_co2_are_set_and_shown(page, server):
    scenarios = server.workspace.scenarios
    entry = scenarios.branch(scenarios.add(Variant(line_scenario())), [])
    page.goto(f"{server.url}/what_if?scenario={entry.id}&view=tariffs")
    page.get_by_text("Pool the flows on each trunk lane").click()
    expect(page.get_by_text("Lanes priced")).to_be_visible()
    add_topic(page, "Promise")
    type_number(page, "Delivered within, hours", 3.5)
    press(page, "Set promise")
    expect(page.get_by_text("no time is known for the collection lane")).to_be_visible()
    type_number(page, "Km an hour", 100)
    for button, change in (
        ("Set speed", "All tariffs: 100 km an hour"),
        ("Set promise", "Delivery promised in 3.5 h"),
    ):
        press(page, button)
        expect(page.get_by_text(change, exact=True)).to_be_visible()
    add_topic(page, "CO2")
    press(page, "Use its CO2")
    expect(page.get_by_text("All tariffs: CO2 as for rigid truck", exact=True)).to_be_visible()
    press(page, "Re-solve")
    expect(headline(page)).to_contain_text("This costs")
    page.goto(f"{server.url}/result?scenario={entry.id}")
    open_view(page, "Operations")
    for view, text in (
        ("Trunk lanes", "At 5% more volume"),
        ("Delivery time", "52.3% of the mail arrives"),
        ("CO2", "By leg:"),
    ):
        open_view(page, view)
        expect(page.get_by_text(text)).to_be_visible()
