"""The map as a control, the steps, Present and the company's template."""

import pytest
from playwright.sync_api import expect
from pptx import Presentation
from pptx.util import Pt

import postscen
from builders import line_scenario
from dashboard import (
    add_topic,
    changes_listed,
    choose,
    click_place,
    headline,
    press,
    type_number,
    wait_until,
)
from house_templates import house_template
from postscen.analysis.case import todays_case
from postscen.charts.maps import plan_map
from postscen.generate.examples import examples
from postscen.model.changes import SetHubStatus
from postscen.model.variants.variant import Variant
from postscen.solvers.methods import Options
from postscen.ui.navigation import STEPS

RELEASED = "what_if solve result compare methods studies upload generate present"


@pytest.fixture(scope="module")
def closed(server):
    scenarios = server.workspace.scenarios
    base = scenarios.add(Variant(line_scenario()))
    variant = scenarios.branch(base, [SetHubStatus(hubs=("E",), status="closed")])
    for entry in (base, variant):
        result = postscen.solve(scenarios.open(entry).scenario, "exact")
        server.workspace.jobs.record(entry, Options("exact"), result)
    return variant


@pytest.mark.webgl
def test_a_hub_is_closed_on_the_map_and_the_answer_comes_by_itself(page, server):
    (russia,) = examples(["Russia"])
    entry = server.workspace.scenarios.add(Variant(russia.named("Clicked")))
    page.goto(f"{server.url}/what_if?scenario={entry.id}")
    page.get_by_text("Re-solve by itself").click()
    wait_until(lambda: server.workspace.re_solving.is_automatic(entry))
    picture = plan_map(todays_case("", Variant(russia)))
    click_place(
        page, picture, (round(1270 * 0.63), 455), "hub", "Kazan hub", page.get_by_text("Close it")
    )
    press(page, "Close it")
    expect(headline(page)).to_contain_text("This costs 249,000 RUB more a day, 74.7 million a year")
    expect(page.get_by_text("The Kazan hub is closed, which sends")).to_be_visible()


def test_each_action_on_a_place_becomes_a_change(page, server):
    scenarios = server.workspace.scenarios
    entry = scenarios.branch(scenarios.add(Variant(line_scenario())), [])
    page.goto(f"{server.url}/what_if?scenario={entry.id}&place=hub:E")

    def does(button, description):
        press(page, button)
        expect(changes_listed(page).last).to_contain_text(description)

    does("Leave it to the solver", "East left to the solver")
    does("Keep it open", "East kept open")
    choose(page, "Place", "Bern")
    expect(page.get_by_text("Other hubs for Bern")).to_be_visible()
    does("Lock it", "Bern: locked to")
    does("Unlock it", "Bern: unlocked")
    does("Scale its mail", "Volumes from and to Bern +10%")
    does("Put a hub here", "New hub at Bern")
    choose(page, "Place", "Bern hub")
    press(page, "Resize it")
    expect(page.get_by_text("New capacity, kg: type a number first.")).to_be_in_viewport()
    type_number(page, "New capacity, kg", 50)
    does("Resize it", "Bern: capacity unlimited → 50 kg")
    does("Resize it", "Bern: capacity +20%")


def test_a_button_with_nothing_chosen_says_so_where_it_can_be_seen(page, server, closed):
    page.goto(f"{server.url}/what_if?scenario={closed.id}")
    page.get_by_role("button", name="Reopen hub").scroll_into_view_if_needed()
    press(page, "Close hub")
    expect(page.get_by_text("Choose a hub first.")).to_be_in_viewport()
    add_topic(page, "Room and overtime")
    press(page, "Set fill")
    expect(page.get_by_text("That changes nothing")).to_be_in_viewport()
    assert server.workspace.scenarios.get(closed.id) == closed


def test_every_released_address_opens_and_every_page_has_a_link(page, server, closed):
    for address in ("", *RELEASED.split()):
        page.goto(f"{server.url}/{address}?scenario={closed.id}")
        expect(headline(page)).to_be_visible()
        expect(page.get_by_text("Page not found")).to_have_count(0)
    page.goto(server.url)
    for step, pages in STEPS.items():
        page.get_by_role("link", name=step).click()
        for title in pages.values():
            expect(page.get_by_role("link", name=title, exact=True)).to_be_visible()


def test_present_shows_one_screen_at_a_time(page, server, closed):
    page.goto(f"{server.url}/compare?scenario={closed.id}")
    press(page, "Present")
    shown, count = page.locator(".ps-topic:visible"), page.locator("nav output")
    expect(shown).to_have_text(["Summary"])
    page.keyboard.press("ArrowRight")
    page.get_by_role("button", name="Next slide").click()
    expect(shown).to_have_text(["Hub loads"])
    expect(count).to_contain_text("3 of ")
    page.keyboard.press("ArrowRight")
    expect(shown).to_have_text(["Method and assumptions"])
    expect(page.locator(".ps-list:visible li").last).to_be_in_viewport(ratio=1)
    page.keyboard.press("End")
    page.keyboard.press("ArrowLeft")
    page.reload()
    expect(shown).to_have_text(["Appendix · Maps"])
    page.keyboard.press("Escape")
    expect(page.get_by_role("button", name="Download")).to_be_visible()
    expect(headline(page)).to_contain_text("Closing East costs")


def test_a_slide_s_map_needs_no_file_that_a_rerun_could_drop(page, server, closed):
    page.route("**/media/**", lambda route: route.fulfill(status=404))
    page.goto(f"{server.url}/present?scenario={closed.id}")
    maps = page.locator('[data-testid="stImage"] img')
    expect(maps).to_have_count(5)
    wait_until(lambda: maps.evaluate_all("maps => maps.every(map => map.naturalWidth > 0)"))


def test_a_template_is_checked_kept_and_used(page, server, closed, tmp_path):
    def upload(content):
        file = {"name": "house.pptx", "mimeType": "application/zip", "buffer": content}
        page.locator("input[type=file]").set_input_files(file)

    page.goto(f"{server.url}/compare?scenario={closed.id}")
    press(page, "Download")
    upload(b"id,name")
    expect(page.get_by_role("alert")).to_contain_text('"house.pptx" cannot be used')
    upload(house_template())
    expect(page.get_by_text("Decks take the design of “house.pptx”.")).to_be_visible()
    with page.expect_download() as started:
        press(page, "PowerPoint deck")
    started.value.save_as(tmp_path / "r.pptx")
    assert Presentation(tmp_path / "r.pptx").slide_width == Pt(720)
    press(page, "Use the plain design")
    expect(page.get_by_text("Your company's template")).to_be_visible()


@pytest.mark.parametrize("width", [1366, 1920])
def test_a_tariff_s_rates_are_shown_whole(page, server, width):
    entry = server.workspace.scenarios.add(Variant(*examples(["Germany"])))
    page.set_viewport_size({"width": width, "height": width * 9 // 16})
    page.goto(f"{server.url}/what_if?scenario={entry.id}&view=tariffs")
    expect(page.get_by_role("textbox", name="Per unit km, band 3")).to_be_visible()
    cut = "fields => fields.filter(f => f.scrollWidth > f.clientWidth + 1).map(f => f.value)"
    fields = page.locator(".st-key-bands input")
    assert fields.count() > 10 and fields.evaluate_all(cut) == []
