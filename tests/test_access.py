"""Who the dashboard answers. Every request goes to a server that the test starts on loopback."""

import http.client
import sys
from contextlib import closing

import pytest
import streamlit as st

from dashboard import ENVIRONMENT, Server
from postscen.paths import APP
from postscen.ui.access import ALLOWED_HOSTS, Gate

WITH_MOCKED_LOOK_UPS = """
import runpy, sys
from pathlib import Path
from streamlit import net_util
net_util.get_external_ip = net_util.get_internal_ip = lambda: Path("looked-up").touch()
runpy.run_module(sys.argv.pop(1), run_name="__main__")
"""
STARTS = {
    "postscen": (["postscen", "--no-browser", "--allow-host", "Plans.example", "--port"], {}),
    "streamlit": (["streamlit", "run", APP, "--server.port"], {ALLOWED_HOSTS: "plans.example"}),
}
HANDSHAKE = {
    "Connection": "Upgrade",
    "Upgrade": "websocket",
    "Sec-WebSocket-Version": "13",
    "Sec-WebSocket-Key": "cG9zdHNjZW4gdGVzdGtleQ==",
}


def ask(server, path, **headers):
    with closing(http.client.HTTPConnection("127.0.0.1", server.port, timeout=120)) as connection:
        connection.request("GET", path, headers=headers)
        response = connection.getresponse()
        return response.status, "" if response.status == 101 else response.read().decode()


def connects(server, host, origin):
    return ask(server, "/_stcore/stream", Host=host, Origin=origin, **HANDSHAKE)[0] == 101


@pytest.mark.slow
@pytest.mark.parametrize("start", STARTS)
def test_only_local_and_allowed_names_get_in_and_nothing_is_looked_up(start, tmp_path):
    arguments, variables = STARTS[start]
    command = [sys.executable, "-c", WITH_MOCKED_LOOK_UPS, *arguments, "{port}"]
    with closing(Server(tmp_path, command, ENVIRONMENT | variables)) as server:
        local = f"127.0.0.1:{server.port}"
        for host in (local, f"localhost:{server.port}", "[::1]:80", "plans.example"):
            assert ask(server, "/", Host=host)[0] == 200
            assert connects(server, host, f"http://{host}")
        assert connects(server, local, "https://plans.example")  # a proxy that rewrites Host
        assert connects(server, local, "http://[::1]:3000")
        for host in ("rebound.example", "localhost.rebound.example", "127.0.0.1.rebound.example"):
            status, text = ask(server, "/", Host=host)
            assert status == 403 and host in text and "--allow-host" in text
            assert not connects(server, host, f"http://{host}")
        for origin in ("http://foreign.example", "null", "", "http://[broken"):
            assert not connects(server, local, origin)
        assert "--allow-host" in server.log.read_text("utf-8")
    assert not (tmp_path / "looked-up").exists()


@pytest.mark.parametrize(
    ("listening_on", "listed", "host", "accepted"),
    [
        ("0.0.0.0", "", "planning-pc", True),
        ("0.0.0.0", "plans.example", "planning-pc", False),
        ("0.0.0.0", "plans.example", "192.0.2.7:8501", True),
        ("127.0.0.1", "*.corp.example, other.example", "plans.corp.example:443", True),
        ("127.0.0.1", "https://plans.example/", "PLANS.example.", True),
        ("127.0.0.1", "*.corp.example", "corp.example.rebound.example", False),
        ("127.0.0.1", "", "", False),
    ],
)
def test_names_by_where_the_server_listens(listening_on, listed, host, accepted, monkeypatch):
    options = {"server.address": listening_on, "browser.serverAddress": "localhost"}
    monkeypatch.setattr(st, "get_option", lambda key: options.get(key, []))
    monkeypatch.setenv(ALLOWED_HOSTS, listed)
    reached_at = "192.0.2.7" if listening_on == "0.0.0.0" else listening_on
    scope = {"type": "http", "headers": [(b"host", host.encode())], "server": (reached_at, 8501)}
    passed = []

    async def behind(*call):
        passed.append(call)

    async def discard(message):
        pass

    with pytest.raises(StopIteration):  # nothing waits, so it needs no event loop
        Gate(behind)(scope, None, discard).send(None)
    assert bool(passed) == accepted
