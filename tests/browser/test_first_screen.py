"""What is seen on a small laptop without scrolling."""

import pytest
from playwright.sync_api import expect

from dashboard import headline
from one_off_plans import line_with_a_site
from postscen.model import changes
from postscen.model.suggestions.vehicles import VEHICLES
from postscen.model.variants.variant import Variant

ROWS = "all => new Set(all.map(each => Math.round(each.getBoundingClientRect().top))).size"
CLIPPED = "all => all.filter(each => each.scrollWidth > each.clientWidth + 1).length"


@pytest.mark.parametrize("address", ["result", "compare"])
def test_the_answer_is_brief_and_its_figures_and_tabs_keep_to_a_row(page, server, address):
    service = changes.SetSpeed(speed=80), changes.SetPromise(hours=6)
    made = *service, changes.UseVehicle(vehicle=next(iter(VEHICLES)))
    entry = server.workspace.scenarios.add(Variant(Variant(line_with_a_site(), made).scenario))
    server.workspace.solving.solve_now(entry)
    page.goto(f"{server.url}/{address}?scenario={entry.id}&view=hubs")
    expect(page.locator(".ps-figure", has_text="Re-planned alone")).to_be_visible()
    expect(page.get_by_role("radio", name="Delivery time")).to_be_visible()
    expect(headline(page)).to_contain_text("25 million EUR")
    assert ". " not in headline(page).inner_text() and page.locator(".ps-lead").count() <= 2
    for selector in (".ps-figure", ".st-key-tabs button", ".st-key-topics button"):
        assert page.locator(selector).evaluate_all(ROWS) == 1, selector
    labels = ".ps-figures, .ps-figure, .st-key-tabs button p, .st-key-topics button p"
    assert page.locator(labels).evaluate_all(CLIPPED) == 0
    expect(page.locator("div.ps-rest")).to_be_hidden()
    page.get_by_role("button", name="Notes").click()
    expect(page.locator("div.ps-rest")).to_contain_text("10 years")


def test_a_study_can_be_started_without_scrolling(page, server):
    entry = server.workspace.scenarios.add(Variant(line_with_a_site()))
    page.set_viewport_size({"width": 1366, "height": 600})
    page.goto(f"{server.url}/studies?scenario={entry.id}")
    expect(page.get_by_role("button", name="Start the study")).to_be_in_viewport(ratio=1)
    expect(page.get_by_text("when does it pay back?")).to_be_in_viewport()
