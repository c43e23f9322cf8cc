import re
import sys
from contextlib import closing

import pytest
from playwright.sync_api import expect

import postscen
from builders import line_scenario
from dashboard import (
    Server,
    add_option,
    choose,
    headline,
    open_view,
    press,
    type_number,
    wait_until,
)
from postscen.generate.network import Recipe, generate
from postscen.model.variants.variant import Variant
from postscen.paths import APP
from postscen.workspace.store import Workspace
from spreadsheets import CLEAN, scenario


def drop(page, **files):
    uploads = [
        {"name": f"{name}.csv", "mimeType": "text/csv", "buffer": text.encode()}
        for name, text in files.items()
    ]
    page.locator("input[type=file]").set_input_files(uploads)


@pytest.mark.webgl
def test_a_newcomer_reaches_a_solved_map(page, tmp_path):
    with closing(Server(tmp_path)) as untouched:  # other tests' networks would come first
        page.goto(untouched.url)
        press(page, "Re-plan")
        expect(headline(page)).to_contain_text("Against today, this plan costs")
        expect(page.get_by_test_id("stDeckGlJsonChart").locator("canvas").first).to_be_visible()
        expect(page.get_by_text("synthetic volumes").first).to_be_visible()


def test_upload_solve_reload_mid_run_and_reach_the_result(page, server, tmp_path):
    postscen.save(generate(Recipe("IT", 60, 15, name="My Italy")), tmp_path / "italy.xlsx")
    page.goto(server.url)
    page.locator("input[type=file]").set_input_files(tmp_path / "italy.xlsx")
    expect(headline(page)).to_have_text("Ready to save.")
    press(page, "Save")
    page.get_by_text("Dive (paper)").click()
    type_number(page, "Time limit, s", 600)
    press(page, "Solve")
    expect(headline(page)).to_have_text("Solving: dive (paper) method.")
    page.reload()
    expect(headline(page)).to_have_text("Solving: dive (paper) method.")
    expect(page.locator(".ps-figure").first).to_contain_text("EUR")
    press(page, "Stop")
    press(page, "See the result")
    best = server.workspace.jobs.best(server.entry("My Italy"))
    expect(page.locator(".ps-figure", has_text="Total cost")).to_contain_text(
        f"{best.cost:,.0f} EUR"
    )
    open_view(page, "Operations")
    with page.expect_download() as download:
        press(page, "Download this table")
    assert download.value.suggested_filename.startswith("plan-")


def test_a_deep_link_works_on_a_cold_start_of_plain_streamlit(page, tmp_path):
    entry = Workspace(tmp_path).scenarios.add(Variant(line_scenario()))
    cold = Server(
        tmp_path, [sys.executable, "-m", "streamlit", "run", APP, "--server.port", "{port}"]
    )
    try:
        page.goto(f"{cold.url}/result?scenario={entry.id}")
        expect(page.get_by_text("Today's plan costs 52,450 EUR per day.")).to_be_visible()
        expect(page.get_by_role("link", name="Explore")).to_be_visible()
    finally:
        cold.close()


def test_the_turkish_workbook_as_its_authors_saved_it(page, server, shared):
    page.goto(server.url)
    page.locator("input[type=file]").set_input_files(shared / "public" / "turkey-81.xlsx")
    choose(page, "Which sheet holds the flows?", "flow_original")
    expect(page.locator(".ps-figure", has_text="Total volume")).to_contain_text("67,803,927")
    for count, hub in enumerate(("İSTANBUL", "ANKARA", "ERZURUM"), 1):
        add_option(page, "Which places are hubs?", hub)
        expect(page.locator(".ps-figure", has_text="Hubs")).to_contain_text(str(count))
    choose(page, "Tariff preset", "Weight bands")
    expect(headline(page)).to_have_text("Ready to save.")
    press(page, "Save and solve")
    expect(headline(page)).to_contain_text("This plan costs")
    expect(page.get_by_test_id("stImage")).to_be_visible()
    lanes = server.workspace.scenarios.open(server.entry("turkey-81")).scenario.lanes
    assert next(lane.km for lane in lanes if lane[:3] == ("trunk", "34", "6")) == 453


