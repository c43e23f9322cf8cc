"""Imports under way. They outlive a tab's session, so that a reload keeps files and answers."""

import secrets
import threading
from dataclasses import dataclass, field

from postscen.files.choices import Choices
from postscen.files.containers.sources import Upload
from postscen.files.containers.unpacked import Unpacked
from postscen.files.reading import Reading
from postscen.files.remembered import Remembered
from postscen.ui.typed_numbers import UnsavedCells

MOST_KEPT = 4  # as each holds its files in memory


@dataclass
class Import:
    uploads: list[Upload]
    choices: Choices = field(default_factory=Choices)
    flows_for: str | None = None  # the scenario whose flows these replace
    keeps_actuals: bool = False  # though the new flows are unlike those that they were spent on
    reading: Reading | None = None  # for the present choices
    may_recall: bool = True  # whether earlier answers have yet to be looked for
    recalled: Remembered | None = None
    typed: dict[str, str] = field(default_factory=dict)  # numbers as they were, by question
    unsaved: UnsavedCells = field(default_factory=dict)
    unpacked: Unpacked = field(default_factory=Unpacked)
    id: str = field(default_factory=lambda: secrets.token_urlsafe(9))

    def add(self, uploads: list[Upload]) -> None:
        """A file takes the place of one with the same name."""
        by_name = {upload.name: upload for upload in (*self.uploads, *uploads)}
        self.uploads, self.reading = list(by_name.values()), None


_kept: dict[str, Import] = {}
_keeping = threading.Lock()


def keep(work: Import) -> None:
    with _keeping:
        _kept.pop(work.id, None)
        _kept[work.id] = work
        for oldest in list(_kept)[:-MOST_KEPT]:
            del _kept[oldest]


def kept(id_: str) -> Import | None:
    return _kept.get(id_)


def drop(work: Import) -> None:
    with _keeping:
        _kept.pop(work.id, None)
