from functools import cache, partial

import pytest
from playwright.sync_api import expect, sync_playwright

from dashboard import Server, chromium_path, launch_chromium, without_webgl

PATIENCE = 90_000  # milliseconds; only keeps a broken test from hanging


@pytest.fixture(scope="package")
def browser():
    """Gives Chromium with or without WebGL. Emulating a graphics card slows every page."""
    if not chromium_path():
        pytest.skip("no Chromium on the PATH; POSTSCEN_BROWSER can name one")
    expect.set_options(timeout=PATIENCE)
    with sync_playwright() as playwright:
        yield cache(partial(launch_chromium, playwright))


@pytest.fixture(scope="package")
def server(browser, tmp_path_factory):
    running = Server(tmp_path_factory.mktemp("dashboard"))
    yield running
    running.close()


@pytest.fixture
def new_page(browser, server, request):
    """Every test also checks that no page called out, and that none failed on the server."""
    webgl = bool(request.node.get_closest_marker("webgl"))
    context = browser(webgl).new_context(viewport={"width": 1366, "height": 768})
    context.set_default_timeout(PATIENCE)
    if not webgl:
        without_webgl(context)
    server.workspace.re_solving.set_automatic(False)  # most tests look at the state between
    outside, logged = [], server.log.stat().st_size

    def note(call):
        if not call.url.startswith(("http://127.0.0.1:", "data:", "blob:", "file:")):
            outside.append(call.url)

    context.on("request", note)
    yield context.new_page
    context.close()
    for job in server.workspace.jobs.live():
        server.workspace.jobs.stop(job.id)
    assert outside == []
    assert b"Traceback" not in server.log.read_bytes()[logged:]


@pytest.fixture
def page(new_page):
    return new_page()
