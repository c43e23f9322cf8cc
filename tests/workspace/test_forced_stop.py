"""What Windows shows after the worker is killed, imitated so that it runs anywhere."""

import sqlite3
import subprocess
from types import SimpleNamespace

import pytest

from postscen.workspace import database
from postscen.workspace.database import WorkspaceError
from postscen.workspace.supervisor import Supervisor


@pytest.mark.parametrize(("code", "failed"), [(0, False), (-9, False), (15, False), (1, True)])
def test_a_worker_that_was_ended_has_not_failed(workspace, monkeypatch, code, failed):
    monkeypatch.setattr(Supervisor, "_watch", lambda self: None)
    monkeypatch.setattr(subprocess, "Popen", lambda *_, **__: SimpleNamespace(returncode=code))
    watching = Supervisor(workspace)
    watching._start_worker()
    watching._start_worker()
    assert ("The solver failed" in watching.trouble) == failed


def fail_first_reads(monkeypatch, times):
    failures, connect = iter(range(times)), sqlite3.connect

    class Failing(sqlite3.Connection):
        def execute(self, statement, *values):
            is_setting = statement.startswith("PRAGMA") and "=" in statement
            if not is_setting and next(failures, None) is not None:
                error = sqlite3.OperationalError("disk I/O error")
                error.sqlite_errorname = "SQLITE_IOERR_TRUNCATE"
                raise error
            return super().execute(statement, *values)

    monkeypatch.setattr(sqlite3, "connect", lambda *a, **k: connect(*a, **k, factory=Failing))
    monkeypatch.setattr(database, "RETRY_SECONDS", 0)


def test_a_passing_error_on_opening_is_waited_out(workspace, monkeypatch):
    fail_first_reads(monkeypatch, 3)
    workspace.database.set_fact("kept", "yes")
    assert workspace.database.fact("kept") == "yes"


def test_a_lasting_error_is_still_reported(workspace, monkeypatch):
    fail_first_reads(monkeypatch, 10**6)
    with pytest.raises(WorkspaceError, match="full or failing"):
        workspace.database.fact("kept")
