"""Writing a file so that a failure leaves the old one whole."""

import errno
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yields a temporary path beside `path`, and moves it into place on success."""
    if path.exists() and not path.is_file() and not path.is_dir():
        yield path  # a device or pipe, such as standard output
        return
    path.parent.mkdir(parents=True, exist_ok=True)
    with _temporary_beside(path) as temporary:
        yield temporary
        temporary.replace(path)


@contextmanager
def _temporary_beside(path: Path) -> Iterator[Path]:
    temporary = path.with_name(f".{os.getpid()}-{path.name}")
    try:
        yield temporary
    except OSError as error:
        if error.filename in (None, str(temporary)):  # name the file that the user knows
            error.filename, error.filename2 = str(path), None
        raise
    finally:
        temporary.unlink(missing_ok=True)


def write_file(path: Path, content: bytes) -> None:
    with replacing(path) as temporary:
        temporary.write_bytes(content)


def check_writable(path: Path) -> None:
    """Raises now what saving after a long run would raise then."""
    if path.is_dir():
        raise IsADirectoryError(errno.EISDIR, "it is a folder", str(path))
    if path.exists() and not path.is_file():
        return
    path.parent.mkdir(parents=True, exist_ok=True)
    with _temporary_beside(path) as temporary:
        temporary.touch()
    check_not_held(path)


def check_not_held(path: Path) -> None:
    """Windows does not replace a file that is open in another program, or marked read-only."""
    if path.is_file():
        path.rename(path)
        if os.name == "nt":
            path.open("r+b").close()