def test_bad_files_save_nothing_and_can_be_corrected_on_the_page(page, server):
    page.goto(f"{server.url}/upload")
    before = wait_until(server.workspace.scenarios.all)
    drop(page, **CLEAN | {"flows": "origin;destination;Bags\n0012;NA;1,234\n"})
    expect(page.get_by_role("alert")).to_contain_text("there is no volume column")
    page.get_by_role("button", name="Columns").nth(2).click()
    choose(page, "Column 3 of flows", "volume")
    expect(page.get_by_role("alert").first).to_contain_text('"1,234" could be')
    page.keyboard.press("Escape")
    assert server.workspace.scenarios.all() == before
    choose(page, "Which is the decimal mark?", "A point: 1,234 is over a thousand")
    expect(page.locator(".ps-figure", has_text="Total volume")).to_contain_text("1,234")


def test_questions_are_answered_on_the_page_and_remembered(page, server):
    flows = "From,To,*Year*,Weight (kg/day),Volume\n0012,7,2024,5,1\n0012,7,2025,{},1\n"
    hubs = "id,lat,lon,Capacity (t/week)\nH1,55.75,37.62,3\n"
    total = page.locator(".ps-figure", has_text="Total volume")
    page.goto(f"{server.url}/upload")
    drop(page, **CLEAN | {"flows": flows.format(70), "hubs": hubs})
    expect(total).to_contain_text("not settled")
    choose(page, "Which column of flows is volume?", "Weight (kg/day)")
    page.get_by_role("textbox", name="How many days make one week").fill("6")
    page.keyboard.press("Enter")
    expect(
        page.get_by_text("How are the rows of each *Year* to be used?", exact=True)
    ).to_be_visible()
    choose(page, re.compile("How are the rows of each"), "Only 2025")
    expect(page.get_by_text("Capacity of open hubs: 500 kg outbound")).to_be_visible()
    expect(total).to_contain_text("70")
    press(page, "Save")
    expect(headline(page)).to_have_text("Not solved yet.")
    page.goto(f"{server.url}/upload")
    drop(page, **CLEAN | {"flows": flows.format(81), "hubs": hubs})
    expect(headline(page)).to_have_text("Ready to save.")
    expect(total).to_contain_text("81")
    press(page, "Answer afresh")
    expect(page.get_by_role("alert")).to_contain_text("more than one heading could be volume")


def test_flows_alone_update_a_scenario(page, server):
    server.workspace.scenarios.add(Variant(scenario().named("March")))
    page.goto(f"{server.url}/upload")
    drop(page, April="From,To,Weight\nPerm,Moscow,999\n")
    choose(page, "Use these as new flows for", "March")
    expect(headline(page)).to_have_text("Ready to save.")
    press(page, "Save")
    expect(headline(page)).to_have_text("Not solved yet.")
    assert (
        server.workspace.scenarios.open(server.entry("March, new flows")).scenario.flows.sum()
        == 999
    )


def test_rename_duplicate_download_and_delete(page, server):
    entry = server.workspace.scenarios.add(Variant(line_scenario().named("Spare")))
    page.goto(server.url)

    def menu(item):
        press(page.locator(f".st-key-row-{entry.id}"), "More")
        press(page.get_by_test_id("stPopoverBody"), item)

    menu("Rename or add a note")
    page.get_by_role("textbox", name="Name").fill("Renamed")
    press(page, "Save")
    expect(page.get_by_text("Renamed", exact=True)).to_be_visible()
    with page.expect_download() as download:
        menu("Download as CSV files")
    assert postscen.load(download.value.path()) == line_scenario().named("Renamed")
    page.keyboard.press("Escape")
    menu("Duplicate")
    expect(page.get_by_text("Renamed (copy)")).to_be_visible()
    menu("Delete")
    expect(page.get_by_text("This cannot be undone.")).to_be_visible()
    assert server.workspace.scenarios.get(entry.id)
    press(page, "Delete for good")
    expect(page.get_by_text("Renamed", exact=True)).to_have_count(0)
    assert server.workspace.scenarios.get(entry.id) is None


def test_generate(page, server):
    page.goto(f"{server.url}/generate")
    choose(page, "Country", "Fiji")
    expect(page.get_by_text("Fiji, 80 offices, 12 hubs")).to_be_visible()
    press(page, "Save and solve")
    expect(headline(page)).to_contain_text("Against today")
