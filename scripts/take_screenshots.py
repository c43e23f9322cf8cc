"""Takes the manual's pictures, by following the guide through the example in Chromium.

.venv/bin/python scripts/take_screenshots.py

It prints each page's text, to hold the guide's figures against. The slide needs LibreOffice and
`pdftoppm`.
"""

import subprocess
import sys
import tempfile
from contextlib import closing
from pathlib import Path

from playwright.sync_api import Page, expect, sync_playwright

ROOT = Path(__file__).resolve().parents[1]
sys.path[:0] = [str(ROOT / "src"), str(ROOT / "tests")]

from dashboard import Server, launch_chromium, open_view, press, wait_until  # noqa: E402

IMAGES = ROOT / "docs" / "images"
PATIENCE = 180_000  # milliseconds
PAINTING = 5000  # milliseconds for a map, without a graphics card


def shoot(page: Page, name: str) -> None:
    page.mouse.move(0, 0)
    page.wait_for_timeout(PAINTING)
    page.locator("[data-test-script-state=notRunning]").wait_for()
    page.screenshot(path=IMAGES / f"{name}.png")
    print(f"--- {name}\n{page.get_by_test_id('stMain').inner_text()}", flush=True)


def wait_for_runs(page: Page, server: Server) -> None:
    """The page starts a second run, on today's hubs, when the first has ended."""
    jobs = server.workspace.jobs
    wait_until(jobs.live)
    while jobs.live():
        wait_until(lambda: not jobs.live(), 600)
        page.wait_for_timeout(PAINTING)


def summary_slide(page: Page, folder: Path) -> None:
    press(page, "Download")
    with page.expect_download() as download:
        press(page, "PowerPoint deck")
    download.value.save_as(folder / "deck.pptx")
    page.keyboard.press("Escape")
    subprocess.run(
        ["soffice", "--headless", "--convert-to", "pdf", "deck.pptx"], cwd=folder, check=True
    )
    second_page = ["-f", "2", "-singlefile", "-scale-to", "1366", "-png"]
    subprocess.run(["pdftoppm", *second_page, folder / "deck.pdf", IMAGES / "deck"], check=True)


def follow_the_guide(page: Page, server: Server) -> None:
    page.goto(server.url)
    press(page, "Check the baseline")
    expect(page.get_by_text("Calibrate the rates")).to_be_visible()
    shoot(page, "baseline")
    press(page, "Re-plan")
    wait_for_runs(page, server)
    shoot(page, "result")
    for name, tab, topic in (
        ("payback", "Money", "Payback"),
        ("days", "Operations", "Days"),
        ("linehaul", "Operations", "Trunk lanes"),
        ("plan", "Operations", "Plan"),
    ):
        open_view(page, tab, topic)
        shoot(page, name)
    summary_slide(page, server.folder)
    page.get_by_role("link", name="3 Explore").click()
    open_view(page, "Close and build")
    shoot(page, "what-if")


def main() -> None:
    expect.set_options(timeout=PATIENCE)
    with (
        tempfile.TemporaryDirectory() as folder,
        sync_playwright() as playwright,
        closing(Server(folder)) as server,
    ):
        browser = launch_chromium(playwright, webgl=True)
        page = browser.new_page(viewport={"width": 1366, "height": 860})
        page.set_default_timeout(PATIENCE)
        follow_the_guide(page, server)


if __name__ == "__main__":
    main()
