"""How long the dashboard takes to answer in Chromium, which shares the machine with it.

    python benchmarks/dashboard_speed.py

A page counts as drawn when the server has finished it and its charts and maps are in place.
Without a graphics card, painting a map takes the browser a few seconds more.
"""

import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import median
from typing import Any

import psutil
from playwright.sync_api import Page, sync_playwright

import postscen
from measure import print_row
from postscen.generate.network import Recipe, generate
from postscen.model.changes import SetHubStatus
from postscen.model.variant import Variant
from postscen.solvers.methods import Options

sys.path.append(str(Path(__file__).resolve().parents[1] / "tests"))
from dashboard import BROWSER_FLAGS, Server, choose, chromium_path, kill_workers, press, wait_until

MAP, CHART = '[data-testid="stDeckGlJsonChart"] canvas', ".js-plotly-plot .main-svg"
PAGES = {
    "Result": (".ps-shares", MAP),
    "What if": ("text=Close or reopen a hub", MAP),
    "Compare": ("text=What differs in", MAP, CHART),
    "Solve": ("text=Run history",),
    "Scenarios": ("text=Back up everything",),
}


def seconds_until(page: Page, action: Callable[[], object], *selectors: str) -> float:
    began = time.perf_counter()
    action()
    for selector in selectors:
        page.locator(selector).first.wait_for(state="attached")
    return time.perf_counter() - began


def settle() -> None:
    """Waits for the browser to finish painting, or the last step would be timed with the next."""
    wait_until(lambda: psutil.cpu_percent(0.5) < 20)


def visit(page: Page, name: str) -> float:
    link = page.get_by_role("link", name=name)
    return seconds_until(page, partial(link.dispatch_event, "click"), *PAGES[name])


def report(what: str, times: list[float]) -> None:
    print_row(what, f"{median(times):.2f}", f"{max(times):.2f}", len(times))


def solved_pair(server: Any, offices: int, hubs: int) -> list[Any]:
    scenario, scenarios = generate(Recipe("US", offices, hubs)), server.workspace.scenarios
    base = scenarios.add(Variant(scenario))
    entries = [
        base,
        scenarios.branch(base, [SetHubStatus(hubs=(scenario.hubs[5].id,), status="closed")]),
    ]
    for entry in entries:
        result = postscen.solve(scenarios.open(entry).scenario, time_limit=3 + offices / 500)
        server.workspace.jobs.record(entry, Options(), result)
    return entries


def open_tab(browser: Any, server: Any, entry: Any) -> Page:
    page: Page = browser.new_context(viewport={"width": 1366, "height": 768}).new_page()
    page.set_default_timeout(60_000)
    page.goto(f"{server.url}/studies?scenario={entry.id}")
    page.locator(".ps-headline").wait_for()
    return page


def editing(server: Any, page: Page, base: Any) -> None:
    edits, plans, jobs = [], [], server.workspace.jobs
    visit(page, "What if")
    for hub in server.workspace.scenarios.open(base).scenario.hubs[10:15]:
        choose(page, "Hub", hub.label)
        settle()
        edits.append(seconds_until(page, partial(press, page, "Close hub"), "text=would now cost"))
        settle()
        plans.append(
            seconds_until(page, partial(press, page, "Re-solve"), "text=/(So far: t|T)his costs/")
        )
        for job in jobs.live():
            jobs.stop(job.id)
        page.locator("text=/^This costs/").wait_for()
    report("300 × 40: an edit's effect", edits)
    report("300 × 40: the first re-optimised plan", plans)


def crowd(server: Any, pages: list[Page], base: Any, label: str) -> None:
    jobs, times = server.workspace.jobs, []
    job = jobs.queue_run(base, Options("algorithm-a", 3600))  # keeps both cores busy
    wait_until(lambda: jobs.get(job).cost)
    for name in ("Result", "What if", "Compare", "Solve", "Scenarios"):
        began = time.perf_counter()
        for page in pages:
            page.get_by_role("link", name=name).dispatch_event("click")
        for page in pages:
            page.locator(PAGES[name][0]).first.wait_for(state="attached")
        times.append(time.perf_counter() - began)
        time.sleep(3)
    report(f"Five browsers at once during a solve, {label}", times)
    assert jobs.get(job).is_live, "the solve ended too soon to measure against"
    began = time.perf_counter()
    jobs.stop(job)
    wait_until(lambda: not jobs.get(job).is_live)
    report("Stop takes effect", [time.perf_counter() - began])


def killed_worker(server: Any, base: Any) -> None:
    jobs = server.workspace.jobs
    job = jobs.queue_run(base, Options("dive", 600))
    wait_until(lambda: jobs.get(job).state == "running")
    kill_workers(server.folder)
    began = time.perf_counter()
    wait_until(lambda: jobs.get(job).state == "interrupted")
    report("A killed worker's run is marked interrupted", [time.perf_counter() - began])


def main() -> None:
    print_row("What", "Median s", "Worst s", "Tries", heading=True)
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        launch = partial(playwright.chromium.launch, executable_path=chromium_path())
        browser = launch(args=BROWSER_FLAGS)
        server = Server(folder)
        try:
            base, variant = solved_pair(server, 300, 40)
            editing(server, page := open_tab(browser, server, base), base)
            page.close()
            busy = server.workspace.scenarios.add(Variant(generate(Recipe("DE", 100, 20))))
            # Without WebGL, as if each user's own machine drew the maps.
            for label, flags in (("no WebGL", ["--disable-3d-apis"]), ("software WebGL", [])):
                others = launch(args=BROWSER_FLAGS + flags)
                crowd(server, [open_tab(others, server, variant) for _ in range(5)], busy, label)
                others.close()
            killed_worker(server, busy)
            for offices, hubs, names in ((500, 100, ["Compare"]), (3000, 200, list(PAGES))):
                variant = solved_pair(server, offices, hubs)[1]
                for name in names:
                    report(
                        f"{offices:,} × {hubs}: {name}, first visit",
                        [visit(page := open_tab(browser, server, variant), name)],
                    )
                    page.close()
        finally:
            server.close()


if __name__ == "__main__":
    main()
