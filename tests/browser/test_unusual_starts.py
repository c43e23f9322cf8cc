"""Servers that start otherwise than usual. Each is the test's own, on loopback."""

import sys
from contextlib import closing

from playwright.sync_api import expect

from dashboard import Server, headline

# On a share, every absolute path in the clone is one that Streamlit takes for a network path.
AS_ON_A_SHARE = """
from pathlib import Path
from types import SimpleNamespace
from streamlit.navigation import page
from postscen.cli.main import main

page.env_util = SimpleNamespace(IS_WINDOWS=True)
page.is_windows_unc_path = lambda path: Path(path).is_absolute()
main()
"""
WITH_THE_APP_NOT_FOUND = """
from types import SimpleNamespace
from streamlit.web.server import app_discovery
from postscen.cli.main import main

app_discovery.discover_asgi_app = lambda path: SimpleNamespace(is_asgi_app=False)
main()
"""


def started(folder, code):
    return closing(Server(folder, [sys.executable, "-c", code, "--no-browser", "--port", "{port}"]))


def test_pages_open_from_a_network_share(page, tmp_path):
    with started(tmp_path, AS_ON_A_SHARE) as server:
        page.goto(f"{server.url}/upload")
        expect(headline(page).or_(page.get_by_test_id("stException"))).to_be_visible()
        assert headline(page).all_inner_texts() == ["Import your network."]


def test_nothing_is_served_without_the_access_guard(page, tmp_path):
    with started(tmp_path, WITH_THE_APP_NOT_FOUND) as server:
        for address in ("/upload", "/"):  # the first runs a page's file by itself
            page.goto(server.url + address)
            expect(headline(page).or_(page.get_by_role("alert"))).to_be_visible()
            assert "access guard is not in place" in page.inner_text("body")
            assert page.locator("input[type=file], .st-key-bar").count() == 0
