"""Messages at the top of a page. Each stays long enough to be read, however often it is drawn."""

import time
from dataclasses import dataclass, field

SHOWN_SECONDS = 8


@dataclass
class Notice:
    kind: str
    text: str
    control: str
    first_shown: float | None = None


@dataclass
class Notices:
    _control: str = ""
    _waiting: list[Notice] = field(default_factory=list)

    def add(self, kind: str, text: str) -> None:
        others = [notice for notice in self._waiting if notice.text != text]
        self._waiting = [*others, Notice(kind, text, self._control)]

    def answering(self, control: str) -> None:
        """Notices that follow are about this control, and replace its earlier ones."""
        self._control = control
        if control:
            self._waiting = [notice for notice in self._waiting if notice.control != control]

    def drop_shown(self) -> None:
        self._waiting = [notice for notice in self._waiting if notice.first_shown is None]

    def current(self) -> list[Notice]:
        now = time.monotonic()
        for notice in self._waiting:
            notice.first_shown = notice.first_shown or now
        self._waiting = [n for n in self._waiting if now - (n.first_shown or now) < SHOWN_SECONDS]
        return self._waiting
