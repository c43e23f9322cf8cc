from pathlib import Path

from playwright.sync_api import expect

from builders import line_scenario
from dashboard import choose, headline, press, wait_until
from postscen.model.variants.variant import Variant
from postscen.workspace.backup import backup_bytes
from postscen.workspace.store import Workspace

SHIPMENTS = """Waybill,Date,From,To,Weight (kg)
W1,2026-03-02,Lyon,Marseille,100
W2,2026-03-02,Marseille,Bordeaux,60
W3,2026-03-03,Bordeaux,Lyon,30
W4,2026-03-03,Zzyzx,Lyon,10
"""


def drop(page, name, content):
    file = {"name": name, "mimeType": "text/csv", "buffer": content}
    page.locator("input[type=file]").set_input_files([file])


def test_one_export_is_completed_on_the_page_and_outlasts_a_reload(page, server):
    page.goto(server.url)
    drop(page, "March export.csv", SHIPMENTS.encode())
    left_out = page.get_by_text("1 row with 10 kg")
    expect(left_out).to_be_visible()
    with page.expect_download() as download:
        press(page, "Download the rows that were left out")
    assert "W4" in Path(download.value.path()).read_text("utf-8")
    where = page.get_by_role("textbox", name="Where Zzyzx is")
    where.fill("Toulouse")
    where.press("Enter")
    expect(left_out).to_have_count(0)
    choose(page, "Which flows is the scenario to have?", "The busiest day")
    expect(page.get_by_text("Volume: 160 kg per day")).to_be_visible()

    page.reload()
    expect(page.get_by_text("Volume: 160 kg per day")).to_be_visible()
    expect(where).to_have_value("Toulouse")
    drop(page, "hubs.csv", b"id,Postcode,capacity\nRhone,69001,500\n")
    expect(page.get_by_text("From March export.csv and hubs.csv")).to_be_visible()
    expect(headline(page)).to_have_text("Ready to save.")
    page.get_by_role("textbox", name="Name").fill("From one export")
    press(page, "Save")
    scenarios = server.workspace.scenarios
    wait_until(lambda: any(entry.name == "From one export" for entry in scenarios.all()))
    saved = scenarios.open(server.entry("From one export")).scenario
    assert (len(saved.offices), saved.flows.sum(), round(saved.hubs[0].lon)) == (4, 160, 5)


def test_a_backup_is_recognised_and_gives_its_scenarios(page, server, tmp_path):
    other = Workspace(tmp_path)
    other.scenarios.add(Variant(line_scenario().named("From a backup", "")))
    page.goto(server.url)
    drop(page, "backup.sqlite", backup_bytes(other.database))
    expect(headline(page)).to_have_text("This is a backup with 1 scenario.")
    page.get_by_role("button", name="Add its scenarios").dblclick()
    expect(page.get_by_text("Your own network")).to_be_visible()
    assert [entry.name for entry in server.workspace.scenarios.all()].count("From a backup") == 1
