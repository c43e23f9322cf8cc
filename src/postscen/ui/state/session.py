"""What one browser tab remembers. Work is on disk, and the selection is in the URL."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import wraps
from typing import Literal, ParamSpec

import pandas as pd
import streamlit as st

from postscen.charts.picture import Picture
from postscen.files.choices import Choices
from postscen.files.containers.sources import Upload
from postscen.files.reading import Reading
from postscen.files.remembered import Remembered
from postscen.model.changes import Change
from postscen.model.errors import ScenarioError
from postscen.ui.state.file_builds import FileBuild
from postscen.workspace.database import WorkspaceError
from postscen.workspace.scenarios import Entry

Parameter = Literal["scenario", "run", "compare", "study", "view", "place"]
Arguments = ParamSpec("Arguments")


@dataclass
class Import:
    uploads: list[Upload]
    choices: Choices = field(default_factory=Choices)
    flows_for: str | None = None  # the scenario whose flows these replace
    reading: Reading | None = None  # for the present choices
    may_recall: bool = True  # whether earlier answers have yet to be looked for
    recalled: Remembered | None = None
    hubs_table: pd.DataFrame | None = None


@dataclass(frozen=True)
class Refused:
    """An edit that met another tab's."""

    change: Change
    made_on: Entry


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
    compared: list[str] = field(default_factory=list)  # from Compare, for the link to Present
    scale: float = 1.0  # of maps and charts, for a large window
    webgl: bool = True  # remote desktops often lack it
    still_maps: bool = False  # by choice
    notices: list[tuple[str, str]] = field(default_factory=list)  # for the next page drawn
    pressed: set[str] = field(default_factory=set)  # clicks not yet handled
    importing: Import | None = None
    imports: int = 0  # numbers the import widgets, so that new files start afresh
    editing: Entry | None = None  # the revision that this tab last showed or wrote
    has_edited: bool = False  # since What if last considered re-solving
    refused: dict[str, list[Refused]] = field(default_factory=dict)  # by scenario
    capacities: pd.DataFrame | None = None  # what the capacity table was opened with
    capacity_tables: int = 0
    last_map: DrawnMap | None = None  # on What if
    menus: int = 0  # numbers the menus, as only a new key closes one
    templates: int = 0  # numbers the template uploads, as only a new key empties one
    template_fault: str = ""
    builds: list[FileBuild] = field(default_factory=list)
    dialog: Callable[[], None] | None = None


def session() -> Session:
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
    elif st.query_params.to_dict() != state.parameters:
        st.query_params.from_dict(state.parameters)


def parameter(name: Parameter) -> str:
    return session().parameters.get(name, "")


def number_parameter(name: Parameter) -> int | None:
    text = parameter(name)
    return int(text) if text.isascii() and text.isdigit() and len(text) < 18 else None


def set_parameter(name: Parameter, value: object) -> None:
    if not value:
        st.query_params.pop(name, None)
        session().parameters.pop(name, None)
    elif parameter(name) != str(value):
        session().parameters[name] = st.query_params[name] = str(value)


def select_scenario(scenario: str) -> None:
    session().scenario = scenario
    set_parameter("scenario", scenario)
    for name in ("run", "study"):
        set_parameter(name, None)


def go_to(page: str, scenario: str = "", **parameters: object) -> None:
    session().page, session().scenario = None, scenario or session().scenario
    query = {"scenario": session().scenario} | {k: str(v) for k, v in parameters.items()}
    st.switch_page(f"pages/{page}.py", query_params={k: v for k, v in query.items() if v})


def reporting(callback: Callable[Arguments, object]) -> Callable[Arguments, None]:
    """For callbacks, which run outside the page's own error handling."""

    @wraps(callback)
    def guarded(*arguments: Arguments.args, **options: Arguments.kwargs) -> None:
        try:
            callback(*arguments, **options)
        except (WorkspaceError, ScenarioError) as error:
            session().notices.append(("error", str(error)))

    return guarded
