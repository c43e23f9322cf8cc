"""A whole workspace as one file."""

import shutil
import sqlite3
import tempfile
import time
from contextlib import closing
from pathlib import Path, PurePath
from urllib.parse import quote

from filelock import FileLock, Timeout

from postscen.files.writing.atomic import check_not_held, replacing
from postscen.model.progress import OnProgress, unheard
from postscen.model.variants.variant import Variant
from postscen.workspace.database import FILE_NAME, Database, WorkspaceError, explained, version_of
from postscen.workspace.scenarios import Scenarios
from postscen.workspace.store import WORKER_LOCK

_LOGS = ("-wal", "-journal")  # endings of the files that hold a database's latest commits


def back_up(database: Database, out: Path, on_progress: OnProgress = unheard) -> None:
    """Safe while the dashboard runs."""
    if out.resolve() == database.path:
        raise WorkspaceError(f"{out} is the workspace itself. Choose another name.")
    check_not_held(out)
    with replacing(out) as temporary:
        temporary.touch()  # raises the usual error where nothing can be written
        with explained(out), closing(sqlite3.connect(temporary, isolation_level=None)) as copy:
            on_progress(0.0, "Copying")
            with database.reading() as connection:
                connection.backup(copy)
            on_progress(0.5, "Compacting")
            copy.execute("PRAGMA journal_mode = DELETE")  # or it would need files beside it
            copy.execute("VACUUM")  # which also drops what was deleted
    for ending in _LOGS:  # an older database's log would be replayed into this one
        Path(f"{out}{ending}").unlink(missing_ok=True)


def backup_bytes(database: Database, on_progress: OnProgress = unheard) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        back_up(database, Path(folder, FILE_NAME), on_progress)
        return Path(folder, FILE_NAME).read_bytes()


def restore(backup: Path, folder: Path) -> Path | None:
    """Makes the backup the folder's workspace. Returns where the one it replaces was put."""
    path, aside = folder / FILE_NAME, None
    with (
        tempfile.TemporaryDirectory() as scratch,
        closing(_checked(backup, Path(scratch))) as source,
        explained(path),
    ):
        folder.mkdir(parents=True, exist_ok=True)
        try:
            held = FileLock(folder / WORKER_LOCK).acquire(timeout=10)
        except Timeout:
            raise WorkspaceError("The dashboard is using this workspace. Close it first.") from None
        with held, replacing(path) as temporary:
            with closing(sqlite3.connect(temporary, isolation_level=None)) as copy:
                source.backup(copy)
                copy.execute("PRAGMA journal_mode = WAL")
            source.close()  # it may be the very file that is set aside
            present = [Path(f"{path}{ending}") for ending in ("", "-shm", *_LOGS)]
            if present := [file for file in present if file.exists()]:
                aside = Path(tempfile.mkdtemp(prefix=time.strftime("replaced-%Y%m%d-"), dir=folder))
                for file in present:
                    file.rename(aside / file.name)
    return aside


def scenarios_in(name: str, content: bytes) -> list[Variant]:
    """Those of a backup, each whole, without their runs."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        backup, folder = Path(scratch, FILE_NAME), Path(scratch, "workspace")
        backup.write_bytes(content)
        try:
            restore(backup, folder)
            stored = Scenarios(Database(folder))
            return [stored.export(entry) for entry in stored.all()]
        except WorkspaceError as error:
            raise WorkspaceError(str(error).replace(str(backup), name)) from error


def read_only_address(path: PurePath) -> str:
    """SQLite refuses a host in an address, so a share's server goes into the path."""
    text = path.as_posix()
    rooted = text if text.startswith("/") else f"/{text}"
    return f"file://{quote(rooted, safe='/:', errors='surrogateescape')}?mode=ro"


def _checked(backup: Path, scratch: Path) -> sqlite3.Connection:
    """The backup, opened and found whole."""
    try:
        try:
            connection = _opened(backup.resolve())
        except sqlite3.OperationalError:  # reading a log takes a folder that can be written to
            for ending in ("", *_LOGS):
                if not ending or Path(f"{backup}{ending}").exists():
                    shutil.copyfile(f"{backup}{ending}", scratch / f"{FILE_NAME}{ending}")
            connection = sqlite3.connect(scratch / FILE_NAME)
    except OSError as error:
        message = f"{backup} cannot be read ({error.strerror}). Check the path."
        raise WorkspaceError(f"{message} Nothing was changed.") from error
    except sqlite3.DatabaseError as error:
        raise _not_a_backup(backup) from error
    try:
        is_whole = connection.execute("PRAGMA quick_check").fetchone()[0] == "ok"
        if is_whole and version_of(connection, backup):
            return connection
    except sqlite3.DatabaseError:
        pass
    except WorkspaceError:
        connection.close()
        raise
    connection.close()
    raise _not_a_backup(backup)


def _opened(path: Path) -> sqlite3.Connection:
    connection = sqlite3.connect(read_only_address(path), uri=True)
    try:
        connection.execute("PRAGMA schema_version")  # connecting alone reads nothing
    except sqlite3.DatabaseError:
        connection.close()
        raise
    return connection


def _not_a_backup(path: Path) -> WorkspaceError:
    return WorkspaceError(f"{path} is damaged or not a backup. Nothing was changed.")
