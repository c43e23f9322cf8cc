"""The commands that back up and restore a workspace."""

from pathlib import Path
from typing import Annotated

import typer

from postscen.cli.console import say
from postscen.cli.options import Folder
from postscen.model.errors import refusal
from postscen.workspace.database import FILE_NAME, Database, default_folder


def backup(
    out: Annotated[Path, typer.Argument(help="The file to write.")], workspace: Folder = None
) -> None:
    """Save the whole workspace as one file."""
    from postscen.workspace.backup import back_up

    folder = workspace or default_folder()
    if not (folder / FILE_NAME).exists():
        raise refusal(str(folder), "there is no workspace here. Check --workspace.")
    back_up(Database(folder), out)
    say(f"Wrote {out}.")


def restore(
    file: Annotated[Path, typer.Argument(help="A backup.")], workspace: Folder = None
) -> None:
    """Put a backup in place of the workspace, which is kept beside it."""
    from postscen.workspace.backup import restore as restore_backup

    aside = restore_backup(file, workspace or default_folder())
    say(f"Restored {file}." + (f" The workspace it replaces is in {aside}." if aside else ""))
