"""A whole workspace as one file."""

import shutil
import sqlite3
import tempfile
import time
from contextlib import closing
from pathlib import Path

from filelock import FileLock, Timeout

from postscen.files.writing.atomic import replacing
from postscen.workspace.database import FILE_NAME, Database, WorkspaceError, explained, version_of
from postscen.workspace.store import WORKER_LOCK


def back_up(database: Database, out: Path) -> None:
    """Safe while the dashboard runs."""
    if out.resolve() == database.path:
        raise WorkspaceError(f"{out} is the workspace itself. Choose another name.")
    with replacing(out) as temporary, database.reading() as connection:
        connection.execute("VACUUM INTO ?", (str(temporary),))


def backup_bytes(database: Database) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        back_up(database, Path(folder, FILE_NAME))
        return Path(folder, FILE_NAME).read_bytes()


def restore(backup: Path, folder: Path) -> Path | None:
    """Makes the backup the folder's workspace. Returns where the one it replaces was put."""
    _check(backup)
    path, aside = folder / FILE_NAME, None
    with explained(path):
        folder.mkdir(parents=True, exist_ok=True)
        try:
            held = FileLock(folder / WORKER_LOCK).acquire(timeout=10)
        except Timeout:
            raise WorkspaceError("The dashboard is using this workspace. Close it first.") from None
        with held, replacing(path) as temporary:
            shutil.copyfile(backup, temporary)
            with closing(sqlite3.connect(temporary, isolation_level=None)) as connection:
                connection.execute("PRAGMA journal_mode = WAL")
            if path.exists():
                aside = Path(tempfile.mkdtemp(prefix=time.strftime("replaced-%Y%m%d-"), dir=folder))
                for file in folder.glob(f"{FILE_NAME}*"):
                    file.rename(aside / file.name)
    return aside


def _check(backup: Path) -> None:
    try:
        address = f"{backup.resolve().as_uri()}?mode=ro&immutable=1"
        with closing(sqlite3.connect(address, uri=True)) as connection:
            whole = connection.execute("PRAGMA quick_check").fetchone()[0] == "ok"
            if whole and version_of(connection, backup):
                return
    except sqlite3.DatabaseError:
        pass
    raise WorkspaceError(f"{backup} is missing, damaged or not a backup. Nothing was changed.")
