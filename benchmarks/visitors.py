"""Three kinds of visitor to a dashboard, each of which can say when its page is complete."""

import sys
import time
from contextlib import suppress
from pathlib import Path
from typing import Any

import psutil
from playwright.sync_api import Page, Playwright
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.sync.client import connect

sys.path.append(str(Path(__file__).resolve().parents[1] / "tests"))
from dashboard import launch_chromium

KINDS = "Server alone", "No WebGL", "Software WebGL"
MAP = '[data-testid="stDeckGlJsonChart"] canvas, [data-testid="stImage"] img'
PAGES = {
    "Result": (".ps-shares", MAP),
    "Solve": ("text=Run history",),
    "What if": ("text=Close or reopen a hub", MAP),
    "Compare": ("text=What differs in", MAP, ".js-plotly-plot .main-svg"),
    "Scenarios": ("text=Back up everything",),
}
STEP_OF = {"Result": "Plan", "What if": "Explore", "Compare": "Decide", "Scenarios": "Load"}


class Socket:
    """Asks for pages as a browser does, and draws nothing."""

    def __init__(self, url: str, scenario: str) -> None:
        self.scenario = scenario
        address = f"{url.replace('http', 'ws')}/_stcore/stream"
        self.connection = connect(address, max_size=None, max_queue=None, proxy=None)
        self.ask("Studies")
        self.wait("Studies")

    def ask(self, name: str) -> None:
        message = BackMsg()
        message.rerun_script.page_name = name.lower().replace(" ", "_")
        message.rerun_script.query_string = f"scenario={self.scenario}"
        self.connection.send(message.SerializeToString())

    def wait(self, name: str) -> None:
        while not ForwardMsg.FromString(self.connection.recv(120)).HasField("script_finished"):
            pass

    def close(self) -> None:
        self.connection.close()


class Browser:
    def __init__(self, playwright: Playwright, url: str, scenario: str, webgl: bool) -> None:
        self.browser = launch_chromium(playwright, webgl)
        self.page: Page = self.browser.new_page(viewport={"width": 1366, "height": 768})
        self.page.set_default_timeout(120_000)
        self.page.goto(f"{url}/studies?scenario={scenario}")
        self.page.locator(".ps-headline").wait_for()

    def ask(self, name: str) -> None:
        script = "name => [...document.links].find(a => a.textContent.endsWith(name)).click()"
        self.page.evaluate(script, STEP_OF.get(name, name))

    def wait(self, name: str) -> None:
        for selector in PAGES[name]:
            self.page.locator(selector).first.wait_for(state="attached")

    def close(self) -> None:
        self.browser.close()


def visitor(kind: str, playwright: Playwright, url: str, scenario: str) -> Any:
    if kind == KINDS[0]:
        return Socket(url, scenario)
    return Browser(playwright, url, scenario, webgl=kind == KINDS[2])


def seconds_for_all(visitors: list[Any], name: str) -> float:
    """From a click by each until the last of their pages is in place and painted."""
    painting_ended()
    began = time.perf_counter()
    for each in visitors:
        each.ask(name)
    for each in visitors:
        each.wait(name)
    return painting_ended() - began


def painting_ended() -> float:
    """Waits until the browsers' graphics processes have used under half a core for a second."""
    painters = []
    for process in psutil.Process().children(recursive=True):
        with suppress(psutil.Error):
            if "--type=gpu-process" in " ".join(process.cmdline()):
                painters.append(process)
    ended, used = time.perf_counter(), sum(sum(p.cpu_times()[:2]) for p in painters)
    while time.perf_counter() - ended < 1:
        time.sleep(0.2)
        before, used = used, sum(sum(p.cpu_times()[:2]) for p in painters)
        if used - before > 0.1:
            ended = time.perf_counter()
    return ended
