"""What one browser tab remembers. Work is on disk, and the selection is in the URL."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Literal

import streamlit as st

from postscen.charts.picture import Picture
from postscen.ui.state.baseline import BaselineDesk
from postscen.ui.state.desk import Desk
from postscen.ui.state.file_builds import FileBuild
from postscen.ui.state.imports import Import
from postscen.ui.state.inbox import Event, Inbox
from postscen.ui.state.notices import Notices

Parameter = Literal[
    "scenario",
    "run",
    "kind",
    "compare",
    "study",
    "comparison",
    "view",
    "place",
    "lane",
    "tariff",
    "zone",
    "files",
]

_held = threading.local()


@dataclass
class Shown:
    """The stored value that a widget stands for. Each generation is a new widget."""

    value: object
    texts: object = None
    generation: int = 0
    taken: set[float | None] = field(default_factory=set)  # from it by clicks, since that value


@dataclass(frozen=True)
class DrawnMap:
    network: str
    is_close_up: bool
    picture: Picture


@dataclass
class Session:
    page: str | None = None
    parameters: dict[str, str] = field(default_factory=dict)  # of the page's URL
    scenario: str = ""
    compared: list[str] = field(default_factory=list)  # on Compare, for the link to Present
    chosen_comparison: list[str] = field(default_factory=list)  # which Compare returns to
    scale: float = 1.0  # of maps and charts, for a large window
    webgl: bool = True  # remote desktops often lack it
    still_maps: bool = False  # by choice
    inbox: Inbox = field(default_factory=Inbox)
    event: Event | None = None  # the one being handled
    shown: dict[str, Shown] = field(default_factory=dict)  # by widget
    notices: Notices = field(default_factory=Notices)
    pressed: set[object] = field(default_factory=set)  # clicks that the page has yet to reach
    importing: Import | None = None
    imports: int = 0  # numbers the import widgets, so that new files start afresh
    peak_percent: float = 20  # the peak season that was last planned for
    desks: dict[str, Desk] = field(default_factory=dict)  # by scenario
    baselines: dict[str, BaselineDesk] = field(default_factory=dict)  # likewise
    last_map: DrawnMap | None = None  # on What if
    menus: int = 0  # numbers the menus, as only a new key closes one
    file_fields: dict[str, int] = field(default_factory=dict)  # only a new number empties one
    taken_files: set[str] = field(default_factory=set)  # the ids of the uploads handed over
    template_fault: str = ""
    builds: list[FileBuild] = field(default_factory=list)
    dialog: Callable[[], None] | None = None


@contextmanager
def uninterrupted(state: Session) -> Iterator[None]:
    """Streamlit ends a superseded run at its next use of `st`, which could be halfway through a
    save. Within this, the session and its selection are reached without `st`."""
    outer, _held.session = getattr(_held, "session", None), state
    try:
        yield
    finally:
        _held.session = outer


def session() -> Session:
    held: Session | None = getattr(_held, "session", None)
    if held:
        return held
    if "postscen" not in st.session_state:
        st.session_state["postscen"] = Session()
    found: Session = st.session_state["postscen"]
    return found


def enter_page(page: str) -> None:
    """Takes the selection from the URL on arrival, and from then on keeps the URL in step.

    Each rerun brings the browser's URL, which lags behind when the user is quick. Trusting it
    would undo the last selection, and send the next edit to another scenario.
    """
    state = session()
    if state.page != page:
        state.page, state.parameters = page, st.query_params.to_dict()
        if page != "present":
            state.compared = []
        state.dialog = None
        state.notices.drop_shown()
    elif st.query_params.to_dict() != state.parameters:
        st.query_params.from_dict(state.parameters)


def parameter(name: Parameter) -> str:
    return session().parameters.get(name, "")


def number_parameter(name: Parameter) -> int | None:
    text = parameter(name)
    return int(text) if text.isascii() and text.isdigit() and len(text) < 18 else None


def set_parameter(name: Parameter, value: object) -> None:
    text, parameters = str(value or ""), session().parameters
    if text == parameter(name):
        return
    if text:
        parameters[name] = text
    else:
        del parameters[name]
    if not getattr(_held, "session", None):  # otherwise `enter_page` follows
        st.query_params.from_dict(parameters)


def select_scenario(scenario: str) -> None:
    session().scenario = scenario
    set_parameter("scenario", scenario)
    for name in ("run", "study", "comparison"):
        set_parameter(name, None)


def go_to(page: str, scenario: str = "", **parameters: object) -> None:
    session().page, session().scenario = None, scenario or session().scenario
    query = {"scenario": session().scenario} | {k: str(v) for k, v in parameters.items()}
    st.switch_page(f"pages/{page}.py", query_params={k: v for k, v in query.items() if v})
