"""Starting from a clone: on which Python, and from which folders."""

import importlib.util
import re
import sys
import tomllib
from pathlib import Path

import pytest

from postscen.paths import ROOT
from postscen.solvers.kernels import jit


@pytest.fixture
def starter(tmp_path, monkeypatch):
    """run.py, in a clone that has no environment yet."""
    spec = importlib.util.spec_from_file_location("starter", ROOT / "run.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    monkeypatch.setattr(module, "ENVIRONMENT", tmp_path)
    monkeypatch.setattr(module, "PYTHON", tmp_path / "python")
    monkeypatch.setattr(module.venv, "create", lambda *_, **__: sys.exit("setting up"))
    return module


@pytest.mark.parametrize(
    ("minor", "platform", "said"),
    [
        (10, "win-amd64", "3.11 to 3.14, and this is 3.10"),
        (11, "win-amd64", "setting up"),
        (14, "linux-x86_64", "setting up"),
        (15, "win-amd64", "3.11 to 3.14, and this is 3.15"),
        (12, "win32", "64-bit"),
    ],
)
def test_a_python_without_wheels_is_named(starter, minor, platform, said, monkeypatch):
    with monkeypatch.context() as patch, pytest.raises(SystemExit, match=said):
        patch.setattr("sysconfig.get_platform", lambda: platform)
        patch.setattr(sys, "version_info", (3, minor, 0))
        starter.main([])


@pytest.mark.parametrize(("length", "blamed"), [(60, "network"), (130, "shorter path")])
def test_a_failed_installation_names_a_long_path(starter, length, blamed, monkeypatch):
    monkeypatch.setattr(starter, "ON_WINDOWS", True)
    monkeypatch.setattr(starter, "ROOT", Path("x" * length))
    monkeypatch.setattr(starter.subprocess, "call", lambda *_, **__: 1)
    with pytest.raises(SystemExit, match=blamed):
        starter.install(ROOT / "requirements.txt")


def test_the_launcher_tries_the_versions_that_work_newest_first(starter):
    listed = re.search(r"in \((.*?)\)", (ROOT / "open-postscen.bat").read_text("ascii"))[1]
    minors = range(starter.NEWEST[1], starter.OLDEST[1] - 1, -1)
    assert listed.split() == [f"3.{minor}" for minor in minors]


def test_numba_is_held_to_the_release_whose_private_classes_are_tested():
    pinned = re.search(r"numba==0\.(\d+)", (ROOT / "requirements.txt").read_text("utf-8"))[1]
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    (allowed,) = (name for name in project["dependencies"] if name.startswith("numba"))
    assert allowed.endswith(f",<0.{int(pinned) + 1}")


def test_compiled_code_goes_only_where_its_longest_name_fits(tmp_path, monkeypatch):
    """As under Windows' limit on paths, with one character too few beside the sources."""
    longest = max(
        len(f"/{file.parent.name}_{'0' * 40}/{file.stem}.{name}-999.py311.99.nbc.tmp.{'0' * 16}")
        for file in jit.kernel_sources()
        for name in re.findall(r"^def (\w+)", file.read_text("utf-8"), re.MULTILINE)
    )
    limit = len(str(jit._CACHE)) + longest - 1

    def within_limit(path):
        if not path.is_relative_to(tmp_path) and len(str(path)) > limit:
            raise FileNotFoundError(2, "No such file or directory")

    monkeypatch.setattr(jit, "check_writable", within_limit)
    monkeypatch.setattr(jit, "user_cache_path", lambda *_, **__: tmp_path)
    assert jit._cache_folder().parent == tmp_path
