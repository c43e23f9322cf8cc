import os
import subprocess
import sys
from pathlib import Path

import pytest

import seeds
from dashboard import ENVIRONMENT, kill_workers
from postscen.workspace.store import Workspace
from postscen.workspace.supervisor import Supervisor

SHARED = Path(__file__).resolve().parents[2] / "shared"
SLOW_FIXTURES = {"browser", "command", "shared", "supervisor"}


def pytest_addoption(parser):
    about = "Play this many times the usual seeds in the property tests."
    parser.addoption("--seeds", type=int, default=1, metavar="FACTOR", help=about)


def pytest_configure(config):
    seeds.factor = config.getoption("seeds")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if SLOW_FIXTURES.intersection(item.fixturenames):
            item.add_marker(pytest.mark.slow)


def pytest_sessionfinish(session):
    skipped = session.config.pluginmanager.get_plugin("terminalreporter").stats.get("skipped")
    if os.environ.get("CI") and skipped:
        print("\nNo test may be skipped in CI.")
        session.exitstatus = pytest.ExitCode.TESTS_FAILED


@pytest.fixture(scope="session")
def shared():
    if not (SHARED / "cases").is_dir():
        pytest.skip("the reference cases are not in ../shared")
    return SHARED


@pytest.fixture
def workspace(tmp_path):
    yield Workspace(tmp_path / "workspace")
    kill_workers(tmp_path / "workspace")


@pytest.fixture
def supervisor(workspace):
    watching = Supervisor(workspace)
    yield watching
    watching.close()


@pytest.fixture(scope="session")
def command():
    """Runs postscen in a process of its own."""

    def run(*arguments, prefix=(), **options):
        line = [*prefix, sys.executable, "-m", "postscen", *map(str, arguments)]
        options = {"env": ENVIRONMENT} | options
        return subprocess.run(line, capture_output=True, encoding="utf-8", timeout=600, **options)

    return run
