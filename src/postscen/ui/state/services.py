"""The workspace and the watch over its worker, one of each for the whole server."""

import threading
from dataclasses import dataclass
from functools import cache

from postscen.workspace.cases import Cases
from postscen.workspace.database import default_folder
from postscen.workspace.examples import add_examples_once
from postscen.workspace.jobs import Jobs
from postscen.workspace.re_solving import ReSolving
from postscen.workspace.replanning import Replanning
from postscen.workspace.scenarios import Scenarios
from postscen.workspace.solving import Solving
from postscen.workspace.store import Workspace
from postscen.workspace.supervisor import Supervisor

_STARTING = threading.Lock()


@dataclass(frozen=True)
class Services:
    workspace: Workspace
    supervisor: Supervisor


def services() -> Services:
    with _STARTING:
        return _start()


def scenarios() -> Scenarios:
    return services().workspace.scenarios


def jobs() -> Jobs:
    return services().workspace.jobs


def solving() -> Solving:
    return services().workspace.solving


def re_solving() -> ReSolving:
    return services().workspace.re_solving


def replanning() -> Replanning:
    return services().workspace.replanning


def stored_cases() -> Cases:
    return services().workspace.cases


@cache
def _start() -> Services:
    workspace = Workspace(default_folder())
    add_examples_once(workspace.scenarios)
    return Services(workspace, Supervisor(workspace))
