import sys
from contextlib import closing
from dataclasses import replace

from playwright.sync_api import expect

from builders import line_scenario
from dashboard import Server, headline, press
from postscen.model.variants.variant import Variant

WITH_A_SLOW_BACKUP = """
import time
from pathlib import Path
from postscen.cli.main import main
from postscen.workspace import backup

def slow(database, on_progress):
    on_progress(0.4, "Copying")
    while not Path("go on").exists():
        time.sleep(0.05)
    return b"whole"

backup.backup_bytes = slow
main()
"""


def test_a_slow_file_shows_progress_and_arrives_once_on_another_page(page, tmp_path):
    command = [sys.executable, "-c", WITH_A_SLOW_BACKUP, "--no-browser", "--port", "{port}"]
    saved = []
    page.on("download", lambda download: saved.append(download))
    with closing(Server(tmp_path, command)) as server:
        page.goto(server.url)
        press(page, "Back up everything")
        expect(page.get_by_text("Copying. You can go on working.")).to_be_visible()
        page.get_by_role("link", name="Import").click()
        expect(headline(page)).to_have_text("Import your network.")
        with page.expect_download() as started:
            (tmp_path / "go on").touch()
        assert started.value.path().read_bytes() == b"whole"
        page.get_by_role("link", name="Scenarios").click()
        expect(page.get_by_role("button", name="Back up everything")).to_be_visible()
        expect(page.locator(".st-key-tray")).to_have_count(0)
        assert len(saved) == 1


def test_a_file_that_cannot_be_made_says_why(page, server):
    scenario = line_scenario().named("Wordy")
    wordy = replace(scenario.offices[0], name="x" * 40_000)
    offices = (wordy, *scenario.offices[1:])
    entry = server.workspace.scenarios.add(Variant(replace(scenario, offices=offices)))
    page.goto(server.url)
    press(page.locator(f".st-key-row-{entry.id}"), "More")
    press(page.get_by_test_id("stPopoverBody"), "Download as workbook")
    expect(page.get_by_role("alert")).to_contain_text("more text than a cell holds. Save as .zip.")
    press(page, "Dismiss")
    expect(page.locator(".st-key-tray")).to_have_count(0)
