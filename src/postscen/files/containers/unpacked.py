"""Sheets kept between readings of the same files, as unpacking them takes most of the time."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from postscen.files.containers.sheet import Sheet
from postscen.files.containers.sources import Upload, read_sheets
from postscen.files.log import Log


@dataclass
class Unpacked:
    _uploads: Sequence[Upload] = ()
    _encoding: str | None = None
    _sheets: list[Sheet] = field(default_factory=list)
    _log: Log | None = None

    def sheets(self, uploads: Sequence[Upload], encoding: str | None, log: Log) -> list[Sheet]:
        own = self._log
        if own is None or own.questions or (self._uploads, self._encoding) != (uploads, encoding):
            own = Log(log.answers, on_progress=log.on_progress)
            self._sheets = read_sheets(uploads, encoding, own)
            self._uploads, self._encoding, self._log = list(uploads), encoding, own
        log.take(own)
        return list(self._sheets)
