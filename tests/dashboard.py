"""A real dashboard server and a browser to use it with, for tests and benchmarks."""

import os
import shutil
import socket
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import numpy as np
import psutil
from playwright.sync_api import TimeoutError as BrowserTimeout

from postscen.charts.map_layout import page_layout
from postscen.charts.picture import TILE, mercator
from postscen.paths import PACKAGE
from postscen.workspace.store import Workspace

WEBGL_FLAGS = ["--use-angle=swiftshader", "--enable-unsafe-swiftshader"]
PLAIN_FLAGS = ["--disable-gpu", "--disable-software-rasterizer"]
BROWSER_FLAGS = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
]
ENVIRONMENT = os.environ | {"PYTHONPATH": str(PACKAGE.parent)}


def chromium_path():
    names = os.environ.get("POSTSCEN_BROWSER", "chromium"), "chromium-browser", "google-chrome"
    return next(filter(None, map(shutil.which, names)), None)


def launch_chromium(playwright, webgl):
    flags = BROWSER_FLAGS + (WEBGL_FLAGS if webgl else PLAIN_FLAGS)
    return playwright.chromium.launch(executable_path=chromium_path(), args=flags)


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def wait_until(condition, seconds=120):
    """The limit only keeps a broken test from hanging."""
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "the condition never came true"
        time.sleep(0.05)
    return found


def is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def kill_workers(folder):
    for process in psutil.process_iter():
        with suppress(psutil.Error):
            if process.cmdline()[-2:] == ["postscen.workspace.worker", str(Path(folder).resolve())]:
                process.kill()


class Server:
    def __init__(self, folder, command=None, environment=ENVIRONMENT):
        """`command` may hold {port}."""
        self.folder, self.port = Path(folder), free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        usual = [sys.executable, "-m", "postscen", "--no-browser", "--port", "{port}"]
        self.command = [str(part).replace("{port}", str(self.port)) for part in command or usual]
        self.environment = environment | {"POSTSCEN_WORKSPACE": str(folder)}
        self.workspace = Workspace(self.folder)
        self.log = self.folder / "server.log"
        self.start()

    def start(self):
        with self.log.open("ab") as log:
            self.process = subprocess.Popen(
                self.command, env=self.environment, stdout=log, stderr=log, cwd=self.folder
            )
        wait_until(lambda: is_listening(self.port) or self.process.poll() is not None)
        assert self.process.poll() is None, self.log.read_text("utf-8")

    def kill(self):
        self.process.kill()
        self.process.wait()

    def close(self):
        self.kill()
        kill_workers(self.folder)

    def entry(self, name):
        return next(entry for entry in self.workspace.scenarios.all() if entry.name == name)


def choose(page, label, option):
    box = page.get_by_role("combobox", name=label, exact=True)

    def picked():
        """The list closes whenever the page scrolls, as it does while charts load."""
        box.click()
        box.fill(option)
        with suppress(BrowserTimeout):
            item = page.get_by_role("option", name=option, exact=True).first
            item.dispatch_event("click", timeout=5000)
            return True
        box.blur()
        return False

    box.wait_for()
    wait_until(picked)


def press(page, name):
    page.get_by_role("button", name=name).get_by_text(name, exact=True).first.click()


def type_number(page, label, value):
    field = page.get_by_role("textbox", name=label, exact=True)
    field.fill(str(value))
    field.press("Enter")


def changes_listed(page):
    return page.locator(".ps-change")


def delay_replies(page, longest, seed=0):
    """Each message from the server waits up to `longest` milliseconds, and their order is kept."""
    page.add_init_script(
        f"""let state = {seed} + 1, queue = Promise.resolve();
        const listen = WebSocket.prototype.addEventListener;
        WebSocket.prototype.addEventListener = function (type, listener) {{
          listen.call(this, type, type !== "message" ? listener : (event) => {{
            const now = performance.now();
            state = (state * 48271) % 2147483647;
            const due = now + (state % 1000) / 1000 * {longest};
            const wait = (go) => setTimeout(go, due - performance.now());
            queue = queue
              .then(() => due > performance.now() && new Promise(wait))
              .then(() => listener(event));
          }});
        }};"""
    )


def without_webgl(page):
    """Maps are then pictures. Drawing them without a graphics card takes most of a test's time."""
    page.add_init_script("window.postscenWebGL = false")


def wait_for_answers(page):
    """Until the page shows the outcome of every click and typed cell."""
    page.wait_for_function(
        """() => {
            const receipt = document.querySelector("[data-receipt]");
            return receipt && receipt.dataset.handled == window.postscenOutbox?.count;
        }"""
    )


def headline(page):
    return page.locator(".ps-headline").first


def open_view(page, *names):
    """A tab, and then perhaps one of its topics."""
    for name in names:
        page.get_by_role("radio", name=name, exact=True).click()


def add_topic(page, name):
    """On What if, a topic that the scenario does not use yet."""
    open_view(page, "Add…")
    press(page, name)


def add_option(page, label, option):
    choose(page, label, option)
    page.keyboard.press("Escape")


def click_place(page, picture, size, kind, name, outcome):
    """On the page's first map, which has this room for the picture, until `outcome` appears."""
    canvas = page.get_by_test_id("stDeckGlJsonChart").first
    canvas.locator("canvas").first.wait_for()
    size = page_layout(picture, *size)[:2]
    *centre, zoom = picture.frame.view(*size)
    spots = picture.fitted(*size).spots
    spot = next(s for s in spots if s.kind == kind and s.tip.startswith(name))
    ends = mercator(np.array([centre, spot.position])) * TILE * 2**zoom / 360

    def point_at_it():
        box, (east, north) = canvas.bounding_box(), ends[1] - ends[0]
        if box is None:  # the page is drawing the map again
            return None
        at = box["x"] + box["width"] / 2 + east, box["y"] + box["height"] / 2 - north
        page.mouse.move(at[0] + 1, at[1])
        page.mouse.move(*at)
        return name in "".join(page.locator(".deck-tooltip").all_inner_texts()) and at

    def clicked():
        """A busy browser may take a click for a long press."""
        page.mouse.click(*wait_until(point_at_it), delay=60)
        with suppress(BrowserTimeout):
            outcome.wait_for(timeout=15_000)
        return outcome.is_visible()

    wait_until(clicked)
