"""An operator's month: the solver's first plan and gap, an edit's effect, and the whole journey.

python benchmarks/operator_journey.py OPERATOR

The folder holds `raw/` and `clean/`. A script plays the journey with no pause for thought, so all
of its time is waiting. The browser shares the machine and draws still maps. The solver has been
compiled before.
"""

import sys
import tempfile
import time
from contextlib import closing
from functools import partial
from pathlib import Path
from statistics import median

from playwright.sync_api import Page, expect, sync_playwright

import postscen
from dashboard_speed import seconds_until
from measure import print_row
from postscen.model.variants.variant import Variant
from postscen.solvers.methods import Options

# isort: split
from dashboard import Server, choose, headline, launch_chromium, press, without_webgl
from journey import Journey

PATIENCE = 120_000  # milliseconds


def solve(clean: postscen.Scenario) -> postscen.Result:
    today, cheaper = postscen.evaluate(clean).cost, list[float]()

    def note(progress: postscen.Progress) -> None:
        if progress.cost and today and progress.cost < today:
            cheaper.append(time.perf_counter() - began)

    began = time.perf_counter()
    result = postscen.solve(clean, "exact", time_limit=60, on_progress=note)
    print_row("A plan cheaper than today's", f"{cheaper[0]:.1f} s")
    print_row("The gap after 60 s", f"{result.gap:.1%}, at {result.cost:,.0f} against {today:,.0f}")
    return result


def edit(page: Page, server: Server, clean: postscen.Scenario, result: postscen.Result) -> None:
    """Five hubs of the plan are closed, each in a variant of its own."""
    entry, times = server.workspace.scenarios.add(Variant(clean)), []
    server.workspace.jobs.record(entry, Options("exact"), result)
    assert result.plan
    for hub in sorted(set(result.plan.outbound.values()))[:5]:
        page.goto(f"{server.url}/what_if?scenario={entry.id}")
        expect(headline(page)).to_contain_text("costs")
        choose(page, "Hub", clean.hubs[clean.hub_index[hub]].label)
        times.append(seconds_until(page, partial(press, page, "Close hub"), "no longer|No plan"))
    print_row("An edit's effect", f"{median(times):.2f} s, at worst {max(times):.2f} s")


def travel(journey: Journey) -> None:
    total = 0.0
    for name, step in journey.steps.items():
        began = time.perf_counter()
        step()
        total += (seconds := time.perf_counter() - began)
        print_row(name, f"{seconds:.1f} s")
    print_row("The whole journey", f"{total:.0f} s")


def main(operator: Path) -> None:
    print_row("What", "Result", heading=True)
    clean = postscen.load(operator / "clean")
    result = solve(clean)
    expect.set_options(timeout=PATIENCE)
    with (
        tempfile.TemporaryDirectory() as folder,
        sync_playwright() as playwright,
        closing(Server(folder)) as server,
    ):
        page = launch_chromium(playwright, False).new_page(viewport={"width": 1366, "height": 768})
        page.set_default_timeout(PATIENCE)
        without_webgl(page)
        travel(Journey(page, server, operator))
        edit(page, server, clean, result)


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve())
