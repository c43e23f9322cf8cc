from playwright.sync_api import expect

from dashboard import choose, headline, press, wait_until
from postscen import Lock
from spreadsheets import CLEAN


def test_a_sheet_is_chosen_as_locks(page, server):
    files = CLEAN | {
        "settings": "key,value\nname,With locks\n",
        "current": "office,outbound_hub,inbound_hub\nNA,H1,H1\n",
        "Sheet7": "office,outbound_hub\nNA,H2\n",
    }
    page.goto(server.url)
    page.locator("input[type=file]").set_input_files(
        [
            {"name": f"{n}.csv", "mimeType": "text/csv", "buffer": t.encode()}
            for n, t in files.items()
        ]
    )
    warning = page.get_by_text("If it holds locks, say so.")
    expect(warning).to_be_visible()
    choose(page, f"Table in sheet {len(files)}", "Locks")
    expect(warning).to_have_count(0)
    expect(headline(page)).to_have_text("Ready to save.")
    press(page, "Save")
    scenarios = server.workspace.scenarios
    wait_until(lambda: any(entry.name == "With locks" for entry in scenarios.all()))
    assert scenarios.open(server.entry("With locks")).scenario.locks == (Lock("NA", "H2"),)
