"""How long the dashboard takes to answer, with the browsers on the same machine.

python benchmarks/dashboard_speed.py

Headless Chromium shares the cores with the server and the solver, and has no graphics card. A page
is timed until the last visitor has all of it, on a first visit to a new server. Users with
computers of their own wait for the server alone, plus their own drawing. Without WebGL the server
draws the maps. Software WebGL spends most of its time compiling shaders, whatever the map's size.
"""

import tempfile
import time
from collections.abc import Callable
from contextlib import closing
from functools import partial
from statistics import median
from typing import Any

from playwright.sync_api import Page, Playwright, sync_playwright

import postscen
from measure import print_row
from postscen.generate.examples import example_named
from postscen.generate.network import Recipe, generate
from postscen.model.changes import SetHubStatus
from postscen.model.variants.variant import Variant
from postscen.solvers.methods import Options
from visitors import KINDS, MAP, PAGES, Browser, painting_ended, seconds_for_all, visitor

# isort: split
from dashboard import Server, choose, kill_workers, press, wait_until

ANSWER = "^(This|The plan found) costs"


def seconds_until(page: Page, action: Callable[[], object], headline: str) -> float:
    """`headline` is a pattern. A locator would look only twice a second."""
    shows = "text => RegExp(text).test(document.querySelector('.ps-headline')?.textContent)"
    painting_ended()
    began = time.perf_counter()
    action()
    page.wait_for_function(shows, arg=headline, polling=30)
    return time.perf_counter() - began


def report(what: str, times: list[float]) -> None:
    print_row(what, f"{median(times):.2f}", f"{max(times):.2f}", len(times))


def solved_pair(server: Any, offices: int, hubs: int) -> list[Any]:
    """A network, and a variant with one hub closed."""
    scenario, scenarios = generate(Recipe("US", offices, hubs)), server.workspace.scenarios
    base = scenarios.add(Variant(scenario))
    closing_a_hub = SetHubStatus(hubs=(scenario.hubs[5].id,), status="closed")
    entries = [base, scenarios.branch(base, [closing_a_hub])]
    for entry in entries:
        result = postscen.solve(scenarios.open(entry).scenario, time_limit=3 + offices / 100)
        server.workspace.jobs.record(entry, Options(), result)
    return entries


def editing(server: Any, browser: Browser, base: Any) -> None:
    edits, plans, jobs, page = [], [], server.workspace.jobs, browser.page
    seconds_for_all([browser], "What if")
    for hub in server.workspace.scenarios.open(base).scenario.hubs[10:15]:
        choose(page, "Hub", hub.label)
        edits.append(seconds_until(page, partial(press, page, "Close hub"), "no longer works"))
        answer = "(his|plan found) costs"
        plans.append(seconds_until(page, partial(press, page, "Re-solve"), answer))
        for job in jobs.live():
            jobs.stop(job.id)
        seconds_until(page, lambda: None, ANSWER)
    report("300 × 40: an edit's effect", edits)
    report("300 × 40: the first re-optimised plan", plans)


def re_solving(playwright: Playwright, server: Any) -> None:
    """Each hub but Moscow, whose loss leaves no plan, is closed in the solved Russia example."""
    base, jobs, times = (
        server.workspace.scenarios.add(Variant(example_named("Russia"))),
        server.workspace.jobs,
        [],
    )
    server.workspace.solving.solve_now(base)
    wait_until(lambda: not jobs.live())
    with closing(Browser(playwright, server.url, base.id, webgl=False)) as browser:
        for hub in server.workspace.scenarios.open(base).scenario.hubs[1:]:
            page = browser.page
            page.goto(f"{server.url}/what_if?scenario={base.id}")
            page.locator(MAP).wait_for()
            choose(page, "Hub", hub.label)
            times.append(seconds_until(page, partial(press, page, "Close hub"), ANSWER))
    report("50 × 20, no WebGL: from closing a hub to the proven answer", times)
    print_row("Of these, within 2 s", "", "", sum(seconds <= 2 for seconds in times))


def begin_a_long_solve(server: Any, entry: Any) -> int:
    jobs = server.workspace.jobs
    job: int = jobs.queue_run(entry, Options("algorithm-a", 3600))  # keeps every core busy
    wait_until(lambda: jobs.get(job).cost)
    return job


def ending_runs(server: Any, entry: Any) -> None:
    jobs = server.workspace.jobs

    def seconds_to_end(end: Callable[[int], None]) -> float:
        job, began = begin_a_long_solve(server, entry), time.perf_counter()
        end(job)
        wait_until(lambda: not jobs.get(job).is_live)
        return time.perf_counter() - began

    report("Stop takes effect", [seconds_to_end(jobs.stop) for _ in range(3)])
    times = [seconds_to_end(lambda job: kill_workers(server.folder)) for _ in range(3)]
    report("A killed worker's run is marked interrupted", times)


def page_times(
    playwright: Playwright, server: Any, entry: Any, names: list[str], visitors: int
) -> list[tuple[float, ...]]:
    """For each page, its time with each kind of visitor. Each kind meets a new server."""
    columns = []
    for kind in KINDS:
        server.kill()
        server.start()
        crowd = [visitor(kind, playwright, server.url, entry.id) for _ in range(visitors)]
        columns.append([seconds_for_all(crowd, name) for name in names])
        for each in crowd:
            each.close()
    return list(zip(*columns))


def print_times(labels: list[str], rows: list[tuple[float, ...]]) -> None:
    for label, times in zip(labels, rows):
        print_row(label, *(f"{seconds:.1f}" for seconds in times))


def main() -> None:
    with (
        tempfile.TemporaryDirectory() as folder,
        sync_playwright() as playwright,
        closing(Server(folder)) as server,
    ):
        base, variant = solved_pair(server, 300, 40)
        busy = server.workspace.scenarios.add(Variant(generate(Recipe("DE", 100, 20))))
        print_row("What", "Median s", "Worst s", "Tries", heading=True)
        re_solving(playwright, server)
        with closing(Browser(playwright, server.url, base.id, webgl=True)) as browser:
            editing(server, browser, base)
        ending_runs(server, busy)

        print()
        print_row("One visitor's first visit", *KINDS, heading=True)
        for offices, hubs, names in ((500, 100, ["Compare"]), (3000, 200, list(PAGES))):
            rows = page_times(playwright, server, solved_pair(server, offices, hubs)[1], names, 1)
            print_times([f"{offices:,} × {hubs}: {name}" for name in names], rows)

        print()
        print_row("Five at once during a solve, 300 × 40", *KINDS, heading=True)
        job = begin_a_long_solve(server, busy)
        rows = page_times(playwright, server, variant, list(PAGES), 5)
        assert server.workspace.jobs.get(job).is_live, "the solve ended too soon"
        print_times(list(PAGES), rows)


if __name__ == "__main__":
    main()
