import os
import shutil
import sqlite3
from contextlib import closing
from pathlib import PurePosixPath, PureWindowsPath

import pytest

from builders import line_scenario
from postscen.model.variants.variant import Variant
from postscen.solvers.methods import Options
from postscen.workspace import backup
from postscen.workspace.backup import back_up, read_only_address, restore
from postscen.workspace.database import FILE_NAME, Database, WorkspaceError
from postscen.workspace.store import Workspace


def names_in(folder):
    return [entry.name for entry in Workspace(folder).scenarios.all()]


@pytest.fixture
def crashed(tmp_path):
    """A workspace whose only scenario is still in its log."""
    live, folder = Workspace(tmp_path / "live"), tmp_path / "упал #1 100%"
    with live.database.reading() as reader:
        reader.execute("SELECT * FROM scenarios").fetchall()
        live.scenarios.add(Variant(line_scenario().named("Latest")))
        shutil.copytree(live.folder, folder, ignore=shutil.ignore_patterns("*-shm"))
    assert b"Latest" not in (folder / FILE_NAME).read_bytes()
    return folder


def test_commits_in_the_log_are_restored_and_the_source_stays_as_it_is(crashed, tmp_path):
    before = (crashed / FILE_NAME).read_bytes()
    restore(crashed / FILE_NAME, tmp_path / "new")
    assert names_in(tmp_path / "new") == ["Latest"]
    assert (crashed / FILE_NAME).read_bytes() == before


def test_a_log_that_cannot_be_read_in_place_is_copied(crashed, tmp_path, monkeypatch):
    def refuse(path):
        raise sqlite3.OperationalError("unable to open database file")

    monkeypatch.setattr(backup, "_opened", refuse)
    restore(crashed / FILE_NAME, tmp_path / "new")
    assert names_in(tmp_path / "new") == ["Latest"]


def test_a_restore_can_be_undone_from_what_it_set_aside(crashed, tmp_path):
    back_up(Database(tmp_path / "empty"), crashed / f"{FILE_NAME}.backup")
    aside = restore(crashed / f"{FILE_NAME}.backup", crashed)
    assert names_in(crashed) == []
    assert (crashed / f"{FILE_NAME}.backup").exists()
    restore(aside / FILE_NAME, crashed)
    assert names_in(crashed) == ["Latest"]


def test_a_log_without_its_database_is_not_replayed_into_the_restored_one(crashed, tmp_path):
    back_up(Database(tmp_path / "empty"), tmp_path / "b.sqlite")
    (crashed / FILE_NAME).unlink()
    restore(tmp_path / "b.sqlite", crashed)
    assert names_in(crashed) == []


def test_a_backup_is_one_file_without_what_was_deleted(workspace, tmp_path):
    scenarios = workspace.scenarios
    scenarios.delete(scenarios.add(Variant(line_scenario().named("Secret plan"))))
    scenarios.add(Variant(line_scenario().named("Kept")))
    back_up(workspace.database, tmp_path / "out" / "b.sqlite")
    assert b"Secret plan" not in (tmp_path / "out" / "b.sqlite").read_bytes()
    restore(tmp_path / "out" / "b.sqlite", tmp_path / "new")
    assert names_in(tmp_path / "new") == ["Kept"]
    assert [file.name for file in (tmp_path / "out").iterdir()] == ["b.sqlite"]


def test_a_missing_backup_is_not_called_damaged(tmp_path):
    with pytest.raises(WorkspaceError, match="cannot be read"):
        restore(tmp_path / "absent.sqlite", tmp_path / "new")
    assert not list(tmp_path.iterdir())


def test_addresses_name_no_host():
    share = read_only_address(PureWindowsPath(r"\\files\plans\a b.sqlite"))
    assert share == "file:////files/plans/a%20b.sqlite?mode=ro"
    assert read_only_address(PureWindowsPath(r"C:\a?.sqlite")) == "file:///C:/a%3F.sqlite?mode=ro"


@pytest.mark.skipif(os.name != "posix", reason="two slashes would name a share")
def test_sqlite_opens_an_address_in_the_form_of_a_share(workspace):
    address = read_only_address(PurePosixPath(f"/{workspace.database.path}"))
    assert address.startswith("file:////")
    with closing(sqlite3.connect(address, uri=True)) as connection:
        assert connection.execute("SELECT count(*) FROM scenarios").fetchone() == (0,)


def test_the_sqlite_of_older_systems_is_enough(tmp_path, monkeypatch):
    statements, connect = [], sqlite3.connect

    def traced(*arguments, **options):
        connection = connect(*arguments, **options)
        connection.set_trace_callback(statements.append)
        return connection

    monkeypatch.setattr(sqlite3, "connect", traced)
    workspace = Workspace(tmp_path)
    entry = workspace.scenarios.edit(workspace.scenarios.add(Variant(line_scenario())), [])
    job = workspace.jobs.queue_run(entry, Options("exact"))
    assert (workspace.jobs.claim().id, workspace.jobs.claim()) == (job, None)
    back_up(workspace.database, tmp_path / "b.sqlite")
    assert not [text for text in statements if "RETURNING" in text or "VACUUM INTO" in text]
    monkeypatch.setattr(sqlite3, "sqlite_version_info", (3, 7, 17))
    with pytest.raises(WorkspaceError, match=r"needs 3\.16 or newer"):
        Workspace(tmp_path)
