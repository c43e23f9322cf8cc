"""Having HiGHS write a model, which it does without checking, and only to ASCII paths."""

import os
import shutil
import tempfile
from contextlib import suppress
from pathlib import Path

import highspy

from postscen.files.writing.atomic import replacing
from postscen.model.errors import refusal

_LAST_WORD = b"ENDATA"


def write_model(highs: highspy.Highs, path: Path) -> None:
    with replacing(path) as temporary:
        temporary.touch()  # raises the usual error where nothing can be written
        with _ascii_folder(path) as folder:
            written = Path(folder, "model.mps")
            status = highs.writeModel(str(written))
            if status == highspy.HighsStatus.kError or not _is_whole(written):
                message = "the model could not be written to its end. Check the free disk space."
                raise refusal(path.name, message)
            if temporary.is_file():
                shutil.move(written, temporary, shutil.copyfile)
            else:
                with written.open("rb") as source, temporary.open("wb") as pipe:
                    shutil.copyfileobj(source, pipe)


def _ascii_folder(path: Path) -> tempfile.TemporaryDirectory[str]:
    """On Windows the temporary folder has the user's name in it, and PUBLIC does not."""
    beside = str(path.resolve().parent)
    for parent in (beside, tempfile.gettempdir(), os.environ.get("PUBLIC", "/tmp")):
        if parent.isascii():
            with suppress(OSError):
                return tempfile.TemporaryDirectory(prefix=".postscen-", dir=parent)
    raise refusal(path.name, "HiGHS cannot write here. Choose a folder with an ASCII name.")


def _is_whole(path: Path) -> bool:
    with path.open("rb") as file:
        file.seek(max(0, path.stat().st_size - 16))
        return file.read().rstrip().endswith(_LAST_WORD)
