"""Runs the tests and the dashboard on a Windows build of Python, under Wine on Linux.

.venv/bin/python scripts/check_windows.py [--folder FOLDER] [STEP ...]

Name steps or test files to run only those. It needs micromamba, and Debian's wine, wine64 and
gcc-mingw-w64-x86-64-win32. It is not part of .ci/run, as compiling alone takes minutes.
"""

import argparse
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from platformdirs import user_cache_path
from playwright.sync_api import Page, expect, sync_playwright
from pptx import Presentation
from wine import Wine

ROOT = Path(__file__).resolve().parents[1]
sys.path[:0] = [str(ROOT / "src"), str(ROOT / "tests")]

import dashboard  # noqa: E402

# Long, and with spaces and an accent, as on a company's laptop.
CLONE = (
    "OneDrive - Société Nationale des Postes/Documents/Network planning/Tools for planners/postscen"
)
TESTS = {
    "workspace": ["tests/workspace"],
    "commands": ["tests/test_command_line.py", "tests/test_starting.py", "tests/test_outputs.py"],
    # On Windows, Dask waits for a coarse clock's tick, and Wine's clock is too fine to have one.
    "quick": ["-m", "not slow", "--ignore", "tests/studies/test_cluster.py"],
}
STEPS = [*TESTS, "dashboard"]
PATIENCE = 900  # seconds, as the first solve may have to compile


def copy_project(clone: Path) -> None:
    """Leaves compiled code in place."""
    listing = ["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard"]
    names = subprocess.check_output(listing, cwd=ROOT, text=True).split("\0")
    wanted = {clone / name: ROOT / name for name in names if (ROOT / name).is_file()}
    for stale in set(clone.rglob("*.py")) - wanted.keys():
        stale.unlink()
    for target, source in wanted.items():
        if not target.exists() or target.read_bytes() != source.read_bytes():
            target.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(source, target)


def run_tests(wine: Wine, clone: Path, selection: list[str]) -> bool:
    with wine.running(["-m", "pytest", "-n", "0", "-q", "--tb=short", *selection], clone) as tests:
        return tests.wait() == 0


def run_dashboard(wine: Wine, clone: Path) -> bool:
    port = dashboard.free_port()
    with tempfile.TemporaryDirectory(dir=wine.drive) as workspace:
        options = ["--no-browser", "--port", str(port), "--workspace", wine.path(Path(workspace))]
        source = wine.path(clone / "src")
        with (
            wine.running(["-m", "postscen", *options], clone, PYTHONPATH=source) as server,
            sync_playwright() as playwright,
        ):
            dashboard.wait_until(
                lambda: dashboard.is_listening(port) or server.poll() is not None, PATIENCE
            )
            page = dashboard.launch_chromium(playwright, webgl=False).new_page()
            dashboard.without_webgl(page)
            page.set_default_timeout(PATIENCE * 1000)
            expect.set_options(timeout=PATIENCE * 1000)
            page.goto(f"http://127.0.0.1:{port}")
            solve_an_example(page)
            stop_a_run(page)
            download_a_deck(page, Path(workspace, "deck.pptx"))
    return True


def solve_an_example(page: Page) -> None:
    dashboard.press(page, "Solve")
    expect(dashboard.headline(page)).to_contain_text("Against today, this plan costs")
    print(f"Solved: {dashboard.headline(page).inner_text()}", flush=True)


def stop_a_run(page: Page) -> None:
    page.get_by_role("link", name="Solve", exact=True).click()
    page.get_by_text("Exact", exact=True).click()
    dashboard.type_number(page, "Time limit, s", PATIENCE)
    dashboard.press(page, "Solve")
    expect(dashboard.headline(page)).to_have_text("Solving: exact method.")
    expect(page.locator(".ps-figure").first).to_contain_text(",")  # a cost, so it has a plan
    dashboard.press(page, "Stop")
    expect(dashboard.headline(page)).to_contain_text("stopped")
    print(f"Stopped: {dashboard.headline(page).inner_text()}", flush=True)
    assert "The solver failed" not in page.inner_text("body")
    dashboard.press(page, "See the result")


def download_a_deck(page: Page, path: Path) -> None:
    dashboard.press(page, "Download")
    with page.expect_download() as download:
        dashboard.press(page, "PowerPoint deck")
    download.value.save_as(path)
    slides = len(Presentation(str(path)).slides)
    assert slides > 1
    print(f"Downloaded a deck of {slides} slides.", flush=True)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    usual = user_cache_path("postscen", appauthor=False) / "wine"
    about = "Keeps the installation and the compiled code between runs."
    parser.add_argument("--folder", type=Path, default=usual, help=about)
    about = f"{', '.join(STEPS)}, or the path of some tests. All four by default."
    parser.add_argument("steps", nargs="*", metavar="STEP", default=STEPS, help=about)
    arguments = parser.parse_args()
    if "dashboard" in arguments.steps and not dashboard.chromium_path():
        parser.error("there is no Chromium on the PATH. POSTSCEN_BROWSER can name one.")
    wine = Wine(arguments.folder.resolve())
    wine.install(ROOT)
    copy_project(clone := wine.drive / CLONE)
    failed = []
    for step in arguments.steps:
        print(f"Under Wine: {step}", flush=True)
        if step == "dashboard":
            passed = run_dashboard(wine, clone)
        else:
            passed = run_tests(wine, clone, TESTS.get(step, [step]))
        if not passed:
            failed.append(step)
    print(f"Failed: {', '.join(failed)}." if failed else "Every step passed.")
    return int(bool(failed))


if __name__ == "__main__":
    sys.exit(main())
