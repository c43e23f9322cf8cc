"""The files that a long command writes at its end, which Excel or PowerPoint may hold open."""

from collections.abc import Iterable
from itertools import count
from pathlib import Path

import typer

from postscen.cli.console import BAD_INPUT, say
from postscen.files.writing.atomic import check_writable, write_file


class Outputs:
    def __init__(self, paths: Iterable[Path | None]) -> None:
        """Checks them now, before any time is spent on solving."""
        self._any_renamed = False
        for path in filter(None, paths):
            check_writable(path)

    def write(self, path: Path, content: bytes) -> Path:
        """Returns where it went: under a new name if `path` has been locked since the check."""
        try:
            write_file(path, content)
        except PermissionError:
            names = (path.with_stem(f"{path.stem}-{number}") for number in count(2))
            spare = next(name for name in names if not name.exists())
            write_file(spare, content)
            self._any_renamed = True
            say(f"{path} is open in another program, or read-only. The result is in {spare}.")
            return spare
        return path

    def exit_if_renamed(self) -> None:
        """A script must not take the old file for the new one."""
        if self._any_renamed:
            raise typer.Exit(BAD_INPUT)
