"""Files that another program holds open, as Excel and PowerPoint do on Windows."""

import io
import json
import os
import sys
from contextlib import ExitStack
from pathlib import Path

import pytest

import postscen
from builders import line_scenario, with_capacities
from postscen.cli import reports, scenarios, studies
from postscen.cli.main import main
from postscen.files.writing.atomic import check_writable

COMMANDS = {
    "solve good --out a.json": "a.json",
    "report good --out a.json --out b.geojson": "a.json",
    "study hub-outage good --out a.csv": "a.csv",
    "study free-routing good --out a.csv --list-out b.csv": "b.csv",
}


@pytest.fixture
def hold(monkeypatch):
    """Opens a file. Only Windows then refuses to move or delete it, so elsewhere that is mocked."""
    held = set()

    def refusing(usual):
        def call(*paths, **options):
            if held.intersection(Path(path).resolve() for path in paths):
                raise PermissionError(13, "Access is denied", str(paths[0]))
            return usual(*paths, **options)

        return call

    def open_elsewhere(path):
        path.write_text("old")
        files.enter_context(path.open("rb"))
        held.add(path.resolve())

    for name in ("rename", "replace", "unlink") if os.name != "nt" else ():
        monkeypatch.setattr(Path, name, refusing(getattr(Path, name)))
    with ExitStack() as files:
        yield open_elsewhere


@pytest.fixture
def run(tmp_path, monkeypatch):
    postscen.save(line_scenario(), tmp_path / "good")
    monkeypatch.chdir(tmp_path)

    def exit_code(line, before_solving):
        for module in (reports, scenarios, studies):
            monkeypatch.setattr(module, "prepare_solver", lambda *_: before_solving())
        monkeypatch.setattr(sys, "argv", ["postscen", *line.split()])
        with pytest.raises(SystemExit) as ended:
            main()
        return ended.value.code

    return exit_code


@pytest.mark.parametrize(("line", "name"), COMMANDS.items())
def test_an_open_file_is_refused_before_solving(line, name, run, hold, capsys):
    hold(Path(name))
    assert run(line, lambda: pytest.fail("it began to solve")) == 2
    said = capsys.readouterr().err
    assert f"{name}: " in said and "close the file in other programs" in said
    assert sorted(file.name for file in Path().iterdir()) == [name, "good"]


@pytest.mark.parametrize(("line", "name"), COMMANDS.items())
def test_a_file_opened_meanwhile_loses_no_work(line, name, run, hold, capsys):
    asked = Path(name)
    taken, spare = (asked.with_stem(f"{asked.stem}-{number}") for number in (2, 3))
    taken.write_text("mine")
    assert run(line, lambda: hold(asked)) == 2
    assert f"The result is in {spare}." in capsys.readouterr().err
    assert (asked.read_text(), taken.read_text()) == ("old", "mine")
    assert all(Path(word).stat().st_size for word in line.split() if "." in word)
    if name.endswith(".json"):
        assert json.loads(spare.read_bytes())
    else:
        assert "," in spare.read_text("utf-8").splitlines()[0]


@pytest.mark.parametrize("table", ["flows", "offices", "locks"])
def test_a_folder_with_an_open_table_is_not_half_replaced(table, tmp_path, hold):
    postscen.save(line_scenario(), tmp_path)
    hold(tmp_path / f"{table}.csv")
    before = {file: file.read_bytes() for file in tmp_path.iterdir()}
    with pytest.raises(PermissionError):
        postscen.save(with_capacities(line_scenario(), 900, 900).named("Other"), tmp_path)
    assert {file: file.read_bytes() for file in tmp_path.iterdir()} == before


def test_checking_a_file_leaves_it_as_it_is(tmp_path):
    (path := tmp_path / "a.csv").write_text("old")
    written = path.stat().st_mtime_ns
    check_writable(path)
    assert (path.read_text(), path.stat().st_mtime_ns) == ("old", written)
    assert list(tmp_path.iterdir()) == [path]


def test_redirected_messages_are_utf_8_whatever_the_code_page(run, monkeypatch):
    postscen.save(line_scenario().named("Почта"), Path("named"))
    log = io.TextIOWrapper(io.BytesIO(), "cp1252", "backslashreplace")
    monkeypatch.setattr(sys, "stderr", log)
    monkeypatch.delenv("PYTHONIOENCODING", raising=False)
    assert run("check named", None) == 0
    assert "Почта: 3 offices" in log.buffer.getvalue().decode()
