"""The workspace file: its version, transactions, and what to say when it fails."""

import os
import secrets
import sqlite3
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from platformdirs import user_data_path

from postscen.files.writing.atomic import check_writable
from postscen.workspace.migrations import MIGRATIONS

FILE_NAME = "workspace.sqlite"
APPLICATION_ID = 0x50534345
OLDEST_SQLITE = (3, 16)  # for pragmas as tables
RETRIES, RETRY_SECONDS = 20, 0.1


class WorkspaceError(RuntimeError):
    """The workspace cannot be used as asked. The message says what to do."""


def default_folder() -> Path:
    return Path(os.environ.get("POSTSCEN_WORKSPACE") or user_data_path("postscen", appauthor=False))


class Database:
    def __init__(self, folder: Path) -> None:
        self.folder, self.path = folder.resolve(), folder.resolve() / FILE_NAME
        if sqlite3.sqlite_version_info < OLDEST_SQLITE:
            raise WorkspaceError(
                f"This Python has SQLite {sqlite3.sqlite_version}, and the workspace needs "
                f"{'.'.join(map(str, OLDEST_SQLITE))} or newer. Install a newer Python."
            )
        with explained(self.path):
            check_writable(self.folder / f"probe-{new_id()}")
            with closing(self._connect()) as connection:
                if version_of(connection, self.path) == len(MIGRATIONS):
                    return
                connection.execute("PRAGMA journal_mode = WAL")  # readers never wait for a writer
        self.migrate()

    def migrate(self) -> None:
        with self.writing() as connection:
            for version in range(version_of(connection, self.path), len(MIGRATIONS)):
                MIGRATIONS[version](connection)
                connection.execute(f"PRAGMA user_version = {version + 1}")
                connection.execute(f"PRAGMA application_id = {APPLICATION_ID}")

    @contextmanager
    def reading(self) -> Iterator[sqlite3.Connection]:
        with explained(self.path), closing(self._connect()) as connection:
            yield connection

    @contextmanager
    def writing(self) -> Iterator[sqlite3.Connection]:
        """One transaction: all of it is saved, or none."""
        with self.reading() as connection:
            connection.execute("BEGIN IMMEDIATE")
            yield connection
            connection.execute("COMMIT")

    def rows(self, query: str, *values: object) -> list[sqlite3.Row]:
        with self.reading() as connection:
            return connection.execute(query, values).fetchall()

    def change(self, statement: str, *values: object) -> int:
        with self.writing() as connection:
            return connection.execute(statement, values).rowcount

    def fact(self, key: str) -> str:
        rows = self.rows("SELECT value FROM facts WHERE key = ?", key)
        return str(rows[0]["value"]) if rows else ""

    def set_fact(self, key: str, value: str) -> None:
        self.change("REPLACE INTO facts VALUES (?, ?)", key, value)

    def _connect(self) -> sqlite3.Connection:
        """On Windows, opening gives an I/O error while a killed process still maps the log."""
        for _ in range(RETRIES):
            try:
                return self._open()
            except sqlite3.OperationalError as error:
                if not error.sqlite_errorname.startswith("SQLITE_IOERR"):
                    raise
            time.sleep(RETRY_SECONDS)
        return self._open()

    def _open(self) -> sqlite3.Connection:
        connection = sqlite3.connect(self.path, timeout=30, isolation_level=None)
        connection.row_factory = sqlite3.Row
        try:
            connection.execute("PRAGMA foreign_keys = ON")
            connection.execute("PRAGMA trusted_schema = OFF")
            connection.execute("PRAGMA schema_version")  # connecting alone reads nothing
        except sqlite3.Error:
            connection.close()
            raise
        return connection


def new_id() -> str:
    return secrets.token_hex(4)


def version_of(connection: sqlite3.Connection, path: Path) -> int:
    """0 for an empty file. Refuses anything that is not a workspace this release can open."""
    version, application, tables = connection.execute(
        "SELECT *, (SELECT count(*) FROM sqlite_master) "
        "FROM pragma_user_version, pragma_application_id"
    ).fetchone()
    if application != APPLICATION_ID and (version or tables):
        raise WorkspaceError(f"{path} is not a postscen workspace. It was left as it is.")
    if version > len(MIGRATIONS):
        raise WorkspaceError(
            f"{path} is from a newer postscen (workspace version {version}). It was left as it is. "
            "Upgrade postscen, or choose another folder with --workspace."
        )
    return int(version)


def damaged(path: Path) -> WorkspaceError:
    return WorkspaceError(
        f"{path} is damaged. It was left as it is. Restore a backup with `postscen restore`, "
        "or choose another folder with --workspace."
    )


@contextmanager
def explained(path: Path) -> Iterator[None]:
    try:
        yield
    except (OSError, sqlite3.DatabaseError) as error:
        name = getattr(error, "sqlite_errorname", "")
        if name.startswith(("SQLITE_CORRUPT", "SQLITE_NOTADB")):
            raise damaged(path) from error
        if name.startswith("SQLITE_BUSY"):
            raise WorkspaceError(f"{path} is busy. Nothing was changed; try again.") from error
        if name.startswith(("SQLITE_FULL", "SQLITE_IOERR")) or "space" in str(error).split():
            raise WorkspaceError(
                f"The disk that holds {path.parent} is full or failing. Nothing was changed. "
                "Free some space and try again."
            ) from error
        if isinstance(error, OSError) or name.startswith(("SQLITE_READONLY", "SQLITE_CANTOPEN")):
            raise WorkspaceError(
                f"{path.parent} cannot be written to. Nothing was changed. "
                "Choose a folder of your own with --workspace."
            ) from error
        raise
