"""The command that starts the dashboard."""

import os
import socket
import threading
import time
import webbrowser
from typing import Annotated

import typer

from postscen.cli.console import say
from postscen.cli.options import Folder
from postscen.model.errors import refusal
from postscen.paths import APP
from postscen.workspace.database import Database, default_folder

USUAL_PORT = 8501


def app(
    port: Annotated[
        int | None,
        typer.Option(metavar="N", min=1, max=65535, help=f"The first free one from {USUAL_PORT}."),
    ] = None,
    host: Annotated[str, typer.Option(metavar="H", help="The address to listen on.")] = "127.0.0.1",
    workspace: Folder = None,
    no_browser: Annotated[
        bool, typer.Option("--no-browser", help="Do not open a browser.")
    ] = False,
    allow_host: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help="A name to answer to, such as a proxy's. May repeat."),
    ] = None,
) -> None:
    """Open the dashboard."""
    from postscen.ui.access import ALLOWED_HOSTS, is_local

    if allow_host:
        os.environ[ALLOWED_HOSTS] = ",".join([*allow_host, os.environ.get(ALLOWED_HOSTS, "")])
    folder = Database(workspace or default_folder()).folder
    os.environ["POSTSCEN_WORKSPACE"] = str(folder)
    if not is_local(host):
        say(
            f"Warning: postscen has no login. Anyone who can reach {host} can read, change and "
            "delete every scenario and result. To share it, put it behind an authenticating proxy."
        )
    port = _free_port(host, [port] if port else list(range(USUAL_PORT, USUAL_PORT + 50)))
    reach = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
    address = f"http://{f'[{reach}]' if ':' in reach else reach}:{port}"
    say(f"postscen is at {address}. Your work is kept in {folder}. Ctrl+C closes it.")
    from streamlit.web import cli as streamlit_cli

    from postscen.ui.state.services import services

    services()  # the worker starts compiling, and takes up queued runs, before any page is opened
    if not no_browser:
        threading.Thread(target=_open_browser, args=(reach, port, address), daemon=True).start()
    options = [
        f"--server.address={host}",
        f"--server.port={port}",
        "--logger.hideWelcomeMessage=true",
    ]
    streamlit_cli.main(["run", str(APP), *options], prog_name="streamlit")


def _free_port(host: str, ports: list[int]) -> int:
    for port in ports:
        try:
            with socket.create_server(
                (host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET
            ):
                return port
        except OSError as error:
            problem = (error.strerror or "").split(" (")[0]
    raise refusal(f"{host}:{ports[0]}", f"cannot listen here: {problem}. Change --port or --host.")


def _open_browser(host: str, port: int, address: str) -> None:
    for _ in range(150):
        try:
            socket.create_connection((host, port), 1).close()
        except OSError:
            time.sleep(0.2)
        else:
            webbrowser.open(address)
            return
