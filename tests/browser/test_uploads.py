"""Files that are chosen while the page is busy."""

import pytest
from playwright.sync_api import expect

import postscen
from builders import line_scenario
from dashboard import delay_replies, headline, press
from house_templates import house_template
from postscen.model.variants.variant import Variant
from postscen.solvers.methods import Options
from postscen.workspace.house_template import forget_template
from spreadsheets import CLEAN

# Each request supersedes the run before it, as a click does, or a page that is still loading.
_INTERRUPT = """() => {
  const events = (number) => [{ control: "", number: -number }];
  for (let n = 1; n <= 150; n++) setTimeout(() => window.postscenSend(events(n)), 8 * n);
}"""


def choose_file(page, name, content):
    file = {"name": name, "mimeType": "application/octet-stream", "buffer": content}
    page.locator("input[type=file]").set_input_files(file)


def choose_while_busy(page, name, content):
    page.locator("input[type=file]").wait_for(state="attached")
    page.wait_for_function("window.postscenSend !== undefined")
    page.evaluate(_INTERRUPT)
    choose_file(page, name, content)


@pytest.fixture
def download_menu(page, server):
    entry = server.workspace.scenarios.add(Variant(line_scenario()))
    server.workspace.jobs.record(entry, Options("exact"), postscen.solve(line_scenario(), "exact"))

    def open_it():
        page.goto(f"{server.url}/result?scenario={entry.id}")
        press(page, "Download")

    yield open_it
    forget_template(server.workspace.database)


def test_a_template_is_answered_although_runs_are_cut_short(page, download_menu):
    download_menu()
    choose_while_busy(page, "bad.pptx", b"id,name")
    expect(page.get_by_text('"bad.pptx" cannot be used')).to_be_visible()
    expect(page.get_by_label("Remove bad.pptx")).to_have_count(0)
    choose_while_busy(page, "house.pptx", house_template())
    expect(page.get_by_text("Decks take the design of “house.pptx”.")).to_be_visible()


def test_a_template_is_answered_although_the_menu_is_closed_at_once(page, download_menu):
    delay_replies(page, 600)
    download_menu()
    choose_file(page, "bad.pptx", b"id,name")
    page.keyboard.press("Escape")
    page.mouse.click(5, 400)
    expect(page.get_by_text('"bad.pptx" cannot be used')).to_be_visible()
    expect(page.get_by_label("Remove bad.pptx")).to_have_count(0)
    page.keyboard.press("Escape")
    expect(page.get_by_text("PowerPoint deck")).to_be_hidden()


def test_files_to_import_arrive_although_runs_are_cut_short(page, server):
    page.goto(server.url)
    for table, text in CLEAN.items():
        choose_while_busy(page, f"{table}.csv", text.encode())
        expect(page.get_by_text(f"{table}.csv. Nothing has been saved yet.")).to_be_visible()
        expect(page.get_by_label(f"Remove {table}.csv")).to_have_count(0)
    expect(headline(page)).to_have_text("Ready to save.")
    page.get_by_role("link", name="1 Load").click()
    expect(headline(page)).to_have_text("Which network shall we look at?")
    expect(page.get_by_label("Remove offices.csv")).to_have_count(0)
