"""Which requests reach the dashboard.

A web page can point a name of its own at 127.0.0.1 (DNS rebinding), so `Host` is checked.
Streamlit asks an outside service for this machine's address when it meets an `Origin` that it does
not know, so it is shown none.
"""

import ipaddress
import logging
import os
from fnmatch import fnmatchcase
from urllib.parse import urlsplit

import streamlit as st
from starlette.datastructures import Headers
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Receive, Scope, Send

ALLOWED_HOSTS = "POSTSCEN_ALLOWED_HOSTS"


class Gate:
    """ASGI middleware."""

    has_been_called = False

    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        Gate.has_been_called = True
        if scope["type"] == "lifespan":
            await self.app(scope, receive, send)
            return
        headers = Headers(scope=scope)
        host, origin = headers.get("host", ""), headers.get("origin")
        is_same_site = origin in (f"http://{host}", f"https://{host}")
        if not _accepts_host(_name_in(f"//{host}"), scope):
            await _refuse(_name_in(f"//{host}"), scope, receive, send)
        elif origin is None or is_same_site or _streamlit_is_told_to_accept(origin):
            await self.app(scope, receive, send)
        elif is_local(_name_in(origin)) or _is_listed(_name_in(origin)):
            kept = [header for header in scope["headers"] if header[0] != b"origin"]
            await self.app({**scope, "headers": kept}, receive, send)
        else:
            await _refuse(_name_in(origin), scope, receive, send)


def stop_if_unguarded() -> None:
    """Ends a page's run if its visitor has not come through the gate."""
    has_visitor = "host" in st.context.headers  # Streamlit's AppTest runs pages without a server
    if has_visitor and not Gate.has_been_called:
        message = (
            "postscen shows nothing, as its access guard is not in place. Start it with "
            "`python run.py`, which installs the Streamlit that it was tested with."
        )
        logging.getLogger("postscen").error(message)
        st.error(message)
        st.stop()


def is_local(name: str) -> bool:
    try:
        return ipaddress.ip_address(name).is_loopback
    except ValueError:
        return name == "localhost" or name.endswith(".localhost")


def _name_in(address: str) -> str:
    try:
        return (urlsplit(address).hostname or "").rstrip(".")
    except ValueError:
        return ""


def _listed_names() -> list[str]:
    names = [*os.environ.get(ALLOWED_HOSTS, "").split(","), *st.get_option("server.allowedHosts")]
    return [_name_in(n if "//" in n else f"//{n}") or n for n in map(str.strip, names) if n]


def _is_listed(name: str) -> bool:
    given = [*_listed_names(), st.get_option("browser.serverAddress").lower()]
    return bool(name) and any(fnmatchcase(name, pattern) for pattern in given)


def _accepts_host(name: str, scope: Scope) -> bool:
    listening_on, reached_at = st.get_option("server.address") or "", (scope["server"] or [""])[0]
    if is_local(name) or _is_listed(name) or name in (listening_on.lower(), reached_at):
        return True
    on_loopback = is_local(listening_on) and is_local(reached_at)
    return not on_loopback and not _listed_names()


def _streamlit_is_told_to_accept(origin: str) -> bool:
    """Streamlit consults these settings before it looks anything up."""
    listed = origin in st.get_option("server.corsAllowedOrigins")
    return listed or not st.get_option("server.enableCORS")


async def _refuse(name: str, scope: Scope, receive: Receive, send: Send) -> None:
    message = (
        f"postscen does not answer to the name {name!r}. If that is your proxy, start postscen "
        f"with --allow-host and that name, or put the name in {ALLOWED_HOSTS}."
    )
    logging.getLogger("postscen").warning(message)
    if scope["type"] == "websocket":
        await send({"type": "websocket.close", "code": 1008})
    else:
        as_text = {"X-Content-Type-Options": "nosniff"}
        await PlainTextResponse(message, 403, as_text)(scope, receive, send)
