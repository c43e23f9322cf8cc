from playwright.sync_api import expect

from dashboard import choose, headline, press
from spreadsheets import CLEAN

FLOWS = "Date,origin,destination,volume\n13.03.2026,0012,NA,10\n14.03.2026,0012,NA,30\n"


def test_a_dated_export_is_studied_day_by_day(page, server):
    page.goto(f"{server.url}/upload")
    files = [
        {"name": f"{name}.csv", "mimeType": "text/csv", "buffer": table.encode()}
        for name, table in (CLEAN | {"flows": FLOWS}).items()
    ]
    page.locator("input[type=file]").set_input_files(files)
    choose(page, "Which flows is the scenario to have?", "The busiest day")
    expect(page.get_by_text("volumes are those of 2026-03-14")).to_be_visible()
    page.get_by_role("textbox", name="Name").fill("Dated")
    press(page, "Save and solve")
    expect(headline(page)).to_contain_text("This plan costs")
    page.goto(f"{server.url}/studies?scenario={server.entry('Dated').id}")
    page.get_by_test_id("stRadio").get_by_text("Day by day", exact=True).click()
    press(page, "Start the study")
    expect(headline(page)).to_contain_text("adds nothing to the best single plan, over 2 days")
    expect(page.get_by_text("overloads no hub on any of the 2 days")).to_be_visible()
    press(page, "Open as a scenario")
    expect(page.get_by_text("The flows of 2026-03-13", exact=True).first).to_be_visible()
